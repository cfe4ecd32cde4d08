"""The results of a series from a laboratory's file, whose columns are known by their usual names."""

import re
import unicodedata
from decimal import Decimal

import msgspec

from formular.errors import InputError
from formular.rules.fields import Field, parse_value
from formular.rules.table import Table, at_line
from formular.rules.working import Working
from formular.standards import catalog
from formular.standards.spring.wohler import Specimen
from formular.text import _, join

KEY = "specimens"

_STRESS = "(stress )?amplitude|stress|амплитуда( напряжени[йя])?|напряжение"
_CYCLES = "(number of )?cycles( to failure)?|life|n|(число |количество )?циклов|циклы|долговечность"


def _counted_in(unit: str) -> str:
    return f"(({_CYCLES}) )?(in |в )?({unit})(( of)? cycles| циклов)?"


#: A whole header, its column, and the factor on its numbers. Any other unit fits nothing and is not guessed.
_HEADERS = (
    (f"({_STRESS})( mpa| мпа| n mm2| н мм2)?", "amplitude_mpa", 1),
    (f"({_CYCLES})( cycles| циклов)?", "cycles", 1),
    (_counted_in("kilocycles|kcycles|thousands?|тыс|тысяч|тысячах"), "cycles", 1000),
    (_counted_in("megacycles|millions?|млн"), "cycles", 1_000_000),
    ("broken|broke|failed|failure|fractured|разрушена|разрушение|излом", "broken", 1),
)


def read_specimens(working: Working, table: Table) -> tuple[Specimen, ...]:
    """Each row is held to the same fields as a typed one, and is listed in the working."""
    form = catalog.calculation_form("spring-fatigue-curve")
    fields = next(field.fields for field in form.fields if field.key == "tests")
    headers = {at: meaning for at, name in enumerate(table.header) if (meaning := _meaning(name))}
    columns = {field.key: _column(table, field, headers) for field in fields}
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    specimens = msgspec.convert(rows, tuple[Specimen, ...], strict=False)
    working.chapter(_("Test results in the file"))
    working.table(
        join((table.header[at] for at in headers), "; "),
        [field.caption for field in fields],
        ((each.amplitude_mpa, round(each.cycles), each.broken) for each in specimens),
    )
    if unread := [name[:80] for at, name in enumerate(table.header) if name and at not in headers]:
        working.warn(_("Columns that are not read: {names}.", names=join(unread)))
    return specimens


def _meaning(name: str) -> tuple[str, int] | None:
    words = " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name[:80]).casefold()))
    return next(((key, factor) for pattern, key, factor in _HEADERS if re.fullmatch(pattern, words)), None)


def _column(table: Table, field: Field, headers: dict[int, tuple[str, int]]) -> list[object]:
    found = [(at, factor) for at, (key, factor) in headers.items() if key == field.key]
    if len(found) != 1:
        reason = _(
            "the file needs exactly one column headed “{name}”",
            name=field.caption,
        )
        raise InputError(KEY, reason)
    at, factor = found[0]
    cells = [row[at] for row in table.rows]
    notation, values = table.notation(cells), []
    for cell, line in zip(cells, table.lines, strict=True):
        try:
            given = Decimal(notation.read(cell, KEY)) * factor if field.numeric else cell
            values.append(parse_value(field, given, KEY))
        except InputError as error:
            raise InputError(KEY, at_line(line, join([field.title, error.reason], ": "))) from None
    return values
