"""Lots, their samples, and periodic tests."""
