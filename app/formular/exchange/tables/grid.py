"""A sheet's cells as text, whatever the file's format, before it is known which of them are the table."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from formular.exchange.tables import table_limits as limits
from formular.exchange.tables.table_limits import Line

#: How many different texts are remembered at a time, so that equal cells share their memory.
_SHARED_TEXTS = 200_000


class Merge(NamedTuple):
    """Merged cells. Lines count from 1 and columns from 0; both ends belong to it."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    name: str = ""
    #: Those that hold something.
    lines: list[Line] = field(default_factory=list)
    #: Empty for a workbook.
    delimiter: str = ""
    #: By line, the first and last column of each cell that is merged sideways.
    across: dict[int, list[tuple[int, int]]] = field(default_factory=dict)
    #: As in `Table`.
    exact: set[str] = field(default_factory=set)
    dated: set[str] = field(default_factory=set)

    def fill(self, lines: Iterable[tuple[int, Sequence[str]]], merges: Iterable[Merge] = ()) -> "Grid":
        """A cell merged downwards speaks for each of its rows that holds anything else."""
        self.lines = list(_within_limits(lines))
        places: dict[int, int] = {}
        budget = limits.MAX_CELLS
        for top, left, bottom, right in merges:
            places = places or {line: at for at, (line, _cells) in enumerate(self.lines)}
            if (budget := budget - abs(bottom - top)) < 0:
                raise limits.too_large()
            value = "".join(self.lines[places[top]][1][left : left + 1]) if top in places else ""
            for line in filter(places.__contains__, range(top, bottom + 1)) if value else ():
                self.lines[places[line]] = line, _with(self.lines[places[line]][1], left, left, value)
                if right > left:
                    self.across.setdefault(line, []).append((left, min(right, limits.MAX_COLUMNS - 1)))
        return self

    def spread(self, line: int, cells: tuple[str, ...], width: int) -> tuple[str, ...]:
        """The cells with a value that is merged sideways in each of its columns."""
        for left, right in self.across.get(line, ()):
            cells = _with(cells, left, max(left, min(right, width - 1)), cells[left])
        return cells


def _with(cells: tuple[str, ...], left: int, right: int, value: str) -> tuple[str, ...]:
    return (*cells[:left], *[""] * (left - len(cells)), *[value] * (right - left + 1), *cells[right + 1 :])


def _within_limits(lines: Iterable[tuple[int, Sequence[str]]]) -> Iterator[Line]:
    """The lines that hold something, stopping at the first that makes the table too large."""
    count = width = 0
    shared: dict[str, str] = {}
    for line, cells in lines:
        if any(cells):
            count, width = count + 1, max(width, len(cells))
            if width > limits.MAX_COLUMNS:
                raise limits.too_wide(line)
            if count > limits.MAX_ROWS or count * width > limits.MAX_CELLS:
                raise limits.too_large()
            if len(shared) > _SHARED_TEXTS:
                shared.clear()
            yield line, tuple(map(shared.setdefault, cells, cells))
