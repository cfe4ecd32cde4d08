"""Dates as tables spell them. The order of day and month is settled for a column as a whole."""

import re
from collections.abc import Iterable

from formular.errors import InputError
from formular.rules.quantities import ROMAN_MONTHS, parse_date
from formular.text import _

_MONTHS = (
    "jan(?:uary)?|янв(?:ар[ья])?",
    "feb(?:ruary)?|фев(?:р|рал[ья])?",
    "mar(?:ch)?|мар(?:та?)?",
    "apr(?:il)?|апр(?:ел[ья])?",
    "may|ма[йя]",
    "june?|июн[ья]?",
    "july?|июл[ья]?",
    "aug(?:ust)?|авг(?:уста?)?",
    "sep(?:t|tember)?|сен(?:т|тябр[ья])?",
    "oct(?:ober)?|окт(?:ябр[ья])?",
    "nov(?:ember)?|ноя(?:б|бр[ья])?",
    "dec(?:ember)?|дек(?:абр[ья])?",
)
MONTH_NAME = f"(?:{'|'.join(_MONTHS)})"
TIME = r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?:\s?[ap]m)?(?:\s?(?:z|utc|[+-]\d\d:?\d\d))?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
#: Two-digit years below this one are 20xx, the rest 19xx.
_PIVOT = 50


def _spelling(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"{pattern}(?:\s?г\.?|\sгода)?(?:(?:t|,?\s+){TIME})?", re.IGNORECASE)


_CLEAR = (
    _spelling(r"(?P<year>\d{4})([-./])(?P<month>\d\d?)\2(?P<day>\d\d?)"),
    _spelling(rf"(?P<day>\d\d?)([.,])(?P<month>\d\d?)\2{_YEAR}"),
    _spelling(r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)"),
    _spelling(rf"«?(?P<day>\d\d?)»?[\s./-]*(?P<month>{MONTH_NAME})[\s.,/-]*{_YEAR}"),
    _spelling(rf"(?P<month>{MONTH_NAME})\.?\s(?P<day>\d\d?),?\s(?P<year>\d{{4}})"),
)
# 24-02-01 could begin with its year, so hyphens need all four digits of it.
_EITHER_ORDER = _spelling(rf"(?P<first>\d\d?)(/|-(?=\d+-\d{{4}}))(?P<second>\d\d?)\2{_YEAR}")
#: A stamp gives the month and the year only.
_MONTH_ONLY = (
    _spelling(r"(?P<month>\d\d?|[ivx]{1,4})[./-](?P<year>\d{4})"),
    _spelling(r"(?P<year>\d{4})-(?P<month>\d\d)"),
    _spelling(rf"(?P<month>{MONTH_NAME})[\s.,-]*(?P<year>\d{{4}})"),
)


def lacks_day(cell: str) -> bool:
    return any(spelling.fullmatch(cell) for spelling in _MONTH_ONLY)


def is_either_order(cell: str) -> bool:
    return bool(_EITHER_ORDER.fullmatch(cell))


def is_date(cell: str) -> bool:
    return any(spelling.fullmatch(cell) for spelling in (*_CLEAR, _EITHER_ORDER))


def is_day_first(cells: Iterable[str]) -> bool | None:
    """Whether a column's 01/02/2024 begins with the day; None if its dates do not show it, or disagree."""
    pairs = [(int(m["first"]), int(m["second"])) for m in map(_EITHER_ORDER.fullmatch, cells) if m]
    shown = {first > 12 for first, second in pairs if min(first, second) <= 12 < max(first, second) <= 31}
    return shown.pop() if len(shown) == 1 else None


def read_date(cell: str, key: str, day_first: bool | None) -> str:
    """The date as yyyy-mm-dd. A time of day is left out, and a month alone is its first day."""
    if match := _EITHER_ORDER.fullmatch(cell):
        day, month = int(match["first"]), int(match["second"])
        if day_first is None and day != month and max(day, month) <= 12:
            raise InputError(
                key,
                _(
                    "in “{value}” the day and the month can be either way round; write it as dd.mm.yyyy",
                    value=cell,
                ),
            )
        if day_first is False or month > 12:
            day, month = month, day
    elif match := next(filter(None, (spelling.fullmatch(cell) for spelling in _CLEAR + _MONTH_ONLY)), None):
        day, month = int(match.groupdict().get("day", 1)), _month(match["month"])
    else:
        return parse_date(key, cell).isoformat()
    year = int(match["year"])
    if len(match["year"]) == 2:
        year += 2000 if year < _PIVOT else 1900
    try:
        return parse_date(key, f"{day}.{month}.{year}").isoformat()
    except InputError:
        raise InputError(key, _("“{value}” is not a date; write it as dd.mm.yyyy", value=cell[:40])) from None


def _month(word: str) -> int:
    if word.isdecimal():
        return int(word)
    names = (f"{name}|{roman}" for name, roman in zip(_MONTHS, ROMAN_MONTHS, strict=True))
    return next((at for at, name in enumerate(names, 1) if re.fullmatch(name, word, re.IGNORECASE)), 0)
