"""One part's readings of a check over time or mileage, and when wear may reach the limit.

On the axis of time, x is the day's ordinal with the time of day as its fraction.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from statistics import correlation, linear_regression
from typing import Literal

from formular.rules.limits import UNBOUNDED, Bounds
from formular.rules.outcome import Outcome
from formular.rules.report import Mark, Plot, Series
from formular.text import Text, _, join, unit_name
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Event, Mileage, Repaired, Signed
from formular.workshop.ledger.record import Record

Axis = Literal["time", "mileage"]
AXES: dict[Axis, Text] = {"time": _("Date"), "mileage": _("Mileage, thousand km")}
#: After these the surface is new, and earlier wear says nothing about it.
RENEWALS = {
    "turn": _("renewal|Turned"),
    "re-form": _("renewal|Re-formed"),
    "replace": _("renewal|Replaced"),
}
#: Readings must span so many days, or thousands of km.
LEAST_SPAN = 1
#: The share of the readings' scatter that the line must explain.
LEAST_FIT = 0.5
#: How many spans of the readings an estimate may look ahead.
HORIZON = 10


@dataclass(frozen=True)
class Point:
    at: datetime
    km: int | None
    outcome: Outcome
    value: Decimal
    #: How many renewals came before it.
    life: int

    def x(self, axis: Axis) -> float:
        return day_number(self.at) if axis == "time" else (self.km or 0) / 1000


@dataclass(frozen=True)
class Estimate:
    """A straight line through one side's readings since the last renewal."""

    title: Text
    readings: int
    start: tuple[float, float]
    #: Where the line meets the limit.
    end: tuple[float, float]


@dataclass(frozen=True)
class Trend:
    family: str
    title: Text
    #: Oldest first; twins are told apart by their outcomes' keys.
    points: Sequence[Point]
    #: What each renewal was.
    renewals: Sequence[Text]

    @property
    def bounds(self) -> Bounds:
        """The limit that the part was last judged by."""
        judged = (point.outcome.bounds for point in reversed(self.points))
        return next((bounds for bounds in judged if bounds.edges), UNBOUNDED)

    @property
    def has_mileage(self) -> bool:
        return any(point.km is not None for point in self.points)

    def sides(self, axis: Axis) -> list[list[Point]]:
        found: dict[str, list[Point]] = {}
        for point in self.points:
            if axis == "time" or point.km is not None:
                found.setdefault(point.outcome.key, []).append(point)
        return list(found.values())

    @property
    def past_limit(self) -> bool:
        last = (side[-1] for side in self.sides("time"))
        return any(each.life == len(self.renewals) and each.outcome.status == "fail" for each in last)

    def estimate(self, axis: Axis) -> Estimate | None:
        """For the side that gets there first."""
        fresh = ([each for each in side if each.life == len(self.renewals)] for side in self.sides(axis))
        found = () if self.past_limit else (_extrapolate(side, self.bounds, axis) for side in fresh)
        return min(filter(None, found), key=lambda each: each.end[0], default=None)

    def outlook(self, axis: Axis) -> Text:
        if self.past_limit:
            return _("The last reading is past the limit.")
        if not self.bounds.edges:
            return _("No estimate: this check has no limit.")
        estimate = self.estimate(axis)
        if estimate is None:
            return _(
                "No estimate: it needs two or more readings that move steadily towards the limit, "
                "taken since the last turning, re-forming or replacement."
            )
        x = estimate.end[0]
        when = date.fromordinal(int(x)) if axis == "time" else _("{km} thousand km", km=int(x))
        return _(
            "Estimate, not a measurement: “{check}” reaches its limit at about {when}. It is a "
            "straight line through {count} readings.",
            check=estimate.title,
            when=when,
            count=estimate.readings,
        )

    def plot(self, axis: Axis) -> Plot:
        sides, estimate = self.sides(axis), self.estimate(axis)
        series = [
            Series(
                side[-1].outcome.title,
                tuple(each.x(axis) for each in side),
                tuple(float(each.value) for each in side),
                "points",
            )
            for side in sides
        ]
        if estimate:
            xs, ys = zip(estimate.start, estimate.end, strict=True)
            series.append(Series(_("Estimate"), xs, ys))
        firsts = {point.life: point for side in sides[:1] for point in reversed(side) if point.life}
        every_x = [x for each in series for x in each.x]
        return Plot(
            title=self.title,
            x_label=AXES[axis],
            y_label=unit_name(self.points[-1].outcome.unit),
            series=(*series, *limit_lines(self.bounds, every_x)),
            band=band_of(self.bounds),
            marks=tuple(
                Mark(self.renewals[life - 1], point.x(axis), float(point.value))
                for life, point in firsts.items()
            ),
        )


def of_component(component: Component) -> list[Trend]:
    """Its measured checks, those with the longest history first."""
    mileage = {entry.at.date(): entry.event.total_km for entry in component.standing(Mileage)}
    points: dict[str, list[Point]] = {}
    titles: dict[str, Text] = {}
    renewals: list[Text] = []
    for entry in component.standing(Event):
        match entry.event:
            case Repaired(remedy=remedy) if remedy in RENEWALS:
                renewals.append(RENEWALS[remedy])
            case Signed(record=record):
                km = max((km for day, km in mileage.items() if day <= entry.at.date()), default=None)
                for outcome in record.outcomes:
                    if outcome.value is not None:
                        family = record.family(outcome.key)
                        point = Point(entry.at, km, outcome, outcome.value, len(renewals))
                        points.setdefault(family, []).append(point)
                        titles[family] = family_title(record, outcome)
    trends = [Trend(family, titles[family], found, renewals) for family, found in points.items()]
    return sorted(trends, key=lambda trend: -max(map(len, trend.sides("time"))))


def family_title(record: Record, outcome: Outcome) -> Text:
    """An outcome's title without its twin's side."""
    if outcome.key not in record.families:
        return outcome.title
    return Text(*(title.rpartition(", ")[0] or title for title in (outcome.title.en, outcome.title.ru)))


def day_number(moment: datetime) -> float:
    return moment.toordinal() + (moment.hour * 60 + moment.minute) / (24 * 60)


def band_of(bounds: Bounds) -> tuple[float, float] | None:
    edges = bounds.edges
    return (float(edges[0]), float(edges[1])) if len(edges) == 2 else None


def limit_lines(bounds: Bounds, xs: Sequence[float]) -> list[Series]:
    """The line of a one-sided limit; a two-sided one is drawn as a band."""
    if len(bounds.edges) != 1 or not xs:
        return []
    label, edge = join([_("Limit"), bounds.describe()], " "), float(bounds.edges[0])
    return [Series(label, (min(xs) - 1, max(xs) + 1), (edge, edge), "limit")]


def _extrapolate(points: Sequence[Point], bounds: Bounds, axis: Axis) -> Estimate | None:
    xs, ys = [each.x(axis) for each in points], [float(each.value) for each in points]
    if len(set(ys)) < 2 or max(xs) - min(xs) < LEAST_SPAN or correlation(xs, ys) ** 2 < LEAST_FIT:
        return None
    slope, intercept = linear_regression(xs, ys)
    edge = bounds.high if slope > 0 else bounds.low
    if edge is None:
        return None
    first, last = min(xs), max(xs)
    reached = max(last, (float(edge) - intercept) / slope)
    if reached - last > HORIZON * (last - first):
        return None
    return Estimate(
        points[-1].outcome.title, len(points), (first, slope * first + intercept), (reached, float(edge))
    )
