"""How a depot's journals speak of one kind of component, and how that kind wears: its journal.toml."""

from decimal import Decimal
from typing import Literal

from formular.rules.conditions import Attributes
from formular.rules.fields import Definition


class Wear(Definition, frozen=True, kw_only=True):
    #: Which way the size moves in service.
    goes: Literal["down", "up"]
    #: The standard deviation of repeated readings. A part's readings are never trusted to be closer.
    scatter: Decimal = Decimal(0)
    #: Where no turning undoes it: the passport's date of the work that does.
    anew_on: str = ""


class Service(Definition, frozen=True, kw_only=True):
    """A checklist with limits in service."""

    checklist: str
    #: The passports that it is for. One that does not say is taken to be such.
    assumes: Attributes = {}


class Journal(Definition, frozen=True, kw_only=True):
    #: By key, or by the key that twins share, a pattern for a column's name in plain words.
    names: dict[str, str] = {}
    #: A pattern of words that may stand around a twin's name.
    filler: str = ""
    #: The first that is for the passport and has a limit for a size gives it.
    service: tuple[Service, ...] = ()
    #: By the key that twins share. A size that is not here is taken to wear towards its only bound.
    wear: dict[str, Wear] = {}
