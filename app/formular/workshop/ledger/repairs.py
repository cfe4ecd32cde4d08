"""A part's repairs as its entries make them: what each needs, its route, and what is still to be done.

Nothing about a route is stored. It follows from the signed records, so an annulment or a merge mends it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cache, cached_property

from formular.rules.checklist import Head, Route
from formular.rules.conditions import Attribute, Value, may_hold
from formular.rules.evidence import Evidence
from formular.rules.quantities import add_months
from formular.rules.repair import KINDS, Need, Reason, weight
from formular.standards import catalog
from formular.text import Text, join
from formular.workshop.ledger.dossier import Dossier
from formular.workshop.ledger.entries import (
    Entry,
    Event,
    Forwarded,
    Mounted,
    Ordered,
    PassportChanged,
    Scrapped,
    Signed,
)
from formular.workshop.ledger.record import Record, StepRecord


@dataclass(frozen=True)
class Operation:
    head: Head
    route: Route
    #: The signature that stands for it; None while it is open.
    signed: Entry[Signed] | None
    #: The names of the open operations that must come first.
    waits_for: tuple[Text, ...]

    @property
    def ready(self) -> bool:
        return not (self.signed or self.waits_for)


@dataclass
class Repair:
    part: Dossier
    #: Its signed records and its orders, oldest first.
    entries: list[Entry[Event]] = field(default_factory=list)
    #: Its release, its forwarding or its scrapping; None while it is open.
    end: Entry[Event] | None = None

    @property
    def signed(self) -> list[Entry[Signed]]:
        ids = {entry.id for entry in self.entries}
        return [entry for entry in self.part.standing(Signed) if entry.id in ids]

    @property
    def records(self) -> list[Record]:
        return [entry.event.record for entry in self.entries if isinstance(entry.event, Signed)]

    @property
    def began(self) -> date:
        return self.entries[0].at.date()

    @property
    def day(self) -> date:
        """The one for which it is judged."""
        return self.end.at.date() if self.end else self.part.day

    @property
    def arrival(self) -> Record | None:
        return next((each for each in reversed(self.records) if each.purpose == "intake"), None)

    @property
    def release(self) -> Record | None:
        event = self.end and self.end.event
        return event.record if isinstance(event, Signed) and event.record.rests_on else None

    @cached_property
    def need(self) -> Need:
        if self.release and self.release.need:
            return self.release.need
        needs = self._needs
        if any(each.kind == "capital" for each in needs):  # Only the wheels that it leaves with are turned.
            pressed = self._last_work("re-form")
            needs = [each if 0 <= pressed <= at else each.without_turning() for at, each in enumerate(needs)]
        need = Need.of(reason for each in needs for reason in each.reasons)
        assert self.part.rules.repair
        passport = self.part.rules.repair.read(self.part.facts, self.day)
        return self.part.rules.repair.conclude(need, Evidence(passport, self.readings(), today=self.day))

    @cached_property
    def route(self) -> list[Operation]:
        """In the order of work. A scrapped part has no further operations."""
        facts = {key: values[0] for key, values in self.readings().items()} | {
            "repair": self.need.kind,
            "work": self.need.work,
        }
        found: dict[str, Operation] = {}
        for head, route in routed(self.part.kind):
            if may_hold(route.needed, facts) and (self.need.kind != "scrap" or head.purpose == "intake"):
                first = [each for each in found.values() if _precedes(each.head, head, route)]
                waits = tuple(each.route.name for each in first if not each.signed)
                found[head.key] = Operation(
                    head, route, None if waits else self._done(head, route, first), waits
                )
        return list(found.values())

    @property
    def ready(self) -> list[Operation]:
        return [] if self.end else [each for each in self.route if each.ready]

    def operation(self, checklist: str) -> Operation | None:
        return next((each for each in self.route if each.head.key == checklist), None)

    def describe_ready(self) -> Text:
        return join((each.route.name for each in self.ready), ", ")

    def steps(self, since: tuple[str, ...] = ()) -> dict[str, tuple[Record, StepRecord]]:
        """By step, the latest readings; only those from the last work with one of these remedies on.

        An arrival that is signed again repeats old readings, which must not pass for new ones.
        """
        begun = max([0, *map(self._last_work, since)])
        return {
            step.key: (entry.event.record, step)
            for entry in self.entries[begun:]
            if isinstance(entry.event, Signed)
            for step in entry.event.record.steps
            if step.taken and not (entry.event.record.purpose == "intake" and step.carried)
        }

    def readings(self) -> dict[str, list[Value]]:
        return {
            key: [each.reading.value for each in step.taken] for key, (_record, step) in self.steps().items()
        }

    @cached_property
    def _needs(self) -> list[Need]:
        """Of each entry. An arrival that is signed again adds only what is new in it."""
        needs, said = [], set[Reason]()
        for entry in self.entries:
            need = _need_of(entry)
            if isinstance(entry.event, Signed) and entry.event.record.purpose == "intake":
                need = Need(tuple(each for each in need.reasons if each not in said))
                said.update(need.reasons)
            needs.append(need)
        return needs

    def _last_work(self, remedy: str) -> int:
        """The place among the entries of the last such work, or -1. Work that failed has still cut metal."""
        done = (
            at
            for at, entry in enumerate(self.entries)
            if isinstance(entry.event, Signed) and entry.event.record.remedy == remedy
        )
        return max(done, default=-1)

    def _last(self, checklist: str) -> Entry[Signed] | None:
        return next(
            (each for each in reversed(self.signed) if each.event.record.checklist == checklist), None
        )

    def _done(self, head: Head, route: Route, first: list[Operation]) -> Entry[Signed] | None:
        last = self._last(head.key)
        if last is None:
            return None
        record = last.event.record
        if head.purpose != "release" and self._is_outdated(last, head, route):
            return None
        if head.purpose == "intake":
            return last if is_whole(record) or self.need.kind == "scrap" else None
        if head.purpose == "release":
            return last if record is self.release else None
        # A failure of the same operation is among what it must know of.
        before: list[Entry[Event]] = [each for each in self.signed if each.event.record.checklist == head.key]
        before += [each.signed for each in first if each.signed and each.head.key in route.after]
        before += self._calling_for(route.cures)
        if route.undoes:
            before += self._to_undo(route.undoes)
        begun = self.part.start_of(last.id)
        knew = all(self.part.knows(begun, each) for each in before if each.id != last.id)
        return last if record.verdict == "pass" and knew else None

    def _is_outdated(self, signed: Entry[Signed], head: Head, route: Route) -> bool:
        """It is too old, or was judged by a type that the passport has since had corrected."""
        if route.lasts_months and add_months(signed.at.date(), route.lasts_months) < self.day:
            return True
        if not (head.purpose == "intake" or route.dates_repair):  # Sound metalwork is not undone for that.
            return False
        typed = {key for _head, each in routed(self.part.kind) for key in each.asks}
        judged, corrected = signed.event.record.attributes, dict[str, Attribute | None]()
        for entry in self.part.standing(PassportChanged):
            later = not (self.part.knows(signed, entry) or (self.end and self.part.knows(entry, self.end)))
            if later and not entry.event.record:
                corrected |= {key: new for key, (_old, new) in entry.event.changes.items()}
        return any(judged.get(key) != new and key in typed for key, new in corrected.items())

    def _calling_for(self, cure: str) -> list[Entry[Event]]:
        return [
            entry
            for entry, need in zip(self.entries, self._needs, strict=True)
            if cure in need.work or (cure in KINDS and weight(need.kind) >= weight(cure))
        ]

    def _to_undo(self, checklist: str) -> Iterator[Entry[Event]]:
        """The passes of a checklist that a later finding has made void."""
        route = catalog.checklist_head(checklist).route
        findings = self._calling_for(route.cures if route else "")
        for entry in self.signed:
            passed = entry.event.record.checklist == checklist and entry.event.record.verdict == "pass"
            if passed and any(not self.part.knows(entry, each) for each in findings if each.id != entry.id):
                yield entry


def repairs_of(part: Dossier) -> list[Repair]:
    """Oldest first. Only the last can be open."""
    found: list[Repair] = []
    left = False  # The part has been out of the shop since the last repair's entries.
    for entry in part.standing(Event):
        event, repair = entry.event, found[-1] if found and not found[-1].end else None
        if isinstance(event, Mounted):
            left = True
        elif isinstance(event, Forwarded | Scrapped) and repair:
            repair.end = entry
        elif isinstance(event, Ordered) and repair:
            repair.entries.append(entry)
        elif isinstance(event, Signed) and _belongs(event.record, repair):
            if repair and (
                left or (event.record.purpose == "intake" and any(each.rests_on for each in repair.records))
            ):
                repair.end, repair = entry, None  # Its release has lost its ground; this one starts afresh.
            if repair is None:
                found.append(repair := Repair(part))
            left = False
            if _closes(entry, event.record, repair):
                repair.end = entry
            repair.entries.append(entry)
    return found


def readings_in(record: Record) -> dict[str, list[Value]]:
    return {step.key: [each.reading.value for each in step.taken] for step in record.steps if step.taken}


def is_whole(record: Record) -> bool:
    """A failure can be signed before everything is measured."""
    return not any(each.status in ("missing", "no-limit") for each in record.outcomes)


@cache
def routed(kind: str) -> list[tuple[Head, Route]]:
    heads = ((head, head.route) for head in catalog.checklist_heads(kind) if head.route)
    return sorted(heads, key=lambda pair: pair[1].order)


def _belongs(record: Record, repair: Repair | None) -> bool:
    """A passed examination in service opens nothing, nor does a second release of the same repair."""
    idle = record.verdict == "pass" and (record.purpose == "service" or (record.rests_on and not repair))
    return record.need is not None and not idle


def _closes(entry: Entry[Event], record: Record, repair: Repair) -> bool:
    """A release does, while all that it rests on stands and it knew of every entry."""
    if record.need and record.need.kind == "scrap":
        return True
    standing = {each.id for each in repair.entries}
    return (
        bool(record.rests_on)
        and standing.issuperset(record.rests_on)
        and all(repair.part.knows(entry, each) for each in repair.entries)
    )


def _precedes(earlier: Head, head: Head, route: Route) -> bool:
    return earlier.purpose == "intake" or head.purpose == "release" or earlier.key in route.after


def _need_of(entry: Entry[Event]) -> Need:
    if isinstance(entry.event, Ordered):
        return Need((entry.event.reason,))
    return (entry.event.record.need if isinstance(entry.event, Signed) else None) or Need()
