"""Wagons and what is under them."""
