"""A lot as its draws and the signed records of its sample make it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Literal, cast

from formular.errors import InputError
from formular.rules import sampling
from formular.rules.sampling import Plan
from formular.store import inspections
from formular.store.inspections import InspectionRow
from formular.text import Text, _
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Entry, LotClosed, LotDrawn, Signed
from formular.workshop.ledger.record import Record

Standing = Literal["waiting", "repeat", "failed", "suspended", "passed", "resolved", "given-up"]
STANDINGS: dict[Standing, Text] = {
    "waiting": _("lot|Sample waiting"),
    "repeat": _("lot|Repeat sample needed"),
    "failed": _("lot|Failed"),
    "suspended": _("lot|Acceptance suspended"),
    "passed": _("lot|Passed"),
    "resolved": _("lot|Failed; cause removed"),
    "given-up": _("lot|Given up"),
}
FINISHED: tuple[Standing, ...] = ("passed", "resolved", "given-up")


@dataclass(frozen=True)
class Specimen:
    """A sampled part."""

    code: str
    repeat: bool
    #: The first standing record of the test since the draw. A later pass does not undo a failure.
    record: Record | None
    #: The families of the deciding checks that it failed.
    failed: frozenset[str]


@dataclass(frozen=True)
class Lot:
    id: str
    #: The first draw and, after a failure, the repeat.
    draws: Sequence[Entry[LotDrawn]]
    specimens: Sequence[Specimen]
    closure: Entry[LotClosed] | None

    @property
    def name(self) -> str:
        return self.draws[0].event.name

    @property
    def plan(self) -> Plan:
        return self.draws[0].event.plan

    @property
    def members(self) -> tuple[str, ...]:
        return self.draws[0].event.members

    @property
    def waiting(self) -> list[Specimen]:
        """The parts still to be tested. The repeat lapses if the failure behind it is annulled."""
        return [
            each for each in self.specimens if not each.record and (not each.repeat or self._failed(False))
        ]

    @property
    def records(self) -> list[Record]:
        return list({each.record.id: each.record for each in self.specimens if each.record}.values())

    @property
    def condemned(self) -> bool:
        """Every part of the lot must be scrapped."""
        return not self._failed(True).isdisjoint(self.plan.failure.condemns)

    @property
    def reproducible(self) -> bool:
        """Whether each recorded sample is the one that its seed gives."""
        events = (entry.event for entry in self.draws)
        return all(
            each.sample == sampling.draw(each.members, len(each.sample), each.method, each.seed)
            for each in events
        )

    @cached_property
    def standing(self) -> Standing:
        failure = self.plan.failure
        if self.closure and self.closure.event.cause_removed:
            return "resolved"
        if self._failed(True) or not self._failed(False).isdisjoint(failure.final):
            return "suspended" if failure.suspends else "failed"
        if self.closure:
            return "given-up"
        if self._failed(False) and len(self.draws) == 1:
            return "repeat"
        return "waiting" if self.waiting else "passed"

    def _failed(self, repeat: bool) -> set[str]:
        return {family for each in self.specimens if each.repeat == repeat for family in each.failed}


def load(depot: Depot, id: str) -> Lot:
    entries = depot.entries(id, LotDrawn, LotClosed)
    draws = [cast(Entry[LotDrawn], each) for each in entries if isinstance(each.event, LotDrawn)]
    if not draws:
        raise InputError("lot", _("there is no such lot here"))
    closures = [cast(Entry[LotClosed], each) for each in entries if isinstance(each.event, LotClosed)]
    closure = closures[-1] if closures else None
    specimens = [
        specimen
        for entry in draws
        for specimen in _specimens(depot, entry, entry is not draws[0], closure.at if closure else None)
    ]
    return Lot(id, draws, specimens, closure)


def tests_of(depot: Depot, plan: Plan, code: str) -> list[InspectionRow]:
    """A part's inspections by the plan's checklist, oldest first."""
    return inspections.find(depot.db, inspections.Query(component=code, checklist=plan.checklist))[::-1]


def _specimens(depot: Depot, draw: Entry[LotDrawn], repeat: bool, until: datetime | None) -> list[Specimen]:
    plan = draw.event.plan
    found = {code: next(_records(depot, draw, code, until), None) for code in draw.event.sample}
    if plan.together:
        shared = max(filter(None, found.values()), key=lambda each: bool(_failures(plan, each)), default=None)
        found = dict.fromkeys(found, shared)
    return [
        Specimen(code, repeat, record, _failures(plan, record) if record else frozenset())
        for code, record in found.items()
    ]


def _records(depot: Depot, draw: Entry[LotDrawn], code: str, until: datetime | None) -> Iterator[Record]:
    for row in tests_of(depot, draw.event.plan, code):
        entry = depot.entry(row.id) if row.status == "signed" and row.id not in draw.event.earlier else None
        if (
            entry
            and isinstance(entry.event, Signed)
            and draw.at <= entry.at <= (until or entry.at)
            and _decides(draw.event.plan, entry.event.record)
        ):
            yield entry.event.record


def _decides(plan: Plan, record: Record) -> bool:
    """A failure counts unless it is of another test. A pass must show that this test was made in full."""
    answered = {step.key: step.taken[0].reading.value for step in record.steps if step.taken}
    if _failures(plan, record):
        return all(answered[key] in right for key, right in plan.answers.items() if key in answered)
    statuses = [(record.family(each.key), each.status) for each in record.outcomes]
    return (
        all(answered.get(key) in right for key, right in plan.answers.items())
        and (not plan.shown_by or (plan.shown_by, "pass") in statuses)
        and all(status == "pass" for family, status in statuses if _judges(plan, family))
    )


def _failures(plan: Plan, record: Record) -> frozenset[str]:
    families = (record.family(each.key) for each in record.failures)
    return frozenset(family for family in families if _judges(plan, family))


def _judges(plan: Plan, family: str) -> bool:
    return not plan.judges or family in plan.judges
