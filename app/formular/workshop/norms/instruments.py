"""The register of instruments and rigs, and what they mean for a reading."""

import secrets
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from functools import cache

import msgspec

from formular.errors import InputError
from formular.rules.checklist import Step
from formular.rules.fields import Field, parse_fields
from formular.rules.limits import Bounds
from formular.rules.outcome import Outcome
from formular.standards import catalog
from formular.text import Text, _, unit_name
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import InstrumentSet
from formular.workshop.ledger.record import CONDITIONS, Author, Instrument
from formular.workshop.people import Approval, everyone

UNITS = ("mm", "µm", "kN", "N", "N·m", "kPa", "MPa", "s", "°C", "°", "Hz", "kg", "kg·cm", "g·cm", "mΩ", "%")
#: GOST 4835 7.21 asks this of sizes over 500 mm; elsewhere it serves as a warning only.
TOLERANCE_PER_ERROR = 3


@cache
def kinds() -> dict[str, Text]:
    named = {
        key: title
        for kind in reversed(catalog.kinds())
        for key, title in catalog.passport_form(kind).instruments.items()
    }
    return dict(sorted(named.items())) | {"other": _("instrument|Other")}


@cache
def fields() -> tuple[Field, ...]:
    return (
        Field(key="kind", title=_("Kind of instrument"), kind="choice", choices=kinds(), required=True),
        Field(key="name", title=_("Name and model"), kind="text", required=True),
        Field(key="serial", title=_("Serial No."), kind="text", required=True),
        Field(key="certificate", title=_("Certificate No."), kind="text", required=True),
        Field(key="verified_on", title=_("Verified on"), kind="date", required=True),
        Field(key="valid_until", title=_("Valid until"), kind="date", required=True),
        Field(key="unit", title=_("Unit"), kind="choice", choices={each: unit_name(each) for each in UNITS}),
        Field(key="range_min", title=_("Range from")),
        Field(key="range_max", title=_("Range to")),
        Field(key="error", title=_("Error, ±"), range=Bounds(above=Decimal(0))),
        Field(key="state", title=_("Condition"), kind="choice", choices=CONDITIONS, default="in-use"),
    )


def parse(given: Mapping[str, object], id: str = "") -> Instrument:
    instrument = msgspec.convert(
        parse_fields(fields(), given) | {"id": id or secrets.token_hex(16)}, Instrument
    )
    low, high = instrument.range_min, instrument.range_max
    if instrument.valid_until < instrument.verified_on:
        raise InputError("valid_until", _("it is before the day of verification"))
    if low is not None and high is not None and low > high:
        raise InputError("range_min", _("the least value is above the greatest"))
    if not instrument.unit and (low, high, instrument.error) != (None, None, None):
        raise InputError("unit", _("a range or an error needs its unit"))
    return instrument


def save(depot: Depot, given: Mapping[str, object], approval: Approval, id: str = "") -> Instrument:
    """Add an instrument, or a new version of one: earlier certificates stay on record."""
    return put(depot, parse(given, id), approval.acting_as("metrologist"))


def put(depot: Depot, instrument: Instrument, by: Author) -> Instrument:
    return depot.write_version(instrument.id, InstrumentSet(instrument=instrument), by=by).event.instrument


def everything(depot: Depot) -> dict[str, Instrument]:
    """By id, in the order of their registering."""
    return {entry.subject: entry.event.instrument for entry in depot.versions(InstrumentSet)}


def by_name(depot: Depot) -> list[Instrument]:
    return sorted(everything(depot).values(), key=lambda each: (each.name, each.serial))


def on_day(depot: Depot, id: str, day: date) -> Instrument:
    """With the certificate that covered the day, else as it is now.

    Saving again under the same certificate number corrects that certificate.
    """
    versions = [entry.event.instrument for entry in depot.versions(InstrumentSet) if entry.subject == id]
    certificates = {each.certificate: each for each in versions}
    return next((each for each in reversed(certificates.values()) if each.is_valid_on(day)), versions[-1])


def remembered(depot: Depot, step: Step) -> str:
    """The instrument last used for this step, else for its kind, else the only one of that kind."""
    usable = {id: each for id, each in everything(depot).items() if each.state == "in-use"}
    memory: dict[str, str] = depot.setting("instruments", dict[str, str], {})
    ours = {"", *(each.person.id for each in everyone(depot))}  # A bundle brings another depot's instruments.
    fitting = [
        entry.subject
        for entry in depot.current(InstrumentSet)
        if entry.subject in usable and entry.event.instrument.kind == step.instrument and entry.by.id in ours
    ]
    candidates = [
        memory.get(_slot(step)),
        memory.get(step.instrument),
        *(fitting if len(fitting) == 1 else []),
    ]
    return next((id for id in candidates if id in usable and id), "") if step.instrument else ""


def remember(depot: Depot, step: Step, id: str) -> None:
    memory: dict[str, str] = depot.setting("instruments", dict[str, str], {})
    if id and memory.get(_slot(step)) != id:
        depot.set_setting("instruments", memory | {_slot(step): id, step.instrument: id})


def objection(depot: Depot, id: str, day: date) -> Text | None:
    """Why a reading taken with it on that day cannot support a pass."""
    instrument = on_day(depot, id, day)
    states = [entry.event.instrument.state for entry in depot.versions(InstrumentSet) if entry.subject == id]
    is_faulty = [state for state in states if state != "retired"][-1:] == ["faulty"]
    if is_faulty or (id, instrument.certificate) in history.faulty_instruments(depot):
        return _("{instrument} has been found faulty.", instrument=instrument.describe())
    if not instrument.is_valid_on(day):
        return _("{instrument} had no valid certificate on {day}.", instrument=instrument.describe(), day=day)
    return None


def cautions(
    instrument: Instrument, step: Step, values: Iterable[Decimal], outcomes: Iterable[Outcome]
) -> Iterator[Text]:
    """Where it is too coarse for a check of this step, or was read outside its range."""
    if instrument.unit != step.unit:
        return
    span = Bounds(min=instrument.range_min, max=instrument.range_max)
    if not all(map(span.holds, values)):
        yield _(
            "{instrument}: a reading lies outside its range, {range}.",
            instrument=instrument.describe(),
            range=span.describe(),
        )
    limited = [each for each in outcomes if each.unit == step.unit and each.bounds.high is not None]
    tolerances = [(each.bounds.edges[-1] - (each.bounds.low or 0), each.title) for each in limited]
    for tolerance, title in sorted(tolerances, key=lambda pair: pair[0])[:1]:
        if instrument.error and 0 < tolerance < TOLERANCE_PER_ERROR * instrument.error:
            yield _(
                "{instrument} is coarse for “{check}”: its error, {error}, is over a third of the "
                "tolerance, {tolerance}.",
                instrument=instrument.describe(),
                check=title,
                error=instrument.error,
                tolerance=tolerance,
            )


def _slot(step: Step) -> str:
    return f"{step.instrument}/{step.key.removesuffix('_' + step.side)}"
