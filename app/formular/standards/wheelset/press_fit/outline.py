"""The curve on a uniform grid, and its landmarks: the idle run, the rise, the end spike."""

from dataclasses import dataclass

import numpy as np

from formular.errors import InputError
from formular.standards.wheelset.press_fit.norms import DROP, FLAT_SLOPE, JUMP_LENGTH, SHORTEST_FLAT
from formular.standards.wheelset.press_fit.recorder_file import Floats
from formular.standards.wheelset.press_fit.ripple import Finding, runs, without_ripple
from formular.standards.wheelset.press_fit.smoothing import polyline
from formular.standards.wheelset.press_fit.trace import Trace, trend
from formular.text import _

GRID = 0.05
#: A slope of this many times the trend is part of a jump.
STEEP = 2.5
#: The idle run must be under way within this many mm of the record's start.
IDLE_WITHIN = 3
LONGEST_START_JUMP = 5
#: A steep end longer than this, in mm, may be the joint's own force.
#: One that the plunger outruns by more is no end.
LONGEST_SPIKE = 6


def points(length: float) -> int:
    return max(1, round(length / GRID))


@dataclass(frozen=True, kw_only=True)
class Outline:
    """Landmarks are indices of the grid."""

    stroke: Floats
    #: Without noise and allowed ripple; the idle force is still in it.
    force: Floats
    trend: Floats
    #: A slope below this is level.
    flat_slope: float
    #: None where the record starts under load.
    idle: float | None
    stated_idle: float | None
    start: int
    start_jump_end: int
    end: int
    #: Where the end spike starts, or the record's last point.
    tail_end: int
    spike: Finding | None
    ripples: list[Finding]
    #: The force that a press takes for its idle force, where that is more than the record shows.
    threshold: float = 0

    @property
    def zero(self) -> float:
        """What is taken off the recorded force. A zero line that lies low takes the threshold with it."""
        idle = self.idle or 0
        return max(idle, self.threshold + min(idle, 0))

    @property
    def origin(self) -> int:
        """Where the engagement starts: at the foot of the rise, or where it passes the threshold."""
        if self.zero <= (self.idle or 0):
            return self.start
        return self.start + int(np.argmax(self.force[self.start : self.end] >= self.zero))

    @property
    def length(self) -> float:
        return float(self.stroke[self.end] - self.stroke[self.origin])

    @property
    def unspiked(self) -> Floats:
        """The force with the end spike cut off, so that a fall below the spike's foot still shows."""
        return np.append(
            self.force[: self.tail_end], np.minimum(self.force[self.tail_end :], self.force[self.tail_end])
        )

    def net(self, index: int) -> float:
        return float(self.force[index]) - self.zero

    def finding(self, first: int, last: int, size: float) -> Finding:
        return Finding(float(self.stroke[first]), float(self.stroke[last]), float(size))


