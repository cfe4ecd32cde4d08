"""What a component's entries say: its passport, its place and its history."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, TypeVar, cast

from formular.rules.conditions import Attributes
from formular.rules.evidence import Deadline, Handwork, Rules, SavedRun
from formular.rules.passport import PassportForm
from formular.rules.sheet import apply_known
from formular.standards import catalog
from formular.workshop.ledger.entries import (
    Annulled,
    Approved,
    Body,
    Calculated,
    Cancelled,
    Disputed,
    Entry,
    Event,
    Forwarded,
    Found,
    LimitSet,
    Mileage,
    Mounted,
    PassportChanged,
    Removed,
    Repaired,
    Signed,
    Started,
)
from formular.workshop.ledger.knowledge import Knowledge, unsuperseded
from formular.workshop.ledger.record import Record

_E = TypeVar("_E", bound=Event)


@dataclass(frozen=True)
class Dossier:
    code: str
    #: Oldest first. The same entries make the same component on every workstation.
    entries: Sequence[Entry[Body]]
    #: The day for which its assigned life is judged.
    day: date
    #: The depot's limits in force.
    limits: Sequence[LimitSet] = ()
    #: As `governing.found_faulty` gives them.
    faulty: frozenset[tuple[str, str]] = frozenset()

    @cached_property
    def annulments(self) -> dict[str, Entry[Annulled]]:
        """By the id of the entry annulled."""
        return {
            entry.event.entry: cast(Entry[Annulled], entry)
            for entry in self.entries
            if isinstance(entry.event, Annulled)
        }

    @cached_property
    def knows(self) -> Knowledge:
        return Knowledge(self.entries)

    def standing(self, type: type[_E]) -> list[Entry[_E]]:
        """The entries of a type that are not annulled."""
        if type not in self._standing:
            self._standing[type] = [
                each
                for each in self.entries
                if isinstance(each.event, type) and each.id not in self.annulments
            ]
        return self._standing[type].copy()

    @cached_property
    def _standing(self) -> dict[type[Event], list[Entry[Any]]]:
        return {}

    def start_of(self, inspection: str) -> Entry[Event]:
        return self._starts[inspection]

    @cached_property
    def _starts(self) -> dict[str, Entry[Event]]:
        """A record that came without its beginning stands for it."""
        starts: dict[str, Entry[Event]] = {entry.id: entry for entry in self.entries}
        return starts | {entry.event.inspection: entry for entry in self.standing(Started)}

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
        """The saved calculations, with what stands for one where its step was typed by hand."""
        runs: list[SavedRun] = []
        for entry in self.standing(Event):
            if isinstance(entry.event, Calculated):
                runs.append(saved_run(entry.event))
            elif isinstance(entry.event, Signed | Repaired):
                for analysis in self.rules.analyses.values():
                    runs = analysis.by_hand(runs, _handwork(entry.id, entry.event))
        return runs

    @cached_property
    def facts(self) -> Attributes:
        """What checklists judge by: the passport, the defaults of newer fields, and the history's facts."""
        return self.form.defaults | self.attributes | self.rules.facts(self.runs)

    @cached_property
    def terms(self) -> list[Deadline]:
        """The days that the passport sets, whether dealt with or not."""
        return list(filter(None, apply_known(self.rules.deadlines, self.attributes)))

    @property
    def records(self) -> list[Record]:
        return [entry.event.record for entry in self.standing(Signed)]

    @property
    def mileage_km(self) -> int | None:
        return max((entry.event.total_km for entry in self.standing(Mileage)), default=None)

    @cached_property
    def mounting(self) -> Mounted | None:
        moves = [entry.event for entry in self.standing(Event) if isinstance(entry.event, Mounted | Removed)]
        return moves[-1] if moves and isinstance(moves[-1], Mounted) else None

    @property
    def sent_to(self) -> str:
        """The other shop that has it, until it is seen here again."""
        seen = (each.event for each in reversed(self.entries) if each.id not in self.annulments)
        last = next((each for each in seen if isinstance(each, Forwarded | Started | Mounted)), None)
        return last.place if isinstance(last, Forwarded) else ""

    @property
    def unsigned_failures(self) -> dict[str, list[Found]]:
        """By the inspection. It is open somewhere, or was closed by a restored copy that never saw them."""
        closed = {entry.id: entry for entry in self.entries if isinstance(entry.event, Signed | Cancelled)}
        for entry in self.entries:
            if (
                isinstance(entry.event, Disputed) and entry.event.twice
            ):  # Each workstation has its own closing.
                closed.pop(entry.event.entry, None)
        found: dict[str, list[Found]] = {}
        for entry in self.standing(Found):
            if not ((end := closed.get(entry.event.inspection)) and self.knows(end, entry)):
                found.setdefault(entry.event.inspection, []).append(entry.event)
        return found

    @property
    def begun(self) -> list[Entry[Started]]:
        """The inspections that are open, here or on another workstation."""
        ids = {entry.id for entry in self.entries}
        return [entry for entry in self.standing(Started) if entry.event.inspection not in ids]

    @property
    def disputes(self) -> list[Disputed]:
        events = ((each.id, each.event) for each in self.entries)
        return [
            event
            for id, event in events
            if isinstance(event, Disputed) and (event.entry if event.twice else id) not in self.annulments
        ]

    @cached_property
    def unapproved(self) -> list[Entry[PassportChanged]]:
        """The changes of its passport that await approval: made without a PIN, or at odds with another."""
        changes = self.standing(PassportChanged)
        ids = {each.id for each in changes if each.event.unapproved and not self._approved([each])}
        ids |= {each.id for group in self.rivals.values() for each in group}
        return [each for each in changes if each.id in ids]

    @cached_property
    def rivals(self) -> dict[str, list[Entry[PassportChanged]]]:
        """By field, the changes that gave it different values, not knowing of each other."""
        changes, found = self.standing(PassportChanged), {}
        for key in dict.fromkeys(key for each in changes[1:] for key in each.event.changes):
            last = unsuperseded([each for each in changes if key in each.event.changes], self.knows)
            values = [each.event.changes[key][1] for each in last]
            if values.count(values[0]) < len(values) and not self._approved(last):
                found[key] = last
        fields = self.form.by_key
        return {key: last for key, last in found.items() if key in fields and not fields[key].composed}

    def _approved(self, changes: list[Entry[PassportChanged]]) -> bool:
        return any(all(each.id in it.event.entries for each in changes) for it in self.standing(Approved))


def _handwork(id: str, event: Signed | Repaired) -> Handwork:
    if isinstance(event, Repaired):
        return Handwork(id, remedy=event.remedy)
    record = event.record
    firsts = ((step.key, step.taken[0].reading) for step in record.steps if step.taken)
    typed = {key: reading.value for key, reading in firsts if not reading.run}
    return Handwork(id, record.purpose, record.attributes, typed, {each.key for each in record.failures})


def saved_run(event: Calculated) -> SavedRun:
    return SavedRun(event.name, event.inputs, event.report.results, event.report.verdict)
