"""Builds a WHERE clause from the filters that are set."""

from collections.abc import Mapping


def where(filters: Mapping[str, object]) -> tuple[str, list[object]]:
    """Each key is a test whose every `?` stands for its value. A blank value drops the test."""
    used = {test: value for test, value in filters.items() if value}
    values = [value for test, value in used.items() for _mark in range(test.count("?"))]
    return ("WHERE " + " AND ".join(used) if used else ""), values
