"""A standard's sampling plans, and draws that can be made again from their seed."""

from collections.abc import Sequence
from hashlib import sha256
from typing import Literal

from formular.errors import InputError
from formular.rules.fields import Definition
from formular.text import Text, _

Method = Literal["random", "systematic"]
METHODS: dict[Method, Text] = {
    "random": _("by random numbers"),
    "systematic": _("at equal steps from a random start"),
}


class Size(Definition, frozen=True, kw_only=True):
    """One way to size a sample. The first row that the lot is large enough for is used."""

    lot_from: int = 1
    count: int = 1
    #: `count` parts for each so many of the lot, rounded up; 0 is `count` whatever the lot.
    per: int = 0
    #: The standard says "at least", so the user may enter more.
    or_more: bool = False
    method: Method = "random"

    def of(self, lot: int) -> int:
        return -(-lot * self.count // self.per) if self.per else self.count


class Failure(Definition, frozen=True, kw_only=True):
    """What follows when a sampled part fails."""

    clause: str
    #: The repeat sample is so many times the first; None leaves its size to the user.
    times: int | None = None
    #: The repeat must come from the same lot.
    same_lot: bool = False
    #: Checks whose failure allows no repeat.
    final: tuple[str, ...] = ()
    #: What a failed repeat means, in words.
    then: Text
    suspends: bool = True
    #: Checks whose failure in the repeat condemns every part of the lot.
    condemns: tuple[str, ...] = ()


class Plan(Definition, frozen=True, kw_only=True, rename={"sizes": "size"}):
    """It is stored with each lot: a field may be added with a default, never removed."""

    key: str
    kind: str
    title: Text
    clause: str
    checklist: str
    sizes: tuple[Size, ...]
    failure: Failure
    #: False for a sample that is taken from every lot.
    periodic: bool = True
    #: The longest interval; None where the standard leaves it to the depot.
    every_months: int | None = None
    #: The lot is of parts that have passed acceptance.
    accepted: bool = False
    #: A passport field that is the same throughout the lot.
    same: str = ""
    #: One record, on any part of the sample, holds the results of all.
    together: bool = False
    #: A measured check without which a record is not of this test.
    shown_by: str = ""
    #: The answers, by step, without which a record is not of this test.
    answers: dict[str, tuple[str, ...]] = {}
    #: The checks that decide, where the checklist holds others too.
    judges: tuple[str, ...] = ()
    #: The test falls due only where acceptance measures this check.
    needed_with: str = ""

    @property
    def least_lot(self) -> int:
        return min(max(size.lot_from, size.of(size.lot_from)) for size in self.sizes)

    @property
    def least_records(self) -> int:
        """On how many parts the test is recorded, at the least."""
        return 1 if self.together else min(size.of(size.lot_from) for size in self.sizes)

    def size_for(self, lot: int) -> Size:
        if lot < self.least_lot:
            reason = _(
                "clause {clause} needs a lot of at least {least}, and this one has {count}",
                clause=self.clause,
                least=self.least_lot,
                count=lot,
            )
            raise InputError("members", reason)
        return next(size for size in self.sizes if lot >= size.lot_from)

    def sample_size(self, lot: int, entered: int | None = None) -> int:
        size = self.size_for(lot)
        least = size.of(lot)
        return least if entered is None else checked_size(entered, least, lot if size.or_more else least)


def checked_size(entered: int | None, least: int, most: int) -> int:
    if entered is None or not least <= entered <= most:
        raise InputError("size", _("enter from {least} to {most}", least=least, most=most))
    return entered


def draw(members: Sequence[str], size: int, method: Method, seed: int) -> tuple[str, ...]:
    """The sample, in the lot's order. It rests on SHA-256, so no release of Python can change it."""
    count = len(members)
    if method == "systematic":
        start = _random(seed, 0) % count
        places = [(start + step * count) // size for step in range(size)]
    else:
        places = sorted(sorted(range(count), key=lambda place: _random(seed, place))[:size])
    return tuple(members[place] for place in places)


def _random(seed: int, place: int) -> int:
    return int.from_bytes(sha256(f"{seed}:{place}".encode()).digest())
