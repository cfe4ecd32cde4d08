"""The axes of a plot: where they start and end, and where their ticks stand."""

import math
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    #: Each is a value and whether it is labelled.
    ticks: tuple[tuple[float, bool], ...]
    log: bool = False

    def share(self, value: float) -> float:
        """0 at the start, 1 at the end."""
        if self.log:
            return math.log(max(value, self.low / 10) / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def between(self, low: float, high: float) -> "Axis":
        return Axis(low, high, tuple(tick for tick in self.ticks if low <= tick[0] <= high))


def round_step(least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is no less than `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


def linear(values: Sequence[float], step: float = 0) -> Axis:
    low, high = min(values, default=0), max(values, default=1)
    if not step:
        if 0 < low < high / 3:
            low = 0
        margin = (high - low) * 0.02 if high - low > abs(high) * 1e-6 + 1e-30 else abs(high) * 0.1 + 1e-3
        low, high = low - margin if low else 0, high + margin
        step = round_step((high - low) / 9)
    first = math.floor(low / step + 1e-9)
    last = max(first + 1, math.ceil(high / step - 1e-9))
    return Axis(first * step, last * step, tuple((at * step, True) for at in range(first, last + 1)))


def logarithmic(values: Sequence[float]) -> Axis:
    positive = [value for value in values if value > 0] or [1]
    low, high = min(positive) / 1.03, max(positive) * 1.03
    if high / low < 5:
        even = linear([low, high], round_step((high - low) / 7))
        if even.low > 0:
            return Axis(even.low, even.high, even.ticks, log=True)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    labelled = (1, 2, 5) if high / low < 300 else (1,)
    ticks = [(digit * 10.0**power, digit in labelled) for power in powers for digit in range(1, 10)]
    low = max((value for value, named in ticks if named and value <= low), default=ticks[0][0])
    high = min((value for value, named in ticks if named and value >= high), default=ticks[-1][0])
    return Axis(low, high, tuple(tick for tick in ticks if low <= tick[0] <= high), log=True)
