"""The wheelset's own forms."""
