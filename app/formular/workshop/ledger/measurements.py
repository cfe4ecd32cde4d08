"""A part's sizes over time: those of its signed records and those imported from journals, alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from formular.rules.checklist import CUTTING
from formular.standards import catalog
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import (
    Entry,
    Event,
    Measured,
    Mileage,
    Mounted,
    Removed,
    Repaired,
    Signed,
)
from formular.workshop.ledger.record import Record


@dataclass(frozen=True)
class Measurement:
    day: date
    #: The numbers by the key of their step.
    readings: Mapping[str, tuple[Decimal, ...]]
    mileage_km: int | None
    wagon: str
    #: What it comes from: a signed record, or a row of a journal.
    entry: Entry[Event]

    @property
    def imported(self) -> bool:
        """Nobody signed for it here, so it says nothing of the part's fitness."""
        return isinstance(self.entry.event, Measured)

    @property
    def source(self) -> str:
        """The journal's file name, or the protocol's number."""
        event = self.entry.event
        return event.record.number if isinstance(event, Signed) else getattr(event, "source", "")

    @property
    def renewed(self) -> bool:
        """A journal says that the part was turned or renewed before it."""
        return isinstance(self.entry.event, Measured) and self.entry.event.renewed


class Size(NamedTuple):
    values: tuple[Decimal, ...]
    measurement: Measurement


def of_component(component: Component) -> list[Measurement]:
    """Oldest first. What was annulled or withdrawn is not among them."""
    mileages = [(entry.at.date(), entry.event.total_km) for entry in component.standing(Mileage)]
    found, wagon = [], ""
    for entry in component.standing(Event):
        match entry.event:
            case Mounted(place=place):
                wagon = place
            case Removed():
                wagon = ""
            case Measured() as row:
                found.append(Measurement(row.day, row.readings, row.mileage_km, row.wagon, entry))
            case Signed(record=record) if readings := _numbers(record):
                day = max(record.days)
                km = max((km for noted, km in mileages if noted <= day), default=None)
                found.append(Measurement(day, readings, km, wagon, entry))
    # Of one day's, a signed record outranks a journal.
    return sorted(found, key=lambda each: (each.day, not each.imported))


def latest_sizes(component: Component) -> dict[str, Size]:
    """By the key of its step, each size as it was last measured."""
    return {
        key: Size(values, measurement)
        for measurement in of_component(component)
        for key, values in measurement.readings.items()
    }


def present_sizes(component: Component) -> dict[str, Size]:
    """The latest sizes, without those of a wearing surface that has been turned or replaced since."""
    latest, wear = latest_sizes(component), catalog.journal(component.kind).wear
    renewals = [
        *(
            (each.at.date(), each.tick)
            for each in component.standing(Repaired)
            if each.event.remedy in CUTTING
        ),
        *(
            (max(each.event.record.days, default=each.at.date()), each.tick)
            for each in component.standing(Signed)
            if each.event.record.remedy in CUTTING
        ),
        *((each.event.day, each.tick) for each in component.standing(Measured) if each.event.renewed),
    ]
    renewed = max(renewals, default=(date.min, 0))
    return {
        key: size
        for key, size in latest.items()
        if (size.measurement.day, size.measurement.entry.tick) >= renewed
        or not {key, key.rpartition("_")[0]} & wear.keys()
    }


def _numbers(record: Record) -> dict[str, tuple[Decimal, ...]]:
    """A step with a unit holds numbers. One that was carried over was not measured again."""
    return {
        step.key: tuple(Decimal(taken.reading.value) for taken in step.taken)
        for step in record.steps
        if step.unit and step.taken and not step.carried
    }
