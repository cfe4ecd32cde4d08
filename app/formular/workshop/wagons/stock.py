"""The wheelsets that are under no wagon: how many of each sort there are, and which a wagon can take."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

import msgspec

from formular import __version__
from formular.errors import Refusal
from formular.standards import catalog
from formular.standards.wagon import choosing
from formular.standards.wagon.choosing import Offer
from formular.store import stock
from formular.store.components import State
from formular.text import Text, _
from formular.workshop.catching_up import catch_up
from formular.workshop.inspections.inspection import rejudged
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress, unwatched
from formular.workshop.wagons import standing, wheelsets
from formular.workshop.wagons.wagon import Wagon
from formular.workshop.wagons.wheelsets import Known

Shelf = Literal["fit", "awaiting_repair", "scrapped"]
SHELVES: dict[Shelf, Text] = {
    "fit": _("stock|Fit"),
    "awaiting_repair": _("stock|Awaiting repair"),
    "scrapped": _("stock|Scrapped"),
}
_SHELF: dict[State, Shelf] = {
    "fit": "fit",
    "awaiting": "awaiting_repair",
    "in-repair": "awaiting_repair",
    "scrapped": "scrapped",
}
#: The setting with the version of the program that wrote the summaries.
_SUMMARISED_BY = "stock-summarised-by"
#: So many summaries are written at once, so that other work does not wait for the lock.
_BATCH = 50
_DECODER = msgspec.json.Decoder(Known)


class Item(NamedTuple):
    shelf: Shelf
    known: Known
    #: As the register and Today have it.
    sort: "Sort"


class Sort(NamedTuple):
    owner: str
    axle_type: str
    #: Where the band of its thinner rim begins; None if it was never measured.
    rim_from: int | None

    @property
    def rims(self) -> Text:
        if self.rim_from is None:
            return _("not measured")
        return catalog.overview(wheelsets.KIND).describe_band(self.rim_from)


class Tally(NamedTuple):
    sort: Sort
    counts: Counter[Shelf]


def is_ready(depot: Depot) -> bool:
    """Whether `items` will answer at once. If not, call it as a task."""
    current = depot.setting(_SUMMARISED_BY, str, __version__) == __version__
    return current and stock.count_unsummarised(depot.db, wheelsets.KIND) <= _BATCH


def items(depot: Depot, progress: Progress = unwatched) -> list[Item]:
    """Reads the ledger only for the wheelsets that have changed since it was last asked."""
    catch_up(depot)
    if depot.setting(_SUMMARISED_BY, str, "") != __version__:
        with suppress(Refusal), depot.transaction():
            stock.forget(depot.db)
            depot.set_setting(_SUMMARISED_BY, __version__)
    found, stale = [], []
    overview, sorts = catalog.overview(wheelsets.KIND), {}
    for code, state, owner, axle_type, rim, summary in stock.summaries(depot.db, wheelsets.KIND):
        known, sorts[code] = _decoded(summary), Sort(owner, axle_type, overview.band_of(rim))
        # A term or a new limit changes a part's state without any entry.
        if known and bool(known.repaired_on) == (state == "fit"):
            found.append(Item(_SHELF[state], known, sorts[code]))
        else:
            stale.append(code)
    for start in range(0, len(stale), _BATCH):
        progress(start, len(stale))
        with depot.transaction():
            for part in (history.load(depot, code) for code in stale[start : start + _BATCH]):
                found.append(Item(_SHELF[part.state], wheelsets.known(part), sorts[part.code]))
                stock.put(depot.db, part.code, msgspec.json.encode(found[-1].known))
    return found


def tally(listed: Iterable[Item]) -> list[Tally]:
    """By owner and axle type, the thickest rims first."""
    counts: dict[Sort, Counter[Shelf]] = {}
    for item in listed:
        counts.setdefault(item.sort, Counter())[item.shelf] += 1
    order = sorted(counts, key=lambda each: (each.owner.casefold(), each.axle_type, -(each.rim_from or -1)))
    return [Tally(sort, counts[sort]) for sort in order]


def offer(depot: Depot, host: Wagon, listed: Sequence[Item]) -> Offer:
    """The set to release a wagon with. Each wheelset offered is read again from its own records."""
    norms = host.norms
    placed = [
        each if standing.of_axle(host, number)[0].status == "pass" else None
        for number, each in enumerate(host.placed, 1)
    ]
    usable = {
        known.wheelset.code: known
        for shelf, known, _sort in listed
        if shelf != "scrapped" and standing.may_roll_in(norms, known, norms.day)
    }
    while True:
        found = choosing.choose(norms, placed, [each.wheelset for each in usable.values()])
        parts = [rejudged(depot, each.code) for each in found.placed if each and each.code in usable]
        outdated = [part for part in parts if part.mounting or wheelsets.known(part) != usable[part.code]]
        if not outdated:
            return found
        for part in outdated:
            usable[part.code] = wheelsets.known(part)
            if part.mounting or not standing.may_roll_in(norms, usable[part.code], norms.day):
                del usable[part.code]


def _decoded(summary: bytes | None) -> Known | None:
    try:
        return _DECODER.decode(summary or b"")
    except msgspec.DecodeError:
        return None
