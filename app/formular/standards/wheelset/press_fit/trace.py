"""The forward stroke of a record as one force at each stroke, and the noise that is left in it."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from formular.errors import InputError
from formular.standards.wheelset.press_fit.pulsation import pulsation
from formular.standards.wheelset.press_fit.recorder_file import MIN_ROWS, Floats, Record
from formular.text import _

CELL = 0.25
#: A record outside these, in mm and in kN, is not of a press fit.
STROKES = (10, 3000)
RISES = (20, 20_000)
#: Unloading falls faster than this, in kN/mm, and lets the plunger creep on by no more than that, in mm.
UNLOADING_SLOPE, UNLOADING_CREEP = 20, 5
LEAST_NOISE = 0.02
#: A plunger drawn back by more than this, in mm, starts another pressing.
SECOND_STROKE = 10


@dataclass(frozen=True)
class Trace:
    stroke: Floats
    force: Floats
    #: The standard deviation of one point's force.
    noise: float
    #: The usual distance between points.
    step: float
    #: The force in the record's first row.
    first_force: float
    #: The step of the recorder's last digit, where that makes stairs of the curve.
    digit: float
    #: Amplitudes of what swings too quickly to be in `force`: a steady tone, and anything at all.
    tone: float
    flutter: float

    def gaps(self, start: float, end: float) -> Floats:
        """The distances between the points that span these strokes."""
        first, last = np.searchsorted(self.stroke, (start, end))
        return np.diff(self.stroke[max(0, first - 1) : last + 1])


def forward_trace(record: Record) -> Trace:
    stroke, force = _without_leaps(record.stroke), record.force
    reach = np.maximum.accumulate(stroke)
    travel, rise = float(reach[-1] - reach[0]), float(force.max() - force[0])
    if not (STROKES[0] <= travel <= STROKES[1] and RISES[0] <= rise <= RISES[1]):
        raise InputError(
            "curve",
            _(
                "this is not a pressing: the force rises by {rise} kN over {travel} mm; check the "
                "file and its units",
                rise=rise,
                travel=travel,
            ),
        )
    _refuse_second_pressing(stroke, force)
    tone, amplitude = pulsation(force, travel / force.size) or (np.zeros(force.size), 0.0)
    digit, force = 0.0 if amplitude else _digit(force), force - tone
    x, y = _without_unloading(*_cells(stroke, reach, force))
    if x.size < MIN_ROWS:
        raise InputError("curve", _("the stroke takes too few different values"))
    noise, rounding = _noise(x, y), digit / 12**0.5
    # Stairs are no random noise, and its estimate may overshoot them.
    noise = max(rounding if noise < 2 * rounding else noise, LEAST_NOISE)
    flutter = max(amplitude, _scatter(reach, record.force, x, y))
    return Trace(x, y, noise, float(np.median(np.diff(x))), float(force[0]), digit, amplitude, flutter)


def times_at(record: Record, time: Floats, strokes: Floats) -> Floats:
    """When the plunger first reached each of the strokes."""
    rows = np.arange(time.size)
    ticks = np.flatnonzero(np.diff(time, prepend=-np.inf))
    reach = np.maximum.accumulate(_without_leaps(record.stroke))
    moves = np.flatnonzero(np.diff(reach, prepend=-np.inf))
    return np.asarray(np.interp(np.interp(strokes, reach[moves], rows[moves]), ticks, time[ticks]))


def running_median(values: Floats, half: int) -> Floats:
    padded = np.pad(values, half, mode="reflect")
    return np.asarray(np.median(sliding_window_view(padded, 2 * half + 1), axis=1))


def trend(stroke: Floats, force: Floats, at: Floats) -> Floats:
    """The local slope: the median within 25 mm of the slopes over 6 mm, which no single fault moves."""
    grid = np.arange(stroke[0], stroke[-1], 0.5)
    base = min(12, grid.size - 1)
    level = np.interp(grid, stroke, force)
    slopes = (level[base:] - level[:-base]) / (grid[base:] - grid[:-base])
    # The median still wobbles with a ripple, and a mean over 20 mm takes that off.
    steady = np.convolve(np.pad(running_median(slopes, 50), 20, mode="edge"), np.full(41, 1 / 41), "valid")
    return np.asarray(np.interp(at, (grid[base:] + grid[:-base]) / 2, steady))


def _without_leaps(stroke: Floats) -> Floats:
    """A lone value far ahead of the rows on both sides of it is the encoder's slip."""
    ahead = stroke[1:-2] - np.maximum.reduce([stroke[:-3], stroke[2:-1], stroke[3:]])
    leaps = np.flatnonzero(ahead > 1) + 1
    mended = stroke.copy()
    mended[leaps] = stroke[leaps - 1]
    return mended


