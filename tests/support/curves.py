"""Synthetic press-fit curves, model-labelled by construction. Places count from the start of the rise."""

from dataclasses import dataclass

import numpy as np

from formular.rules.table import SourceFile, Table
from formular.standards import catalog

WHEEL = {"seat_diameter_mm": 194, "design_speed_kmh": 120, "bore_rz_um": 20}


@dataclass(frozen=True, kw_only=True)
class Curve:
    final: float = 950
    length: float = 170
    #: Positive is convex, negative concave.
    bow: float = 0.35
    idle: float = 0
    lead: float = 12
    tail: float = 5
    start_jump: float = 0
    spike: float = 0
    #: (place, kN): a jump, or with a negative size a drop, that stays.
    steps: tuple = ()
    #: (place, mm)
    flats: tuple = ()
    #: (place, kN, mm): the force falls that far and is back after that stroke.
    dips: tuple = ()
    #: (amplitude, period), from 20 % to 85 % of the length.
    ripple: tuple = ()
    #: kN lost over the tail.
    tail_drop: float = 0

    def force(self, stroke):
        along = stroke - self.lead
        u = np.clip(along, 0, self.length)
        pauses = [*self.flats, *((place, width) for place, _, width in self.dips)]
        moved = u - sum(np.clip(u - place, 0, width) for place, width in pauses)
        share = moved / (self.length - sum(width for _, width in pauses))
        rise = self.final - self.start_jump - sum(size for _, size in self.steps)
        force = self.idle + rise * share * (1 + self.bow * (1 - share)) + self.start_jump * (u > 0)
        force += sum(size * (u > place) for place, size in self.steps)
        force -= sum(
            depth * np.clip(1 - abs(2 * (u - at) / width - 1), 0, 1) for at, depth, width in self.dips
        )
        if self.ripple:
            amplitude, period = self.ripple
            cycles = np.clip((u - 0.2 * self.length) / period, 0, int(0.65 * self.length / period))
            force += amplitude * np.sin(2 * np.pi * cycles)
        past = np.clip((along - self.length) / self.tail, 0, 1)
        return force + (self.spike - self.tail_drop) * past

    def sample(self, step=0.5, noise=0.0, seed=0):
        stroke = np.arange(0, self.lead + self.length + self.tail + 1e-9, step)
        return stroke, self.force(stroke) + np.random.default_rng(seed).normal(0, noise, stroke.size)


def source(*columns, header=("stroke_mm", "force_kn")):
    cells = [[cell if isinstance(cell, str) else f"{cell:.4f}" for cell in column] for column in columns]
    rows = tuple(zip(*cells, strict=True))
    content = "\n".join(map(",".join, (header, *rows))).encode()
    return SourceFile("curve.csv", content, Table(tuple(header), rows, tuple(range(2, len(rows) + 2))))


def judge(curve, **inputs):
    """The report on a Curve, on a pair of stroke and force, or on a file."""
    if isinstance(curve, Curve):
        curve = curve.sample(0.25)
    file = curve if isinstance(curve, SourceFile) else source(*curve)
    return catalog.calculation("press-fit")({**WHEEL, "curve": file, **inputs})


def failed(report):
    return {each.key for each in report.criteria if each.status == "fail"}
