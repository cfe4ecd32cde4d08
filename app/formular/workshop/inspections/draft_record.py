"""An open inspection as the record that it would become."""

from contextlib import suppress
from datetime import date, datetime

from msgspec.structs import replace

from formular.rules.checklist import Step
from formular.rules.conditions import Unknown, holds
from formular.rules.fields import describe_value
from formular.rules.repair import Stamp
from formular.rules.report import Report
from formular.store import inspections
from formular.text import BLANK, join
from formular.workshop.inspections import calculations
from formular.workshop.inspections.heading import headed
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.inspections.particulars import PARTICULARS
from formular.workshop.ledger.record import Line, Record, StepRecord, Taken
from formular.workshop.norms import instruments


def draft_record(inspection: Inspection) -> Record:
    depot, component, checklist = inspection.depot, inspection.component, inspection.checklist
    given = inspection.particulars
    follows = inspections.get(depot.db, inspection.draft.follows)
    started = datetime.fromisoformat(inspection.draft.started)
    record = replace(
        headed(inspection.id, component, checklist, inspection.draft.definition, depot.shop, started),
        particulars=tuple(
            Line(
                key=field.key, section=BLANK, title=field.title, value=describe_value(field, given[field.key])
            )
            for field in PARTICULARS
            if field.key in given
        ),
        steps=tuple(_step_record(inspection, step) for step in inspection.judgement.steps),
        set_aside=tuple(_step_record(inspection, step) for step in set_aside(inspection)),
        withdrawn=tuple(inspection.withdrawn_failures()),
        outcomes=tuple(each for each in inspection.outcomes.values() if each.status != "not-applicable"),
        families={
            check.key: check.family
            for check in checklist.checks
            if check.key != check.family
            and inspection.judgement.outcomes[check.key].status != "not-applicable"
        },
        instruments=tuple(dict.fromkeys(instruments.on_day(depot, *use) for use in uses(inspection))),
        verdict=inspection.verdict,
        destroyed=_destroyed(inspection),
        need=inspection.judgement.need,
        remedy=checklist.remedy,
        stamps=tuple(stamps(inspection)),
        waived=tuple(
            dict.fromkeys(
                join([checklist.family_title(check), outcome.source.describe()], " — ")
                for check in checklist.checks
                if (outcome := inspection.outcomes[check.key]).waived
            )
        ),
        follows=inspection.draft.follows,
        follows_number=follows.number if follows else "",
    )
    if checklist.purpose == "release" and checklist.route and component.repair and record.verdict == "pass":
        done = tuple(each.signed.id for each in component.repair.route if each.signed)
        return replace(record, need=component.repair.need, rests_on=done)
    return record


def stamps(inspection: Inspection) -> list[Stamp]:
    rules = inspection.basis.rules.repair
    shown = any(step.stamps for step in inspection.checklist.steps)
    return rules.stamps(inspection.judgement.evidence) if rules and shown else []


def set_aside(inspection: Inspection) -> list[Step]:
    """The steps that have readings and are no longer asked."""
    asked = {step.key for step in inspection.judgement.steps}
    return [step for step in inspection.checklist.steps if step.key in inspection.readings.keys() - asked]


def step_report(inspection: Inspection, step: Step) -> Report | None:
    """The analysis of the file that answered a step, or the step's own working."""
    run = calculations.run_of(inspection, step)
    return run.report if run else inspection.judgement.report(step, inspection.basis.rules)


def _step_record(inspection: Inspection, step: Step) -> StepRecord:
    taken = sorted(inspection.readings.get(step.key, {}).items())
    return StepRecord(
        key=step.key,
        title=step.question,
        unit=step.unit,
        method=step.method,
        instrument=step.instrument,
        taken=tuple(
            Taken(point=step.point(at), shown=step.describe(each.value), reading=each) for at, each in taken
        ),
        checks=tuple(check.key for check in step.checks),
        report=step_report(inspection, step),
    )


def _destroyed(inspection: Inspection) -> bool:
    condition = inspection.checklist.destroys
    with suppress(Unknown):
        return condition is not None and holds(condition, inspection.judgement.facts)
    return False


def uses(inspection: Inspection) -> list[tuple[str, date]]:
    """Each instrument with each day on which it was read; today, where the clock could not be trusted."""
    readings = (
        each for step in inspection.judgement.steps for each in inspection.readings.get(step.key, {}).values()
    )
    today = inspection.depot.today()
    used = (
        (each.instrument, today if each.clock_behind else each.measured)
        for each in readings
        if each.instrument
    )
    return list(dict.fromkeys(used))
