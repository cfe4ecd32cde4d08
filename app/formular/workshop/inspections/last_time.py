"""A part's sizes as they were last measured, and the readings that cannot follow them."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property

from formular.rules.checklist import Checklist, Step
from formular.rules.conditions import Value
from formular.standards import catalog
from formular.text import BLANK, Text, _, join, unit_name
from formular.workshop.ledger import measurements
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Repaired, Signed
from formular.workshop.ledger.measurements import Size
from formular.workshop.ledger.record import Instrument

_RENEWING = ("re-form", "replace")


class LastTime:
    def __init__(self, part: Component, checklist: Checklist) -> None:
        self._part, self._checklist = part, checklist

    @cached_property
    def sizes(self) -> dict[str, Size]:
        return measurements.latest_sizes(self._part)

    def doubt(self, step: Step, value: Value, gauge: Instrument | None, facts: Mapping[str, object]) -> Text:
        """Where worn metal has come back by more than the gauge's error. `facts` hold the other readings.

        For a gauge of unknown error, the scatter of repeated readings stands in.
        """
        wear = catalog.journal(self._part.kind).wear.get(step.family)
        if not (wear and wear.anew_on and (last := self.sizes.get(step.key))):
            return BLANK
        now = Decimal(value)
        grown = now - max(last.values) if wear.goes == "down" else min(last.values) - now
        error = gauge.error if gauge and gauge.error and gauge.unit in ("", step.unit) else wear.scatter
        if grown <= error or self._is_renewed(last, wear.anew_on, facts):
            return BLANK
        return _(
            "{step}: {value}, but it was {last} on {day}, and no new wheels are on record.",
            step=step.title,
            value=now,
            last=join([join(last.values), unit_name(step.unit)], "\u00a0"),
            day=last.measurement.day,
        )

    def _is_renewed(self, last: Size, field: str, facts: Mapping[str, object]) -> bool:
        """By the work in hand, by recorded work, or by a date in the passport or on the stamps."""
        part, day = self._part, last.measurement.day
        works = [
            *((each, each.event.remedy) for each in part.standing(Repaired)),
            *((each, each.event.record.remedy) for each in part.standing(Signed)),
        ]
        if self._checklist.remedy in _RENEWING or any(
            remedy in _RENEWING
            and entry.at.date() >= day
            and (last.measurement.imported or entry.tick > last.measurement.entry.tick)
            for entry, remedy in works
        ):
            return True
        stamps = (facts.get(step.key) for step in self._checklist.steps if step.updates == field)
        dates = [date.fromisoformat(str(each)) for each in (part.attributes.get(field), *stamps) if each]
        return any(each > day for each in dates)
