"""One part's readings of a check over time or mileage, with its limit and what they foretell.

On the axis of time, x is the day's ordinal.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from formular.rules.checklist import without_side
from formular.rules.limits import Bounds
from formular.rules.report import Mark, Plot, Series
from formular.text import Text, _, join, unit_name
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.trends import forecast, lives, service
from formular.workshop.trends.forecast import Axis
from formular.workshop.trends.lives import Course, Point
from formular.workshop.trends.wear import LEAST_READINGS, Estimate

AXES: dict[Axis, Text] = {"time": _("Date"), "mileage": _("Mileage, thousand km")}


@dataclass(frozen=True)
class Trend:
    family: str
    #: One for each side.
    courses: Sequence[Course]
    renewals: Mapping[int, Text]

    @property
    def title(self) -> Text:
        first = self.courses[0]
        return first.title if first.key == self.family else without_side(first.title)

    @property
    def bounds(self) -> Bounds:
        return self.courses[0].bounds

    @property
    def has_mileage(self) -> bool:
        return any(_on("mileage", course.points) for course in self.courses)

    @property
    def past_limit(self) -> bool:
        return any(each.fresh and not each.bounds.holds(each.fresh[-1].value) for each in self.courses)

    def estimate(self, axis: Axis) -> tuple[Course, Estimate] | None:
        """For the side that gets there first."""
        found = [(each, forecast.estimate(each, axis)) for each in self.courses if not self.past_limit]
        return min(((course, it) for course, it in found if it), key=lambda pair: pair[1].x, default=None)

    def outlook(self, axis: Axis) -> Text:
        if self.past_limit:
            return _("The last reading is past the limit.")
        if not self.bounds.edges:
            return _("No estimate: this check has no limit.")
        if self.courses[0].edge is None:
            return _("No estimate: this is not a size that wears towards its limit.")
        if (found := self.estimate(axis)) is None:
            return _(
                "No estimate: it needs {count} or more readings over a month or longer since the last "
                "turning or renewal, with wear that stands out from the gauge's scatter.",
                count=LEAST_READINGS,
            )
        course, estimate = found
        central, earliest, latest = forecast.days_of(estimate) if axis == "time" else map(int, estimate[2:])
        return _(
            "Estimate, not a measurement: “{check}” reaches {limit} at about {when}, between {earliest} and "
            "{latest}. Readings used: {count}.",
            check=course.title,
            limit=join([course.edge, unit_name(course.unit)], " "),
            when=central if axis == "time" else _("{km} thousand km", km=central),
            earliest=earliest,
            latest=latest,
            count=estimate.readings,
        )

    def plot(self, axis: Axis) -> Plot:
        series = list(self._readings(axis))
        if found := self.estimate(axis):
            course, estimate = found
            (x, y), edge = estimate.start, float(course.edge or 0)
            series.append(Series(_("trend|Forecast"), (x, estimate.x), (course.sign * y, edge)))
            series.append(Series(_("Its range"), (estimate.earliest, estimate.latest), (edge, edge), "fault"))
        shown = _on(axis, self.courses[0].points)
        firsts = ((why, [each for each in shown if each[0].at >= at]) for at, why in self.renewals.items())
        return Plot(
            title=self.title,
            x_label=AXES[axis],
            y_label=unit_name(self.courses[0].unit),
            series=(*series, *limit_lines(self.bounds, [x for each in series for x in each.x])),
            band=band_of(self.bounds),
            marks=tuple(Mark(why, after[0][1], float(after[0][0].value)) for why, after in firsts if after),
        )

    def _readings(self, axis: Axis) -> Iterator[Series]:
        for course in self.courses:
            for imported in (False, True):
                shown = _on(axis, [each for each in course.points if each.measurement.imported == imported])
                if shown:
                    yield Series(
                        _("{check} (imported)", check=course.title) if imported else course.title,
                        tuple(x for _point, x in shown),
                        tuple(float(point.value) for point, _x in shown),
                        "open-points" if imported else "points",
                    )


def of_component(depot: Depot, component: Component) -> list[Trend]:
    """Its measured checks, those with the longest history first."""
    courses, renewals = lives.of_component(component, service.Limits(depot).of(component))
    trends = [
        Trend(family, [each for each in courses if each.family == family], renewals)
        for family in dict.fromkeys(each.family for each in courses)
    ]
    return sorted(trends, key=lambda trend: -max(len(each.points) for each in trend.courses))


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


def _on(axis: Axis, points: Sequence[Point]) -> list[tuple[Point, float]]:
    """Those that have a place on the axis, each with its x."""
    if axis == "time":
        return [(each, each.measurement.day.toordinal()) for each in points]
    return [(each, km / 1000) for each in points if (km := each.measurement.mileage_km) is not None]
