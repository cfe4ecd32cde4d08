"""Jumps, drops, flats and hollows of an outline, less those that an allowance covers."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from formular.standards.wheelset.press_fit.norms import (
    CHAMFER_SHIFT,
    DROP,
    END_DROP_LENGTH,
    JUMP_LENGTH,
    RIPPLE,
    SHORTEST_FLAT,
    Norms,
)
from formular.standards.wheelset.press_fit.outline import GRID, Outline, points
from formular.standards.wheelset.press_fit.ripple import LONGEST_SWING, Finding, runs
from formular.standards.wheelset.press_fit.trace import Trace

#: Between points further apart than this, in mm, a sudden drop cannot be told from a short flat.
FINE_STEP = 1.05
#: The 0.6 mm line of a recorder at 0.05 mm/kN, in kN. A curve that it
#: would draw on the minimum line is not under it.
PEN = 12
#: Where no fall is allowed, one under this many kN is still the last digit of a recorder.
FINEST_FALL = 0.5


@dataclass(frozen=True)
class _Fall:
    """The curve below its running maximum, by indices of the grid."""

    top: int
    bottom: int
    #: Where the force is back, or the end of the curve.
    back: int
    size: float


class Shapes:
    def __init__(self, outline: Outline, trace: Trace, norms: Norms) -> None:
        self._outline, self._trace, self._norms = outline, trace, norms
        #: Smaller rises and falls are not reported.
        self._least = max(2.0, 3 * trace.noise)
        self._excused = np.zeros(outline.force.size, dtype=np.bool_)
        self._shortfall = self._shortfalls()

        self.start_jump = self._start_jump()
        self.chamfer = self._chamfer() if norms.chamfer and self.start_jump.size > DROP else None
        falls = self._falls(outline.end if norms.rising_only else outline.force.size - 1)
        self.groove = self._groove(falls, norms) if norms.groove else None
        self.end_drop = self._end_drop() if norms.end_drop else None
        falls = self._falls(outline.tail_end - points(END_DROP_LENGTH)) if self.end_drop else falls
        self.drops = [
            outline.finding(fall.top, fall.bottom, fall.size)
            for fall in falls
            if not self._excused[fall.bottom]
        ]
        self.jumps = self._jumps()
        self.flats = self._flats(np.full(outline.force.size, outline.flat_slope))

    def swings(self) -> list[Finding]:
        """Chains of drops over their limit, one upon another; the size is their number."""
        chains: list[Finding] = []
        for drop in (each for each in self.drops if each.size > DROP):
            if chains and drop.start - chains[-1].end <= 2 * LONGEST_SWING:
                chains[-1] = Finding(chains[-1].start, drop.end, chains[-1].size + 1)
            else:
                chains.append(Finding(drop.start, drop.end, 1))
        return [chain for chain in chains if chain.size > 1]

    def ripples(self) -> list[Finding]:
        stroke = self._outline.stroke
        found = [
            each
            for each in self._outline.ripples
            if self._excused[(stroke >= each.start) & (stroke <= each.end)].mean() < 0.75
        ]
        return found + self._throughout(self._trace.flutter, self._least)

    def knocks(self) -> list[Finding]:
        """Ripple in which the force falls again and again, and quick swings that are no sensor's noise."""
        falling = [
            ripple
            for ripple in self._outline.ripples
            if sum(ripple.start <= drop.end <= ripple.end for drop in self.drops) > 2
        ]
        tone = self._throughout(self._trace.tone, self._least)
        return falling + (tone or self._throughout(self._trace.flutter, RIPPLE / 2))

    def hidden_drop(self) -> Finding | None:
        """Two points of a coarse record between which a drop over the limit may lie."""
        outline, span = self._outline, points(self._trace.step)
        if coarse := self._fall_by_a_digit():
            return coarse
        doubt = np.where(self._excused, 0, self._shortfall)
        doubt[: outline.start] = doubt[max(0, outline.end - span) :] = 0
        for flat in self.flats:
            doubt[(outline.stroke > flat.start - self._trace.step) & (outline.stroke < flat.end)] = 0
        at = int(doubt.argmax())
        if self._trace.step <= FINE_STEP or doubt[at] <= DROP:
            return None
        return outline.finding(at, at + span, doubt[at])

    def possible_flats(self) -> list[Finding]:
        """The flats, with the slow stretches that noise may have made of flats."""
        outline = self._outline
        leeway = np.clip(0.4 * outline.trend - outline.flat_slope, 0, self._trace.noise / 2)
        return self._flats(outline.flat_slope + leeway)

    def line(self, minimum: float) -> tuple[tuple[float, float], tuple[float, float]]:
        """The strokes and the forces of the ends of the minimum line."""
        outline, idle = self._outline, self._outline.zero
        start, end = float(outline.stroke[outline.origin]), float(outline.stroke[outline.end])
        return (min(start + CHAMFER_SHIFT, end) if self.chamfer else start, end), (idle, idle + minimum)

    def hollows(self, minimum: float) -> list[Finding]:
        """Where the curve is under the line. A low final force alone makes no hollow."""
        outline = self._outline
        depth = np.interp(outline.stroke, *self.line(min(minimum, outline.net(outline.end)))) - outline.force
        depth[: outline.origin + round(self._norms.hollow_start / GRID)] = depth[outline.end :] = 0
        if self.groove:
            depth[self._excused & (outline.stroke >= self.groove.start)] = 0
        # The start of the rise, and so the line, is known to about half a step, and to half a mm at best.
        least = max(PEN / 2, self._least + minimum / outline.length * max(self._trace.step, 1) / 2)
        found = [outline.finding(first, stop, depth[first:stop].max()) for first, stop in runs(depth > 0)]
        return [each for each in found if each.size > least]

    def _throughout(self, size: float, over: float) -> list[Finding]:
        return [self._outline.finding(self._outline.start, self._outline.end, size)] if size > over else []

    def _fall_by_a_digit(self) -> Finding | None:
        """A fall by one coarse digit may be nearly two, unless the digit only flickers as it turns."""
        x, digit, outline = self._trace.stroke, self._trace.digit, self._outline
        if digit <= DROP / 2:
            return None
        changes = np.pad(np.round(np.diff(self._trace.force) / digit), 1)
        flickers = (changes[:-2] == 1) & (changes[2:] == 1) & (self._trace.step < 0.55)
        rising = (x[1:] > outline.stroke[outline.start]) & (x[1:] < outline.stroke[outline.end])
        falls = np.flatnonzero((changes[1:-1] < 0) & rising & ~flickers)
        return Finding(float(x[falls[0]]), float(x[falls[0] + 1]), 2 * digit) if falls.size else None

    def _shortfalls(self) -> NDArray[np.float64]:
        """How far the force is behind its trend one step of the record later."""
        outline, span = self._outline, points(self._trace.step)
        behind = outline.trend[:-span] * span * GRID - (outline.force[span:] - outline.force[:-span])
        return np.pad(behind, (0, span))

    def _start_jump(self) -> Finding:
        outline = self._outline
        rise = outline.force[outline.start : outline.start_jump_end + 1] - (outline.idle or 0)
        # The rise starts somewhere between two points: take the middle.
        along = np.maximum(GRID * np.arange(rise.size) - self._trace.step / 2, 0)
        beyond = rise - outline.trend[outline.start] * along
        size = max(0.0, float(beyond.max()))
        least = self._least + outline.trend[outline.start] * self._trace.step / 2
        top = int(np.argmax(beyond >= 0.98 * size))
        return outline.finding(outline.start, outline.start + top, size if size > least else 0)

    def _chamfer(self) -> Finding:
        """From the start jump until the force has clearly passed it."""
        outline, first = self._outline, self._outline.start_jump_end
        top = outline.force[outline.start : first + 1].max()
        passed = np.flatnonzero(outline.force[first : outline.end] > top + DROP)
        last = first + int(passed[0]) if passed.size else outline.end
        self._excused[outline.start : last] = True
        return outline.finding(outline.start, last, (last - outline.start) * GRID)

    def _falls(self, until: int) -> list[_Fall]:
        start = self._outline.start
        force = self._outline.unspiked[start : max(start, until) + 1]
        depth = np.maximum.accumulate(force) - force
        least = max(FINEST_FALL, 4 * self._trace.noise) if self._norms.rising_only else self._least
        falls = []
        for first, stop in runs(depth > 1e-6):
            bottom = first + int(depth[first:stop].argmax())
            size = float(depth[bottom])
            if self._trace.step <= FINE_STEP and start + bottom < self._outline.end and size > 1:
                # Between two points the trend hides a part of a sudden drop.
                if (length := (bottom - first + 1) * GRID) <= 2 * min(self._trace.step, 0.25) + GRID:
                    size += float(self._outline.trend[start + bottom]) * length
                size = max(size, float(self._shortfall[start + first - 1 : start + bottom].max()))
            if size > least:
                falls.append(
                    _Fall(start + first - 1, start + bottom, start + min(stop, force.size - 1), size)
                )
        return falls

    def _groove(self, falls: list[_Fall], norms: Norms) -> Finding | None:
        """The size is the stroke that the force takes to come back."""
        outline = self._outline
        near, far = norms.groove or (0, 0)
        there = [fall for fall in falls if near <= (fall.top - outline.start) * GRID <= far]
        if not there:
            return None
        deepest = max(there, key=lambda fall: fall.size)
        first, last = (there[0], there[-1]) if norms.groove_swings else (deepest, deepest)
        length = (last.back - first.top) * GRID
        if outline.force[last.back] < outline.force[last.top] - 1e-6:
            return None  # It never comes back, and is an ordinary drop.
        if length > norms.groove_recovery and deepest.size <= DROP:
            return None
        self._excused[first.top : last.back] = True
        return outline.finding(first.top, last.back, length)

    def _end_drop(self) -> Finding | None:
        outline = self._outline
        first = max(outline.start, outline.tail_end - points(END_DROP_LENGTH))
        force = outline.unspiked[first:]
        depth = np.maximum.accumulate(force) - force
        bottom = int(depth.argmax())
        if depth[bottom] <= self._least:
            return None
        return outline.finding(first + int(force[:bottom].argmax()), first + bottom, depth[bottom])

    def _jumps(self) -> list[Finding]:
        outline, span = self._outline, points(max(JUMP_LENGTH, self._trace.step))
        beyond = outline.force - np.cumsum(outline.trend) * GRID
        # A climb out of an excused dip is no jump, but what it adds above the dip's brim is.
        beyond += np.where(self._excused, np.maximum.accumulate(outline.force) - outline.force, 0)
        first = outline.start_jump_end
        # Past the rise there is no trend, and a jump that the plunger outruns is not at the end.
        beyond[outline.end :] = (
            beyond[outline.end] + outline.force[outline.end :] - outline.force[outline.end]
        )
        part = beyond[first : outline.tail_end + 1]
        windows = np.lib.stride_tricks.sliding_window_view(np.pad(part, (span, 0), mode="edge"), span + 1)
        rise = part - windows.min(axis=1)
        found = []
        for low, stop in runs(rise > max(self._least, DROP)):
            top = low + int(np.argmax(rise[low:stop] >= 0.98 * rise[low:stop].max()))
            found.append(outline.finding(first + max(0, top - span), first + top, rise[low:stop].max()))
        return found

    def _flats(self, slope: NDArray[np.float64]) -> list[Finding]:
        outline, force = self._outline, self._outline.force
        level = (np.diff(force) < slope[:-1] * GRID) & ~self._excused[:-1]
        level[: outline.start] = level[outline.end :] = False
        joined: list[tuple[int, int]] = []
        for first, stop in runs(level):
            if joined and first - joined[-1][1] <= points(LONGEST_SWING):
                # A wobble does not cut a flat in two.
                earlier = joined[-1][0]
                gain = force[stop] - force[earlier]
                if (
                    gain < slope[first] * GRID * (stop - earlier)
                    and np.ptp(force[earlier:stop]) <= 2 * RIPPLE
                ):
                    joined[-1] = (earlier, stop)
                    continue
            joined.append((first, stop))
        return [
            outline.finding(first, stop, (stop - first) * GRID)
            for first, stop in joined
            if stop - first >= points(SHORTEST_FLAT)
        ]
