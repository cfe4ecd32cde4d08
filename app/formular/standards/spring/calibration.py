"""8.2: the static calibration of a spring, and its deflection under the static load."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from msgspec import Struct

from formular.errors import InputError
from formular.rules.report import Mark, Plot, Series
from formular.rules.terms import Term, named
from formular.rules.working import Working
from formular.text import Text, _

LEAST_STEPS = 5


class LoadStep(Struct, frozen=True):
    load_kn: float
    height_mm: float


class _Point(NamedTuple):
    load: float
    deflection: float


def calibrate(working: Working, free_height: float, steps: Sequence[LoadStep], static_load: float) -> Term:
    """Write the table and the graph, and return s₁, read between the two steps around the static load."""
    _refuse_disorder([LoadStep(0, free_height), *steps])
    if static_load > steps[-1].load_kn:
        raise InputError("calibration", _("the calibration stops short of the static load"))
    points = [_Point(0.0, 0.0), *(_Point(step.load_kn, free_height - step.height_mm) for step in steps)]
    working.chapter(_("Calibration of the spring"))
    working.table(
        _("Deflection from the free height of {height} mm", height=free_height),
        (_("Load step"), _load_label(), _("Height l, mm"), _deflection_label()),
        ((at, step.load_kn, step.height_mm, points[at].deflection) for at, step in enumerate(steps, 1)),
    )
    below, above = next(pair for pair in pairwise(points) if static_load <= pair[1].load)
    load, start, low = named("F_1", static_load), named("s′", below.deflection), named("F′", below.load)
    term = start + (named("s″", above.deflection) - start) * (load - low) / (named("F″", above.load) - low)
    deflection = working.formula(
        "8.2", _("Deflection under the static load"), "s_1", term, "mm", "static_deflection_mm"
    )
    working.remark(
        _(
            "The graph is read along a straight line between the steps below (′) and above (″) "
            "the static load."
        )
    )
    static_height(working, free_height, deflection)
    working.plot(_graph(points, _Point(static_load, deflection.value)))
    return deflection


def static_height(working: Working, free_height: float, deflection: Term) -> None:
    title = _("Height under the static load")
    working.formula("9.1", title, "l_1", named("l_0", free_height) - deflection, "mm", "static_height_mm")


def _refuse_disorder(steps: Sequence[LoadStep]) -> None:
    for number, (before, after) in enumerate(pairwise(steps), 1):
        if after.load_kn <= before.load_kn or after.height_mm >= before.height_mm:
            raise InputError(
                "calibration",
                _("at load step {number} the load must rise and the height must fall", number=number),
            )


def _graph(points: Sequence[_Point], static: _Point) -> Plot:
    loads, deflections = tuple(point.load for point in points), tuple(point.deflection for point in points)
    return Plot(
        title=_("Deflection against load"),
        x_label=_load_label(),
        y_label=_deflection_label(),
        series=(
            Series(_("Calibration of the spring"), loads, deflections),
            Series(_("Load steps"), loads[1:], deflections[1:], "points"),
            Series(
                _("Under the static load"),
                (static.load, static.load, 0.0),
                (0.0, static.deflection, static.deflection),
                "limit",
            ),
        ),
        marks=(Mark(_("s₁ = {value} mm", value=static.deflection), *static),),
    )


def _load_label() -> Text:
    return _("Load F, kN")


def _deflection_label() -> Text:
    return _("Deflection s, mm")
