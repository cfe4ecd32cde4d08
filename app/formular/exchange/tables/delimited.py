"""Text with delimiters: finding the delimiter, splitting, and keeping text from Excel's conversions."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, tee

from formular.errors import Refusal
from formular.exchange.tables.dates import MONTH_NAME
from formular.exchange.tables.table_limits import (
    MAX_CELL_LENGTH,
    MAX_LINES,
    Line,
    too_large,
    too_long,
    too_wide,
)
from formular.exchange.tables.words import is_unit, is_value
from formular.rules.table import at_line
from formular.text import _

_SAMPLE_LENGTH = 100_000
_SAMPLE_LINES = 200
#: Room for all the empty columns of an Excel sheet, and for delimiters inside a quoted cell.
_MAX_DELIMITERS = 100_000
_DECLARED = re.compile(r'"?sep=([^\w"\r\n])"?[;,\t ]*(?=[\r\n]|$)', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_QUOTED = re.compile(r'(?<![^\s;,|])"(?:[^"]|"")*+"')
_ONE_NUMBER = re.compile(r"[+−-]?(\d{1,3}(\s\d{3})+|\d+)(,\d+)?")
_SPACED_NUMBER = re.compile(r"[+−-]?\d{1,3}(\s\d{3})+([.,]\d+)?")
_FORMULA = re.compile(r"'*[=+@-]|'+\d")
_CONVERTIBLE = re.compile(rf"[\d.,($#]|(true|false|истина|ложь)$|{MONTH_NAME}\W*\d", re.IGNORECASE)
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
#: Stands for the delimiter of a file with one column.
ONE_COLUMN = "\0"


def split(text: str) -> tuple[str, Iterator[Line]]:
    """The delimiter, and the lines with their cells trimmed."""
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise too_large()
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text)
    return delimiter, cut(text, delimiter)


def cut(text: str, delimiter: str) -> Iterator[Line]:
    return _by_blanks(text) if delimiter == " " else _by_delimiter(text, delimiter)


def guard(text: str) -> str:
    """A user's text as a CSV cell that Excel neither runs nor turns into a number or a date."""
    if _FORMULA.match(text):
        text = f"'{text}"
    elif _CONVERTIBLE.match(text):
        text = f"\t{text}"
    return '"' + text.replace('"', '""') + '"' if re.search(r'[";,|\s]', text) else text


def _unguard(cell: str) -> str:
    if cell.startswith("'") and _FORMULA.match(cell):
        return cell[1:]
    match = _TEXT_FORMULA.fullmatch(cell)
    return match[1].strip() if match else cell


def _delimiter(text: str) -> str:
    sample = _QUOTED.sub("q", text.lstrip("\r\n")[:_SAMPLE_LENGTH]).splitlines()
    if len(text) > _SAMPLE_LENGTH and len(sample) > 1:
        sample.pop()
    lines = [line for line in sample if line.strip()][:_SAMPLE_LINES]
    if not lines:
        return ONE_COLUMN
    # A comma may be a decimal mark or part of a caption, so it has to do better than the others.
    best = max(";\t|", key=lambda mark: _agreement(lines, mark))
    parted = [line for line in lines if best in line]
    if parted and (best in lines[0] or best in lines[-1] or 2 * len(parted) >= len(lines)):
        has_values = 2 * len(parted) >= len(lines) and any(
            is_value(c.strip()) for c in parted[-1].split(best)
        )
        if has_values or _agreement(lines, best) >= _agreement(lines, ","):
            return best
    body = [line.strip() for line in lines[len(lines) // 2 :]]
    if 2 * sum(map(_is_blank_separated, body)) > len(body):
        return " "
    return "," if _agreement(lines, ",") and not _is_one_column(lines) else ONE_COLUMN


def _agreement(lines: list[str], delimiter: str) -> int:
    """How many lines the delimiter splits into the same number of cells."""
    return max(Counter(line.count(delimiter) for line in lines if delimiter in line).values(), default=0)


def _is_blank_separated(line: str) -> bool:
    words = line.split()
    return len(words) > 1 and all(map(is_value, words)) and not _SPACED_NUMBER.fullmatch(line)


def _is_one_column(lines: list[str]) -> bool:
    """Russian Excel saves a single column without quoting its commas: “Diameter, mm”, then “194,5”."""
    words = [line for line in lines if not _ONE_NUMBER.fullmatch(line.strip())]
    if not words:
        return not all("," in line for line in lines)
    _name, comma, rest = words[-1].partition(",")
    return words == lines[: len(words)] and (not comma or is_unit(rest.strip()))


def _lines(text: str, delimiter: str) -> Iterator[str]:
    """Refuse an endless line before it is cut into cells."""
    for number, match in enumerate(_LINE.finditer(text), 1):
        if len(line := match[0]) > _MAX_DELIMITERS and line.count(delimiter) > _MAX_DELIMITERS:
            raise too_wide(number)
        yield line


def _by_delimiter(text: str, delimiter: str) -> Iterator[Line]:
    guarded = "'" in text or '="' in text
    source, record = tee(_lines(text, delimiter))
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
    line, written = 1, ""
    try:
        for row in reader:
            last = reader.line_num
            written = "".join(islice(record, last + 1 - line))
            if last > line:
                _check_quotes(written, delimiter, line)
            if len(written) > MAX_CELL_LENGTH:
                _check_lengths(row, line)
            cells = tuple(map(str.strip, row))
            yield line, tuple(map(_unguard, cells)) if guarded else cells
            line = last + 1
    except csv.Error:
        raise (_open_quote(line) if reader.line_num > line else too_long(line)) from None
    _check_quotes(written, delimiter, line - 1)


def _check_quotes(record: str, delimiter: str, line: int) -> None:
    """A stray quotation mark would swallow the lines that follow it."""
    mark = re.escape(delimiter)
    cell = rf' *+(?:"(?:[^"]|"")*+" *+|(?!")[^\r\n{mark}]*+)'
    if not re.fullmatch(rf"{cell}(?:{mark}{cell})*+[\r\n]*", record):
        raise _open_quote(line)


def _open_quote(line: int) -> Refusal:
    return Refusal(
        at_line(
            line,
            _("a quotation mark is not closed; close or remove it"),
        )
    )


def _by_blanks(text: str) -> Iterator[Line]:
    """A recorder's columns. A line of words is a header if it has a name for each of them, else a title."""
    text = text.replace("\t", " ")
    width = len(next(filter(_is_blank_separated, _lines(text, " ")), "").split())
    for line, words in enumerate(map(str.split, _lines(text, " ")), 1):
        _check_lengths(words, line)
        if words and not is_value(words[0]) and len(words) != width:
            names = _with_units(words)
            words = names if len(names) == width else [" ".join(words)]
        yield line, tuple(words)


def _with_units(words: list[str]) -> list[str]:
    names = words[:1]
    for word in words[1:]:
        if is_unit(word):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names


def _check_lengths(cells: list[str], line: int) -> None:
    if any(len(cell) > MAX_CELL_LENGTH for cell in cells):
        raise too_long(line)
