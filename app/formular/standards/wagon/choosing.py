"""Chooses wheelsets from a stock: the set that section 22 allows and that spends the least.

A bogie's wheels lie in a window as wide as its allowed difference, and the two windows begin no further
apart than the wagon's difference exceeds that. Only windows that begin at some wheel, or that far above one,
need be tried, and of each only its few cheapest wheelsets. So the search is exact, and nearly linear.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import combinations, groupby
from typing import NamedTuple

from formular.rules.quantities import trimmed
from formular.standards.wagon.norms import Norms, Placed, Wheelset
from formular.standards.wagon.wording import objections
from formular.text import Text, _, join, unit_name

_ANY = (Decimal(0), Decimal("Infinity"))
#: The least and greatest sum of its two diameters that a position allows a wheelset (22.1.4.3).
_Slot = tuple[Decimal, Decimal]


class Need(NamedTuple):
    """Any wheelsets of these diameters, otherwise fit, would complete the set."""

    amount: int
    #: None while nothing is under the wagon.
    diameters: tuple[Decimal, Decimal] | None


class Offer(NamedTuple):
    """The whole set or, where the stock has none, as much of one as it gives and what else is needed."""

    placed: Placed
    whole: bool = False
    needs: Sequence[Need] = ()


class _Window(NamedTuple):
    #: What it costs at the least: the other bogie may want the same wheelsets.
    cost: int
    #: It may begin anywhere that was tried between these.
    starts: Sequence[Decimal]
    #: For each free position, the ranks of the cheapest wheelsets that it could take.
    ranks: tuple[tuple[int, ...], ...]


class _Set(NamedTuple):
    cost: int
    placed: Placed


def thrift(wheelset: Wheelset) -> tuple[Decimal, date]:
    """What is spent first: the thinnest rim, then the nearest medium repair."""
    return min(wheelset.sizes.get("rim_thickness", _ANY[1:])), wheelset.medium_repair_due or date.max


def choose(norms: Norms, placed: Placed, stock: Sequence[Wheelset], fixed: bool = False) -> Offer:
    """Keeps as many of those in place as a whole set allows or, if they are `fixed`, all of them.

    Without a limit for the differences nothing is chosen.
    """
    fitting = [at for at, each in enumerate(placed) if each and norms.fits(each)]
    limits = [norms.limit(key).bounds.max for key in ("bogie_difference", "wagon_difference")]
    if limits[0] is None or limits[1] is None or (fixed and len(fitting) < sum(map(bool, placed))):
        return Offer(placed)
    usable = sorted(filter(norms.fits, stock), key=thrift)
    families = [""] if norms.mixes_bearings else ["cylindrical", "cassette"]
    searches = [
        _Search(norms, min(limits[0], limits[1]), limits[1], usable, placed, each) for each in families
    ]
    kept: list[Placed] = []
    for count in range(len(fitting), len(fitting) - 1 if fixed else -1, -1):
        sound = list(_sound_parts(norms, placed, fitting, count))
        if found := _cheapest(searches, sound, [()]):
            return Offer(found.placed, whole=True)
        kept = kept or sound
    if not kept:
        return Offer(placed)
    for short in range(1, norms.axles + 1):
        for part in kept:
            gaps = list(combinations([at for at, each in enumerate(part) if not each], short))
            if found := _cheapest(searches, [part], gaps):
                return Offer(found.placed, needs=searches[0].needs(found.placed))
    raise AssertionError("with every free position left open there is always a set")


def describe_needs(norms: Norms, offer: Offer) -> Text:
    """Why an offer is not whole, as in “2 of 905–925 mm, rim from 35 mm”."""
    if unsettled := objections(norms.unsettled):
        return _("Nothing can be chosen yet. {reasons}.", reasons=join(unsettled))
    wanted = (
        _("{count} of {low}–{high} mm", count=need.amount, low=need.diameters[0], high=need.diameters[1])
        if need.diameters
        else _(
            "{count}, their diameters within {size} mm",
            count=need.amount,
            size=trimmed(norms.limit("bogie_difference").bounds.edges[-1]),
        )
        for need in offer.needs
    )
    rim = norms.limit("rim_thickness")
    thick = rim.bounds.low and _(
        "rim from {size}", size=join([rim.bounds.low, unit_name(rim.unit)], "\u00a0")
    )
    return _(
        "No set can be made from the stock. Wheelsets needed: {needs}.",
        needs=join([join(wanted), thick], ", "),
    )


def _sound_parts(norms: Norms, placed: Placed, fitting: Sequence[int], count: int) -> Iterator[Placed]:
    """Each way to keep so many of those in place that do not clash."""
    for keep in combinations(fitting, count):
        part = [each if at in keep else None for at, each in enumerate(placed)]
        if all(each.status != "fail" for each in norms.of_set(part)):
            yield part


def _cheapest(
    searches: Sequence["_Search"], parts: Sequence[Placed], gaps: Sequence[Collection[int]]
) -> _Set | None:
    found = (search.fill(part, gap) for search in searches for part in parts for gap in gaps)
    return min(filter(None, found), key=lambda each: each.cost, default=None)


class _Search:
    """Among the wheelsets of one family of bearings. A wheelset's cost is its rank in the stock."""

    def __init__(
        self,
        norms: Norms,
        width: Decimal,
        span: Decimal,
        stock: Sequence[Wheelset],
        placed: Placed,
        family: str,
    ) -> None:
        self._norms, self._width, self._span, self._stock, self._family = norms, width, span, stock, family
        self._ranks = [rank for rank, each in enumerate(stock) if self._takes(each)]
        wheelsets = [*(stock[rank] for rank in self._ranks), *filter(None, placed)]
        least = {min(each.diameters) for each in wheelsets if each.diameters}
        self._starts = sorted(least | {each + span - width for each in least})
        self._shortlists: dict[_Slot, list[tuple[int, ...]]] = {}
        self._windows: dict[tuple[object, ...], list[_Window]] = {}

    def fill(self, placed: Placed, gaps: Collection[int]) -> _Set | None:
        """The cheapest way to fill every free position but the gaps."""
        if not all(self._takes(each) for each in placed if each):
            return None
        free = [[at for at in bogie if not placed[at] and at not in gaps] for bogie in self._norms.bogies]
        firsts, seconds = (
            self._windows_of([placed[at] for at in bogie], tuple(self._slot(placed, at) for at in positions))
            for bogie, positions in zip(self._norms.bogies, free, strict=True)
        )
        best: list[int] | None = None
        for first in firsts:
            for second in seconds:
                if best is not None and first.cost + second.cost >= sum(best):
                    break
                if self._are_near(first.starts, second.starts):
                    ranks = _assign(first.ranks + second.ranks)
                    best = ranks if ranks is not None and (best is None or sum(ranks) < sum(best)) else best
        if best is None:
            return None
        chosen = {at: self._stock[rank] for at, rank in zip(free[0] + free[1], best, strict=True)}
        for inner, outer in self._norms.inward_pairs:
            if inner in chosen and outer in chosen:
                pair = sorted((chosen[inner], chosen[outer]), key=lambda each: sum(each.diameters))
                chosen[inner], chosen[outer] = pair
        return _Set(sum(best), [chosen.get(at, each) for at, each in enumerate(placed)])

    def needs(self, placed: Placed) -> list[Need]:
        """One empty position gets all that the others allow; several get windows that suit each other too."""
        empty = [at for at, each in enumerate(placed) if not each]
        if len(empty) == len(placed):
            return [Need(len(placed), None)]
        alone = len(empty) == 1
        wagon = _around(placed, self._span, _ANY, alone)
        ranges: list[tuple[Decimal, Decimal]] = []
        for bogie in self._norms.bogies:
            own = [placed[at] for at in bogie]
            low, high = _around(own if any(own) else placed, self._width, wagon, alone)
            slots = (self._slot(placed, at) for at in empty if at in bogie)
            ranges += [(max(low, least / 2), min(high, most / 2)) for least, most in slots]
        return [Need(count, (trimmed(low), trimmed(high))) for (low, high), count in Counter(ranges).items()]

    def _takes(self, wheelset: Wheelset) -> bool:
        return not self._family or wheelset.bearing_family in ("", self._family)

    def _slot(self, placed: Placed, at: int) -> _Slot:
        for inner, outer in self._norms.inward_pairs:
            if at == inner and (partner := placed[outer]):
                return _ANY[0], sum(partner.diameters, Decimal(0))
            if at == outer and (partner := placed[inner]):
                return sum(partner.diameters, Decimal(0)), _ANY[1]
        return _ANY

    def _are_near(self, firsts: Sequence[Decimal], seconds: Sequence[Decimal]) -> bool:
        reach = self._span - self._width
        if firsts[0] - reach > seconds[-1] or seconds[0] - reach > firsts[-1]:
            return False
        return any(
            bisect_left(seconds, start - reach) < bisect_right(seconds, start + reach) for start in firsts
        )

    def _windows_of(self, bogie: Placed, slots: tuple[_Slot, ...]) -> list[_Window]:
        """Those that hold what is in the bogie and enough to fill it, the cheapest first."""
        wheels = [diameter for each in bogie if each for diameter in each.diameters]
        reach = self._holding(self._starts, wheels) if wheels else range(len(self._starts))
        if (reach, slots) not in self._windows:
            lists, alike = [self._shortlist(slot) for slot in slots], Counter(slots)
            counts = [(slots.index(slot), count) for slot, count in alike.items()]
            windows = [
                _Window(
                    sum(sum(ranks[at][:count]) for at, count in counts),
                    [self._starts[at] for at in run],
                    ranks,
                )
                for ranks, run in groupby(reach, lambda start: tuple([each[start] for each in lists]))
                if all(len(ranks[at]) >= count for at, count in counts)
            ]
            anywhere = [_Window(0, self._starts or [Decimal(0)], ())]
            self._windows[reach, slots] = (
                sorted(windows, key=lambda each: each.cost) if wheels or slots else anywhere
            )
        return self._windows[reach, slots]

    def _shortlist(self, slot: _Slot) -> list[tuple[int, ...]]:
        """For each window, its cheapest wheelsets for the slot: as many as the wagon has axles."""
        if slot not in self._shortlists:
            found: dict[Decimal, tuple[int, ...]] = dict.fromkeys(self._starts, ())
            hungry = list(self._starts)
            for rank in self._ranks:
                wheels = self._stock[rank].diameters
                if slot[0] <= sum(wheels) <= slot[1]:
                    for at in reversed(self._holding(hungry, wheels)):
                        found[hungry[at]] += (rank,)
                        if len(found[hungry[at]]) == self._norms.axles:
                            del hungry[at]
            self._shortlists[slot] = list(found.values())
        return self._shortlists[slot]

    def _holding(self, starts: Sequence[Decimal], wheels: Sequence[Decimal]) -> range:
        """Which of these windows hold all the wheels."""
        return range(bisect_left(starts, max(wheels) - self._width), bisect_right(starts, min(wheels)))


def _assign(ranks: Sequence[Sequence[int]]) -> list[int] | None:
    """A different wheelset for each position at the least cost: take the cheapest that can be seated."""
    seated: dict[int, int] = {}

    def seat(rank: int, tried: set[int]) -> bool:
        for at, allowed in enumerate(ranks):
            if at not in tried and rank in allowed:
                tried.add(at)
                if at not in seated or seat(seated[at], tried):
                    seated[at] = rank
                    return True
        return False

    for rank in sorted(set().union(*ranks)):
        if len(seated) < len(ranks):
            seat(rank, set())
    return [seated[at] for at in range(len(ranks))] if len(seated) == len(ranks) else None


def _around(placed: Placed, width: Decimal, within: _Slot, alone: bool) -> tuple[Decimal, Decimal]:
    """The diameters that one more wheelset may have beside these or, for several, a window about them."""
    wheels = [diameter for each in placed if each for diameter in each.diameters]
    low, high = max(max(wheels) - width, within[0]), min(min(wheels) + width, within[1])
    if alone:
        return low, high
    start = max(min(max((min(wheels) + max(wheels) - width) // 2, low), high - width), within[0])
    return start, start + width
