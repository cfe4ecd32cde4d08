"""A component as its ledger entries make it: passport, state, place and history."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import TypeVar, cast

from msgspec.structs import replace

from formular.rules.checklist import Checklist, Purpose
from formular.rules.conditions import Attributes
from formular.rules.evidence import Deadline, Rules, SavedRun
from formular.rules.passport import PassportForm
from formular.rules.quantities import add_months
from formular.rules.sheet import apply_known
from formular.standards import catalog
from formular.store.components import State
from formular.text import Text, _
from formular.workshop.ledger.entries import (
    Annulled,
    Attended,
    Body,
    Calculated,
    Entry,
    Event,
    Mileage,
    Mounted,
    PassportChanged,
    Removed,
    Repaired,
    Scrapped,
    Signed,
    Started,
)
from formular.workshop.ledger.record import Record

STATES: dict[State, Text] = {
    "awaiting": _("state|Awaiting inspection"),
    "fit": _("state|Fit"),
    "in-repair": _("state|In repair"),
    "scrapped": _("state|Scrapped"),
}
#: A pass of these says that the component is fit; a pass of the others says only what it tested.
DECIDING = ("acceptance", "arrival", "release")
#: How long before its day a deadline is shown.
NOTICE_DAYS = 30
_E = TypeVar("_E", bound=Event)


@dataclass(frozen=True)
class Component:
    code: str
    #: Oldest first. The same entries make the same component on every workstation.
    entries: Sequence[Entry[Body]]

    @cached_property
    def annulments(self) -> dict[str, Entry[Annulled]]:
        """By the id of the entry annulled."""
        return {
            entry.event.entry: cast(Entry[Annulled], entry)
            for entry in self.entries
            if isinstance(entry.event, Annulled)
        }

    def standing(self, type: type[_E]) -> list[Entry[_E]]:
        """The entries of a type that are not annulled."""
        return [
            cast(Entry[_E], entry)
            for entry in self.entries
            if isinstance(entry.event, type) and entry.id not in self.annulments
        ]

    @cached_property
    def kind(self) -> str:
        return self.standing(PassportChanged)[0].event.kind

    @property
    def form(self) -> PassportForm:
        return catalog.passport_form(self.kind)

    @property
    def rules(self) -> Rules:
        return catalog.rules(self.kind)

    @cached_property
    def attributes(self) -> Attributes:
        latest = {
            key: new
            for entry in self.standing(PassportChanged)
            for key, (_old, new) in entry.event.changes.items()
        }
        return {key: value for key, value in latest.items() if value is not None}

    @property
    def number(self) -> str:
        return str(self.attributes["number"])

    @cached_property
    def runs(self) -> list[SavedRun]:
        return [saved_run(entry.event) for entry in self.standing(Calculated)]

    @cached_property
    def facts(self) -> Attributes:
        """What checklists judge by: the passport, the defaults of newer fields, and the history's facts."""
        return self.form.defaults | self.attributes | self.rules.facts(self.runs)

    @property
    def terms(self) -> list[Deadline]:
        """The days that the passport sets, whether dealt with or not."""
        return list(filter(None, apply_known(self.rules.deadlines, self.attributes)))

    def outlived(self, day: date) -> Text | None:
        """Says so if its assigned service life has ended by that day."""
        ended = [each.day for each in self.terms if each.key == "service-life" and each.day <= day]
        return _("Its assigned service life ended on {day}.", day=ended[0]) if ended else None

    @property
    def deadlines(self) -> list[Deadline]:
        """What falls due. Recurring care counts from when it was last done, and stops under a wagon."""
        done = {entry.event.key: entry.at.date() for entry in self.standing(Attended)}
        due = []
        for deadline in self.terms if self.state != "scrapped" else ():
            if deadline.every_months and self.mounting:
                continue
            if deadline.key not in done:
                due.append(deadline)
            elif deadline.every_months:
                again = add_months(done[deadline.key], deadline.every_months)
                due.append(replace(deadline, day=max(deadline.day, again)))
            elif deadline.day > done[deadline.key] + timedelta(days=NOTICE_DAYS):
                due.append(deadline)  # The term was moved since it was acknowledged.
        return due

    @property
    def records(self) -> list[Record]:
        return [entry.event.record for entry in self.standing(Signed)]

    @property
    def mileage_km(self) -> int | None:
        return next((entry.event.total_km for entry in reversed(self.standing(Mileage))), None)

    @property
    def mounting(self) -> Mounted | None:
        moves = [entry.event for entry in self.standing(Event) if isinstance(entry.event, Mounted | Removed)]
        return moves[-1] if moves and isinstance(moves[-1], Mounted) else None

    @property
    def state(self) -> State:
        return self._condition[0]

    @property
    def open_failures(self) -> list[Record]:
        """Failed inspections that no later pass has answered."""
        return self._condition[1]

    def failure_answered_by(self, checklist: Checklist) -> str:
        """The id of the last open failure that a pass of this checklist would answer, or blank."""
        answered = [
            each.id for each in self.open_failures if _answers(checklist.key, checklist.purpose, each)
        ]
        return answered[-1] if answered else ""

    @cached_property
    def _condition(self) -> tuple[State, list[Record]]:
        failures: list[Record] = []
        fit = repaired = scrapped = False
        for entry in self.standing(Event):
            match entry.event:
                case Scrapped() | Signed(record=Record(destroyed=True)):
                    scrapped = True
                case Signed(record=record) if record.verdict == "pass":
                    if self.overtaken_by(record.id, record.checklist, record.purpose):
                        continue  # Signing refuses this, but a merge can bring it about.
                    failures = [
                        failure
                        for failure in failures
                        if not _answers(record.checklist, record.purpose, failure)
                    ]
                    fit = fit or (record.purpose in DECIDING and self.rests_on_the_passport(record))
                case Signed(record=record):
                    failures.append(record)
                    fit, repaired = fit and record.purpose not in DECIDING, False
                    scrapped = scrapped or any(each.remedy == "scrap" for each in record.failures)
                case Repaired():
                    fit, repaired = False, True
                case Removed() | PassportChanged(resets=True) | Calculated(resets=True):
                    fit = False
        if scrapped:
            return "scrapped", failures
        if failures:
            return "awaiting" if repaired else "in-repair", failures
        return "fit" if fit else "awaiting", failures

    def overtaken_by(self, inspection: str, checklist: str, purpose: Purpose) -> Entry[Event] | None:
        """A repair, a removal or a failure that came while the inspection was open."""
        begun = False
        for entry in self.standing(Event):
            match entry.event:
                case Started() if entry.event.inspection == inspection:
                    begun = True
                case _ if entry.id == inspection:
                    break
                case Repaired() | Removed() if begun:
                    return entry
                case Signed(record=Record(verdict="fail") as failed) if begun and _answers(
                    checklist, purpose, failed
                ):
                    return entry
        return None

    def rests_on_the_passport(self, record: Record) -> bool:
        """False for a pass signed on another workstation before a change that selects limits reached it."""
        resetting = (entry.event.changes for entry in self.standing(PassportChanged) if entry.event.resets)
        return not any(
            record.attributes.get(key) == old != self.attributes.get(key)
            for changes in resetting
            for key, (old, _new) in changes.items()
            if old is not None
        )


def saved_run(event: Calculated) -> SavedRun:
    return SavedRun(event.name, event.inputs, event.report.results, event.report.verdict)


def _answers(checklist: str, purpose: Purpose, failed: Record) -> bool:
    """A pass answers a failure of its own checklist; a release also answers those of service."""
    service = purpose == "release" and failed.purpose in ("arrival", "release")
    return service or checklist == failed.checklist
