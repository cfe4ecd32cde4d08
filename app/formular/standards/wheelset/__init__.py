"""GOST 4835-2013 with amendment 1: wheelsets."""
