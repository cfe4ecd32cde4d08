"""Readings over time, of one part and of the whole shop."""
