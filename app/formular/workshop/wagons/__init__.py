"""Wagons: what is under each, the stock that they draw on, and their release."""
