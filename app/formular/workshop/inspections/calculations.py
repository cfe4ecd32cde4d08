"""Calculations in a component's history, and those that answer a step of an inspection."""

from collections.abc import Mapping
from hashlib import sha256
from typing import Any

import msgspec

from formular.errors import Refusal
from formular.rules.checklist import Step
from formular.rules.evidence import Evidence
from formular.rules.fields import parse_fields, required_text
from formular.rules.table import SourceFile
from formular.standards import catalog
from formular.store import blobs, ledger
from formular.text import _
from formular.workshop.files import MEGABYTE
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.ledger import history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.dossier import saved_run
from formular.workshop.ledger.entries import Calculated, Entry, File
from formular.workshop.people import Approval

#: A larger file would not fit in a bundle, and the component could never be sent.
MAX_KEPT_MB = 64


def save(depot: Depot, code: str, name: str, given: Mapping[str, object]) -> Entry[Calculated]:
    """Run a calculation and keep it, with its original files, in the component's history."""
    calculation = catalog.calculation(name)
    with depot.transaction():
        component = history.load(depot, code)
        if calculation.form.kind != component.kind:
            raise Refusal(_("This calculation is for another kind of component."))
        given = {**given, **calculation.from_history(component.facts, component.runs)}
        report, inputs = calculation(given, component.facts), calculation.parse(given)
        for value in inputs.values():
            if isinstance(value, SourceFile) and len(value.content) > MAX_KEPT_MB * MEGABYTE:
                raise Refusal(
                    _(
                        "{name} is larger than {size} MB, so it cannot be kept in a passport. "
                        "Print the report instead.",
                        name=value.name,
                        size=MAX_KEPT_MB,
                    )
                )
            if isinstance(value, SourceFile) and name in component.rules.analyses:
                _refuse_anothers(depot, component, sha256(value.content).hexdigest())
        files = {
            key: File(name=value.name, sha256=blobs.put(depot.db, value.content))
            for key, value in inputs.items()
            if isinstance(value, SourceFile)
        }
        event = Calculated(
            name=name, inputs=msgspec.to_builtins(inputs | files), report=report, files=tuple(files.values())
        )
        facts = component.rules.facts
        resets = facts([*component.runs, saved_run(event)]) != facts(component.runs)
        return history.write(depot, component.code, msgspec.structs.replace(event, resets=resets))


def _refuse_anothers(depot: Depot, component: Component, digest: str) -> None:
    """A recorder's file shows one operation on one part."""

    def holds(part: Component) -> bool:
        return any(digest in run.event.blobs for run in part.standing(Calculated))

    if holds(component) or not blobs.holds(depot.db, digest):
        return
    for code in sorted(ledger.subjects_naming(depot.db, Calculated.tag(), digest)):
        if holds(other := history.load(depot, code)):
            raise Refusal(
                _(
                    "This file is already in the history of {number}. If it was loaded there by mistake, "
                    "an inspector annuls it there first.",
                    number=other.number,
                )
            )


def step_inputs(inspection: Inspection, step: Step) -> dict[str, Any]:
    """What the passport and the history settle for the analysis of a step."""
    inputs = inspection.basis.rules.analyses[step.analysis].inputs(
        _about(inspection, step), inspection.component.runs
    )
    return {key: value for key, value in inputs.items() if value}


def answer_step(
    inspection: Inspection, step: Step, given: Mapping[str, object], instrument: str = ""
) -> bool:
    """Analyse a recorder's file, keep it, and enter its readings. False if it cannot be judged."""
    with inspection.depot.transaction():
        inspection.reload()
        entry = save(
            inspection.depot,
            inspection.component.code,
            step.analysis,
            {**given, **step_inputs(inspection, step)},
        )
        for other in inspection.judgement.steps:
            used = run_of(inspection, other) if other.key != step.key else None
            if used and set(used.blobs) & set(entry.event.blobs):
                raise Refusal(_("This file has already answered “{step}”.", step=other.title))
        readings = inspection.basis.rules.analyses[step.analysis].readings(
            _about(inspection, step), entry.event.report
        )
        inspection.reload()
        if step.key in readings:
            entered: list[tuple[Step, int, object]] = [
                (inspection.checklist.step(key), 0, value) for key, value in readings.items()
            ]
            inspection.enter_many(entered, instrument, run=entry.id)
    return step.key in readings


def run_of(inspection: Inspection, step: Step) -> Calculated | None:
    """The analysis that answered a step."""
    first = inspection.readings.get(step.key, {}).get(0)
    runs = inspection.component.entries if step.analysis and first and first.run else ()
    found = (entry.event for entry in runs if first and entry.id == first.run)
    return next((event for event in found if isinstance(event, Calculated)), None)


def is_annulled(inspection: Inspection, step: Step) -> bool:
    """Whether a step's reading is the word of an analysis that has been annulled since."""
    first = inspection.readings.get(step.key, {}).get(0)
    return first is not None and not first.reason and first.run in inspection.component.annulments


def is_outdated(inspection: Inspection, step: Step) -> bool:
    """Whether the passport has changed under a step's analysis."""
    run = run_of(inspection, step)
    if run is None:
        return False
    fields = [field for field in catalog.calculation_form(run.name).fields if not field.history]
    given = step_inputs(inspection, step)
    now = parse_fields(fields, {field.key: given.get(field.key) for field in fields}, partial=True)
    then = {field.key: field.default for field in fields} | run.inputs
    return any(then[key] != value for key, value in msgspec.to_builtins(now).items())


def overrule(inspection: Inspection, step: Step, typed: object, reason: str, approval: Approval) -> None:
    """The inspector answers otherwise than the analysis did. The record keeps both."""
    depot, old = inspection.depot, inspection.readings[step.key][0]
    sitting, depot.author = depot.author, approval.acting_as("inspector")
    try:
        inspection.enter(step, 0, typed, old.instrument, run=old.run, reason=required_text(reason, "reason"))
    finally:
        depot.author = sitting


def _about(inspection: Inspection, step: Step) -> Evidence:
    return inspection.judgement.evidence.about(step.side, (step.key,))
