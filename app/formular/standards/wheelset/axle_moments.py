"""Bending moments along the axle: formulas Г.6–Г.12. Distances run from the middle of the leading journal."""

from collections.abc import Sequence

from formular.rules.report import Mark, Plot, Series
from formular.rules.terms import Term, named
from formular.standards.wheelset.axle_loads import Design, LoadCase, Loads
from formular.text import _


def centre(design: Design) -> float:
    return design.journal_to_wheel_m + design.wheel_span_m / 2


def discs_before(design: Design, distance: float) -> list[Term]:
    """The discs between the leading wheel and a section."""
    trailing_wheel = design.journal_to_wheel_m + design.wheel_span_m
    return [disc for disc in design.discs if trailing_wheel - disc.value < distance]


def between_wheels(design: Design, case: LoadCase, lateral: Term, distance: Term) -> Term:
    """Г.9 or Г.10; past a disc, Г.11 or Г.12."""
    inside = distance - design.overhang
    moment = case.journal * distance + lateral * design.radius - case.rail * inside
    for disc in discs_before(design, distance.value):
        arm = inside - (design.span - disc)
        moment += design.disc_weight * (case.acceleration * disc / design.span + 1) * arm
    return moment


def diagram(design: Design, loads: Loads, sections: Sequence[Mark]) -> Plot:
    """The leading half of the axle. The moment is straight between the forces, and steps at the wheel."""
    wheel, middle = design.journal_to_wheel_m, centre(design)
    discs = sorted(wheel + design.wheel_span_m - disc.value for disc in discs_before(design, middle))
    corners = (wheel, *discs, middle)
    series = []
    for label, case in ((_("box accelerating up"), loads.up), (_("box accelerating down"), loads.down)):
        inner = (between_wheels(design, case, loads.lateral, named("x", x)).value for x in corners)
        series.append(Series(label, (0.0, wheel, *corners), (0.0, case.journal.value * wheel, *inner)))
    return Plot(
        title=_("Bending moment in the leading half of the axle"),
        x_label=_("Distance from the middle of the journal, m"),
        y_label=_("Bending moment, kN·m"),
        series=tuple(series),
        marks=tuple(sections),
    )
