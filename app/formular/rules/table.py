"""A table as read from a user's file: cells are text until a column's meaning is known."""

from dataclasses import dataclass

from formular.rules.quantities import parse_number


@dataclass(frozen=True)
class Table:
    #: Blank where the file has no header.
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    #: Each row's line in the file, for messages.
    lines: tuple[int, ...]

    def numbers(self, column: int, key: str) -> list[float]:
        """A column of numbers. A bad cell raises InputError under `key`."""
        return [float(parse_number(key, row[column])) for row in self.rows]


@dataclass(frozen=True)
class SourceFile:
    """A file given to a calculation, with its original bytes for the record."""

    name: str
    content: bytes
    table: Table
