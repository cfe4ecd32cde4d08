"""The inspection screen and the list of inspections."""