def _refuse_second_pressing(stroke: Floats, force: Floats) -> None:
    """After a load the plunger is well back, and goes forward again under a load, however small."""
    stroke = running_median(stroke, 2)
    loaded = force > force[0] + RISES[0]
    behind = np.maximum.accumulate(stroke) - stroke
    back = np.flatnonzero(np.logical_or.accumulate(loaded) & (behind > SECOND_STROKE))
    after = slice(back[0] if back.size else stroke.size, None)
    again = stroke[after] - np.minimum.accumulate(stroke[after]) > SECOND_STROKE / 2
    if np.count_nonzero(again & loaded[after]) > 2:
        raise InputError("curve", _("the file holds more than one pressing; give each its own file"))


def _cells(stroke: Floats, reach: Floats, force: Floats) -> tuple[Floats, Floats]:
    """The median of each CELL of new ground, without the rows of a plunger that stands or is back."""
    cell = np.floor((reach - reach[0]) / CELL + 1e-6)
    first = np.flatnonzero(np.diff(cell, prepend=-1))
    counts = np.diff(first, append=cell.size)
    # The press may run slower in one place than in another, so a cell is compared with its neighbours.
    usual = running_median(counts.astype(np.float64), 10)
    counts = np.where(counts > 2 * usual, usual, counts).astype(np.intp)
    owner = np.repeat(np.arange(first.size), counts)
    rows = np.arange(owner.size) + np.repeat(first - (counts.cumsum() - counts), counts)
    # Of two rows a median would be the mean, and would blur a step; the second may also be a stale repeat.
    kept = (counts[owner] > 2) | (rows == first[owner])
    owner, rows = owner[kept], rows[kept]
    counts = np.bincount(owner)
    middle = counts.cumsum() - counts + (counts - 1) // 2
    apart = owner * (2 * np.ptp(force))
    return reach[rows[middle]], np.sort(force[rows] + apart)[middle] - apart[middle]


def _without_unloading(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    unloaded = y[-1] - y[0] < (y.max() - y[0]) / 2
    creep = UNLOADING_CREEP if unloaded else 2 * CELL
    last = x.size - 1
    while unloaded and last > 0 and y[last] - y[0] < (y.max() - y[0]) / 2:
        last -= 1
    while last > 0 and y[last - 1] - y[last] > UNLOADING_SLOPE * (x[last] - x[last - 1]):
        last -= 1
    # A fall during which the plunger travels on is a fault of the joint, and stays.
    return (x, y) if x[-1] - x[last] > creep else (x[: last + 1], y[: last + 1])


def _scatter(reach: Floats, force: Floats, x: Floats, y: Floats) -> float:
    """How far the rows of a dense record swing about its points, in the worst twentieth of it."""
    rows = np.flatnonzero((np.diff(reach, prepend=-np.inf) > 0) & (reach <= x[-1]))
    if rows.size < max(400, 2 * x.size):
        return 0
    misses = np.abs(force[rows] - np.interp(reach[rows], x, y))
    return max(float(np.quantile(part, 0.8)) for part in np.array_split(misses, 20))


def _digit(force: Floats) -> float:
    changes = np.diff(force)
    stairs = np.count_nonzero((changes[1:] == 0) & (changes[:-1] > 0))
    return float(np.diff(np.unique(force)).min()) if stairs > MIN_ROWS else 0


def _noise(x: Floats, y: Floats) -> float:
    """From each point's distance to the cubic through its four neighbours, which no smooth shape has."""
    xs, ys = sliding_window_view(x, 5), sliding_window_view(y, 5)
    weights = 1 / (xs[:, :, None] - xs[:, None, :] + np.eye(5)).prod(axis=2)
    misses = np.abs((weights * ys).sum(axis=1)) / np.linalg.norm(weights, axis=1)
    # A recorder may clip its idle noise at zero.
    loaded = misses[ys[:, 2] > y[0] + 0.03 * np.ptp(y)]
    misses = loaded if loaded.size >= MIN_ROWS else misses
    overall = float(np.median(misses)) / 0.6745
    # Swings sampled coarsely look like noise, but noise is also there where the curve is calm.
    calmest = np.sqrt(
        sliding_window_view(misses**2, min(misses.size, max(16, misses.size // 10))).mean(axis=1)
    )
    return min(overall, 2.5 * float(calmest.min()))
