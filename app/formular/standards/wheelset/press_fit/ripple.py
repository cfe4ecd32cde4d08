"""Finds pulsation, and takes what is allowed of it off the curve so that it is neither drops nor flats."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from formular.standards.wheelset.press_fit.norms import RIPPLE, SHORTEST_FLAT
from formular.standards.wheelset.press_fit.recorder_file import Floats
from formular.standards.wheelset.press_fit.trace import Trace, running_median, trend

#: A ripple is at least this many swings in a row, up or down, none longer than that in mm.
FEWEST_SWINGS, LONGEST_SWING = 7, 8


@dataclass(frozen=True)
class Finding:
    """Something found between two strokes."""

    start: float
    end: float
    size: float


def runs(mask: NDArray[np.bool_]) -> list[tuple[int, int]]:
    """The start and the stop of each run of true values."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def without_ripple(trace: Trace) -> tuple[Floats, list[Finding]]:
    """The force less its allowed ripple, and every ripple with its amplitude: half of crest to trough."""
    x, force = trace.stroke, trace.force.copy()
    wave = force - np.cumsum(trend(x, force, x) * np.diff(x, prepend=x[0]))
    turns = np.array(_turns(wave.tolist(), max(1.0, 3.5 * trace.noise)), dtype=np.intp)
    lengths = np.diff(x[turns])
    # A swing far longer than the next ones in its direction is something else, such as the idle run.
    beside = np.pad(lengths, 2)
    short = lengths <= np.clip(2.5 * np.maximum(beside[:-4], beside[4:]), SHORTEST_FLAT, LONGEST_SWING)
    for swing in np.flatnonzero(lengths >= SHORTEST_FLAT):
        # The treads of a staircase are flats.
        short[swing] &= np.ptp(force[turns[swing] : turns[swing + 1] + 1]) > 1
    found = []
    for first, stop in runs(short):
        if stop - first < FEWEST_SWINGS:
            continue
        own = turns[first : stop + 1]
        usual = running_median(np.abs(np.diff(wave[own])), 3)
        # An error of the trend cancels between a swing up and one down. Noise adds to both.
        amplitude = float((usual[1:] + usual[:-1]).max()) / 4 - 1.5 * trace.noise
        stretch = slice(own[0], own[-1] + 1)
        if np.median(usual) / 2 - 1.5 * trace.noise <= max(trace.noise, min(1, 3 * trace.noise)):
            continue  # Noise alone makes such swings.
        if amplitude <= RIPPLE:
            force[stretch] -= _oscillation(wave, own, usual)
        elif (np.maximum.accumulate(force[stretch]) - force[stretch]).max() <= 4 * trace.noise:
            continue  # Waves on a force that always rises are allowed at any size.
        found.append(Finding(float(x[own[0]]), float(x[own[-1]]), amplitude))
    return force, found


def _turns(wave: list[float], least: float) -> list[int]:
    """Crests and troughs by turns, each at least `least` from the last."""
    turns: list[int] = []
    extreme, direction = 0, 1
    for at, value in enumerate(wave):
        gain = (value - wave[extreme]) * direction
        if gain > 0:
            extreme = at
        elif gain < -least:
            turns.append(extreme)
            extreme, direction = at, -direction
    return [*turns, extreme]


def _oscillation(wave: Floats, turns: NDArray[np.intp], usual: Floats) -> Floats:
    """The part of the wave that repeats. A swing larger than its neighbours keeps its excess: a fault."""
    swings = np.diff(wave[turns])
    sizes = np.minimum(np.abs(swings), 1.2 * usual)
    halves = np.minimum(np.append(sizes, sizes[-1]), np.insert(sizes, 0, sizes[0])) / 2
    peaks = halves * np.append(-np.sign(swings), np.sign(swings[-1]))
    # The ripple fades in and out, so that taking it off leaves no step.
    peaks[[0, -1]] = 0
    swing = np.repeat(np.arange(swings.size), np.diff(turns))
    progress = (wave[turns[0] : turns[-1]] - wave[turns[swing]]) / swings[swing]
    # A swing that holds a fault has the fault's shape, which must stay whole.
    evenly = (np.arange(turns[0], turns[-1]) - turns[swing]) / np.diff(turns)[swing]
    progress = np.where((np.abs(swings) > 1.5 * usual)[swing], evenly, progress)
    return np.append(peaks[swing] + np.diff(peaks)[swing] * progress, 0)
