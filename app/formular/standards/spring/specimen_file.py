"""The results of a series from a laboratory's file, whose columns are known by their usual names."""

import re
import unicodedata
from decimal import Decimal
from typing import Any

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
_STRESS_SYMBOL = "(s|σ|τ|sigma|tau) ?[aа]?"
_CYCLES = (
    "(number of |no of )?cycles( to (failure|fracture))?|life"
    "|((число|количество|кол во) )?циклов( до разрушения)?|циклы|долговечность|наработка"
)
_CYCLES_SYMBOL = "n ?[fiрц]?"


def _named(name: str, symbol: str) -> str:
    return f"(({name})( {symbol})?|{symbol}( ({name}))?)"


def _counted_in(unit: str) -> str:
    return f"({_named(_CYCLES, _CYCLES_SYMBOL)} )?(in |в )?({unit})(( of)? cycles| циклов)?"


#: A whole header, its column, and the factor on its numbers. Any other unit fits nothing and is not guessed.
_HEADERS = (
    (f"{_named(_STRESS, _STRESS_SYMBOL)}( mpa| мпа| n mm2| н мм2)?", "amplitude_mpa", 1),
    (f"{_named(_CYCLES, _CYCLES_SYMBOL)}( cycles| cyc| цикл| циклов| циклы| шт)?", "cycles", 1),
    (_counted_in("kilocycles|kcycles|thousands?|тыс|тысяч|тысячах"), "cycles", 1000),
    (_counted_in("megacycles|millions?|млн"), "cycles", 1_000_000),
    ("broken|broke|failed|failure|fractured?|разрушена?|разрушение|излом", "broken", 1),
)
_BROKE = "(разруш|слом|излом|полом)[а-я]*|fail(ed|ure)?|fractured?|broken?"
#: Words that tell a specimen's fate under any heading.
_FATES = {
    _BROKE: True,
    f"(не|без|no|not|un) ?({_BROKE})": False,
    "run ?out|survived|suspen(ded|sion)|выстояла?|выдержала?|цел(ая?|ый)?": False,
}
_LABEL = re.compile(
    r"(no|номер)( п п)?|((no|номер) )?(образ\w+|пружин\w)|(specimen|spring|sample|test)( no| id| number)?|id"
    "|remarks?|notes?|comments?|примечани[ея]|"
)


def read_specimens(working: Working, table: Table) -> tuple[Specimen, ...]:
    """Each row is held to the same fields as a typed one, and is listed in the working."""
    headers = _meanings(table)
    specimens = msgspec.convert(_rows(table, headers), tuple[Specimen, ...], strict=False)
    working.chapter(_("Test results in the file"))
    working.table(
        join((table.header[at] for at in headers), "; "),
        [field.caption for field in _fields()],
        ((each.amplitude_mpa, round(each.cycles), each.broken) for each in specimens),
    )
    if unread := [name[:80] for at, name in enumerate(table.header) if name and at not in headers]:
        working.warn(_("Columns that are not read: {names}.", names=join(unread)))
    return specimens


def rows_of(table: Table) -> list[dict[str, Any]]:
    """To fill the table of typed results. Nothing would tell of a column left out, so only labels may be."""
    headers = _meanings(table)
    rows = _rows(table, headers)
    if unread := [
        name[:80]
        for at, name in enumerate(table.header)
        if at not in headers and not _LABEL.fullmatch(_words(name))
    ]:
        raise InputError(KEY, _("Columns that are not read: {names}.", names=join(unread)))
    return rows


def _fields() -> tuple[Field, ...]:
    return next(
        each.fields for each in catalog.calculation_form("spring-fatigue-curve").fields if each.key == "tests"
    )


def _rows(table: Table, headers: dict[int, tuple[str, int]]) -> list[dict[str, Any]]:
    columns = {field.key: _column(table, field, headers) for field in _fields()}
    return [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]


def _meanings(table: Table) -> dict[int, tuple[str, int]]:
    found = {}
    for at, name in enumerate(table.header):
        fates = [_fate(row[at]) is not None for row in table.rows]
        if meaning := next((each[1:] for each in _HEADERS if re.fullmatch(each[0], _words(name))), None):
            found[at] = meaning
        elif 2 * sum(fates) > len(fates):
            found[at] = "broken", 1
    return found


def _fate(cell: str) -> bool | None:
    return next((broke for pattern, broke in _FATES.items() if re.fullmatch(pattern, _words(cell))), None)


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text[:80]).casefold()))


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
            given = Decimal(notation.read(cell, KEY)) * factor if field.numeric else _fate(cell)
            values.append(parse_value(field, cell if given is None else given, KEY))
        except InputError as error:
            raise InputError(KEY, at_line(line, join([field.title, error.reason], ": "))) from None
    return values
