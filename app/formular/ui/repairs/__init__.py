"""A repair in the window: its arrival, what it needs, its route and its marks."""
