"""How large a table may be, and the refusals that its readers share. docs/tables.md states these figures."""

from collections.abc import Iterable, Sequence
from math import prod
from typing import Literal

from formular.errors import Refusal
from formular.rules.table import at_line
from formular.text import Text, _
from formular.workshop.files import MEGABYTE

MAX_FILE_BYTES = 64 * MEGABYTE
MAX_UNPACKED_BYTES = 256 * MEGABYTE
MAX_ROWS = 1_000_000
#: With the empty ones, and those inside a cell.
MAX_LINES = 3 * MAX_ROWS
MAX_COLUMNS = 1000
MAX_CELLS = 10_000_000
#: Of a measured record in CSV, which is kept as numbers.
MAX_RECORD_BYTES = 400 * MEGABYTE
MAX_SAMPLES = 12_000_000
#: Excel's own limit.
MAX_CELL_LENGTH = 32_767

#: A row's line in the file, and its cells.
Line = tuple[int, tuple[str, ...]]


class ChoiceNeeded(Refusal):
    """The file can be read once the argument `option` is given one of `choices`."""

    def __init__(self, message: Text, option: Literal["encoding", "sheet"], choices: Sequence[str]) -> None:
        super().__init__(message)
        self.option = option
        self.choices = tuple(choices)


def check_total(sheets: Iterable[tuple[int, int]]) -> None:
    """The limits hold for all that is read of a workbook. Each sheet is given as its rows and columns."""
    sizes = list(sheets)
    if sum(rows for rows, _columns in sizes) > MAX_ROWS or sum(map(prod, sizes)) > MAX_CELLS:
        raise too_large()


def too_large() -> Refusal:
    return Refusal(
        _(
            "more than {rows} rows or {cells} cells; split the table",
            rows=MAX_ROWS,
            cells=MAX_CELLS,
        )
    )


def too_wide(line: int) -> Refusal:
    return Refusal(at_line(line, _("more than {count} columns", count=MAX_COLUMNS)))


def too_long(line: int) -> Refusal:
    reason = _("a cell is longer than {count} characters", count=MAX_CELL_LENGTH)
    return Refusal(at_line(line, reason))
