"""Quantities, limits, definitions, judging and calculation reports. Pure: no files, no database."""
