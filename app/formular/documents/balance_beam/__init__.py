"""The balance beam's own forms."""
