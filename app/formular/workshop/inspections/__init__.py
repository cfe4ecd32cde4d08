"""Open inspections, from the first reading to the signature."""
