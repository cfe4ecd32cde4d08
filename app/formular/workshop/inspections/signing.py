"""Closing an inspection: its record, what stands in the way of a signature, signing and cancelling."""

import dataclasses
import secrets
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from itertools import count

from msgspec.structs import replace

from formular.errors import Refusal
from formular.rules.checklist import Step
from formular.rules.conditions import Unknown, holds
from formular.rules.fields import describe_value, required_text
from formular.rules.judging import judge
from formular.rules.outcome import VERDICTS, Verdict
from formular.rules.report import Report
from formular.store import drafts, inspections
from formular.text import BLANK, Text, _, join
from formular.workshop.inspections import calculations
from formular.workshop.inspections.inspection import Inspection, find_row
from formular.workshop.inspections.particulars import PARTICULARS
from formular.workshop.ledger import history
from formular.workshop.ledger.component import DECIDING
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Annulled, Cancelled, Entry, Signed
from formular.workshop.ledger.narration import HEADINGS
from formular.workshop.ledger.record import Line, Record, StepRecord, Taken
from formular.workshop.lots import draws
from formular.workshop.norms import instruments, limits
from formular.workshop.parts import passports
from formular.workshop.people import Approval

#: The setting with the first part of this workstation's protocol numbers. Blank starts a new series.
SERIES = "protocol-series"


@dataclass(frozen=True)
class Protocol:
    """A record and how it stands today."""

    record: Record
    status: inspections.Status
    annulment: Entry[Annulled] | None = None
    #: Why it was annulled or cancelled.
    reason: str = ""


def protocol(depot: Depot, id: str) -> Protocol:
    """Of any inspection, by its id or its protocol's number."""
    row = find_row(depot, id)
    entry = depot.entry(row.id)
    if entry is None or not isinstance(entry.event, Signed | Cancelled):
        inspection = Inspection(depot, row.id)
        return Protocol(draft_record(inspection), inspection.row.status)
    if isinstance(entry.event, Cancelled):
        return Protocol(entry.event.record, "cancelled", reason=entry.event.reason)
    if annulment := history.load(depot, row.component).annulments.get(row.id):
        return Protocol(entry.event.record, "annulled", annulment, annulment.event.reason)
    return Protocol(entry.event.record, "signed")


def draft_record(inspection: Inspection) -> Record:
    depot, component, checklist = inspection.depot, inspection.component, inspection.checklist
    given = inspection.particulars
    follows = inspections.get(depot.db, inspection.draft.follows)
    passport = component.form.defaults | component.attributes
    return Record(
        id=inspection.id,
        component=component.code,
        kind=component.kind,
        kind_title=component.form.title,
        checklist=checklist.key,
        title=checklist.title,
        purpose=checklist.purpose,
        document=checklist.document,
        clause=checklist.clause,
        definition=inspection.draft.definition,
        shop=depot.shop,
        attributes=component.facts,
        passport=passports.lines(component.form, passport),
        particulars=tuple(
            Line(
                key=field.key, section=BLANK, title=field.title, value=describe_value(field, given[field.key])
            )
            for field in PARTICULARS
            if field.key in given
        ),
        steps=tuple(_step_record(inspection, step) for step in inspection.judgement.steps),
        outcomes=tuple(
            each for each in inspection.judgement.outcomes.values() if each.status != "not-applicable"
        ),
        families={
            check.key: check.family
            for check in checklist.checks
            if check.key != check.family
            and inspection.judgement.outcomes[check.key].status != "not-applicable"
        },
        instruments=tuple(dict.fromkeys(instruments.on_day(depot, *use) for use in _uses(inspection))),
        verdict=inspection.judgement.verdict,
        destroyed=_destroyed(inspection),
        started=datetime.fromisoformat(inspection.draft.started),
        follows=inspection.draft.follows,
        follows_number=follows.number if follows else "",
    )


def obstacles(inspection: Inspection) -> list[Text]:
    """Why it cannot be signed now. A failure can always be signed."""
    judgement = inspection.judgement
    if judgement.verdict == "fail":
        return []
    statuses = [outcome.status for outcome in judgement.outcomes.values()]
    found = [instruments.objection(inspection.depot, *use) for use in _uses(inspection)]
    if "missing" in statuses:
        found.append(_("Checks without readings: {count}.", count=statuses.count("missing")))
    if "no-limit" in statuses:
        found.append(_("Checks without a limit: {count}.", count=statuses.count("no-limit")))
    if set(statuses) == {"not-applicable"}:
        found.append(_("No check of this checklist applies to this component."))
    found += _outdated(inspection)
    if inspection.checklist.purpose in DECIDING:
        found.append(inspection.component.outlived(inspection.depot.today()))
    if inspection.component.state == "scrapped":
        found.append(_("The component is scrapped."))
    if inspection.checklist.purpose == "acceptance":
        found += draws.suspensions(inspection.depot, inspection.checklist.kind)
    return list(dict.fromkeys(filter(None, found)))


