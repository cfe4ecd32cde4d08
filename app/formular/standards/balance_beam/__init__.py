"""Balance beams of three-axle bogies, GOST 34767-2021."""
