"""Takes the noise off a trace without rounding its corners: the fewest straight pieces that explain it."""

from dataclasses import dataclass
from itertools import pairwise
from math import copysign

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from formular.standards.wheelset.press_fit.recorder_file import Floats

#: A new piece must explain as much as one point lying this many deviations of the noise away.
SIGNIFICANCE = 5
#: Points in a piece; it keeps the work linear in the length of the record.
LONGEST = 120


@dataclass(frozen=True)
class _Piece:
    x: Floats
    y: Floats
    slope: float
    offset: float

    def at(self, stroke: float) -> float:
        return self.offset + self.slope * stroke

    def misfit(self, x: Floats, y: Floats) -> float:
        return float(((y - self.offset - self.slope * x) ** 2).sum())


def polyline(x: Floats, y: Floats, noise: float, flat_slope: float) -> tuple[Floats, Floats]:
    """The corners of the broken line."""
    cuts = _cuts(x, y, (SIGNIFICANCE * noise) ** 2)
    pieces = [_fit(x[start:stop], y[start:stop], noise, flat_slope) for start, stop in pairwise(cuts)]
    corners = [(float(x[0]), pieces[0].at(x[0]))]
    for left, right in pairwise(pieces):
        meeting = _meeting(left, right, noise)
        if meeting is not None and meeting > corners[-1][0]:
            corners.append((meeting, left.at(meeting)))
        else:
            corners += [(left.x[-1], left.at(left.x[-1]))] * bool(left.x[-1] > corners[-1][0])
            corners.append((right.x[0], right.at(right.x[0])))
    corners += [(x[-1], pieces[-1].at(x[-1]))] * bool(x[-1] > corners[-1][0])
    strokes, forces = np.array(corners).T
    return strokes, forces


def _cuts(x: Floats, y: Floats, penalty: float) -> list[int]:
    """Optimal partitioning: least squares plus a penalty for each piece, by dynamic programming."""
    u, v = (
        sliding_window_view(np.pad(each, (LONGEST - 1, 0), mode="edge"), LONGEST)[:, ::-1] - each[:, None]
        for each in (x, y)
    )
    # Row i, column k: the piece of k + 1 points that ends at point i.
    count = np.arange(1, LONGEST + 1)
    su, sv = u.cumsum(axis=1), v.cumsum(axis=1)
    uu = (u * u).cumsum(axis=1) - su * su / count
    uv = (u * v).cumsum(axis=1) - su * sv / count
    costs = (v * v).cumsum(axis=1) - sv * sv / count - uv * uv / np.maximum(uu, 1e-12)
    best, starts = np.zeros(x.size + 1), [0] * (x.size + 1)
    for last in range(x.size):
        longest = min(LONGEST, last + 1)
        totals = costs[last, :longest] + best[last + 1 - longest : last + 1][::-1]
        back = int(totals.argmin())
        best[last + 1], starts[last + 1] = totals[back] + penalty, last - back
    cuts = [x.size]
    while cuts[-1]:
        cuts.append(starts[cuts[-1]])
    return cuts[::-1]


def _fit(x: Floats, y: Floats, noise: float, flat_slope: float) -> _Piece:
    middle, level = float(x.mean()), float(y.mean())
    spread = float((x - middle) @ (x - middle))
    slope = float((x - middle) @ (y - level)) / spread if spread else 0.0
    # Noise must not tilt a flat out of sight: a piece that may be level loses the slope that is in doubt.
    if x[-1] - x[0] >= 2 and (certain := abs(slope) - 3 * noise / spread**0.5) < flat_slope:
        slope = copysign(max(0, certain), slope)
    return _Piece(x, y, slope, level - slope * middle)


def _meeting(left: _Piece, right: _Piece, noise: float) -> float | None:
    """Where two pieces cross, if a corner there explains the points as well as a step between them does."""
    if min(left.x.size, right.x.size) < 2 or left.slope == right.slope:
        return None
    stroke = (right.offset - left.offset) / (left.slope - right.slope)
    if not left.x[0] < stroke < right.x[-1]:
        return None
    loss = 0.0
    for own, other, moved in ((left, right, left.x > stroke), (right, left, right.x < stroke)):
        loss += other.misfit(own.x[moved], own.y[moved]) - own.misfit(own.x[moved], own.y[moved])
    return stroke if loss <= (SIGNIFICANCE * noise) ** 2 else None
