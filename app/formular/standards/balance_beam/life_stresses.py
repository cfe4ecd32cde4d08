"""Turns a measured record into amplitude spectra by rainflow counting (А.4)."""

import math
from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from formular.errors import InputError
from formular.rules.table import Table
from formular.standards.balance_beam.life_inputs import ANY_TRACK, band_of
from formular.standards.balance_beam.life_units import Role, unit_factor
from formular.text import _

LEVELS = 8
#: The band of a record that has no speeds.
ANY_BAND = 0
#: A step in time this many times the usual one is a break between two runs, and not running time.
_BREAK = 10
#: More than there are speed bands.
_BANDS = 32
#: (kind of track, speed band)
Cell = tuple[int, int]


class Counted(NamedTuple):
    seconds: float
    #: (amplitude, cycles) of each level.
    levels: list[tuple[float, float]]

    @property
    def cycles(self) -> float:
        return sum(count for _amplitude, count in self.levels)


def count_record(table: Table, exponent: float, load: Role) -> dict[Cell, Counted]:
    """Count the record whole, so that no large cycle is cut; a cycle goes to the cell of its middle."""
    import rainflow

    if len(table.lines) < 3 or len(table.header) not in (2, 3, 4):
        raise InputError(
            "record", _("expected at least three rows of time, load and, if known, speed and track")
        )
    cells = _cells(table)
    seconds = _seconds(table, cells)
    half = unit_factor(table.header[1], load) / 2
    cycles: dict[int, tuple[array[float], array[float]]] = defaultdict(lambda: (array("d"), array("d")))
    for swing, _mean, count, start, end in rainflow.extract_cycles(table.numbers(1, "record")):
        if swing:
            amplitudes, counts = cycles[cells[(start + end) // 2]]
            amplitudes.append(swing * half)
            counts.append(count)
    # A cell in which nothing was counted is unmeasured rather than unloaded.
    return {
        divmod(cell, _BANDS): Counted(seconds[cell], _levels(*cycles[cell], exponent))
        for cell in sorted(cycles)
        if seconds[cell]
    }


def _seconds(table: Table, cells: bytes) -> list[float]:
    """The running time in each cell."""
    import numpy as np

    factor = unit_factor(table.header[0], "time")
    times = np.asarray(table.numbers(0, "record"))
    steps = np.diff(times)
    if steps.min() <= 0:
        line = table.lines[int((steps <= 0).argmax()) + 1]
        raise InputError("record", _("line {line}: time must increase", line=line))
    # In place, and then taken again: a copy of ten million steps is 80 MB.
    steps.partition(len(steps) // 2)
    usual = steps[len(steps) // 2]
    np.subtract(times[1:], times[:-1], out=steps)
    steps[steps > _BREAK * usual] = usual
    seconds = np.zeros(256)
    np.add.at(seconds, np.frombuffer(cells, np.uint8)[:-1], steps)
    return [float(each) * factor for each in seconds]


def _cells(table: Table) -> bytes:
    """Of each sample, in one byte: its track times `_BANDS`, and its band."""
    width, length = len(table.header), len(table.lines)
    bands: Iterable[int] = repeat(ANY_BAND, length)
    tracks: Iterable[float] = repeat(ANY_TRACK, length)
    if width > 2:
        factor = unit_factor(table.header[2], "speed")
        bands = map(
            lru_cache(4096)(lambda speed: band_of(abs(speed) * factor / 3.6)), table.numbers(2, "record")
        )
    if width > 3:
        tracks = table.numbers(3, "record")
        for line, track in zip(table.lines, tracks, strict=True):
            if track not in (1, 2, 3):
                raise InputError("record", _("line {line}: the track is 1, 2 or 3", line=line))
    return bytes(int(track) * _BANDS + band for track, band in zip(tracks, bands, strict=True))


def _levels(
    amplitudes: Sequence[float], counts: Sequence[float], exponent: float
) -> list[tuple[float, float]]:
    """Equal classes, each at the amplitude that does its cycles' damage: grouping changes no result."""
    top = max(amplitudes)
    totals, moments = [0.0] * (LEVELS + 1), [0.0] * (LEVELS + 1)
    for amplitude, count in zip(amplitudes, counts, strict=True):
        level = math.ceil(amplitude / top * LEVELS)
        totals[level] += count
        moments[level] += (amplitude / top) ** exponent * count
    return [
        (top * (moment / total) ** (1 / exponent), total)
        for total, moment in zip(totals, moments, strict=True)
        if total
    ]
