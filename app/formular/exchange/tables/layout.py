"""Where the table stands among a file's lines: what is title, what is header and what is data."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import zip_longest

from formular.errors import Refusal
from formular.exchange.tables.dates import TIME, is_date
from formular.exchange.tables.table_limits import Line
from formular.rules.table import Table, at_line
from formular.text import _, translations

#: The header is looked for among this many lines.
_HEAD = 100
_DASHES = "-–—"
_NUMBER_OR_TIME = re.compile(rf"[+−-]?[.,]?\d(?:[\d.,'’\s]*\d)?\.?(?:e[+-]?\d+)?|{TIME}", re.IGNORECASE)


def is_value(cell: str) -> bool:
    """A number, a date or a time: something that names no column."""
    return len(cell) < 60 and bool(_NUMBER_OR_TIME.fullmatch(cell) or is_date(cell))


def is_unit(cell: str) -> bool:
    return cell.strip("()[]").casefold() in _units()


def arrange(lines: Sequence[Line], delimiter: str) -> Table:
    """Make a table of lines that each hold something."""
    if not lines:
        raise Refusal(_("the file is empty"))
    head = lines[: 2 * _HEAD]
    width = max((len(_filled(cells)) for _line, cells in head if not _is_remark(cells)), default=1)
    at = _header_at(head, width)
    header: tuple[str, ...] = ()
    if at is None:
        at = start = next((at for at, (_line, cells) in enumerate(head) if not _is_title(cells, width)), 0)
    else:
        header, start = head[at][1], at + 1
        if _holds_units(head[start:]):
            units = head[start][1] + ("",) * len(header)
            header = tuple(
                f"{name}, {unit}" if is_unit(unit) else name
                for name, unit in zip(header, units, strict=False)
            )
            start += 1
    body = lines[start:]
    if delimiter:
        _check_widths(header, body, delimiter)
    header, *rows = _squared([header, *(cells for _line, cells in body)])
    preamble = tuple(" ".join(_filled(cells)) for _line, cells in lines[:at])
    return Table(header, tuple(rows), tuple(line for line, _cells in body), delimiter, preamble)


@cache
def _units() -> frozenset[str]:
    known = {
        key.removeprefix("unit|"): name for key, name in translations().items() if key.startswith("unit|")
    }
    return frozenset(
        name.casefold() for name in (*known, *known.values(), "in", "kgf", "кгс", "ms", "мс", "bar", "бар")
    )


def _filled(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells if cell]


def _is_remark(cells: Sequence[str]) -> bool:
    """“# Press 2”. A lone “#” heads a column of row numbers."""
    return cells[0].startswith("#") and cells[0] != "#"


def _is_title(cells: Sequence[str], width: int) -> bool:
    filled = _filled(cells)
    if _is_remark(cells) or (filled[0].endswith(":") and not filled[-1].endswith(":")):
        return True
    return 2 * len(filled) <= width and not is_value(filled[0])


def _is_names(cells: Sequence[str], width: int) -> bool:
    return not _is_title(cells, width) and not any(map(is_value, cells))


def _is_values(lines: Sequence[Line]) -> bool:
    return bool(lines) and all(map(is_value, _filled(lines[0][1])))


def _holds_units(lines: Sequence[Line]) -> bool:
    """Whether the first line is units, each above a value, with dashes or gaps between them."""
    if len(lines) < 2:
        return False
    pairs = [pair for pair in zip_longest(lines[0][1], lines[1][1], fillvalue="") if pair[0].strip(_DASHES)]
    return bool(pairs) and all(is_unit(unit) and is_value(value) for unit, value in pairs)


def _header_at(head: Sequence[Line], width: int) -> int | None:
    """The first full line of words, unless data comes before it."""
    for at, (line, cells) in enumerate(head[:_HEAD]):
        below = head[at + 1 :]
        if _is_names(cells, width):
            # Words that an empty line parts from the header of a table of numbers are a title.
            parted = below and below[0][0] > line + 1 and _is_names(below[0][1], width)
            if not (parted and _is_values(below[1:]) and not _holds_units(below)):
                return at
        elif _is_remark(cells) and len(_filled(cells)) == width > 1 and _is_values(below):
            if not any(map(is_value, cells)):
                return at
        elif not _is_title(cells, width) and not _is_note(_filled(cells), width):
            # Several names right above the data are its header, even if the data has too many cells.
            above = _filled(head[at - 1][1]) if at else []
            return at - 1 if len(above) > 1 and _is_names(above, len(above)) else None
    return None


def _is_note(filled: Sequence[str], width: int) -> bool:
    """“Date; 01.02.2024”, or a date alone: passed over only where a header follows."""
    if len(filled) == 1:
        return width > 1 and is_date(filled[0])
    return len(filled) == 2 and not any(map(str.isdigit, filled[0]))


def _check_widths(header: Sequence[str], body: Sequence[Line], delimiter: str) -> None:
    """A cell too many means that a delimiter stood inside a value, and the cells after it have moved."""
    width = len(header or body[0][1])
    # Without a header, a cell too few may be a number that lacks the decimal comma of its neighbours.
    exact = delimiter == " " or (not header and delimiter == ",")
    for line, cells in body:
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
    rows = [row if len(row) == width else row + ("",) * (width - len(row)) for row in rows]
    used = [column for column in range(width) if any(row[column] for row in rows)]
    return rows if len(used) == width else [tuple(row[column] for column in used) for row in rows]
