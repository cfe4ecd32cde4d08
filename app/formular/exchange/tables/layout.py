"""Where the table stands among a file's lines: what is title, what is header and what is data."""

import re
from bisect import bisect_left
from collections.abc import Sequence

from formular.errors import Refusal
from formular.exchange.tables.asides import Asides
from formular.exchange.tables.grid import Grid
from formular.exchange.tables.headers import column_names, filled, find_header
from formular.rules.table import LeftOut, Table, at_line
from formular.text import Text, _

_DITTO = re.compile(r'[-–—]\s?(?:"|//|«|»|″|\|\|)\s?[-–—]|〃|то же|Т[оО] [жЖ][еЕ]')


def arrange(grid: Grid, header_lines: range | None = None) -> Table:
    """Make a table of a grid that holds something. `header_lines` overrules the search for the header."""
    if header_lines is None:
        places = find_header(grid)
    else:
        ends = (header_lines.start, header_lines.stop)
        places = range(*(bisect_left(grid.lines, end, key=lambda each: each[0]) for end in ends))
    head, body = grid.lines[places.start : places.stop], grid.lines[places.stop :]
    header, asides = column_names(grid, head), Asides(grid, head, body)
    title = _("above the header")
    left_out = [_left_out(*each, title) for each in grid.lines[: places.start]]
    lines: list[int] = []
    rows: list[tuple[str, ...]] = []
    for line, cells in body:
        if why := asides.why(line, cells):
            left_out.append(_left_out(line, cells, why))
        else:
            lines.append(line)
            rows.append(grid.spread(line, cells, len(header) or len(cells)))
    if grid.delimiter and rows:
        _check_widths(header, lines, rows, grid.delimiter)
    header, *rows = _squared([header, *rows])
    _resolve_dittos(rows)
    return Table(
        header,
        tuple(rows),
        tuple(lines),
        grid.delimiter,
        exact=frozenset(grid.exact),
        dated=frozenset(grid.dated),
        sheet=grid.name,
        header_lines=range(head[0][0], head[-1][0] + 1) if head else range(0),
        left_out=tuple(left_out),
    )


def _left_out(line: int, cells: Sequence[str], why: Text) -> LeftOut:
    return LeftOut(line, " ".join(" ".join(filled(cells)).split())[:80], why)


def _check_widths(
    header: Sequence[str], lines: Sequence[int], rows: Sequence[Sequence[str]], delimiter: str
) -> None:
    """A cell too many means that a delimiter stood inside a value, and the cells after it have moved."""
    width = len(header or rows[0])
    # Without a header, a cell too few may be a number that lacks the decimal comma of its neighbours.
    exact = delimiter == " " or (not header and delimiter == ",")
    for line, cells in zip(lines, rows, strict=True):
        if len(cells) != width and (any(cells[width:]) or (exact and len(cells) < width)):
            reason = _(
                "{count} cells instead of {width} in “{text}”; put a value that holds the delimiter"
                " in quotes, or save the file as xlsx",
                count=len(cells),
                width=width,
                text=delimiter.join(cells)[:60],
            )
            raise Refusal(at_line(line, reason))


def _squared(rows: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
    """Rows of one length, without the columns that are empty throughout."""
    width = max(map(len, rows))
    used = [column for column in range(width) if any(any(row[column : column + 1]) for row in rows)]
    for at, row in enumerate(rows):
        if not len(row) == len(used) == width:
            rows[at] = tuple(row[column] if column < len(row) else "" for column in used)
    return rows


def _resolve_dittos(rows: list[tuple[str, ...]]) -> None:
    """A ditto mark stands for the cell above it."""
    marks = {cell for row in rows for cell in row if len(cell) < 7 and not cell[-1:].isdigit()}
    if dittos := set(filter(_DITTO.fullmatch, marks)):
        for at in range(1, len(rows)):
            pairs = zip(rows[at], rows[at - 1], strict=True)
            rows[at] = tuple(above if cell in dittos else cell for cell, above in pairs)
