"""The dialogs that make or change a passport, from any screen."""
