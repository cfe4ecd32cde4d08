"""A part's latest sizes, each against its limit."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from formular.rules.authoring import SIDES
from formular.rules.limits import Limit
from formular.standards import catalog
from formular.text import Text, _, join
from formular.workshop.ledger import measurements
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Signed
from formular.workshop.ledger.measurements import Measurement
from formular.workshop.trends import service


class Gauged(NamedTuple):
    key: str
    title: Text
    unit: str
    values: tuple[Decimal, ...]
    limit: Limit | None
    #: None if it was not measured, or not since its surface was renewed.
    measurement: Measurement | None
    #: Whether it is within its limit; None without a value or a limit.
    holds: bool | None

    def describe_values(self) -> Text:
        """Of many points, the least and the greatest."""
        return join(sorted({min(self.values), max(self.values)}) if self.values else "—", " … ")

    def describe_origin(self) -> Text:
        if self.measurement is None:
            return _("not measured")
        day, source = self.measurement.day, self.measurement.source
        if self.measurement.imported:
            return _("{day}, from the journal {file}, unsigned", day=day, file=source)
        return _("{day}, protocol No. {number}", day=day, number=source)


def gauged(depot: Depot, part: Component) -> list[Gauged]:
    """The sizes of its kind's overview. Without one: its last protocol's figures, and a journal's since."""
    steps, present = service.sizes(part.kind), measurements.present_sizes(part)
    found: dict[str, Gauged] = {}
    titles = {
        step: join([size.name, SIDES.get(steps[step].side)], ", ")
        for size in catalog.overview(part.kind).sizes
        for step in size.steps
    }
    if not titles:
        found = {each.key: each for each in _as_signed(part)}
        titles = {
            key: steps[key].title for key in steps if key in present and present[key].measurement.imported
        }
    limits = service.Limits(depot).of(part) if titles else {}
    for key, title in titles.items():
        (values, measurement), limit = present.get(key, ((), None)), limits.get(key)
        holds = all(map(limit.bounds.holds, values)) if limit and values else None
        found[key] = Gauged(key, title, steps[key].unit, values, limit, measurement, holds)
    return list(found.values())


def _as_signed(part: Component) -> Iterator[Gauged]:
    last = next((each for each in reversed(measurements.of_component(part)) if not each.imported), None)
    for each in last.entry.event.record.outcomes if last and isinstance(last.entry.event, Signed) else ():
        if each.values:
            limit, places = each.limit if each.bounds.edges else None, each.places
            values = tuple(it if places is None else each.bounds.rounded(it, places) for it in each.values)
            holds = {"pass": True, "fail": False}.get(each.status) if limit else None
            yield Gauged(each.key, each.title, each.unit, values, limit, last, holds)
