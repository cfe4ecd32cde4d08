"""Signing a wagon's release, and whether a signed one still holds."""

from collections.abc import Mapping, Sequence

import msgspec
from msgspec.structs import replace

from formular.errors import Refusal
from formular.rules.basis import Basis
from formular.rules.checklist import Checklist, Step
from formular.rules.fields import describe_value
from formular.rules.judging import judge
from formular.rules.outcome import Outcome, verdict_of
from formular.rules.report import Chapter, Grid, Report
from formular.rules.sheet import parse_readings
from formular.standards import catalog
from formular.standards.wagon.norms import CHECKLIST, REPAIRS
from formular.standards.wagon.wording import objections
from formular.store import blobs
from formular.text import BLANK, Text, _, join, plain
from formular.workshop import clock
from formular.workshop.inspections.heading import headed
from formular.workshop.inspections.numbering import next_number
from formular.workshop.ledger import carrying, codes, history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Signed
from formular.workshop.ledger.record import Line, Reading, Record, StepRecord, Taken
from formular.workshop.norms import checklists
from formular.workshop.people import Approval
from formular.workshop.wagons import standing, wagon, wheelsets
from formular.workshop.wagons.wagon import Wagon

PARTS = _("Parts under the wagon")


def questions(depot: Depot) -> Checklist:
    """What the inspector answers on the spot: the checklist without the sizes, with the depot's own steps."""
    whole = checklists.get(depot, CHECKLIST)
    sizes = {step.key for step in catalog.checklist(CHECKLIST).steps if step.numeric}
    return replace(whole, steps=tuple(step for step in whole.steps if step.key not in sizes))


def against(carrier: Wagon) -> list[Text]:
    """What speaks against the wagon itself, beyond its having no release."""
    return [each.text for each in carrier.component.fitness.reasons if each.cause not in ("no-pass", "work")]


def obstacles(depot: Depot, leaving: Wagon) -> list[Text]:
    """Why it cannot be released now."""
    if not leaving.repair:
        return [_("Take the wagon in for a repair first.")]
    return [*filter(None, [clock.warning(depot)]), *against(leaving), *objections(standing.outcomes(leaving))]


def sign(depot: Depot, seen: Wagon, answers: Mapping[str, object], approval: Approval) -> Record:
    """Release it as the signer saw it. Only a pass is signed: a wagon that fails stays in its repair."""
    signer = approval.acting_as("inspector")
    with depot.transaction():
        leaving, asked = wagon.load(depot, seen.code), questions(depot)
        part = leaving.component
        basis = Basis(asked, part.form, part.rules, part.facts, leaving.norms.depot_limits)
        readings = parse_readings(basis, answers, "answers")
        answered = [
            each for each in judge(basis, readings).outcomes.values() if each.status != "not-applicable"
        ]
        if found := [*obstacles(depot, leaving), *objections(answered)]:
            raise Refusal(_("The wagon cannot be released: {reasons}", reasons=join(found)))
        judged, listed = standing.outcomes(leaving), parts_list(leaving)
        if (judged, listed) != (standing.outcomes(seen), parts_list(seen)):
            raise Refusal(_("The result has changed. Look it over again."))
        now = depot.clock().replace(microsecond=0)
        steps = [
            _step_record(
                step, [Reading(value=each, at=now, by=signer) for each in readings.get(step.key, ()) if each]
            )
            for step in asked.steps
        ]
        steps[0] = replace(steps[0], report=listed)
        record = replace(_record(depot, leaving, steps, [*answered, *judged]), signer=signer, signed=now)
        history.write(depot, part.code, Signed(record=record), by=signer, id=record.id)
    return record


def parts_list(carrier: Wagon) -> Report:
    """What is under it now. A release keeps this list; `results` has each part's position by its code."""
    axles = [(number, part) for number, there in enumerate(carrier.axles, 1) for part in there]
    head = [_("Axle"), _("Number"), _("Type"), _("Diameter"), _("Rim"), _("Flange"), _("Wear")]
    head += [_("Back-to-back"), _("Next medium repair"), _("Protocol")]
    rows = [_wheelset_row(carrier, *each) for each in (*axles, *((0, part) for part in carrier.unplaced))]
    others = [
        (part.form.title, plain(part.number), _position(part), part.fitness.title, _grounds(part))
        for part in carrier.beside
    ]
    grids = [
        Grid(_("Wheelsets: sizes in mm, right / left"), tuple(head), tuple(rows)),
        Grid(
            _("Other parts"),
            (_("Kind"), _("Number"), _("Position"), _("State"), _("Protocol")),
            tuple(others),
        ),
    ]
    return Report(
        title=PARTS,
        document=carrier.component.form.document,
        chapters=(Chapter(BLANK, list(grids)),),
        results={each.code: carrier.axle_of(each) for each in carrier.parts},
    )


