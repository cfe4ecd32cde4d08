"""A part's sizes over time: those of its signed records and those imported from journals, alike."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from formular.rules.authoring import SIDES
from formular.text import Text, join
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Entry, Event, Measured, Mileage, Mounted, Removed, Signed
from formular.workshop.ledger.record import Record
from formular.workshop.trends import service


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


def describe_sizes(kind: str, readings: Mapping[str, Sequence[Decimal]]) -> Text:
    """“Flange thickness, left 28.0, right 28.5; …”."""
    steps, families = service.sizes(kind), dict[object, list[Text]]()
    for key, values in readings.items():
        step, shown = steps.get(key), join(values, " ")
        named = families.setdefault(key.removesuffix(f"_{step.side}") if step else key, [])
        named.append(join([(SIDES.get(step.side) if named else step.title) if step else key, shown], " "))
    return join(join(sides, ", ") for sides in families.values())


def _numbers(record: Record) -> dict[str, tuple[Decimal, ...]]:
    """A step with a unit holds numbers. One that was carried over was not measured again."""
    return {
        step.key: tuple(Decimal(taken.reading.value) for taken in step.taken)
        for step in record.steps
        if step.unit and step.taken and not step.taken[0].reading.carried
    }
