"""Loads a component from the ledger, and keeps the register in step with it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from typing import TypeVar, cast

from formular.errors import InputError, Refusal
from formular.store import attention, components, inspections, lookups, places, waiting
from formular.store.components import ComponentRow, Spelling
from formular.store.inspections import InspectionRow
from formular.text import _
from formular.workshop.ledger import codes, governing, knowledge, list_vouchers, numbers
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot, local_stamp
from formular.workshop.ledger.entries import (
    Body,
    Cancelled,
    Entry,
    Event,
    InstrumentSet,
    LimitSet,
    Mileage,
    PassportChanged,
    Signed,
    Withdrawn,
)
from formular.workshop.ledger.glance import glance, waits
from formular.workshop.ledger.record import Author, Record

_E = TypeVar("_E", bound=Event)


def load(depot: Depot, code: str) -> Component:
    """By its tag code, which may be typed with spaces."""
    digits = codes.digits_of(code)
    if codes.target_of(digits) != "component":
        raise InputError("code", _("“{code}” is not a tag code; check its 16 digits", code=code[:40]))
    entries = depot.entries(digits)
    if not entries:
        raise InputError("code", _("no passport here has the code {code}", code=codes.grouped(digits)))
    return compose(depot, digits, entries)


def compose(depot: Depot, code: str, entries: Sequence[Entry[Body]]) -> Component:
    """What these entries make here and now."""
    limits = [entry.event for entry in depot.current(LimitSet) if not entry.event.withdrawn]
    day, faulty = depot.latest_day(), faulty_instruments(depot)

    def find_part(part: str) -> Component | None:
        with suppress(Refusal):
            if found := depot.entries(part):
                return Component(part, found, day, limits, faulty)
        return None

    return Component(code, entries, day, limits, faulty, find_part)


def beside(carrier: Component, parts: Sequence[Component]) -> Component:
    """The same, but it does not load again those of its parts that are at hand."""
    at_hand, find = {each.code: each for each in parts}, carrier.find_part
    return replace(carrier, find_part=find and (lambda code: at_hand.get(code) or find(code)))


def faulty_instruments(depot: Depot) -> frozenset[tuple[str, str]]:
    return governing.found_faulty(depot.versions(InstrumentSet))


def load_passport(depot: Depot, code: str) -> Component:
    """Quicker than `load`, for a known code: only the passport is there, not the state or the history."""
    return Component(code, depot.entries(code, PassportChanged), depot.latest_day())


def write(depot: Depot, code: str, event: _E, *, by: Author | None = None, id: str = "") -> Entry[_E]:
    with depot.transaction():
        known = load(depot, code)
        entry = depot.write(known.code, event, by=by, id=id, after=knowledge.latest(known.entries))
        changed = replace(known, entries=[*known.entries, cast(Entry[Body], entry)])
        # A wagon's run is written to each of its parts, and need not judge all the others each time.
        idle = isinstance(event, Mileage) and known.fitness.reasons == changed.fitness.reasons
        (_project_alone if idle else project)(depot, changed)
    return entry


def write_all(depot: Depot, code: str, events: Iterable[Event], *, by: Author | None = None) -> None:
    """As `write` for each, but the component is projected once."""
    with depot.transaction():
        after = knowledge.latest(load(depot, code).entries)
        for event in events:
            after = (depot.write(code, event, by=by, after=after).id,)
        project(depot, load(depot, code))


def project(depot: Depot, component: Component) -> None:
    """Write what follows from a component's entries into the look-up tables, also for what carries it."""
    before = components.get(depot.db, component.code) if len(component.entries) > 1 else None
    _project_alone(depot, component)
    if len(component.entries) > 1:
        # One that is not mounted belongs to the whole whose number it bears.
        named = {
            component.mounting.place if component.mounting else component.number,
            before and before.place,
        }
        carriers = {
            code for each in named if each for code in places.carriers(depot.db, numbers.plain_key(each))
        }
        for code in carriers - {component.code}:
            with suppress(Refusal):  # A damaged history is for `verify` to report.
                _project_alone(depot, load(depot, code))


