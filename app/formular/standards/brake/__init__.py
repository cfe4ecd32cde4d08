"""GOST 34434-2018: brake systems of freight wagons."""
