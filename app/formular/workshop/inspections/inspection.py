"""An open inspection: every reading is judged and on the disk before the call returns."""

import dataclasses
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date

import msgspec

from formular.errors import InputError, Refusal
from formular.rules.checklist import Step
from formular.rules.conditions import Unknown, Value, may_hold
from formular.rules.fields import parse_fields, parse_value
from formular.rules.outcome import Outcome
from formular.rules.sheet import most_readings, refuse_unfitting
from formular.store import blobs, components, drafts, inspections
from formular.store.inspections import InspectionRow
from formular.text import BLANK, Text, _
from formular.workshop import clock
from formular.workshop.inspections import routing
from formular.workshop.inspections.particulars import PARTICULARS
from formular.workshop.inspections.worksheet import Worksheet
from formular.workshop.ledger import codes, history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot, local_stamp
from formular.workshop.ledger.entries import Found, Removed, Signed, Started
from formular.workshop.ledger.fitness import may_answer
from formular.workshop.ledger.record import Reading
from formular.workshop.ledger.repairs import Repair
from formular.workshop.norms import checklists, instruments, limits


def start(depot: Depot, code: str, checklist_key: str) -> "Inspection":
    """Begin with the checklist and limits of this moment, linked to the failure that it may answer."""
    with depot.transaction():
        component = history.load(depot, code)
        history.refuse_if_scrapped(component)
        checklist = checklists.get(depot, checklist_key)
        if checklist.kind != component.kind or not checklist.steps:
            raise InputError("checklist", _("it has no steps for this kind of component"))
        refuse_unfitting(checklist, component.form, component.attributes)
        if checklist.purpose == "intake" and component.mounting:
            history.write(depot, component.code, Removed(place=component.mounting.place))
        id, now = codes.new_code("inspection"), depot.clock()
        inspections.put(
            depot.db,
            InspectionRow(
                id,
                component.code,
                checklist.key,
                "open",
                "incomplete",
                local_stamp(now),
                "",
                depot.author.name,
            ),
        )
        failures = [
            each.id
            for each in component.fitness.failures
            if may_answer(checklist.key, checklist.purpose, each)
        ]
        draft = drafts.Draft(
            id,
            definition=blobs.put(depot.db, msgspec.json.encode(checklist)),
            limits=blobs.put(depot.db, msgspec.json.encode(limits.in_force(depot, component.kind))),
            started=now.isoformat(timespec="seconds"),
            follows=failures[-1] if failures else "",
        )
        drafts.put(depot.db, draft)
        history.write(depot, component.code, Started(inspection=id, title=checklist.title))
        begun = Inspection(depot, id)
        if checklist.route and component.repair:
            begun.carry(component.repair)
        return begun


def unfinished(depot: Depot, code: str) -> list[InspectionRow]:
    return [
        row
        for row in inspections.find(depot.db, inspections.Query(component=code))
        if row.status in inspections.OPEN
    ]


def begun_elsewhere(depot: Depot, part: Component) -> Iterator[Text]:
    """What is open on another workstation, unless the same has been signed since."""
    for begun in part.begun:
        same = (each for each in part.standing(Signed) if each.event.record.title == begun.event.title)
        if not (
            inspections.get(depot.db, begun.event.inspection) or any(part.knows(each, begun) for each in same)
        ):
            yield _(
                "“{title}” is open on another workstation: {person}, {moment}.",
                title=begun.event.title,
                person=begun.by.describe(),
                moment=begun.at,
            )


def rejudge(depot: Depot) -> None:
    """Let every open inspection take in limits entered since: they may show a failure."""
    for id in drafts.open_ids(depot.db):
        with suppress(Refusal):  # One that is damaged, or was closed this moment.
            Inspection(depot, id)


def rejudged(depot: Depot, code: str) -> Component:
    """A component, once its own open inspections have done so. For whatever calls it fit."""
    component = history.load(depot, code)
    opened = [Inspection(depot, row.id) for row in unfinished(depot, component.code)]
    component = history.load(depot, code) if opened else component
    listed = components.get(depot.db, component.code)
    if listed and listed.state != component.state:
        with suppress(Refusal), depot.transaction():
            history.project(depot, history.load(depot, code))
    return component


def refuse_future(depot: Depot, day: date | None, key: str = "date") -> None:
    if day and day > depot.today():
        raise InputError(key, _("{day} has not come yet", day=day))


def find_row(depot: Depot, id: str) -> InspectionRow:
    """By its id or its protocol's number."""
    row = inspections.get(depot.db, codes.digits_of(id)) or inspections.by_number(depot.db, id.strip())
    if row is None:
        raise InputError("inspection", _("there is no inspection {id} here", id=id[:40]))
    return row


