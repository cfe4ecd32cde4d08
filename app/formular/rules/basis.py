"""Everything but the readings that a judgement depends on."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from msgspec.structs import replace

from formular.rules.applying import count_of
from formular.rules.checklist import Checklist, Step
from formular.rules.conditions import Attribute, Value, may_hold
from formular.rules.depot_limits import DepotLimit
from formular.rules.evidence import Rules
from formular.rules.limits import Source
from formular.rules.outcome import Outcome
from formular.rules.passport import PassportForm
from formular.rules.recall import Recall
from formular.rules.repair import Owed
from formular.text import BLANK


@dataclass(frozen=True)
class Basis:
    checklist: Checklist
    form: PassportForm
    rules: Rules
    attributes: Mapping[str, Attribute]
    depot_limits: Sequence[DepotLimit] = ()
    #: The day of measuring.
    day: date = field(default_factory=date.today)
    #: The readings of each signed record of the repair in hand, oldest first.
    earlier: Sequence[Mapping[str, Sequence[Value]]] = ()
    owed: Owed | None = None

    @cached_property
    def known(self) -> Mapping[str, Attribute]:
        """The attributes as this checklist reads them."""
        if not self.checklist.given:
            return self.attributes
        read = self.rules.repair.read(self.attributes, self.day) if self.rules.repair else self.attributes
        return {**read, **self.checklist.given}

    @cached_property
    def defaulted(self) -> frozenset[str]:
        """The attributes that may only stand at their default because nobody looked."""
        return frozenset(key for key, value in self.form.defaults.items() if self.known.get(key) == value)

    @cached_property
    def unjudged(self) -> dict[str, Outcome]:
        document = self.checklist.document
        return {
            check.key: Outcome(
                key=check.key,
                title=check.title,
                status="missing",
                source=Source(document if check.clause else BLANK, check.clause),
                unit=check.unit,
            )
            for check in self.checklist.checks
        }

    @cached_property
    def unneeded(self) -> dict[str, Outcome]:
        return {key: replace(blank, status="not-applicable") for key, blank in self.unjudged.items()}

    @cached_property
    def ruled_out(self) -> frozenset[str]:
        """The checks that the passport alone makes not applicable, whatever is read."""
        loose = self.defaulted | {step.updates for step in self.checklist.steps}
        firm = {key: value for key, value in self.known.items() if key not in loose}
        return frozenset(
            check.key
            for step in self.checklist.steps
            for check in step.checks
            if not (may_hold(step.when, firm) and may_hold(check.when, firm))
        )

    @cached_property
    def checks_using(self) -> dict[str, list[str]]:
        """By step, the keys of the checks that use its readings and that the passport does not rule out."""
        using: dict[str, list[str]] = {step.key: [] for step in self.checklist.steps}
        for check in self.checklist.checks:
            for step in () if check.key in self.ruled_out else check.of:
                using[step].append(check.key)
        return using

    @cached_property
    def recall(self) -> Recall:
        return Recall()

    @cached_property
    def _others(self) -> dict[str, "Basis"]:
        return {}

    def of_another(self, checklist: Checklist) -> "Basis":
        if checklist.key not in self._others:
            self._others[checklist.key] = dataclasses.replace(self, checklist=checklist)
        return self._others[checklist.key]

    def count(self, step: Step) -> int | None:
        return count_of(step, self.known)
