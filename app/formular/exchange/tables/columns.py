"""From a table's columns to a form's fields."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from formular.errors import InputError, Refusal
from formular.exchange.tables.cells import reader
from formular.exchange.tables.names import Names
from formular.exchange.tables.words import is_nothing
from formular.rules.fields import Field, parse_fields
from formular.rules.numbering import Numbering
from formular.rules.table import Table
from formular.text import Text, _, join, plain

_BETWEEN_SIDES = re.compile(r"(?<![нН])(?<!\b[nN])\s*[/\\;|\n]\s*")
#: A field's key, and what reads its value from a row.
_Source = tuple[str, Callable[[Sequence[str]], str]]


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    #: By field key. Blank cells, and those that have an error, are left out.
    values: dict[str, str]
    errors: dict[str, Text]
    #: Blank unless several are read.
    sheet: str = ""


class Rows(Sequence[Row]):
    """A table's rows, each with all its bad cells. They are read as they are asked for, and not kept.

    Whether a value is required is left to `parse_fields`.
    """

    def __init__(
        self,
        names: Names,
        table: Table,
        mapping: Mapping[int, str],
        day_first: bool | None = None,
        sheet: str = "",
    ) -> None:
        """`day_first` settles 01/02/2024 where its column does not."""
        self._table, self._sheet = table, sheet
        self._sources = list(_sources(names, table, mapping, day_first))
        for key, count in Counter(key for key, _read in self._sources).items():
            if count > 1:
                raise InputError(key, _("given twice"))

    def __len__(self) -> int:
        return len(self._table.rows)

    def __getitem__(self, at: int) -> Row:  # type: ignore[override]
        cells, row = self._table.rows[at], Row(self._table.lines[at], {}, {}, self._sheet)
        for key, read in self._sources:
            try:
                if text := read(cells):
                    row.values[key] = text
            except InputError as error:
                row.errors[key] = error.reason
        return row


def rows_for(fields: Sequence[Field], table: Table) -> list[dict[str, str]]:
    """The rows of a table whose every column is one of `fields`, with all that is required.

    Each is text that `parse_fields` accepts. The first bad cell is refused by line and column.
    """
    if not any(table.header):
        expected = join(field.caption for field in fields)
        raise Refusal(
            _("the table has no header; name its columns in the first row: {names}", names=expected)
        )
    names = Names(fields)
    mapping = names.match(table.header)
    for column, name in enumerate(table.header):
        if column not in mapping and not names.is_clerical(name):
            raise unmatched(name or str(column + 1), names.why_unmatched(name))
    titles = {field.key: field.caption for field in fields}
    titles |= {key: plain(table.header[at][:80]) for at, use in mapping.items() for key in use.split("/")}
    rows = []
    for row in Rows(names, table, mapping):
        try:
            for key, reason in row.errors.items():
                raise InputError(key, reason)
            if row.values:
                parse_fields(fields, row.values)
                rows.append(row.values)
        except InputError as error:
            title, line = titles.get(error.key, error.key), row.line
            raise Refusal(
                _("line {line}, column “{name}”: {reason}", line=line, name=title, reason=error.reason)
            ) from None
    return rows


def unmatched(name: str, reason: Text) -> Refusal:
    return Refusal(_("column “{name}”: {reason}", name=name[:80], reason=reason))


def _sources(
    names: Names, table: Table, mapping: Mapping[int, str], day_first: bool | None
) -> Iterator[_Source]:
    def source(key: str, name: str, pick: Callable[[Sequence[str]], str], texts: set[str]) -> _Source:
        read = reader(names.by_key[key], table, name, texts, day_first)
        return key, lambda cells: read(pick(cells))

    for column, use in mapping.items():
        name, keys = table.header[column], use.split("/")
        if "#" not in use:
            # What a column's other cells show matters to all but text.
            texts = set() if names.by_key[keys[0]].kind == "text" else {row[column] for row in table.rows}
            texts = {half for text in texts for half in _BETWEEN_SIDES.split(text)} if keys[1:] else texts
            for at, key in enumerate(keys):
                yield source(key, name, _side(column, at, key) if keys[1:] else _whole(column), texts)
    parts = [column for column, use in sorted(mapping.items(), key=lambda pair: pair[1]) if "#" in use]
    if parts and names.numbering:
        if len(parts) != len(names.numbering.parts):
            raise Refusal(
                _("A number in several columns needs them all: {parts}.", parts=join(names.numbering.parts))
            )
        yield source("number", "", _joined(parts, names.numbering), set())


def _whole(column: int) -> Callable[[Sequence[str]], str]:
    return lambda cells: cells[column]


def _side(column: int, at: int, key: str) -> Callable[[Sequence[str]], str]:
    def pick(cells: Sequence[str]) -> str:
        cell = cells[column]
        if not cell or is_nothing(cell) or cell.casefold() == "нет":
            return ""
        halves = _BETWEEN_SIDES.split(cell)
        if len(halves) != 2:
            reason = _(
                "“{value}” is not two values; write both sides, as in 28/28,5 or 28/—", value=cell[:40]
            )
            raise InputError(key, reason)
        return halves[at]

    return pick


def _joined(columns: Sequence[int], numbering: Numbering) -> Callable[[Sequence[str]], str]:
    def pick(cells: Sequence[str]) -> str:
        parts = ["" if is_nothing(cells[column]) else cells[column] for column in columns]
        if whole := next(filter(numbering.split, parts), None):
            return whole
        if any(parts) and not all(parts):
            raise InputError("number", _("a part of the number is missing"))
        return numbering.join(parts) if any(parts) else ""

    return pick