class Inspection(Worksheet):
    """What the technician does to it, and what it tells them."""

    def carry(self, repair: Repair) -> None:
        """Begin with what the repair's records already hold."""
        now = Reading(value="", at=self.depot.clock().replace(microsecond=0), by=self.depot.author)
        with self._changing():
            for key, taken in routing.carried(self.basis, repair, now).items():
                for position, reading in enumerate(taken):
                    self._store(self.checklist.step(key), position, reading)

    def enter(
        self,
        step: Step,
        position: int,
        typed: object,
        instrument: str = "",
        *,
        run: str = "",
        reason: str = "",
    ) -> None:
        """Store one reading. `run` and `reason` tie it to the analysis of a file."""
        self.enter_many([(step, position, typed)], instrument, run=run, reason=reason)

    def enter_many(
        self,
        given: list[tuple[Step, int, object]],
        instrument: str = "",
        *,
        run: str = "",
        reason: str = "",
        day: date | None = None,
    ) -> None:
        """Store readings, all or none. None clears one; a value that is replaced stays in the ledger.

        `day` is the day of measuring, if that was not today.
        """
        with self._changing():
            refuse_future(self.depot, day)
            day = None if day == self.depot.today() else day
            if instrument and instrument not in instruments.everything(self.depot):
                raise InputError("instrument", _("it is not in the register"))
            for step, position, typed in given:
                if not 0 <= position < most_readings(self.basis, step):
                    raise InputError(step.key, _("the step has no reading No. {number}", number=position + 1))
                reading = None
                if typed is not None:
                    value = parse_value(step, typed, step.key)
                    refuse_future(
                        self.depot, date.fromisoformat(str(value)) if step.stamped else None, step.key
                    )
                    now = self.depot.clock().replace(microsecond=0)
                    old = self.readings.get(step.key, {}).get(position)
                    # Pressing Enter over an old value does not make it today's.
                    measured = day or (old.day if old and old.value == value else None)
                    used = instrument if step.instrument else ""
                    reading = Reading(
                        value=value,
                        at=now,
                        by=self.depot.author,
                        instrument=used,
                        run=run,
                        reason=reason,
                        day=measured,
                        clock_behind=bool(clock.warning(self.depot)),
                    )
                    instruments.remember(self.depot, step, used)
                self._store(step, position, reading)
                self.draft = self.draft._replace(step=step.key)
            if day:
                self.basis = dataclasses.replace(self.basis, day=day)

    def name_instrument(self, step: Step, instrument: str) -> None:
        """Say which instrument the step's readings were taken with."""
        with self._changing():
            for position, reading in list(self.readings.get(step.key, {}).items()):
                self._store(step, position, msgspec.structs.replace(reading, instrument=instrument))
            instruments.remember(self.depot, step, instrument)

    def set_particulars(self, given: Mapping[str, object]) -> None:
        with self._changing():
            self.draft = self.draft._replace(
                particulars=msgspec.json.encode(parse_fields(PARTICULARS, given))
            )

    def go_to(self, step: Step) -> None:
        """Remember where the technician is."""
        with self._changing():
            self.draft = self.draft._replace(step=step.key)

    def doubt(self, step: Step, value: Value, instrument: str) -> Text:
        """Why a reading is hard to believe; blank if it is not."""
        if rule := self.basis.rules.doubts.get(step.family):
            with suppress(Unknown):
                return rule(str(value), self.judgement.evidence.about(step.side, (step.key,))) or BLANK
        gauge = instruments.everything(self.depot).get(instrument) if instrument and step.numeric else None
        return self.last_time.doubt(step, value, gauge, self.judgement.facts)

    def withdrawn_failures(self) -> list[Text]:
        """What it once found, and has been typed over, cleared, hidden or let through by the passport."""
        logged = (entry.event for entry in self.depot.entries(self.row.component, Found))
        found = (
            text
            for each in logged
            if isinstance(each, Found) and each.inspection == self.id
            for text in each.findings
        )
        return [text for text in dict.fromkeys(found) if text not in (*self.failures, *self.suspicions)]

    def outcomes_at(self, step: Step) -> list[Outcome]:
        """The checks that apply and use this step's readings."""
        outcomes = (self.judgement.outcomes[key] for key in self.basis.checks_using[step.key])
        return [
            msgspec.structs.replace(outcome, status="missing")
            if outcome.status == "not-applicable"
            else outcome
            for outcome in outcomes
            if outcome.status != "not-applicable" or (step.ask == "optional" and outcome.limit)
        ]

    def offered(self, step: Step) -> Value | None:
        return (
            None
            if step.key in self.readings
            else routing.offered(self.component, self.basis, self.judgement, step)
        )

    def passport_field_for(self, outcome: Outcome) -> str:
        """The passport's field that could hold a check's figure, or blank."""
        rows = self.checklist.check(outcome.key).limits
        return next(
            (row.passport for row in rows if row.passport and may_hold(row.when, self.basis.attributes)), ""
        )
