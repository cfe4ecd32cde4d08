"""A limit: one object gives the verdict, the text on screen and the norm on paper."""

from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Literal

from msgspec import Struct

from formular.rules.quantities import places
from formular.text import BLANK, Text, _, join

#: The bounds without which a limit would let a bad part through.
Governs = Literal["", "min", "max", "both"]
_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)


class Bounds(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """`min` and `max` are inclusive; `above` and `below` are strict."""

    min: Decimal | None = None
    max: Decimal | None = None
    above: Decimal | None = None
    below: Decimal | None = None

    def __post_init__(self) -> None:
        if not (self.min is None or self.above is None) or not (self.max is None or self.below is None):
            raise ValueError("a bound is either inclusive or strict")
        if self.low is not None and self.high is not None and not self.holds((self.low + self.high) / 2):
            raise ValueError("no value lies within these bounds")

    @property
    def low(self) -> Decimal | None:
        return self.above if self.min is None else self.min

    @property
    def high(self) -> Decimal | None:
        return self.below if self.max is None else self.max

    @property
    def edges(self) -> tuple[Decimal, ...]:
        return tuple(edge for edge in (self.low, self.high) if edge is not None)

    def holds(self, value: Decimal) -> bool:
        return (
            (self.min is None or value >= self.min)
            and (self.max is None or value <= self.max)
            and (self.above is None or value > self.above)
            and (self.below is None or value < self.below)
        )

    def margin(self, value: Decimal) -> Decimal:
        """The distance to the nearest bound; negative outside."""
        gaps = [value - self.low] if self.low is not None else []
        gaps += [self.high - value] if self.high is not None else []
        return min(gaps, default=Decimal(0))

    def narrowed(self, other: "Bounds") -> "Bounds":
        """What both allow. Raises ValueError when that is nothing."""
        lows = [each for each in (self, other) if each.low is not None]
        highs = [each for each in (self, other) if each.high is not None]
        low = max(lows, key=lambda each: (each.low, each.above is not None), default=self)
        high = min(highs, key=lambda each: (each.high, each.below is None), default=self)
        return Bounds(min=low.min, above=low.above, max=high.max, below=high.below)

    def over(self, other: "Bounds") -> "Bounds":
        """With the other's bound wherever this states none. Raises ValueError when that leaves nothing."""
        low, high = other if self.low is None else self, other if self.high is None else self
        return Bounds(min=low.min, above=low.above, max=high.max, below=high.below)

    def lacks(self, governs: Governs) -> Literal["", "min", "max"]:
        """The governing bound that is not stated."""
        if governs in ("min", "both") and self.low is None:
            return "min"
        return "max" if governs in ("max", "both") and self.high is None else ""

    def describe(self) -> Text:
        if self.min is not None and self.max is not None:
            return join([self.min] if self.min == self.max else [self.min, self.max], " … ")
        signs = (("≥", self.min), (">", self.above), ("≤", self.max), ("<", self.below))
        return join(join(pair, "\u00a0") for pair in signs if pair[1] is not None)

    def rounded(self, value: Decimal, digits: int) -> Decimal:
        """Round for display, with more digits wherever fewer would put the value on or across a bound."""
        for count in range(digits, places(value)):
            short = value.quantize(Decimal(1).scaleb(-count), context=_WIDE)
            if all(short.compare(edge) == value.compare(edge) for edge in self.edges):
                return short
        return value


UNBOUNDED = Bounds()


class Source(Struct, frozen=True, omit_defaults=True):
    """Where a requirement is written."""

    document: Text
    clause: str = ""

    def describe(self) -> Text:
        return join([self.document, cite(self.clause)], ", ")


def cite(clause: str) -> Text:
    """A clause is written in figures, but for the word `table`."""
    return Text(clause, clause.replace("table", _("clause|table").ru))


class Limit(Struct, frozen=True, omit_defaults=True):
    bounds: Bounds
    source: Source
    origin: Literal["standard", "passport", "depot"] = "standard"
    #: A passing value outside this band is flagged as near its limit.
    warning: Bounds | None = None
    #: What a yes-or-no or a choice must be; numbers have bounds instead.
    expected: Text = BLANK

    def describe(self) -> Text:
        return self.expected or self.bounds.describe() or _("to be recorded")


class Figure(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A limit that a passport holds because the standard leaves it to another document."""

    source: str
    min: Decimal | None = None
    max: Decimal | None = None

    @property
    def bounds(self) -> Bounds:
        return Bounds(min=self.min, max=self.max)
