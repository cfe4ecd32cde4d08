"""Finding a table's header among the first lines, and making one name of each column's rows."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise, zip_longest

from formular.exchange.tables.dates import is_date
from formular.exchange.tables.grid import Grid
from formular.exchange.tables.table_limits import Line
from formular.exchange.tables.words import SIDES, is_dash, is_unit, is_value, plain_words

#: The header is looked for among this many lines.
_HEAD = 100
_MOST_ROWS = 5
_SIDE = re.compile(rf"({'|'.join(SIDES.values())})( /)?( \w+)?")


def filled(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells if cell]


def find_header(grid: Grid) -> range:
    """The places of its rows among the grid's lines. With no header it is empty, and starts at the data."""
    head = grid.lines[: 2 * _HEAD]
    width = max((len(filled(cells)) for _line, cells in head if not _is_remark(cells)), default=1)
    start = _header_at(head, width)
    if start is None:
        start = next((at for at, (_line, cells) in enumerate(head) if not _is_title(cells, width)), 0)
        return range(start, start)
    stop = start + 1
    while stop - start < _MOST_ROWS:
        unclear = _unclear(column_names(grid, head[start:stop]), head[stop:])
        if head[stop + 1 :] and (_holds_units(head[stop:]) or _divides(head[stop - 1], head[stop], unclear)):
            stop += 1
        elif start and _groups(grid, head[start - 1], head[start], unclear):
            start -= 1
        else:
            break
    return range(start, stop)


def column_names(grid: Grid, rows: Sequence[Line]) -> tuple[str, ...]:
    """“Flange, mm” over “left” is “Flange, mm, left”."""
    spread = [
        grid.spread(line, cells, max(len(each) for _line, each in grid.lines[:_HEAD])) for line, cells in rows
    ]
    columns = [list(column) for column in zip_longest(*spread, fillvalue="")]
    if not any(line in grid.across for line, _cells in rows):
        _infer_merges(columns)
    parts = (
        (cell for cell in column if cell and (len(rows) == 1 or not is_dash(cell))) for column in columns
    )
    return tuple(", ".join(part for part, _same in groupby(column)) for column in parts)


def _infer_merges(columns: list[list[str]]) -> None:
    """CSV keeps no merged cells: a group's name stands over its first column only."""
    for left, column in pairwise(columns):
        for level in range(len(column) - 1):
            divided = any(left[level + 1 :]) and any(column[level + 1 :])
            if not column[level] and divided and left[:level] == column[:level]:
                column[level] = left[level]


def _unclear(names: Sequence[str], below: Sequence[Line]) -> set[int]:
    """The columns in use that have no name of their own yet."""
    counts = Counter(names)
    used = {at for _line, cells in below for at, cell in enumerate(cells) if cell}
    return {
        at
        for at, name in enumerate(names)
        if name and (counts[name] > 1 or is_unit(name) or _SIDE.fullmatch(plain_words(name)))
    } | {at for at in used if not any(names[at : at + 1])}


def _groups(grid: Grid, upper: Line, lower: Line, unclear: set[int]) -> bool:
    """Whether the line above the header names its columns too, rather than the table."""
    (line, cells), words = upper, filled(upper[1])
    if line + 1 != lower[0] or _is_remark(cells) or words[0].endswith(":") or any(map(is_value, words)):
        return False
    if len(words) == 1 and cells[0]:
        return False
    if any(cell and cell == below for cell, below in zip(cells, lower[1], strict=False)):
        return True  # A cell is merged down from it.
    named = grid.spread(line, cells, len(lower[1]))
    # A lone name must stand over a group, not over a column that merely lacks one.
    return any(any(named[at : at + 1]) and (words[1:] or any(lower[1][at : at + 1])) for at in unclear)


def _divides(upper: Line, lower: Line, unclear: set[int]) -> bool:
    """Whether the line below the header tells apart columns that it leaves alike."""
    pairs = list(zip_longest(upper[1], lower[1], fillvalue=""))
    own = {at: cell for at, (above, cell) in enumerate(pairs) if cell and cell != above}
    # A row of data fills the first columns, which a header's lower row leaves to the upper.
    leaves = any(above and at not in own for at, (above, _cell) in enumerate(pairs))
    # The points of a measurement are numbered: 1 to 4, or 0° to 270°.
    named = all(not cell[0].isdigit() or re.fullmatch(r"\d|\d+\s?°|\d\D+", cell) for cell in own.values())
    sided = all(_SIDE.fullmatch(plain_words(cell)) for cell in own.values())
    tells = bool(unclear & own.keys()) or all(map(is_unit, own.values()))
    return bool(own) and named and ((leaves and sided) or (len(own) > 1 and tells and (leaves or sided)))


def _is_remark(cells: Sequence[str]) -> bool:
    """“# Press 2”. A lone “#” heads a column of row numbers."""
    return cells[0].startswith("#") and cells[0] != "#"


def _is_title(cells: Sequence[str], width: int) -> bool:
    words = filled(cells)
    if _is_remark(cells) or (words[0].endswith(":") and not words[-1].endswith(":")):
        return True
    return 2 * len(words) <= width and not is_value(words[0])


def _is_names(cells: Sequence[str], width: int) -> bool:
    return not _is_title(cells, width) and not any(map(is_value, cells))


def _is_values(lines: Sequence[Line]) -> bool:
    return bool(lines) and all(map(is_value, filled(lines[0][1])))


def _holds_units(lines: Sequence[Line]) -> bool:
    """Whether the first line is units, each above a value, with dashes or gaps between them."""
    if len(lines) < 2:
        return False
    pairs = zip_longest(lines[0][1], lines[1][1], fillvalue="")
    given = [(unit, value) for unit, value in pairs if unit and not is_dash(unit)]
    return bool(given) and all(is_unit(unit) and is_value(value) for unit, value in given)


def _header_at(head: Sequence[Line], width: int) -> int | None:
    """The first full line of words, unless data comes before it."""
    for at, (line, cells) in enumerate(head[:_HEAD]):
        below = head[at + 1 :]
        if _is_names(cells, width):
            # Words that an empty line parts from the header of a table of numbers are a title.
            parted = below and below[0][0] > line + 1 and _is_names(below[0][1], width)
            if not (parted and _is_values(below[1:]) and not _holds_units(below)):
                return at
        elif _is_remark(cells) and len(filled(cells)) == width > 1 and _is_values(below):
            if not any(map(is_value, cells)):
                return at
        elif not _is_title(cells, width) and not _is_note(filled(cells), width, below):
            # Several names above the data are its header, even if the data has too many cells.
            above = next((each for each in range(at)[::-1][:2] if filled(head[each][1])[1:]), None)
            words = [] if above is None else filled(head[above][1])
            return above if words and _is_names(words, len(words)) else None
    return None


def _is_note(words: Sequence[str], width: int, below: Sequence[Line]) -> bool:
    """“Date; 01.02.2024”, or a date or a year alone: passed over only where a header follows."""
    if len(words) == 1:
        return width > 1 and (is_date(words[0]) or (width > 2 and bool(re.fullmatch(r"20\d\d", words[0]))))
    labelled = not any(map(str.isdigit, "".join(words[::2])))
    return labelled and (
        len(words) == 2 or any(_is_names(cells, width) for _line, cells in below[:_MOST_ROWS])
    )
