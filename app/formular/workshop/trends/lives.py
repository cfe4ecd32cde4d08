"""A part's values of each check over time, parted into lives: a turning or a new part starts wear afresh."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from formular.rules.journal import Wear
from formular.rules.limits import UNBOUNDED, Bounds, Limit, Source
from formular.rules.outcome import Outcome
from formular.rules.quantities import places
from formular.standards import catalog
from formular.text import BLANK, Text, _
from formular.workshop.ledger import measurements
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Repaired, Signed
from formular.workshop.ledger.measurements import Measurement
from formular.workshop.trends import service, wear
from formular.workshop.trends.wear import Reading

RENEWALS = {
    "turn": _("renewal|Turned"),
    "re-form": _("renewal|Re-formed"),
    "replace": _("renewal|Replaced"),
}
_NO_SOURCE = Source(BLANK)
_RENEWED, _RECOUNTED, _JUMPED = (
    _("renewal|Renewed"),
    _("renewal|Mileage begun anew"),
    _("renewal|Sizes jumped"),
)


class Point(NamedTuple):
    #: The place of its measurement among the part's.
    at: int
    measurement: Measurement
    value: Decimal


@dataclass
class Course:
    """One check of one side."""

    key: str
    family: str
    title: Text
    unit: str
    #: In service or, without one, the last that it was judged by.
    limit: Limit | None
    #: None where the size is not known to wear.
    wear: Wear | None = None
    points: list[Point] = field(default_factory=list)
    #: The points of its present life.
    fresh: Sequence[Point] = ()

    @property
    def bounds(self) -> Bounds:
        return self.limit.bounds if self.limit else UNBOUNDED

    @property
    def edge(self) -> Decimal | None:
        """The bound that wear runs to."""
        if self.wear is None:
            return None
        return self.bounds.low if self.sign < 0 else self.bounds.high

    @property
    def sign(self) -> int:
        return -1 if self.wear and self.wear.goes == "down" else 1

    @property
    def scatter(self) -> float:
        """Without a figure for the gauge, one unit of the last digit written."""
        digit = Decimal(1).scaleb(-max(places(each.value) for each in self.points))
        return float((self.wear and self.wear.scatter) or digit)

    def by_day(self, points: Sequence[Point]) -> list[Reading]:
        return [(each.measurement.day.toordinal(), self.sign * float(each.value)) for each in points]


class Lives(NamedTuple):
    courses: list[Course]
    #: By the place of the first measurement after it, what each renewal was.
    renewals: dict[int, Text]


def of_component(part: Component, limits: Mapping[str, Limit]) -> Lives:
    measured = measurements.of_component(part)
    courses = _courses(part.kind, measured, limits)
    renewals = dict(_recorded_renewals(part, measured))
    renewals = dict.fromkeys(_jumps(courses, max(renewals, default=0)), _JUMPED) | renewals
    for course in courses:
        course.fresh = [each for each in course.points if each.at >= max(renewals, default=0)]
    return Lives(courses, renewals)


def _courses(kind: str, measured: Sequence[Measurement], limits: Mapping[str, Limit]) -> list[Course]:
    courses: dict[str, Course] = {}
    for at, measurement in enumerate(measured):
        for family, outcome in _outcomes(kind, measurement):
            key = outcome.key
            course = courses.setdefault(key, Course(key, family, outcome.title, outcome.unit, None))
            course.limit = limits.get(key) or (outcome.limit if outcome.bounds.edges else course.limit)
            course.points.append(Point(at, measurement, min(outcome.values, key=course.bounds.margin)))
    known = catalog.journal(kind).wear
    for course in courses.values():
        if known:
            course.wear = known.get(course.family)
        elif course.key in limits and len(course.bounds.edges) == 1:
            course.wear = Wear(goes="up" if course.bounds.low is None else "down")
    return list(courses.values())


def _outcomes(kind: str, measurement: Measurement) -> Iterator[tuple[str, Outcome]]:
    """With their families. A size of a journal stands for the check of the same key."""
    if isinstance(event := measurement.entry.event, Signed):
        yield from ((event.record.family(each.key), each) for each in event.record.outcomes if each.values)
        return
    for key, values in measurement.readings.items():
        if step := service.sizes(kind).get(key):
            unjudged = Outcome(
                key=key, title=step.title, status="missing", source=_NO_SOURCE, values=values, unit=step.unit
            )
            yield step.family, unjudged


def _recorded_renewals(part: Component, measured: Sequence[Measurement]) -> Iterator[tuple[int, Text]]:
    km = 0
    for at, each in enumerate(measured):
        if each.imported and each.mileage_km is not None:
            if each.mileage_km < km:
                yield at, _RECOUNTED
            km = each.mileage_km
    works: list[tuple[date, int, str | None]] = [
        *((entry.at.date(), entry.tick, entry.event.remedy) for entry in part.standing(Repaired)),
        # An operation's own readings are of the new surface.
        *(
            (max(entry.event.record.days, default=entry.at.date()), entry.tick, entry.event.record.remedy)
            for entry in part.standing(Signed)
        ),
    ]
    for day, tick, remedy in works:
        if remedy in RENEWALS:
            yield sum(_precedes(each, day, tick) for each in measured), RENEWALS[remedy]
    yield from ((at, _RENEWED) for at, each in enumerate(measured) if each.renewed)


def _precedes(measurement: Measurement, day: date, tick: int) -> bool:
    """A journal's row of the day of the work may be from before it."""
    earlier = measurement.imported or measurement.entry.tick < tick
    return measurement.day < day or (measurement.day == day and earlier)


def _jumps(courses: Sequence[Course], since: int) -> Iterator[int]:
    """Where wear was undone. That renews the whole part if it lasted, or if two sizes show it."""
    seen: Counter[int] = Counter()
    for course in filter(lambda each: each.wear, courses):
        points = [each for each in course.points if each.at >= since]
        for at in wear.recoveries(course.by_day(points), course.scatter):
            seen[points[at].at] += 2 if 1 < at < len(points) - 1 else 1
    return (at for at, count in seen.items() if count > 1)
