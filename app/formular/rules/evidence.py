"""What a standard's named rules are given, and the shape in which it offers them."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from msgspec import Struct

from formular.errors import Refusal
from formular.rules.checklist import Checklist, Purpose, Remedy
from formular.rules.conditions import Attribute, Attributes, Condition, Unknown, Value
from formular.rules.fields import picked
from formular.rules.limits import Bounds
from formular.rules.numbering import Numbering
from formular.rules.outcome import Outcome
from formular.rules.repair import Need, Owed, Stamp
from formular.rules.report import Report
from formular.text import Text


@dataclass(frozen=True)
class Evidence:
    """A passport and the steps that are complete. Asking for what is not there raises Unknown.

    `{side}` in a key stands for the twin being judged.
    """

    attributes: Mapping[str, Attribute]
    readings: Mapping[str, Sequence[Value]] = field(default_factory=dict)
    side: str = ""
    #: The steps that the check being judged names.
    of: tuple[str, ...] = ()
    #: The day of measuring.
    today: date = field(default_factory=date.today)
    #: The readings of each signed record of the repair in hand, oldest first.
    earlier: Sequence[Mapping[str, Sequence[Value]]] = ()
    owed: Owed | None = None

    def about(self, side: str, of: tuple[str, ...]) -> "Evidence":
        return Evidence(self.attributes, self.readings, side, of, self.today, self.earlier, self.owed)

    def has(self, key: str) -> bool:
        key = self._key(key)
        return key in self.attributes or key in self.readings

    def answers(self, step: str) -> Sequence[Value]:
        step = self._key(step)
        if step not in self.readings:
            raise Unknown(step)
        return self.readings[step]

    def numbers(self, step: str) -> list[Decimal]:
        return [Decimal(value) for value in self.answers(step)]

    def value(self, key: str) -> Attribute:
        """An attribute, or the first reading of a step."""
        key = self._key(key)
        return self.attributes[key] if key in self.attributes else self.answers(key)[0]

    def text(self, key: str) -> str:
        return str(self.value(key))

    def number(self, key: str) -> Decimal:
        return Decimal(self.text(key))

    def flag(self, key: str) -> bool:
        return self.value(key) is True

    def picked(self, step: str) -> list[str]:
        """What a `set` holds; nothing while it is unanswered."""
        return picked(self.value(step)) if self.has(step) else []

    def day(self, key: str) -> date:
        return date.fromisoformat(self.text(key))

    def _key(self, key: str) -> str:
        return key.replace("{side}", self.side)


class Deadline(Struct, frozen=True):
    """A service life or a warranty that ends, or care that falls due, on a known day."""

    key: str
    title: Text
    day: date
    clause: str
    #: For care that recurs, such as that of stored stock.
    every_months: int = 0
    #: It does not run under a wagon.
    in_store: bool = False

    @property
    def bars(self) -> bool:
        """Whether, from its day, an earlier pass no longer lets the part be mounted."""
        return self.key.endswith("-bar")


class SavedRun(Struct, frozen=True):
    """A calculation in a component's history."""

    name: str
    inputs: dict[str, Any]
    results: dict[str, Any]
    verdict: str


class Handwork(Struct, frozen=True):
    """A signed inspection or a recorded repair: what a history knows without a recorder's file."""

    id: str
    purpose: Purpose | None = None
    attributes: Mapping[str, Attribute] = {}
    #: The first reading of each step that no file answered.
    typed: Mapping[str, Value] = {}
    #: The keys of the checks that failed.
    failed: set[str] = set()
    remedy: Remedy | None = None


@dataclass(frozen=True)
class Analysis:
    """How a calculation answers a step from a recorder's file. `Evidence.of` names that step."""

    #: The calculation's inputs, as far as the passport and the history give them.
    inputs: Callable[[Evidence, Sequence[SavedRun]], dict[str, Any]]
    #: The readings that the report gives, by step.
    readings: Callable[[Evidence, Report], dict[str, Value]]
    #: The history's runs once such work has followed them.
    by_hand: Callable[[list[SavedRun], Handwork], list[SavedRun]]


class Proof(Struct, frozen=True):
    """What must have passed after some work before the part is fit."""

    #: Ends the sentence "The repair needs a passed inspection with…".
    title: Text
    #: Families of checks.
    checks: tuple[str, ...]
    when: Condition = {}


Outcomes = Mapping[str, Outcome]
#: Judges the same part and readings by another checklist.
Trial = Callable[[Checklist], Outcomes]


@dataclass(frozen=True)
class RepairRules:
    """What a repair document says beyond its checklists."""

    #: A passport as the document reads it on a day.
    read: Callable[[Mapping[str, Attribute], date], Attributes]
    #: What one checklist's outcomes call for.
    diagnose: Callable[[Checklist, Outcomes, Evidence, Trial], Need]
    #: With what follows from all of a repair's reasons together. The readings are its arrival's.
    conclude: Callable[[Need, Evidence], Need]
    #: For a release. The shop's code is the attribute `shop_code`, and the repair's day `repaired_on`.
    stamps: Callable[[Evidence], list[Stamp]]
    #: What a signed record changes in the passport beside its steps' `updates`; None clears a field.
    updates: Callable[[Evidence], dict[str, Value | None]]
    #: The steps that say how far a part has run, and how often it was turned, since its medium repair.
    mileage_step: str
    turnings_step: str
    #: By an arrival's step, what the passport says, and the place that the part has just been taken from.
    offers: Callable[[Attributes, str | None], Mapping[str, object]]


Measured = Decimal | Fraction | float | bool


@dataclass(frozen=True)
class Rules:
    """What a standard says that the checklist vocabulary cannot."""

    #: The values that a check judges: numbers, or yes-or-no answers that must all be yes.
    values: Mapping[str, Callable[[Evidence], Sequence[Measured]]] = field(default_factory=dict)
    #: Bounds, or None where the standard gives no figure for this component.
    limits: Mapping[str, Callable[[Evidence], Bounds | None]] = field(default_factory=dict)
    #: By a check's family. Each says what the readings or the passport contradict, and then it cannot pass.
    objections: Mapping[str, Sequence[Callable[[Evidence], Text | None]]] = field(default_factory=dict)
    #: By a step's family. Each says why a reading is hard to believe, so that it is queried.
    doubts: Mapping[str, Callable[[str, Evidence], Text | None]] = field(default_factory=dict)
    reports: Mapping[str, Callable[[Evidence], Report]] = field(default_factory=dict)
    #: By the name of the calculation.
    analyses: Mapping[str, Analysis] = field(default_factory=dict)
    #: The composed fields of the passport, by key.
    composed: Mapping[str, Callable[[Evidence], str]] = field(default_factory=dict)
    #: Each gives a warning about a passport, or None. One that cannot be right raises InputError.
    reviews: Sequence[Callable[[Evidence], Text | None]] = ()
    #: Where its stamped number is made of parts.
    numbering: Numbering | None = None
    deadlines: Sequence[Callable[[Evidence], Deadline | None]] = ()
    #: By the remedy that was recorded.
    proofs: Mapping[str, Proof] = field(default_factory=dict)
    #: The passport form's `facts`, from the saved calculations, oldest first.
    facts: Callable[[Sequence[SavedRun]], Attributes] = lambda runs: {}
    repair: RepairRules | None = None

    def objection(self, family: str, evidence: Evidence) -> Text | None:
        """The first. What is not given, or is not of the kind that a rule expects, contradicts nothing."""
        for rule in self.objections.get(family, ()):
            with suppress(Unknown, Refusal, ArithmeticError, ValueError):
                if found := rule(evidence):
                    return found
        return None
