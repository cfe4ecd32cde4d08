"""When wear will reach a limit, or nothing where the readings do not show it.

docs/lots-and-trends.md has the method.
Here wear always raises y: a size that shrinks is given with its sign turned.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import fsum, sqrt
from statistics import fmean, median
from typing import NamedTuple

LEAST_READINGS = 4
#: How many spans of the readings an estimate may look ahead.
HORIZON = 10
#: As a share of the span. Readings on either side of a wider gap are two points, however many they are.
_WIDEST_GAP = 0.8
#: The slope must be this many times its own 95 % margin: three standard errors, or more with few readings.
_CLEAR = 1.5
#: In standard deviations: a jump that is no noise, and a reading too far from both its neighbours to be true.
_JUMP, _SPIKE = 4, 4.5
_Z = 1.96

Reading = tuple[float, float]


class Estimate(NamedTuple):
    readings: int
    #: The line at the first of them.
    start: Reading
    #: The x at which the line meets the limit, and its 95 % range.
    x: float
    earliest: float
    latest: float


class _Line:
    """By least squares."""

    def __init__(self, readings: Sequence[Reading]) -> None:
        self.x, self.y = (fmean(each) for each in zip(*readings, strict=True))
        self.sxx = fsum((x - self.x) ** 2 for x, _y in readings)
        self.slope = fsum((x - self.x) * (y - self.y) for x, y in readings) / self.sxx if self.sxx else 0
        self.residuals = [y - self.at(x) for x, y in readings]

    def at(self, x: float) -> float:
        return self.y + self.slope * (x - self.x)


def estimate(readings: Sequence[Reading], limit: float, scatter: float) -> Estimate | None:
    """From the readings of one life, in the order of x. `scatter` is the least that the gauge has."""
    readings = [readings[at] for at in _sound(readings, scatter)]
    count = len(readings)
    if len({int(x) for x, _y in readings}) < LEAST_READINGS:
        return None
    first, last = readings[0][0], readings[-1][0]
    if max(after[0] - before[0] for before, after in pairwise(readings)) > _WIDEST_GAP * (last - first):
        return None
    line = _Line(readings)
    spread = sqrt(fsum(each**2 for each in line.residuals) / (count - 2))
    margin = max(_Z * scatter, _student(count - 2) * spread)
    if line.slope <= _CLEAR * margin / sqrt(line.sxx):
        return None
    # Fieller's interval: where the line's band of confidence meets the limit.
    gap, steepness = limit - line.y, line.slope**2 - margin**2 / line.sxx
    middle = line.x + line.slope * gap / steepness
    half = margin * sqrt(gap**2 / line.sxx + steepness / count) / steepness
    reached = line.x + gap / line.slope
    if reached - last > HORIZON * (last - first):
        return None
    return Estimate(
        count, (first, line.at(first)), *(max(last, x) for x in (reached, middle - half, middle + half))
    )


def recoveries(readings: Sequence[Reading], scatter: float) -> list[int]:
    """The places before which wear was undone: a turning or a new part that nobody recorded."""
    sound = _sound(readings, scatter)
    most = _JUMP * sqrt(2) * _noise([readings[at] for at in sound], scatter)
    return [after for before, after in pairwise(sound) if readings[before][1] - readings[after][1] > most]


def last_step(readings: Sequence[Reading], scatter: float) -> int:
    """The place at which the readings last moved to another level, either way, and stayed; 0 if never."""
    sound = _sound(readings, scatter)
    noise, start = _noise([readings[at] for at in sound], scatter), 0
    while step := _step([readings[at] for at in sound[start:]], noise):
        start += step
    return sound[start] if start else 0


def _step(readings: Sequence[Reading], noise: float) -> int:
    """Fit one line with a step in it at each place, and take the clearest step if it is no noise."""
    count = len(readings)
    if count <= LEAST_READINGS or not (line := _Line(readings)).sxx:
        return 0
    best, clearest, residual, offset = 0, _JUMP * noise, 0.0, 0.0
    for at in range(count - 1, 1, -1):
        later = count - at
        residual, offset = residual + line.residuals[at], offset + readings[at][0] - line.x
        weight = later - later**2 / count - offset**2 / line.sxx
        if later > 1 and weight > 1e-9 and (size := abs(residual) / sqrt(weight)) > clearest:
            best, clearest = at, size
    return best


def _sound(readings: Sequence[Reading], scatter: float) -> list[int]:
    """The places of all but the lone readings that lie far outside two neighbours which agree."""
    most, ys = _SPIKE * _noise(readings, scatter), [y for _x, y in readings]

    def is_spike(before: float, y: float, after: float) -> bool:
        outside = max(y - max(before, after), min(before, after) - y)
        return outside > max(most, abs(before - after))

    return [at for at in range(len(ys)) if not (0 < at < len(ys) - 1 and is_spike(*ys[at - 1 : at + 2]))]


def _noise(readings: Sequence[Reading], scatter: float) -> float:
    """A standard deviation from neighbours' differences, which neither wear nor a few jumps inflate."""
    rises = [after[1] - before[1] for before, after in pairwise(readings)]
    if len(rises) < 2 * LEAST_READINGS:
        return scatter
    usual = median(rises)
    return max(scatter, 1.4826 * median(abs(rise - usual) for rise in rises) / sqrt(2))


def _student(freedom: int) -> float:
    """Student's t for 95 %, by the Cornish–Fisher series: within 1 % from two degrees of freedom."""
    return _Z + 2.372 / freedom + 2.823 / freedom**2 + 2.556 / freedom**3 + 1.59 / freedom**4
