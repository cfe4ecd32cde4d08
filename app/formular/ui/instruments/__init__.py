"""The Instruments screen."""
