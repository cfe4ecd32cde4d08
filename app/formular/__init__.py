"""Formular: the offline workstation of a wagon depot."""

__version__ = "1.0.0"
