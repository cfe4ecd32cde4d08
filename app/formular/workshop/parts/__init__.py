"""Passports, and what is done to a part between inspections."""
