"""Sizes as annexes А and Б take them: typed in millimetres, computed in centimetres."""

from decimal import Decimal
from typing import TypeVar

from formular.errors import InputError
from formular.rules.quantities import trimmed
from formular.rules.terms import Term
from formular.text import _, significant

_T = TypeVar("_T")


def in_cm(size_mm: float) -> Decimal:
    return trimmed(significant(size_mm / 10, 12))


def size(symbol: str, size_mm: float) -> Term:
    """In centimetres, printed with all its digits: a clearance is the small difference of two sizes."""
    value = in_cm(size_mm)
    return Term(float(value), symbol, f"{value:f}")


def needed(key: str, value: _T | None) -> _T:
    """An input that is optional on the form, but that this kind of shaft cannot do without."""
    if value is None:
        raise InputError(key, _("a shaft of this construction needs this value"))
    return value
