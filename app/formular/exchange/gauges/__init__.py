"""Gauges that send their readings."""
