"""The shop at a glance, counted from the register: no part's history is read."""

from collections import Counter
from datetime import date
from typing import NamedTuple

from formular.standards import catalog
from formular.store import components, waiting
from formular.text import Text
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.repairs import routed


class Queue(NamedTuple):
    name: Text
    checklists: tuple[str, ...]
    parts: int
    #: The day from which the first of them has waited.
    since: date


class Band(NamedTuple):
    #: None holds those that were never measured.
    start: int | None
    fit: int
    others: int


def operations() -> dict[Text, tuple[str, ...]]:
    """In the order of work. Checklists of one name are one place, listed where the last stands."""
    found: dict[Text, tuple[str, ...]] = {}
    for head, route in (each for kind in catalog.kinds() for each in routed(kind)):
        if head.purpose != "service":
            found[route.name] = (*found.pop(route.name, ()), head.key)
    return found


def queues(depot: Depot) -> list[Queue]:
    """Those that are not empty. A part that is ready for two operations stands in both."""
    counted, found = waiting.queues(depot.db), []
    for name, keys in operations().items() if counted else ():
        if own := [counted[key] for key in keys if key in counted]:
            found.append(
                Queue(name, keys, sum(count for count, _day in own), min(day for _count, day in own))
            )
    return found


def stock(depot: Depot, kind: str) -> list[Band]:
    """The parts that are neither mounted nor scrapped, by bands of their first size, the greatest first."""
    overview, counts = catalog.overview(kind), Counter[tuple[int | None, bool]]()
    for size, state, count in components.stock(depot.db, kind):
        counts[overview.band_of(size), state == "fit"] += count
    starts = sorted({start for start, _fit in counts}, key=lambda each: (each is None, -(each or 0)))
    return [Band(start, counts[start, True], counts[start, False]) for start in starts]
