"""What stands in the way of a signature, and what the signer should know."""

import dataclasses
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import cast

from msgspec.structs import replace

from formular.rules.checklist import Step
from formular.rules.judging import judge
from formular.rules.outcome import VERDICTS, Verdict
from formular.text import Text, _, join
from formular.workshop import clock, link
from formular.workshop.inspections import calculations, findings, routing
from formular.workshop.inspections.draft_record import draft_record, set_aside, uses
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.ledger import fitness, history, knowledge, narration
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import (
    Body,
    Calculated,
    Corrected,
    Entry,
    PassportChanged,
    Repaired,
    Signed,
)
from formular.workshop.ledger.reasons import called_for
from formular.workshop.lots import draws
from formular.workshop.norms import instruments, limits
from formular.workshop.parts import passports


def obstacles(inspection: Inspection) -> list[Text]:
    """Why it cannot be signed now. Only a wrong clock stops a failure."""
    depot, checklist = inspection.depot, inspection.checklist
    found = [clock.warning(depot)]
    if inspection.verdict == "fail":
        return list(filter(None, found))
    statuses = [outcome.status for outcome in inspection.outcomes.values()]
    found += [instruments.objection(depot, *use) for use in uses(inspection)]
    if "missing" in statuses:
        found.append(_("Checks without readings: {count}.", count=statuses.count("missing")))
    if "no-limit" in statuses:
        found.append(_("Checks without a limit: {count}.", count=statuses.count("no-limit")))
    if set(statuses) == {"not-applicable"}:
        found.append(_("No check of this checklist applies to this component."))
    part, entry = _if_signed(inspection)
    if late := fitness.overtaken(part, entry):
        found.append(join([late, _("Cancel it and inspect again.")], " "))
    if _verdict_by_present_limits(inspection) == "fail":
        found.append(
            _("The limits have changed since it began, and it fails the present ones. Inspect again.")
        )
    found += routing.obstacles(inspection.component, checklist, inspection.id, inspection.judgement)
    tested = (step for step, _position, _day in _unnamed(inspection) if not step.numeric)
    if checklist.route and checklist.route.certified and any(tested):
        found.append(
            _("Name the flaw detector at each step: F4 chooses it from the register of instruments.")
        )
    if not depot.shop.stamp_code and any(step.stamps for step in checklist.steps):
        found.append(_("The marks need the shop's stamp code. Enter it in Settings."))
    found += _unproven_steps(inspection, part)
    found += _unnamed_instruments(inspection, part)
    barring = ("unapproved", "life") if fitness.power(checklist.purpose).grants_fitness else ("unapproved",)
    found += (reason.text for reason in part.fitness.reasons if reason.cause in barring)
    if inspection.component.state == "scrapped":
        found.append(_("The component is scrapped."))
    if checklist.purpose == "acceptance":
        found += draws.suspensions(depot, checklist.kind)
    return list(dict.fromkeys(filter(None, found)))


def cautions(inspection: Inspection) -> list[Text]:
    """What the signer should know, though it stops nothing. The gravest come first."""
    part, entry = _if_signed(inspection)
    record, found = entry.event.record, list[Text]()
    if record.withdrawn:
        found.append(_("Found failing, then changed or hidden: {findings}.", findings=join(record.withdrawn)))
    if hidden := [
        findings.describe_reading(step, position, reading.value)
        for step in set_aside(inspection)
        for position, reading in sorted(inspection.readings[step.key].items())
    ]:
        found.append(
            _("Entered, and not judged because the step no longer applies: {steps}.", steps=join(hidden))
        )
    found += [routing.bypass(part, inspection.checklist)] if inspection.verdict == "pass" else []
    found += inspection.judgement.need.cautions if inspection.judgement.need else ()
    if record.waived:
        found.append(_("Not measured in this shop: {checks}.", checks=join(record.waived)))
    if inspection.verdict == "pass" and inspection.checklist.purpose not in ("intake", "operation"):
        found += _standing(inspection, part)
        found += filter(None, [link.caution(inspection.depot)])
    else:
        found += (each.text for each in part.fitness.reasons if each.cause in ("unsigned", "analysis"))
        found += (each.text for each in inspection.component.fitness.reasons if each.cause == "failure")
    found += (  # Release 1 did not note which of the readings typed over had failed.
        join([narration.HEADINGS[Corrected], narration.tell(each.event)], ": ")
        for each in part.standing(Corrected)
        if each.event.inspection == inspection.id and not each.after
    )
    found += (
        inspection.doubt(step, reading.value, reading.instrument)
        for step in inspection.judgement.steps
        for reading in inspection.readings.get(step.key, {}).values()
        if not reading.carried
    )
    found += inspection.judgement.queries
    found += _reused_files(inspection, part)
    found += _passport_changes(inspection, part)
    found += passports.twin_warnings(inspection.depot, part.kind, part.number, part.code)
    if record.stated_day:
        found.append(_("It was measured on {day}, and entered later.", day=record.stated_day))
    if (verdict := _verdict_by_present_limits(inspection)) != inspection.judgement.verdict:
        found.append(
            _(
                "The limits have changed since it began. By the present ones the result would be: {verdict}.",
                verdict=VERDICTS[verdict],
            )
        )
    found += (caution for step in inspection.judgement.steps for caution in step_cautions(inspection, step))
    found += (
        _("“{step}” was first read with another instrument. {objection}", step=place, objection=objection)
        for place, objection in _replaced_instruments(inspection, part).items()
    )
    if unnamed := {step.key for step, _position, _day in _unnamed(inspection)}:
        found.append(_("Steps with no instrument named: {count}.", count=len(unnamed)))
    return list(dict.fromkeys(filter(None, found)))


