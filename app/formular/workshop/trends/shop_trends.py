"""The whole shop over a period: the run and the spread of a check, and the commonest failures."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from math import ceil, floor, fsum, log10, sqrt

from formular.rules.checklist import without_side
from formular.rules.outcome import Outcome
from formular.rules.quantities import places
from formular.rules.report import Plot, Series
from formular.store import results
from formular.store.results import Result
from formular.text import Text, _, join, significant, unit_name
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Signed
from formular.workshop.ledger.record import Record
from formular.workshop.norms import checklists
from formular.workshop.trends.part_trends import AXES, band_of, day_number, limit_lines

#: A run chart draws the latest so many values; the histogram and the summary take all.
MOST_POINTS = 2000
MOST_BARS = 20


@dataclass(frozen=True)
class Run:
    """The values of one check: from each record, for each side, the one nearest to its limit."""

    title: Text
    #: Oldest first.
    results: Sequence[Result]
    #: Of the last record. Limits differ by part and by date, so each value keeps its own verdict.
    latest: Outcome

    def summary(self) -> Text:
        values = [each.value for each in self.results]
        figures = _(
            "Values: {count}, failed: {failed}. From {least} to {most}, mean {mean}.",
            count=len(values),
            failed=sum(each.failed for each in self.results),
            least=significant(min(values), 7),
            most=significant(max(values), 7),
            mean=fsum(values) / len(values),
        )
        norm = self.latest.bounds.edges and _(
            "Limit in the last record: {limit}.", limit=self.latest.describe_norm()
        )
        return join([figures, norm or ""], " ")

    def chart(self) -> Plot:
        shown = self.results[-MOST_POINTS:]
        days = {each.at: day_number(datetime.fromisoformat(each.at)) for each in shown}

        def points(label: Text, failed: bool) -> Series:
            chosen = [each for each in shown if each.failed == failed]
            xs, ys = tuple(days[each.at] for each in chosen), tuple(each.value for each in chosen)
            return Series(label, xs, ys, "open-points" if failed else "points")

        series = [points(_("status|pass"), False), points(_("status|fail"), True)]
        latest = _("Date (the last {count} values)", count=len(shown))
        return Plot(
            title=self.title,
            x_label=AXES["time"] if len(shown) == len(self.results) else latest,
            y_label=unit_name(self.latest.unit),
            series=(
                *(each for each in series if each.x),
                *limit_lines(self.latest.bounds, list(days.values())),
            ),
            band=band_of(self.latest.bounds),
        )

    def histogram(self) -> Plot:
        found = bars([each.value for each in self.results])
        xs = tuple(x for low, high, _count in found for x in (low, low, high, high))
        ys = tuple(float(y) for _low, _high, count in found for y in (0, count, count, 0))
        limits = (
            Series(join([_("Limit"), edge], " "), (float(edge),) * 2, (0, max(ys)), "limit")
            for edge in self.latest.bounds.edges
        )
        return Plot(
            title=self.title,
            x_label=unit_name(self.latest.unit),
            y_label=_("Number of values"),
            series=(Series(Text("", ""), xs, ys), *limits),
        )


@dataclass(frozen=True)
class Failure:
    checklist: str
    checklist_title: Text
    family: str
    title: Text
    count: int
    #: How many records of that checklist were signed in the period.
    among: int
    #: The id of the last inspection that found it.
    latest: str


def measured_checks(depot: Depot, checklist_key: str) -> dict[str, Text]:
    """The titles, by family, of a checklist's checks that have values on record."""
    checklist = checklists.get(depot, checklist_key)
    titles: dict[str, Text] = {}
    for check in checklist.checks:
        if check.numeric:
            titles.setdefault(check.family, checklist.family_title(check))
    return {family: title for family, title in titles.items() if results.is_measured(depot.db, family)}


def run(depot: Depot, checklist_key: str, family: str, first: date, last: date) -> Run | None:
    found = results.values(depot.db, checklist_key, family, first, last)
    if not found:
        return None
    record = _record(depot, found[-1].inspection)
    outcome = next(each for each in record.outcomes if each.key == found[-1].key)
    return Run(_family_title(record, outcome), found, outcome)


def commonest_failures(depot: Depot, first: date, last: date, limit: int = 30) -> list[Failure]:
    found = results.failures(depot.db, first, last, limit)
    totals = {
        key: results.signed_count(depot.db, key, first, last) for key in {each.checklist for each in found}
    }
    listed = []
    for key, family, count, latest in found:
        record = _record(depot, latest)
        outcome = next(each for each in record.failures if record.family(each.key) == family)
        listed.append(
            Failure(key, record.title, family, _family_title(record, outcome), count, totals[key], latest)
        )
    return listed


def _record(depot: Depot, id: str) -> Record:
    entry = depot.entry(id)
    assert entry and isinstance(entry.event, Signed)
    return entry.event.record


def _family_title(record: Record, outcome: Outcome) -> Text:
    return without_side(outcome.title) if outcome.key in record.families else outcome.title


def bars(values: Sequence[float]) -> list[tuple[float, float, int]]:
    """From, up to but without, and how many. The width is round, and edges are compared as decimals."""
    counts = Counter({Decimal(str(value)): count for value, count in Counter(values).items()})
    last_digit = Decimal(1).scaleb(-max(map(places, counts)))
    rough = max(last_digit, (max(counts) - min(counts)) / min(MOST_BARS, max(5, ceil(sqrt(len(values))))))
    widths = (Decimal(digit).scaleb(floor(log10(rough))) for digit in (1, 2, 5, 10, 20))
    width = next(each for each in widths if each >= rough)
    heights: Counter[int] = Counter()
    for value, count in counts.items():
        heights[floor(value / width)] += count
    return [
        (float(place * width), float((place + 1) * width), heights[place])
        for place in range(min(heights), max(heights) + 1)
    ]
