"""From a table's columns to a form's fields."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from formular.errors import InputError, Refusal
from formular.exchange.tables.dates import is_day_first, read_date
from formular.rules.fields import Field, parse_fields, parse_value
from formular.rules.table import Table
from formular.text import LANGUAGES, Text, _, join, plain, unit_name

#: What Excel makes of a long stamped number.
_SHORTENED = re.compile(r"\d[.,]\d+E\+\d\d")
_TOTALS = ("total", "grand total", "итого", "всего", "итог", "общий итог")
#: How many fields a message names.
_LISTED = 15


@dataclass(frozen=True)
class Row:
    line: int
    #: By field key. A cell that has an error is left out; an empty one is "".
    values: dict[str, str]
    errors: dict[str, Text]


def match_columns(fields: Sequence[Field], header: Sequence[str]) -> dict[int, str]:
    """Field keys by column, wherever one column and one field fit only each other."""
    fits = _fitting(fields, header)
    claims = Counter(keys[0] for keys in fits if len(keys) == 1)
    return {column: keys[0] for column, keys in enumerate(fits) if len(keys) == 1 and claims[keys[0]] == 1}


def preview(fields: Sequence[Field], table: Table, mapping: Mapping[int, str]) -> Iterator[Row]:
    """Every row with all its bad cells. Whether a value is required is left to `parse_fields`."""
    by_key = {field.key: field for field in fields}
    for key, count in Counter(mapping.values()).items():
        if count > 1:
            raise InputError(key, _("given twice"))
    readers = [(column, key, _checked_reader(by_key[key], table, column)) for column, key in mapping.items()]
    for line, texts in zip(table.lines, table.rows, strict=True):
        row = Row(line, {}, {})
        for column, key, read in readers:
            try:
                row.values[key] = texts[column] and read(texts[column])
            except InputError as error:
                row.errors[key] = error.reason
        if line == table.lines[-1] and row.values and _fold(next(filter(None, texts), "")) in _TOTALS:
            key = next(iter(row.values))
            del row.values[key]
            row.errors[key] = _("this is a row of totals; delete it")
        yield row


def cells(fields: Sequence[Field], table: Table, mapping: Mapping[int, str]) -> list[dict[str, str]]:
    """Each row as text that `parse_fields` accepts. The first bad cell is refused by line and column."""
    rows = []
    for row in preview(fields, table, mapping):
        for column, key in mapping.items():
            if key in row.errors:
                raise _bad_cell(row.line, _name(table.header, column), row.errors[key])
        rows.append(row.values)
    return rows


def rows_for(fields: Sequence[Field], table: Table) -> list[dict[str, str]]:
    """The rows of a table whose every column is one of `fields`, with all that is required."""
    expected = join((field.caption for field in fields), "; ")
    if not any(table.header):
        raise Refusal(
            _(
                "the table has no header; name its columns in the first row: {names}",
                names=expected,
            )
        )
    mapping = match_columns(fields, table.header)
    refuse_unmatched(fields, table.header, mapping)
    rows = cells(fields, table, mapping)
    names = {field.key: field.caption for field in fields}
    names |= {key: plain(table.header[column]) for column, key in mapping.items()}
    for line, row in zip(table.lines, rows, strict=True):
        try:
            parse_fields(fields, row)
        except InputError as error:
            raise _bad_cell(line, names.get(error.key, error.key), error.reason) from None
    return rows


def refuse_unmatched(fields: Sequence[Field], header: Sequence[str], settled: Container[int]) -> None:
    """Say why the first column that is not among the settled ones fits no field."""
    for column, keys in enumerate(_fitting(fields, header)):
        if column not in settled:
            reason = _why_unmatched(fields, header[column], keys)
            raise Refusal(_("column “{name}”: {reason}", name=_name(header, column), reason=reason))


def _fold(name: str) -> str:
    """Blind to case, ё, spacing and punctuation, apart from the signs that tell units apart."""
    folded = unicodedata.normalize("NFKC", name).casefold().replace("ё", "е")
    return " ".join(re.findall(r"[^\W_]+|[%‰°/+<>≤≥]", folded))


def _units(field: Field) -> list[str]:
    return [unit_name(field.unit)(language) for language in LANGUAGES] if field.unit else []


def _spellings(field: Field) -> set[str]:
    names = (field.key, field.title.en, field.title.ru)
    return {_fold(f"{name} {unit}") for name in names for unit in ("", *_units(field))} - {""}


def _fitting(fields: Sequence[Field], header: Sequence[str]) -> list[list[str]]:
    """For each column, the keys of the fields that it may be. A key typed exactly names its field alone."""
    known = defaultdict(list)
    for field in fields:
        for spelling in _spellings(field):
            known[spelling].append(field.key)
    keys = {field.key for field in fields}
    return [[name] if name in keys else known[_fold(name)] for name in header]


def _why_unmatched(fields: Sequence[Field], name: str, keys: Sequence[str]) -> Text:
    if len(keys) == 1:
        return _("given twice")
    if keys:
        return _("it fits several fields; name it one of: {names}", names=", ".join(keys))
    captions = {spelling: field.caption for field in fields for spelling in sorted(_spellings(field))}
    if close := get_close_matches(_fold(name[:200]), captions, n=1, cutoff=0.75):
        return _("unknown name or unit; did you mean “{name}”?", name=captions[close[0]])
    expected = join([*(field.caption for field in fields[:_LISTED]), "…" if fields[_LISTED:] else ""])
    return _("unknown name; the columns are: {names}", names=expected)


def _checked_reader(field: Field, table: Table, column: int) -> Callable[[str], str]:
    read = _reader(field, table, column)

    @lru_cache(maxsize=4096)  # Most columns repeat a few values.
    def checked(cell: str) -> str:
        text = read(cell)
        if field.kind != "date":  # Reading one has checked it.
            parse_value(field, text, field.key)
        return text

    return checked


def _reader(field: Field, table: Table, column: int) -> Callable[[str], str]:
    texts = {row[column] for row in table.rows}
    if field.numeric:
        units = _units(field)
        notation = table.notation([_without_unit(text, units) for text in texts])
        return lambda text: notation.read(_without_unit(text, units), field.key)
    if field.kind == "date":
        day_first = is_day_first(texts)
        return lambda text: read_date(text, field.key, day_first)
    return lambda text: _unshortened(text, field.key)


def _without_unit(text: str, units: Sequence[str]) -> str:
    for unit in units:
        if text.endswith(unit) and (number := text.removesuffix(unit).rstrip())[-1:].isdigit():
            return number
    return text


def _unshortened(text: str, key: str) -> str:
    if _SHORTENED.fullmatch(text):
        raise InputError(
            key,
            _(
                "Excel has shortened a long number to “{value}”; format the column as text and type it again",
                value=text[:40],
            ),
        )
    return text


def _name(header: Sequence[str], column: int) -> str:
    return header[column][:80] or str(column + 1)


def _bad_cell(line: int, name: Text | str, reason: Text) -> Refusal:
    return Refusal(_("line {line}, column “{name}”: {reason}", line=line, name=name, reason=reason))