def step_cautions(inspection: Inspection, step: Step, chosen: str = "") -> Iterator[Text]:
    """About the instruments that a step's readings name, and the one chosen for the next."""
    taken = inspection.readings.get(step.key, {}).values()
    outcomes = inspection.outcomes_at(step)
    for id in filter(None, dict.fromkeys([chosen, *(each.instrument for each in taken)])):
        instrument = instruments.everything(inspection.depot)[id]
        measures_it = instrument.kind == "other" and instrument.unit == step.unit
        if step.instrument not in ("", instrument.kind) and not measures_it:
            yield _(
                "{instrument} is not the kind of instrument that its step asks for.",
                instrument=instrument.describe(),
            )
        values = [Decimal(each.value) for each in taken if step.numeric and each.instrument == id]
        yield from instruments.cautions(instrument, step, values, outcomes)


def _if_signed(inspection: Inspection) -> tuple[Component, Entry[Signed]]:
    """The component as this signature would leave it, and the signature's entry."""
    depot = inspection.depot
    part = history.load(depot, inspection.component.code)
    entry = Entry(
        id=inspection.id,
        subject=part.code,
        tick=part.entries[-1].tick + 1,
        at=depot.clock(),
        by=depot.author,
        event=Signed(record=replace(draft_record(inspection), verdict="pass")),
        after=knowledge.latest(part.entries),
    )
    return dataclasses.replace(part, entries=[*part.entries, cast(Entry[Body], entry)]), entry


def _standing(inspection: Inspection, part: Component) -> Iterator[Text]:
    """The failures that this pass would answer unrepaired, and all that it would leave open."""
    repair = inspection.component.repair
    routed = {entry.id for entry in repair.entries} if repair else set()
    for failed in inspection.component.fitness.failures:
        begun = part.start_of(failed.id)
        done = {each.event.remedy for each in part.standing(Repaired) if part.knows(each, begun)}
        undone = [each for each in failed.failures if not (each.remedy in done if each.remedy else done)]
        if undone and failed not in part.fitness.failures and failed.id not in routed:
            yield _(
                "It answers the failed protocol No. {number}, and this work is not recorded: {checks}.",
                number=failed.number,
                checks=join(map(called_for, undone)),
            )
    if left := [each.text for each in part.fitness.reasons if each.cause not in ("no-pass", "unapproved")]:
        yield join([_("This pass will not make the part fit."), *left], " ")


def _passport_changes(inspection: Inspection, part: Component) -> Iterator[Text]:
    """Values that were replaced while it was open."""
    begun = part.start_of(inspection.id)
    for entry in part.standing(PassportChanged):
        if not part.knows(begun, entry) and any(
            old is not None for old, _new in entry.event.changes.values()
        ):
            yield _("The passport was changed meanwhile: {changes}.", changes=narration.tell(entry.event))


def _reused_files(inspection: Inspection, part: Component) -> Iterator[Text]:
    begun = part.start_of(inspection.id)
    earlier = {run.event.blobs: run for run in reversed(part.standing(Calculated)) if part.knows(begun, run)}
    for step in inspection.judgement.steps:
        if (run := calculations.run_of(inspection, step)) and run.blobs in earlier:
            day = earlier[run.blobs].at.date()
            yield _("“{step}” comes from a file that was first analysed on {day}.", step=step.title, day=day)


def _verdict_by_present_limits(inspection: Inspection) -> Verdict:
    present = limits.in_force(inspection.depot, inspection.checklist.kind)
    return judge(dataclasses.replace(inspection.basis, depot_limits=present), inspection.values()).verdict


def _unproven_steps(inspection: Inspection, part: Component) -> Iterator[Text]:
    """Where an analysis does not bear out what was entered."""
    for step in inspection.judgement.steps:
        first = inspection.readings.get(step.key, {}).get(0)
        failed = inspection.component.fitness.analyses
        if calculations.is_annulled(inspection, step):
            yield _(
                "“{step}” comes from an annulled analysis. Load a file again, or overrule it.",
                step=step.title,
            )
        elif calculations.is_outdated(inspection, step):
            yield _("“{step}” was analysed by other passport data. Load its file again.", step=step.title)
        elif first and any(
            run.event.name == step.analysis and run.event.side in ("", step.side)
            for run in (part.fitness.analyses if first.run else failed)
        ):
            yield _(
                "“{step}” follows a failed analysis, so it needs the new recorder's file.", step=step.title
            )


def _unnamed(inspection: Inspection) -> Iterator[tuple[Step, int, date]]:
    for step in inspection.judgement.steps:
        for position, reading in inspection.readings.get(step.key, {}).items():
            if step.instrument and not reading.instrument:
                yield step, position, reading.at.date()


def _unnamed_instruments(inspection: Inspection, part: Component) -> Iterator[Text]:
    """Leaving an instrument unnamed does not get round an objection to it."""
    depot, replaced = inspection.depot, _replaced_instruments(inspection, part)
    registered = [each for each in instruments.everything(depot).values() if each.state != "retired"]
    for step, position, day in _unnamed(inspection):
        of_kind = [
            instruments.objection(depot, each.id, day) for each in registered if each.kind == step.instrument
        ]
        objection = replaced.get(findings.place_of(step, position))
        if objection := objection or (of_kind[0] if of_kind and all(of_kind) else None):
            yield join([objection, _("Measure with a sound instrument, and name it.")], " ")


def _replaced_instruments(inspection: Inspection, part: Component) -> dict[Text, Text]:
    """By the reading's place: the objection to an instrument that it once named."""
    corrections = (each.event for each in part.standing(Corrected) if each.event.inspection == inspection.id)
    return {
        each.step: objection
        for each in corrections
        if each.old.instrument
        and (objection := instruments.objection(inspection.depot, each.old.instrument, each.old.measured))
    }
