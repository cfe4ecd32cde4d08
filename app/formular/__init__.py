"""Formular: the offline workstation of a wagon depot."""

__version__ = "2.0.0"
