"""The diagram as the recorder wrote it, with the limits and the findings on it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from formular.rules.limits import Bounds
from formular.rules.report import Mark, Plot, Series
from formular.standards.wheelset.press_fit.outline import Outline, points
from formular.standards.wheelset.press_fit.recorder_file import Floats, Record
from formular.standards.wheelset.press_fit.ripple import Finding
from formular.standards.wheelset.press_fit.shapes import Shapes
from formular.text import BLANK, Text, _

#: The record is cut into this many runs of rows, and each keeps its highest and its lowest force.
BUCKETS = 1200
#: Millimetres of the idle run; all of a long one would not fit the paper at true scale.
IDLE_SHOWN = 40
#: 4.4.4: 1:2 along the stroke. A disc hub's small force is drawn larger.
STROKE_SCALE, FORCE_SCALE, FINE_FORCE_SCALE = 0.5, 0.05, 0.1


@dataclass(frozen=True)
class Marked:
    label: Text
    finding: Finding
    failed: bool


def diagram(
    record: Record, outline: Outline, shapes: Shapes, band: Bounds | None, marked: Sequence[Marked]
) -> Plot:
    """Strokes count from the start of the rise. The band and the line are lifted by the idle force."""
    origin, idle = float(outline.stroke[outline.start]), outline.zero
    near = np.flatnonzero(record.stroke >= origin - IDLE_SHOWN)
    rows = near[_extremes(record.force[near])]
    series = [Series(_("Recorded force"), _short(record.stroke[rows] - origin), _short(record.force[rows]))]
    shaded = None
    if band:
        low, high = map(float, band.edges)
        shaded = (round(low + idle, 2), round(high + idle, 2))
        x, y = map(np.array, shapes.line(low))
        series.append(Series(_("Minimum line"), _short(x - origin), _short(y), "limit"))
    marks = []
    for each in marked:
        first, last = np.searchsorted(outline.stroke, (each.finding.start, each.finding.end))
        last = min(last, outline.stroke.size - 1)
        middle = (first + last) // 2
        marks.append(
            Mark(each.label, *_short(np.array([outline.stroke[middle] - origin, outline.force[middle]])))
        )
        if each.failed and last > first:
            at = np.append(np.arange(first, last, points(0.5)), last)
            label = BLANK if series[-1].style == "fault" else _("Outside the limit")
            series.append(
                Series(label, _short(outline.stroke[at] - origin), _short(outline.force[at]), "fault")
            )
    tallest = max(float(record.force.max()), shaded[1] if shaded else 0)
    return Plot(
        title=_("Press-fit diagram"),
        x_label=_("Stroke from the start of the rise, mm"),
        y_label=_("Pressing force, kN"),
        series=tuple(series),
        band=shaded,
        marks=tuple(marks),
        paper_scale=(STROKE_SCALE, FINE_FORCE_SCALE if tallest <= 800 else FORCE_SCALE),
    )


def _extremes(force: Floats) -> list[int]:
    width = -(-force.size // BUCKETS)
    buckets = np.pad(force, (0, -force.size % width), mode="edge").reshape(-1, width)
    firsts = np.arange(0, force.size, width)
    rows = (firsts + buckets.argmin(axis=1), firsts + buckets.argmax(axis=1), [0, force.size - 1])
    return sorted(set(np.concatenate(rows).tolist()))


def _short(values: Floats) -> tuple[float, ...]:
    return tuple(np.round(values, 2).tolist())
