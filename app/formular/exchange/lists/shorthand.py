"""What a journal leaves to its reader: a date that is written once, and a row for each side."""

import re
from array import array
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from heapq import merge
from itertools import pairwise
from sys import intern

from formular.exchange.tables.dates import MONTH_NAME, is_date
from formular.exchange.tables.names import Names
from formular.exchange.tables.words import SIDES, is_nothing, plain_words, sides_in
from formular.rules.table import LeftOut, Table

_PERIOD = re.compile(rf"\b({MONTH_NAME}|\d{{4}})\b", re.IGNORECASE)
_SIDE_NAME = re.compile("сторон|side|колесо|wheel", re.IGNORECASE)
_SAMPLE = 200


def with_headed_dates(table: Table, names: Names) -> Table:
    """Dates that stand alone between the rows, in a table with no others, get a column to be carried into."""
    if not any(table.header) or any(is_date(cell) for row in table.rows[:_SAMPLE] for cell in row):
        return table
    named = any("date" in names.candidates(name) for name in table.header)
    if named or not any(is_date(each.text) for each in _among_rows(table)):
        return table
    return replace(table, header=(*table.header, "date"), rows=tuple((*row, "") for row in table.rows))


class _Filled(Sequence[tuple[str, ...]]):
    """Rows with other cells in one column. Copies of a million would take 100 MB."""

    def __init__(self, rows: Sequence[tuple[str, ...]], column: int, cells: Sequence[str]) -> None:
        self._rows, self._column, self._cells = rows, column, cells

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, at: int) -> tuple[str, ...]:  # type: ignore[override]
        row = self._rows[at]
        return (*row[: self._column], self._cells[at], *row[self._column + 1 :])


class _Lines:
    """A set of lines, at a byte for each line of the file."""

    def __init__(self, table: Table) -> None:
        self._held = bytearray(max(table.lines, default=0) + 1)

    def add(self, line: int) -> None:
        self._held[line] = 1

    def __contains__(self, line: object) -> bool:
        return isinstance(line, int) and line < len(self._held) and self._held[line] == 1


def carry_dates(table: Table, column: int) -> tuple[Table, Container[int]]:
    """Fill blank dates from above, and tell in which lines.

    A date that heads rows always speaks for them. One in the column does so only where that is the
    journal's habit, since a rare blank is a date forgotten.
    """
    cells = [row[column] for row in table.rows]
    if all(cells):
        return table, set()
    repeats = any(above and above == cell for above, cell in pairwise(cells))
    habit = not repeats and cells.count("") >= max(2, len(cells) / 4)
    headings = [(each.line, -1, each.text) for each in _among_rows(table)]
    carried, day = _Lines(table), ""
    for line, at, text in merge(headings, zip(table.lines, range(len(cells)), cells, strict=True)):
        if at < 0:  # Another month ends the day.
            day = text if is_date(text) else "" if _PERIOD.search(text) else day
        elif text:
            day = text if habit else ""
        elif day:
            cells[at] = day
            carried.add(line)
    return replace(table, rows=_Filled(table.rows, column, cells)), carried


def side_column(table: Table) -> int | None:
    """The one column whose cells mostly say “left” or “right”. If all say the same, by its name too."""
    sample, found = table.rows[:_SAMPLE], []
    for at, name in enumerate(table.header):
        sides = [side for row in sample if (side := _side(row[at]))]
        if 2 * len(sides) > len(sample) and (len(set(sides)) > 1 or _SIDE_NAME.search(name)):
            found.append(at)
    return found[0] if len(found) == 1 else None


def pair_sides(table: Table, column: int, mapping: Mapping[int, str]) -> tuple[Table, Container[int]]:
    """Write the columns of both sides as “left/right”, and tell which lines took in the next one.

    Two rows become one where they differ in those columns only.
    """
    twins = [at for at, use in mapping.items() if "/" in use and not sides_in(table.header[at])]
    common = [at for at in mapping if at not in twins]
    rows, lines, joined = list[tuple[str, ...]](), array("L"), _Lines(table)
    lone: dict[str, Sequence[str]] = {}
    for line, row in zip(table.lines, table.rows, strict=True):
        side = _side(row[column])
        if side and lone and side not in lone and all(row[at] in ("", rows[-1][at]) for at in common):
            rows[-1], lone = _paired(rows[-1], {**lone, side: row}, twins), {}
            joined.add(lines[-1])
        else:
            lone = {side: row} if side else {}
            rows.append(_paired(row, lone, twins) if side else row)
            lines.append(line)
    return replace(table, rows=tuple(rows), lines=lines), joined


def _paired(row: Sequence[str], sides: Mapping[str, Sequence[str]], twins: Sequence[int]) -> tuple[str, ...]:
    cells = list(row)
    for at in twins:
        halves = (sides[side][at] if side in sides else "" for side in SIDES)
        cells[at] = intern("/".join(half if half and not is_nothing(half) else "—" for half in halves))
    return tuple(cells)


@lru_cache(maxsize=256)
def _side(cell: str) -> str:
    """“Л”, or “left wheel”; not the initial in “Петров Л.”."""
    words = plain_words(cell).split() if 0 < len(cell) < 20 and not cell[0].isdigit() else []
    alone = len(words) == 1 or (len(words) == 2 and len(words[0]) > 2)
    return sides_in(cell)[0] if alone and len(sides_in(cell)) == 1 and sides_in(words[0]) else ""


def _among_rows(table: Table) -> list[LeftOut]:
    return [each for each in table.left_out if each.line >= table.header_lines.stop]