def _project_alone(depot: Depot, component: Component) -> None:
    components.put(
        depot.db, register_row(component), glance(component), spelling(component), *lookup_keys(component)
    )
    if len(component.entries) > 1:
        waiting.put(depot.db, component.code, waits(component))
        (attention.add if component.fitness.in_doubt else attention.remove)(depot.db, component.code, "doubt")
        if component.state in ("fit", "scrapped"):
            attention.remove(depot.db, component.code, "upgrade")
    for row, record in closed_inspections(component):
        stored = inspections.get(depot.db, row.id)
        if stored is None or stored[:8] != row[:8]:
            inspections.put(depot.db, row)
            if row.status != "cancelled":
                inspections.put_results(
                    depot.db, row.id, results_of(record), {each.id for each in record.instruments}
                )
    if len(component.entries) > 1:
        _vouch(depot, component)


def _vouch(depot: Depot, component: Component) -> None:
    """Spare `verify` working out again what was worked out here, unless anything was found altered."""
    db, code, closed = depot.db, component.code, list(closed_inspections(component))
    hashes = lookups.whole_entries(db, code)
    if (
        hashes.keys() == {entry.id for entry in component.entries}
        and components.get(db, code) == register_row(component)
        and {row for row, _record in closed} <= set(lookups.inspections_of(db, code))
    ):
        results = Counter({row.id: results_checksum(row, record) for row, record in closed})
        checksum = lookups.component_checksum(db, code, hashes.values(), results)
        list_vouchers.add(depot.path, list_vouchers.voucher(code, checksum))


def spelling(component: Component) -> Spelling:
    if component.standing(Withdrawn):
        return components.WITHDRAWN
    return numbers.spelling(component.kind, component.number)


def lookup_keys(component: Component) -> tuple[list[str], list[str], dict[str, date]]:
    """Its search words, heats and deadlines: what depends on the standard's data files."""
    attributes = component.attributes
    given = [
        (field.role, str(attributes[field.key]))
        for field in component.form.fields
        if field.role and field.key in attributes
    ]
    return (
        [value for _role, value in given],
        [value for role, value in given if role == "heat"],
        {deadline.key: deadline.day for deadline in component.deadlines},
    )


def register_row(component: Component) -> ComponentRow:
    mounting, away = component.mounting, component.sent_to
    return ComponentRow(
        component.code,
        component.kind,
        component.number,
        str(component.attributes.get("drawing", "")),
        component.state,
        mounting.place if mounting else away and components.AWAY + away,
        local_stamp(component.entries[-1].at),
    )


def closed_inspections(component: Component) -> Iterator[tuple[InspectionRow, Record]]:
    for entry in component.entries:
        if isinstance(entry.event, Signed):
            status: inspections.Status = "annulled" if entry.id in component.annulments else "signed"
            yield _row(entry.event.record, status, entry.at, entry.by), entry.event.record
        elif isinstance(entry.event, Cancelled):
            yield _row(entry.event.record, "cancelled", entry.at, entry.by), entry.event.record


def refuse_if_scrapped(component: Component) -> None:
    if component.state == "scrapped":
        raise Refusal(
            _(
                "{number} is scrapped. If that was a mistake, annul the entry in its history.",
                number=component.number,
            )
        )


def _row(record: Record, status: inspections.Status, at: datetime, by: Author) -> InspectionRow:
    return InspectionRow(
        record.id,
        record.component,
        record.checklist,
        status,
        record.verdict,
        local_stamp(at),
        record.number,
        by.name,
    )


def results_checksum(row: InspectionRow, record: Record) -> int:
    """What `lookups.checksums` should give for it."""
    if row.status == "cancelled":
        return 0
    return lookups.checksum(results_of(record), (each.id for each in record.instruments))


def results_of(record: Record) -> Iterator[tuple[str, str, bool, float | None]]:
    for outcome in record.outcomes:
        if outcome.values or outcome.status == "fail":
            value = None if (nearest := outcome.value) is None else float(nearest)
            yield record.family(outcome.key), outcome.key, outcome.status == "fail", value
