"""A table as read from a user's file: cells are text until a column's meaning is known."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from formular.errors import InputError
from formular.rules.quantities import parse_number
from formular.text import Text, _

_PLAIN = re.compile(r"[+-]?\d{1,15}(?:[.,]\d{1,24})?", re.ASCII)
#: 1,234 and 1.234: a fraction to some people, a thousand and more to others.
_DOUBTFUL = re.compile(r"[+−-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_FRACTION = re.compile(r"[+−-]?[\d\s]*([.,])\d+(?:[eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+−-]?[1-9]\d{0,2}([.,'’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)


class LeftOut(NamedTuple):
    """A line of the file that is not data: a title, a section's heading, totals."""

    line: int
    text: str
    why: Text


@dataclass(frozen=True)
class Table:
    #: Blank where the file has no header.
    header: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]
    #: Each row's line in the file, for messages.
    lines: Sequence[int]
    #: What parts the cells, which hints at the decimal mark. Empty for a workbook.
    delimiter: str = ","
    #: Cells such as 1.234 that a workbook held as numbers, so that their point is beyond doubt.
    exact: frozenset[str] = frozenset()
    #: Cells that a workbook held as dates, which is what Excel makes of a heat 12-5.
    dated: frozenset[str] = frozenset()
    sheet: str = ""
    header_lines: range = range(0)
    left_out: tuple[LeftOut, ...] = ()

    def numbers(self, column: int, key: str) -> Sequence[float]:
        """A column of numbers. A bad cell raises InputError under `key`, naming its line."""
        cells = [row[column] for row in self.rows]
        notation = self.notation(cells)
        if not notation.doubtful and not notation.thousands and all(map(_PLAIN.fullmatch, cells)):
            return [float(cell.replace(",", ".")) for cell in cells]
        numbers = []
        for cell, line in zip(cells, self.lines, strict=True):
            try:
                numbers.append(float(notation.read(cell, key)))
            except InputError as error:
                raise InputError(key, at_line(line, error.reason)) from None
        return numbers

    def notation(self, cells: Sequence[str]) -> "Notation":
        """Settle what 1,234 means in a column: by its other cells, else by the file."""
        marks = {match[1] for match in map(_DOUBTFUL.fullmatch, set(cells) - self.exact) if match}
        if not marks:
            return Notation()
        fractions, groups = _proven_marks(cells)
        doubtful = thousands = ""
        for mark in sorted(marks):
            if mark in groups and mark not in fractions:
                thousands += mark
            elif mark in groups or not (mark in fractions if fractions else self._is_decimal(mark)):
                doubtful += mark
        return Notation(thousands, doubtful, self.exact)

    def _is_decimal(self, mark: str) -> bool:
        if (mark, self.delimiter) in ((",", ";"), (".", ",")):
            return True
        if self._decimal_marks:
            return self._decimal_marks == {mark}
        # Neither Russian nor English groups thousands with a point.
        return mark == "." and self.delimiter != ";"

    @cached_property
    def _decimal_marks(self) -> set[str]:
        return _proven_marks(cell for row in self.rows for cell in row)[0]


@dataclass(frozen=True)
class Samples(Table):
    """A record too long to keep as text. It has no `rows`; only a field that is `long` is given one."""

    columns: tuple[Sequence[float], ...] = ()

    def numbers(self, column: int, key: str) -> Sequence[float]:
        return self.columns[column]


@dataclass(frozen=True)
class Notation:
    """How one column writes 1,234 and 1.234. A mark that is in neither string is decimal."""

    thousands: str = ""
    doubtful: str = ""
    exact: frozenset[str] = frozenset()

    def read(self, cell: str, key: str) -> str:
        """The number with a decimal point, its typed digits and no thousands marks."""
        if not cell:
            raise InputError(key, _("a value is required"))
        if cell not in self.exact and (match := _GROUPED.fullmatch(cell)):
            mark, lone = match[1], _DOUBTFUL.fullmatch(cell)
            if lone and mark in self.doubtful:
                raise InputError(
                    key,
                    _(
                        "“{value}” can be a fraction or thousands; write {fraction} or {whole}",
                        value=cell,
                        fraction=f"{cell}0",
                        whole=cell.replace(mark, ""),
                    ),
                )
            if not lone or mark in self.thousands:
                cell = cell.replace(mark, "")
        return f"{parse_number(key, cell):f}"


@dataclass(frozen=True)
class SourceFile:
    """A file given to a calculation, with its original bytes for the record."""

    name: str
    content: bytes
    table: Table

    def warnings(self) -> list[Text]:
        """The first few lines among the data, or after it, that were left out."""
        below = (each for each in self.table.left_out if self.table.lines and each.line > self.table.lines[0])
        return [
            _(
                "Line {line} of {name} is not read, being {reason}: “{text}”.",
                line=line,
                name=self.name,
                reason=why,
                text=text,
            )
            for line, text, why in islice(below, 5)
        ]


def at_line(line: int, reason: Text) -> Text:
    return _("line {line}: {reason}", line=line, reason=reason)


def _proven_marks(cells: Iterable[str]) -> tuple[set[str], set[str]]:
    """The marks that some cell can only be using for a fraction, and only for thousands."""
    fractions: set[str] = set()
    groups: set[str] = set()
    for cell in cells:
        if _DOUBTFUL.fullmatch(cell):
            continue
        if match := _FRACTION.fullmatch(cell):
            fractions.add(match[1])
        elif match := _GROUPED.fullmatch(cell):
            groups.add(match[1])
            fractions.update(mark for mark in ".," if mark != match[1] and mark in cell)
    return fractions, groups
