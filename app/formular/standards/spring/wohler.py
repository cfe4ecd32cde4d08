"""The sloping branch of the fatigue curve (formula 11), and the plot of 10.3."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from msgspec import Struct

from formular.rules.report import Mark, Plot, Series
from formular.rules.terms import Term, function, named
from formular.rules.working import Working
from formular.standards.spring.formulas import BASE_CYCLES
from formular.text import _, plain

#: A line that reaches the base more than a decade of stress from its data says nothing there.
_FARTHEST_DECADES = 1
_LINE_POINTS = 40


class Specimen(Struct, frozen=True):
    amplitude_mpa: float
    cycles: float
    broken: bool

    @property
    def survived(self) -> bool:
        """Whether it was whole at the base, whatever happened later."""
        return self.cycles > BASE_CYCLES or (self.cycles == BASE_CYCLES and not self.broken)


@dataclass(frozen=True)
class Line:
    """lg N against lg τ, through the mean point of the broken specimens."""

    exponent: Term
    mean_x: Term
    mean_y: Term

    def cycles(self, amplitude: float) -> float:
        return math.pow(
            10, self.mean_y.value - self.exponent.value * (math.log10(amplitude) - self.mean_x.value)
        )


def fit(working: Working, specimens: Sequence[Specimen]) -> Line | None:
    """Least squares over the broken specimens; None, with a warning, where they give no falling line."""
    broken = [each for each in specimens if each.broken]
    xs, ys = [math.log10(each.amplitude_mpa) for each in broken], [math.log10(each.cycles) for each in broken]
    if not xs or max(xs) - min(xs) < 1e-6:
        working.warn(_("No curve can be fitted: that needs broken springs on at least two stress levels."))
        return None
    working.chapter(_("Sloping branch of the fatigue curve"))
    working.remark(
        _(
            "The standard names no fitting method. y = lg N is fitted on x = lg τ by least "
            "squares over all broken springs; run-outs are left out."
        )
    )
    dxs, dys = _deviations(xs), _deviations(ys)
    squares, products = [dx * dx for dx in dxs], [dx * dy for dx, dy in zip(dxs, dys, strict=True)]
    _list_points(working, broken, xs, ys, squares, products)
    count = named("q", len(broken))
    mean_x = working.formula("9.5", _("Mean of lg τ"), "x_0", named("Σx", math.fsum(xs)) / count)
    mean_y = working.formula("9.5", _("Mean of lg N"), "y_0", named("Σy", math.fsum(ys)) / count)
    slope = -named("ΣΔxΔy", math.fsum(products)) / named("ΣΔx²", math.fsum(squares))
    exponent = working.formula(
        "(11)", _("Exponent of the spring's fatigue curve"), "m", slope, key="exponent"
    )
    working.formula(
        "(11)", _("Logarithm of the curve's constant"), "lg C", mean_y + exponent * mean_x, key="log_constant"
    )
    if exponent.value <= 0:
        working.warn(_("Life does not fall as the stress rises: check the data. No line is drawn."))
        return None
    return Line(exponent, mean_x, mean_y)


def amplitude_at_base(working: Working, line: Line) -> Term | None:
    decades = (function("lg", math.log10, named("N", BASE_CYCLES)) - line.mean_y) / line.exponent
    if abs(decades.value) > _FARTHEST_DECADES:
        working.warn(_("The line meets the test base too far from the data to give an amplitude there."))
        return None
    return working.formula(
        "(11)",
        _("Amplitude on the line at the test base"),
        "τ_N",
        10 ** (line.mean_x - decades),
        "MPa",
        "fitted_limit_mpa",
    )


def plot(
    specimens: Sequence[Specimen], line: Line | None, computed: Term | None, actual: Term | None
) -> Plot:
    broken, whole = (
        [each for each in specimens if each.broken],
        [each for each in specimens if not each.broken],
    )
    series = [
        Series(
            label,
            tuple(each.cycles for each in group),
            tuple(each.amplitude_mpa for each in group),
            "points" if group is broken else "open-points",
        )
        for label, group in ((_("Broken springs"), broken), (_("Run-outs"), whole))
        if group
    ]
    if line:
        low, high = min(each.amplitude_mpa for each in broken), max(each.amplitude_mpa for each in broken)
        amplitudes = tuple(low + (high - low) * at / _LINE_POINTS for at in range(_LINE_POINTS + 1))
        series.append(Series(_("Least-squares line"), tuple(map(line.cycles, amplitudes)), amplitudes))
    lives = [float(BASE_CYCLES), *(each.cycles for each in specimens)]
    if computed is not None:
        series.append(
            Series(_("Computed limit amplitude"), (min(lives), max(lives)), (computed.value,) * 2, "limit")
        )
    marks = (
        ()
        if actual is None
        else (Mark(_("Actual limit {value} MPa", value=actual.value), float(BASE_CYCLES), actual.value),)
    )
    return Plot(
        title=_("Wöhler curve"),
        x_label=_("Number of cycles"),
        y_label=_("Stress amplitude, MPa"),
        series=tuple(series),
        log_x=True,
        marks=marks,
    )


def _deviations(values: Sequence[float]) -> list[float]:
    centre = fmean(values)
    return [value - centre for value in values]


def _list_points(working: Working, broken: Sequence[Specimen], *columns: Sequence[float]) -> None:
    rows: list[tuple[object, ...]] = [
        (each.amplitude_mpa, round(each.cycles), *(round(value, 9) for value in values))
        for each, *values in zip(broken, *columns, strict=True)
    ]
    rows.append(("Σ", "—", *map(math.fsum, columns)))
    working.table(
        _("Broken springs; Δx and Δy are deviations from the means"),
        (_("Stress amplitude, MPa"), _("Number of cycles"), *map(plain, ("x", "y", "Δx²", "ΔxΔy"))),
        rows,
    )
