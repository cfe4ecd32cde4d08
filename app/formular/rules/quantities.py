"""Decimals and dates as people type them, and exact arithmetic on readings."""

import re
from calendar import monthrange
from collections.abc import Sequence
from datetime import date
from decimal import Context, Decimal
from fractions import Fraction
from functools import reduce

from formular.errors import InputError
from formular.text import _

_NUMBER = re.compile(r"[+-]?((\d{1,3}( \d{3})+|\d+)(\.\d*)?|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_LOOK_ALIKES = str.maketrans({",": ".", "−": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " "})
_ISO_DATE = re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)", re.ASCII)
# A number pad under the Russian layout types a comma where the date needs a dot.
_DOTTED_DATE = re.compile(r"(?P<day>\d\d?)[.,](?P<month>\d\d?)[.,](?P<year>\d{4})", re.ASCII)
_STAMP = re.compile(r"(?P<month>\d\d?|[IVX]{1,4})[-.,/ ](?P<year>\d\d|\d{4})", re.ASCII)
ROMAN_MONTHS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
MAX_DIGITS = 15
MAX_PLACES = 24
_EXACT = Context(prec=2 * (MAX_DIGITS + MAX_PLACES))


def parse_number(key: str, given: object) -> Decimal:
    """A finite decimal with its digits kept. Text may have a decimal comma and spaced thousands."""
    typed = str(given).strip().translate(_LOOK_ALIKES)
    if not _NUMBER.fullmatch(typed):
        raise InputError(key, _("“{value}” is not a number", value=str(given)[:40]))
    number = Decimal(typed.replace(" ", ""))
    if number.adjusted() >= MAX_DIGITS or places(number) > MAX_PLACES:
        raise InputError(key, _("“{value}” has too many digits", value=typed[:40]))
    return number


def parse_date(key: str, given: object) -> date:
    """A date as dd.mm.yyyy or yyyy-mm-dd."""
    typed = str(given).strip()
    problem = InputError(key, _("“{value}” is not a date; write it as dd.mm.yyyy", value=typed[:40]))
    match = _ISO_DATE.fullmatch(typed) or _DOTTED_DATE.fullmatch(typed)
    if not match or not 1900 <= int(match["year"]) <= 2200:
        raise problem
    try:
        return date(int(match["year"]), int(match["month"]), int(match["day"]))
    except ValueError:
        raise problem from None


def parse_stamp(key: str, given: object) -> date:
    """A date, or a month and a year as they are stamped (06.2024, 06.24, VI-24): that month's first day."""
    match = _STAMP.fullmatch(str(given).strip().upper().replace("Х", "X"))
    if not match:
        return parse_date(key, given)
    month, year = match["month"], int(match["year"])
    if month not in ROMAN_MONTHS and not (month.isdigit() and 1 <= int(month) <= 12):
        raise InputError(key, _("there is no month {month}", month=month))
    if year < 100:  # The stamps of the fleet begin in the second half of the last century.
        year += 2000 if year < 60 else 1900
    return parse_date(key, f"01.{ROMAN_MONTHS.index(month) + 1 if month in ROMAN_MONTHS else month}.{year}")


def as_stamped(day: date) -> str:
    return f"{ROMAN_MONTHS[day.month - 1]}-{day:%y}"


def add_months(day: date, months: int) -> date:
    """The same day of a later month, or that month's last day."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def places(number: Decimal) -> int:
    return max(0, -int(number.as_tuple().exponent))


def mean(numbers: Sequence[Decimal]) -> Fraction:
    """Exact, so that a difference of two means lands on its limit when it should."""
    return Fraction(reduce(_EXACT.add, numbers)) / len(numbers)


def to_decimal(number: Decimal | Fraction | float) -> Decimal:
    if isinstance(number, Fraction):
        return Decimal(number.numerator) / number.denominator
    return Decimal(str(number))


def trimmed(number: Decimal) -> Decimal:
    """Without trailing zeros after the point."""
    return Decimal(f"{number.normalize():f}")
