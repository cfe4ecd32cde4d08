"""Turns a measured record into amplitude spectra by rainflow counting (А.4)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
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

    if len(table.rows) < 3 or {len(row) for row in table.rows} not in ({2}, {3}, {4}):
        raise InputError(
            "record", _("expected at least three rows of time, load and, if known, speed and track")
        )
    cells = _cells(table)
    seconds: dict[Cell, float] = defaultdict(float)
    for cell, step in zip(cells, _steps(table), strict=False):
        seconds[cell] += step
    cycles: dict[Cell, list[tuple[float, float]]] = defaultdict(list)
    for swing, _mean, count, start, end in rainflow.extract_cycles(_column(table, 1, load)):
        if swing:
            cycles[cells[(start + end) // 2]].append((swing / 2, count))
    # A cell in which nothing was counted is unmeasured rather than unloaded.
    return {
        cell: Counted(seconds[cell], _levels(cycles[cell], exponent))
        for cell in sorted(cycles)
        if seconds[cell]
    }


def _column(table: Table, at: int, role: Role) -> list[float]:
    """In seconds, MPa, kN or km/h."""
    factor = unit_factor(table.header[at], role) if at < len(table.header) else 1
    numbers = table.numbers(at, "record")
    return numbers if factor == 1 else [number * factor for number in numbers]


def _steps(table: Table) -> list[float]:
    steps = [later - earlier for earlier, later in pairwise(_column(table, 0, "time"))]
    for line, step in zip(table.lines[1:], steps, strict=True):
        if step <= 0:
            raise InputError("record", _("line {line}: time must increase", line=line))
    usual = sorted(steps)[len(steps) // 2]
    return [usual if step > _BREAK * usual else step for step in steps]


def _cells(table: Table) -> list[Cell]:
    width, length = len(table.rows[0]), len(table.rows)
    bands, tracks = [ANY_BAND] * length, [ANY_TRACK] * length
    if width > 2:
        bands = [band_of(abs(speed) / 3.6) for speed in _column(table, 2, "speed")]
    if width > 3:
        for at, track in enumerate(table.numbers(3, "record")):
            if track not in (1, 2, 3):
                raise InputError("record", _("line {line}: the track is 1, 2 or 3", line=table.lines[at]))
            tracks[at] = int(track)
    return list(zip(tracks, bands, strict=True))


def _levels(cycles: Sequence[tuple[float, float]], exponent: float) -> list[tuple[float, float]]:
    """Equal classes, each at the amplitude that does its cycles' damage: grouping changes no result."""
    top = max(amplitude for amplitude, _count in cycles)
    classes: dict[int, list[tuple[float, float]]] = defaultdict(list)
    for amplitude, count in cycles:
        classes[math.ceil(amplitude / top * LEVELS)].append((amplitude / top, count))
    levels = []
    for _index, members in sorted(classes.items()):
        total = sum(count for _ratio, count in members)
        moment = sum(ratio**exponent * count for ratio, count in members) / total
        levels.append((top * moment ** (1 / exponent), total))
    return levels
