"""The test loads of tables 1, Б.1 and Б.2, and the cycles that formula 1 requires."""

from collections.abc import Sequence
from decimal import ROUND_CEILING
from typing import Any, NamedTuple

from msgspec import Struct

from formular.rules.evidence import Evidence, SavedRun
from formular.rules.limits import Bounds, Figure
from formular.rules.report import Plot, Series
from formular.rules.terms import Term, named
from formular.rules.working import Working, at_least
from formular.text import _, significant

BASE_CYCLES = named("N_0", 1e7)
BEAMS_A_YEAR = 3


class Loads(NamedTuple):
    """In kN."""

    static: int
    mean: int
    amplitudes: tuple[int, ...]


TABLES = {
    "216": Loads(1200, 294, (235, 216, 196, 177, 157, 137, 118, 98)),
    "245": Loads(1380, 343, (275, 255, 235, 216, 196, 177, 157, 137)),
}


class Inputs(Struct):
    axle_load_kn: str
    level: int
    static_test_load_kn: float | None = None
    amplitude_kn: float | None = None
    mean_force_kn: float | None = None
    endurance_limit_kn: float | None = None
    exponent: float | None = None
    static_load_kn: float | None = None
    cycles: list[float] = []


def required_cycles(endurance_limit: float, amplitude: float, exponent: float) -> Term:
    ratio = named("Pa_0.95", endurance_limit) / named("Pa_исп", amplitude)
    return ratio ** named("m", exponent) * BASE_CYCLES


def whole_cycles(required: Term) -> Bounds:
    """Rounded up, once binary dust is gone."""
    return Bounds(min=significant(required.value, 12).to_integral_value(ROUND_CEILING))


def prefill(passport: Evidence, runs: Sequence[SavedRun]) -> dict[str, Any]:
    """The passport's test load, and the fatigue curve last used for this beam's life in forces."""
    given: dict[str, Any] = {}
    figure = passport.attributes.get("static_load_limit")
    if isinstance(figure, Figure) and figure.min:
        given["static_test_load_kn"] = f"{figure.min:f}"
    for saved in runs:
        if (
            saved.name == "balance-beam-life"
            and "endurance_limit_kn" in saved.results
            and "exponent" in saved.inputs
        ):
            given["endurance_limit_kn"] = saved.inputs["tested_endurance_limit_kn"]
            given["exponent"] = saved.inputs["exponent"]
    return given


def run(inputs: Inputs, working: Working) -> None:
    table = TABLES.get(inputs.axle_load_kn)
    if table is None:
        working.warn(
            _(
                "Tables 1, Б.1 and Б.2 have no loads for this axle load: enter those found by "
                "full-scale tests."
            )
        )
    working.chapter(_("Test loads"))
    static = table.static if table else inputs.static_test_load_kn
    if static:
        working.formula("4.1.4.1", _("Vertical static test load"), "P", static, "kN", "static_test_load_kn")
    working.criterion(
        "static_load",
        _("Vertical static load withstood"),
        inputs.static_load_kn,
        at_least(static) if static else None,
        "4.1.4.1",
        "kN",
    )

    amplitude = _regime(inputs, table, working)
    bounds = None
    if amplitude and inputs.endurance_limit_kn and inputs.exponent:
        bounds = _cycles(inputs.endurance_limit_kn, amplitude, inputs.exponent, inputs.cycles, table, working)
    else:
        working.warn(_("Formula 1 needs the endurance limit, the exponent and the amplitude."))
    for index in range(max(BEAMS_A_YEAR, len(inputs.cycles))):
        reached = inputs.cycles[index] if index < len(inputs.cycles) else None
        title = _("Cycles withstood by beam {number}", number=index + 1)
        working.criterion(f"cycles_{index + 1}", title, reached, bounds, "4.1.4.4", "cycles")


def _regime(inputs: Inputs, table: Loads | None, working: Working) -> float | None:
    """Write the fatigue regime and return its amplitude."""
    mean = inputs.mean_force_kn or (table.mean if table else None)
    amplitude = inputs.amplitude_kn or (table.amplitudes[inputs.level] if table else None)
    if mean:
        title = _("Mean force, as entered") if inputs.mean_force_kn else _("Mean force by table Б.1")
        working.formula("Б.2", title, "P_m", mean, "kN", "mean_force_kn")
    if amplitude:
        title = (
            _("Force amplitude, as entered")
            if inputs.amplitude_kn
            else _("Force amplitude at level {level}", level=inputs.level)
        )
        working.formula("Б.2", title, "Pa_исп", amplitude, "kN", "amplitude_kn")
    if mean and amplitude:
        middle, swing = named("P_m", mean), named("Pa_исп", amplitude)
        working.formula("", _("Greatest force of the cycle"), "P_max", middle + swing, "kN", "max_force_kn")
        working.formula("", _("Least force of the cycle"), "P_min", middle - swing, "kN", "min_force_kn")
        if amplitude > mean:
            why = _("The amplitude exceeds the mean force: the beam would lift off its supports.")
            working.dispute("amplitude_kn", "Б.2", why)
    if table and inputs.level and amplitude != table.amplitudes[inputs.level]:
        working.dispute("level", "Б.2", _("The amplitude entered is not that of this level."))
    return amplitude


def _cycles(
    limit: float,
    amplitude: float,
    exponent: float,
    reached: Sequence[float],
    table: Loads | None,
    working: Working,
) -> Bounds:
    title = _("Required cycles")
    working.chapter(title)
    required = working.formula(
        "(1)", title, "[N]", required_cycles(limit, amplitude, exponent), "cycles", "required_cycles"
    )
    bounds = whole_cycles(required)
    working.conclusion = _(
        "At an amplitude of {amplitude} kN each beam must withstand {cycles} cycles.",
        amplitude=amplitude,
        cycles=bounds.min,
    )
    levels = table.amplitudes if table else ()
    force = _("Force amplitude, kN")
    if levels:
        working.table(
            _("Formula 1 at each level of table Б.2"),
            (_("load|Level"), force, title),
            (
                (at, each, whole_cycles(required_cycles(limit, each, exponent)).min)
                for at, each in enumerate(levels)
            ),
        )
    forces = tuple(sorted({*map(float, levels), amplitude, limit}))
    series = [
        Series(title, tuple(required_cycles(limit, each, exponent).value for each in forces), forces, "limit")
    ]
    if reached:
        series.append(Series(_("Beams tested"), tuple(reached), (amplitude,) * len(reached), "points"))
    working.plot(Plot(title=title, x_label=_("Load cycles"), y_label=force, series=tuple(series), log_x=True))
    return bounds
