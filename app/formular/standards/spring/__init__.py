"""Suspension springs: the fatigue test of GOST 32208."""
