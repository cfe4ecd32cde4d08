"""Calculations in the window."""
