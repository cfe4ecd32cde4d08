"""The wear that will reach a limit, of one part and of the whole shop."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from math import ceil, floor
from typing import Literal

from formular.store import ledger
from formular.text import Text
from formular.workshop.ledger import history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Measured, Signed
from formular.workshop.progress import Progress, unwatched
from formular.workshop.trends import lives, service, wear
from formular.workshop.trends.lives import Course

Axis = Literal["time", "mileage"]
#: Within a shorter span, what looks like wear is the difference between two gauges.
LEAST_DAYS = 30


@dataclass(frozen=True, slots=True)
class Forecast:
    code: str
    kind: str
    number: str
    #: The wagon that carries it or, failing that, the one of its last measurement.
    wagon: str
    check: str
    title: Text
    unit: str
    limit: Decimal
    source: Text
    #: The last reading.
    value: Decimal
    measured: date
    #: The central estimate and its range; None where that reading is already past the limit.
    day: date | None = None
    earliest: date | None = None
    latest: date | None = None
    readings: int = 0


def estimate(course: Course, axis: Axis = "time") -> wear.Estimate | None:
    """On the axis of time x is the day's ordinal; on that of mileage, thousands of km."""
    if course.edge is None or is_worn_out(course):
        return None
    readings, scatter = course.by_day(course.fresh), course.scatter
    start = max(wear.recoveries(readings, scatter), default=0)
    start += wear.last_step(readings[start:], scatter)
    if not readings or readings[-1][0] - readings[start][0] < LEAST_DAYS:
        return None
    if axis == "mileage":
        kms = (each.measurement.mileage_km for each in course.fresh)
        run = [(km, y) for km, (_day, y) in zip(kms, readings, strict=True)][start:]
        readings, start = sorted((km / 1000, y) for km, y in run if km is not None), 0
    return wear.estimate(readings[start:], course.sign * float(course.edge), scatter)


def is_worn_out(course: Course) -> bool:
    """Whether the last reading of its present life is past the bound that wear runs to."""
    if course.edge is None or not course.fresh:
        return False
    value = course.fresh[-1].value
    return course.sign * (value - course.edge) >= 0 and not course.bounds.holds(value)


def days_of(found: wear.Estimate) -> tuple[date, date, date]:
    """The central one, the earliest and the latest."""
    central, earliest, latest = map(
        date.fromordinal, (round(found.x), floor(found.earliest), ceil(found.latest))
    )
    return central, earliest, latest


def of_component(part: Component, limits: service.Limits) -> Iterator[Forecast]:
    for course in lives.of_component(part, limits.of(part)).courses:
        found = estimate(course)
        if course.limit and course.edge is not None and (found or is_worn_out(course)):
            last = course.points[-1]
            yield Forecast(
                part.code,
                part.kind,
                part.number,
                part.mounting.place if part.mounting else last.measurement.wagon * last.measurement.imported,
                course.key,
                course.title,
                course.unit,
                course.edge,
                course.limit.source.describe(),
                last.value,
                last.measurement.day,
                *((*days_of(found), found.readings) if found else ()),
            )


def of_shop(depot: Depot, progress: Progress = unwatched) -> list[Forecast]:
    """What is past its limit, then the rest, soonest first. A signed failure is told of elsewhere."""
    limits, found = service.Limits(depot), list[Forecast]()
    with depot.db.snapshot():
        codes = {
            *ledger.subjects_with(depot.db, Measured.tag(), 1),
            *ledger.subjects_with(depot.db, Signed.tag(), wear.LEAST_READINGS),
        }
        for done, code in enumerate(codes):
            progress(done, len(codes))
            if (part := history.load(depot, code)).state != "scrapped":
                found += of_component(part, limits)
    return sorted(found, key=lambda each: (each.day or date.min, each.number, each.check))


def by_part(forecasts: Sequence[Forecast]) -> list[Forecast]:
    """Of each part, the first."""
    first: dict[str, Forecast] = {}
    return [each for each in forecasts if first.setdefault(each.code, each) is each]
