"""Cardan shafts, GOST 33669-2015."""
