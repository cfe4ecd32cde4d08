"""What the lists show of a part beside its number and state: its sizes, type, owner, term and next work."""

from datetime import date
from decimal import Decimal
from functools import lru_cache

from formular.rules.overview import LISTED
from formular.rules.quantities import mean, to_decimal
from formular.standards import catalog
from formular.store.components import Glance
from formular.store.waiting import Wait
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.measurements import present_sizes


def glance(part: Component) -> Glance:
    overview, passport = catalog.overview(part.kind), part.attributes
    sizes: list[float | None] = [None] * LISTED
    imported = 0
    present = present_sizes(part) if overview.sizes and len(part.entries) > 1 else {}
    for at, size in enumerate(overview.listed if present else ()):
        if all(step in present for step in size.steps):  # One side does not speak for the other.
            sides = [present[step] for step in size.steps]
            sizes[at] = float(min(_one(each.values) for each in sides))
            imported |= any(each.measurement.imported for each in sides) << at
    terms = (each.day for each in part.terms if each.key == overview.term and part.state != "scrapped")
    return Glance(
        _type(part.kind, str(passport.get(overview.type, ""))),
        str(passport.get("owner", "")),
        str(next(terms, "")) or None,
        sizes[0],
        sizes[1],
        sizes[2],
        imported,
    )


def waits(part: Component) -> set[Wait]:
    """The operations that can be done to it now."""
    repair = part.repair if part.state == "in-repair" else None
    if repair is None:
        return set()
    since = max(entry.at.date() for entry in repair.entries)
    return {Wait(each.head.key, str(since), str(part.day)) for each in repair.ready}


def _one(points: tuple[Decimal, ...]) -> Decimal:
    """A size that was measured at several points has their mean."""
    return points[0] if len(points) == 1 else round(to_decimal(mean(points)), 2)


@lru_cache(maxsize=1024)
def _type(kind: str, written: str) -> str:
    """As the kind's rules spell it, so that one type is one choice of the filter."""
    key, rules = catalog.overview(kind).type, catalog.rules(kind).repair
    return str(rules.read({key: written}, date.min).get(key, written)) if rules and written else written