def outline_of(trace: Trace, stated_idle: float | None, *, keep_ripple: bool = False) -> Outline:
    calm, ripples = without_ripple(trace)
    calm = trace.force if keep_ripple else calm
    stroke = trace.stroke[0] + GRID * np.arange(int(np.ptp(trace.stroke) / GRID + 1e-6) + 1)
    usual = _usual_slope(np.interp(stroke, trace.stroke, calm))
    # A disc hub's whole curve may rise by 1 kN/mm, so its flats are told by a finer slope.
    flat_slope = min(FLAT_SLOPE, usual / 5)
    force = np.interp(stroke, *polyline(trace.stroke, calm, trace.noise, flat_slope))
    slope = np.diff(force) / GRID
    idle, start = _start(trace, force, flat_slope, 0.4 * usual)
    if idle is None:
        idle = stated_idle
    if force.size - start < points(2 * LONGEST_START_JUMP):
        raise _no_rise()
    local = np.maximum(trend(stroke[start:], force[start:], stroke), 0)
    steep = slope > STEEP * np.maximum(local[1:], usual)
    jump_end = start + points(max(JUMP_LENGTH, trace.step))
    for first, stop in runs(steep):
        if first < jump_end < stop:
            jump_end = min(stop, start + points(LONGEST_START_JUMP))
            break

    span = points(max(JUMP_LENGTH, 1.5 * trace.step))
    rising = (slope >= flat_slope) & ~steep
    calm_before = np.convolve(steep * slope * GRID, np.ones(span), "valid") < DROP / 3
    # A long sloping end sets its own trend, so it is also held against the whole curve's.
    least = np.maximum(max(flat_slope, usual / 4), 0.5 * local[span:])
    gained = force[span:] - force[:-span] >= least * span * GRID
    ends = np.flatnonzero(rising[span - 1 :] & calm_before & gained) + span
    if not ends.size or ends[-1] <= jump_end:
        raise _no_rise()
    end = int(ends[-1])

    spike, tail_end = None, force.size - 1
    spiking = np.flatnonzero(steep[end:]) + end
    # Noise leaves small steps in a level end.
    spiking = (
        spiking[np.argmax(np.cumsum(slope[spiking]) * GRID > 3 * trace.noise) :] if spiking.size else spiking
    )
    last = spiking.size and tail_end - spiking[0] - spiking.size <= points(LONGEST_SPIKE)
    if last and (height := float(force[spiking[0] :].max() - force[spiking[0]])) > DROP:
        tail_end = int(spiking[0])
        # The last step of the rise may already hold the foot of the spike.
        while end > tail_end - points(trace.step) - 1 and slope[end - 1] > 1.3 * local[end]:
            end -= 1
        spike = Finding(float(stroke[tail_end]), float(stroke[tail_end] + spiking.size * GRID), height)
    return Outline(
        stroke=stroke,
        force=force,
        trend=local,
        flat_slope=flat_slope,
        idle=idle,
        stated_idle=stated_idle,
        start=start,
        start_jump_end=jump_end,
        end=end,
        tail_end=tail_end,
        spike=spike,
        ripples=[each for each in ripples if each.end > stroke[start] and each.start < stroke[end]],
    )


def _no_rise() -> InputError:
    return InputError("curve", _("the force has no steady rise: this is not a press-fit diagram"))


def _usual_slope(force: Floats) -> float:
    """The median slope of the rise over 10 mm, whatever the idle run and the spike."""
    span = min(points(10), force.size // 2)
    slopes = (force[span:] - force[:-span]) / (span * GRID)
    rising = slopes[slopes > FLAT_SLOPE / 2]
    if not rising.size:
        raise _no_rise()
    return float(np.median(rising))


def _start(trace: Trace, force: Floats, flat_slope: float, drift: float) -> tuple[float | None, int]:
    """The idle force, and the foot of the first rise that leaves it by more than a drop may."""
    lead = force[: points(IDLE_WITHIN + 1) + 1]
    level = np.flatnonzero(np.abs(lead[points(1) :] - lead[: -points(1)]) < drift / 2)
    if not level.size:
        first = min(trace.first_force, float(force[0]))
        if first > DROP:
            return None, 0
        level = np.zeros(1, dtype=np.intp)
    settled = int(level[-1])
    risen = np.flatnonzero(force[settled:] > force[settled] + DROP)
    if not risen.size:
        raise _no_rise()
    crossing = settled + int(risen[0])
    slope = np.diff(force[: crossing + 1]) / GRID
    # The idle force may drift and wander, but far more slowly than the rise that follows it.
    climb = float(np.ptp(force[crossing : crossing + points(5) + 1])) / 5
    still = np.flatnonzero(slope < np.clip(0.4 * climb, flat_slope / 2, drift))
    if not still.size:
        return max(0, min(trace.first_force, float(force[0]))), 0
    start = int(still[-1]) + 1
    return float(np.median(force[max(0, start - points(3 * SHORTEST_FLAT)) : start + 1])), start
