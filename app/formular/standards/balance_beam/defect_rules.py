"""The clauses on defects as defect-rules.toml states them, and the entries of a beam's log."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from typing import Literal

import msgspec
from msgspec import Struct

from formular.rules.conditions import Condition
from formular.rules.fields import Definition, Field
from formular.rules.limits import Bounds
from formular.rules.search import fold
from formular.standards import catalog

CALCULATION = "balance-beam-defect"
Action = Literal["leave", "dress", "weld", "weld-heat-treat", "scrap", "undecided"]
WELDS = ("weld", "weld-heat-treat")
#: A limit that follows from other inputs.
Relative = Literal[
    "wall-tolerance",
    "third-of-wall",
    "half-of-wall",
    "tenth-of-wall",
    "tenth-of-least-wall",
    "share-of-flange",
]


class Entry(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A judged defect: a row of the input `earlier`."""

    number: int
    location: str = ""
    kind: str
    zone: str
    action: Action
    #: The clause that gives the answer or, where there is a `reason`, that bounds the decision.
    clause: str = ""
    side: str = ""
    face: str = ""
    #: What it adds to its clause's tally, where that is not a count.
    amount: Decimal | None = None
    reason: str = ""

    @property
    def is_counted(self) -> bool:
        return self.action not in ("scrap", "undecided")


class Tally(Definition, frozen=True):
    """What one clause adds up over a beam."""

    #: The input to sum; blank counts defects.
    of: str = ""
    per: Literal["", "side", "face"] = ""
    max: Decimal | None = None
    within: Relative | None = None

    def total(self, clause: str, place: str, log: Iterable[Entry]) -> Decimal:
        """A defect without a place may lie anywhere, so it counts with every place."""
        return sum(
            (
                (entry.amount or Decimal()) if self.of else Decimal(1)
                for entry in log
                if entry.is_counted
                and entry.clause == clause
                and (not place or fold(self.place(entry)) in ("", fold(place)))
            ),
            Decimal(),
        )

    def place(self, entry: Entry) -> str:
        return {"": "", "side": entry.side, "face": entry.face}[self.per]


class Rule(Definition, frozen=True, kw_only=True):
    clause: str
    action: Action
    when: Condition = {}
    needs: dict[str, Bounds | bool | tuple[str, ...]] = {}
    within: dict[str, Relative] = {}
    #: All the defects under this clause must lie in one named place.
    one_place: bool = False
    #: The clause that scraps a defect past these limits; blank lets the next rule try.
    beyond: str = ""


class RuleBook(
    Definition, frozen=True, rename={"rules": "rule", "decisions": "decision", "tallies": "tally"}
):
    rules: tuple[Rule, ...]
    decisions: tuple[Rule, ...]
    tallies: dict[str, Tally]


@cache
def rule_book() -> RuleBook:
    return msgspec.convert(catalog.read(catalog.folder("balance-beam") / "defect-rules.toml"), RuleBook)


@cache
def inputs() -> dict[str, Field]:
    """The form's fields, which also give the report its titles and units."""
    return {field.key: field for field in catalog.calculation_form(CALCULATION).fields}
