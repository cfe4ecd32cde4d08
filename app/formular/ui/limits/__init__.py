"""The Limits screen."""