def list_in(record: Record) -> Report:
    return next(step.report for step in record.steps if step.report)


def doubts(carrier: Wagon) -> list[Text]:
    """Why its last release no longer speaks for it; nothing where it does."""
    if not (record := carrier.release):
        return []
    if list_in(record).results != {each.code: carrier.axle_of(each) for each in carrier.parts}:
        return [_("The parts under it are not those that it was released with.")]
    return [each.text for each in carrier.component.fitness.reasons]


def _record(depot: Depot, leaving: Wagon, steps: Sequence[StepRecord], outcomes: Sequence[Outcome]) -> Record:
    part, checklist = leaving.component, checklists.get(depot, CHECKLIST)
    assert leaving.repair
    id, definition = codes.new_code("inspection"), blobs.put(depot.db, msgspec.json.encode(checklist))
    return msgspec.structs.replace(
        headed(id, part, checklist, definition, depot.shop, leaving.repair.at),
        number=next_number(depot),
        particulars=particulars(leaving),
        steps=tuple(steps),
        outcomes=tuple(outcomes),
        verdict=verdict_of(outcomes),
        carried=tuple(
            carrying.carried(each, each.fitness, _protocols(leaving, each)) for each in leaving.parts
        ),
    )


def _protocols(carrier: Wagon, part: Component) -> list[str]:
    """The pass that makes a part fit, and the one that measured it."""
    known = carrier.known.get(part.code)
    return [
        each.id
        for each in part.records
        if each is part.fitness.grounds or (known and each.number == known.protocol)
    ]


def particulars(carrier: Wagon) -> tuple[Line, ...]:
    repair = carrier.repair
    given: list[tuple[str, Text, object]] = [
        ("wagon_repair", _("Repair of the wagon"), repair and REPAIRS[repair.event.repair]),
        ("received_on", _("Taken in on"), repair and repair.at.date()),
        ("remaining_km", _("Run left to the planned repair, km"), repair and repair.event.remaining_km),
        ("total_km", _("The wagon's mileage, km"), carrier.component.mileage_km),
    ]
    return tuple(
        Line(key=key, section=BLANK, title=title, value=plain(value))
        for key, title, value in given
        if value is not None
    )


def _step_record(step: Step, readings: Sequence[Reading]) -> StepRecord:
    return StepRecord(
        key=step.key,
        title=step.title,
        unit=step.unit,
        taken=tuple(
            Taken(point=step.point(at), shown=describe_value(step, each.value), reading=each)
            for at, each in enumerate(readings)
        ),
        checks=tuple(check.key for check in step.checks),
    )


def _wheelset_row(carrier: Wagon, number: int, part: Component) -> tuple[Text, ...]:
    known = carrier.known[part.code]
    wheelset, sizes = known.wheelset, known.wheelset.sizes
    way = carrier.repair and (_("stayed") if carrier.stays(part) else _("rolled in"))
    distances = sizes.get("back_to_back", ())
    return (
        plain(number or "?"),
        join([part.number, way], "\n"),
        plain(wheelset.axle_type),
        join(wheelset.diameters, " / "),
        *(join(sizes.get(key, ()), " / ") for key in ("rim_thickness", "flange_thickness", "tread_wear")),
        join(dict.fromkeys((min(distances), max(distances)) if distances else ()), " – "),
        plain(wheelset.medium_repair_due),
        join([known.protocol, known.passed_on], "\n"),
    )


def _position(part: Component) -> Text:
    return plain(part.mounting and part.mounting.position)


def _grounds(part: Component) -> Text:
    record = part.fitness.grounds
    return join([record.number, wheelsets.day_of(record)], ", ") if record else BLANK
