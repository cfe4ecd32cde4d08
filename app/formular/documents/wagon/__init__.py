"""The papers of wagons and of the stock."""