def cautions(inspection: Inspection) -> list[Text]:
    """What the signer should know, though it stops nothing."""
    found = [caution for step in inspection.judgement.steps for caution in step_cautions(inspection, step)]
    unnamed = [
        step
        for step in inspection.judgement.steps
        if step.instrument
        and any(not each.instrument for each in inspection.readings.get(step.key, {}).values())
    ]
    today = dataclasses.replace(
        inspection.basis, depot_limits=limits.in_force(inspection.depot, inspection.checklist.kind)
    )
    if (verdict := judge(today, inspection.values()).verdict) != inspection.judgement.verdict:
        found.append(
            _(
                "The limits have changed since it began. By the present ones the result would be: {verdict}.",
                verdict=VERDICTS[verdict],
            )
        )
    if unnamed:
        found.append(_("Steps with no instrument named: {count}.", count=len(unnamed)))
    return list(dict.fromkeys(found))


def step_cautions(inspection: Inspection, step: Step, chosen: str = "") -> Iterator[Text]:
    """About the instruments that a step's readings name, and the one chosen for the next."""
    taken = inspection.readings.get(step.key, {}).values()
    outcomes = inspection.outcomes_at(step)
    for id in filter(None, dict.fromkeys([chosen, *(each.instrument for each in taken)])):
        values = [Decimal(each.value) for each in taken if step.numeric and each.instrument == id]
        yield from instruments.cautions(instruments.everything(inspection.depot)[id], step, values, outcomes)


def sign(inspection: Inspection, verdict: Verdict, approval: Approval) -> Record:
    """Sign under the verdict that the signer saw. If anything has changed it since, nothing is signed."""
    depot, signer = inspection.depot, approval.acting_as("inspector")
    with depot.transaction():
        inspection.reload()
        if found := obstacles(inspection):
            raise Refusal(join([_("It cannot be signed yet."), *found], " "))
        if inspection.judgement.verdict != verdict:
            raise Refusal(_("The result has changed. Look it over again."))
        record = replace(
            draft_record(inspection),
            number=_next_number(depot),
            signer=signer,
            signed=depot.clock().replace(microsecond=0),
        )
        history.write(depot, record.component, Signed(record=record), by=signer, id=record.id)
        drafts.close(depot.db, record.id)
    return record


def cancel(inspection: Inspection, reason: str) -> None:
    """Give up an inspection. One that has found a failure must be signed, or the part would stay fit."""
    with inspection.depot.transaction():
        inspection.reload()
        if inspection.has_found_a_failure:
            raise Refusal(_("It has found a failure: sign it as failed, or correct the reading."))
        event = Cancelled(record=draft_record(inspection), reason=required_text(reason, "reason"))
        history.write(inspection.depot, inspection.component.code, event, id=inspection.id)
        drafts.close(inspection.depot.db, inspection.id)


def step_report(inspection: Inspection, step: Step) -> Report | None:
    """The analysis of the file that answered a step, or the step's own working."""
    run = calculations.run_of(inspection, step)
    return run.report if run else inspection.judgement.report(step, inspection.basis.rules)


def _outdated(inspection: Inspection) -> Iterator[Text]:
    """Where what was entered no longer speaks for the component."""
    checklist = inspection.checklist
    if later := inspection.component.overtaken_by(inspection.id, checklist.key, checklist.purpose):
        yield _(
            "It was begun before “{event}” of {day}. Cancel it and inspect again.",
            event=HEADINGS[type(later.event)],
            day=later.at.date(),
        )
    for step in inspection.judgement.steps:
        if calculations.is_annulled(inspection, step):
            yield _(
                "“{step}” comes from an annulled analysis. Load a file again, or overrule it.",
                step=step.title,
            )
        elif calculations.is_outdated(inspection, step):
            yield _("“{step}” was analysed by other passport data. Load its file again.", step=step.title)


def _step_record(inspection: Inspection, step: Step) -> StepRecord:
    taken = sorted(inspection.readings.get(step.key, {}).items())
    return StepRecord(
        key=step.key,
        title=step.title,
        unit=step.unit,
        method=step.method,
        instrument=step.instrument,
        taken=tuple(
            Taken(point=step.point(at), shown=describe_value(step, each.value), reading=each)
            for at, each in taken
        ),
        checks=tuple(check.key for check in step.checks),
        report=step_report(inspection, step),
    )


def _destroyed(inspection: Inspection) -> bool:
    condition = inspection.checklist.destroys
    with suppress(Unknown):
        return condition is not None and holds(condition, inspection.judgement.facts)
    return False


def _uses(inspection: Inspection) -> list[tuple[str, date]]:
    """Each instrument with each day on which it was read."""
    readings = (
        each for step in inspection.judgement.steps for each in inspection.readings.get(step.key, {}).values()
    )
    return list(dict.fromkeys((each.instrument, each.at.date()) for each in readings if each.instrument))


def _next_number(depot: Depot) -> str:
    """Numbers run without gaps within this workstation's series."""
    series = depot.setting(SERIES, str, "")
    if not series:
        drawn = (str(10_000 + secrets.randbelow(90_000)) for _attempt in count())
        series = next(each for each in drawn if not inspections.last_number(depot.db, f"{each}-"))
        depot.set_setting(SERIES, series)
    last = inspections.last_number(depot.db, f"{series}-").partition("-")[2]
    return f"{series}-{int(last or 0) + 1:06}"
