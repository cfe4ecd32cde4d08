"""The fatigue life of a balance beam by annex А."""

import math
from collections.abc import Sequence
from typing import Any

from formular.errors import InputError
from formular.rules.evidence import Evidence, SavedRun
from formular.rules.report import Mark, Plot, Series
from formular.rules.terms import Term, function, named
from formular.rules.working import Working, at_least
from formular.standards.balance_beam.life_inputs import (
    FORCE,
    Inputs,
    Measure,
    band_middle,
    measure_of,
    method_of,
)
from formular.standards.balance_beam.life_loads import Load, Loading
from formular.standards.balance_beam.passport import LEAST_LIFE_YEARS
from formular.standards.balance_beam.rig import BASE_CYCLES
from formular.text import _, significant

MARGINS = {"assigned": 2.0, "actual": 1.6}
#: А.2 fixes the daily run, and recommends the use of the load capacity and, at most, this much empty running.
DAILY_RUN_KM, LOAD_FACTOR, MOST_EMPTY_RUNNING = 210, 0.9, 0.5
_LIFE = _("Fatigue life")


def prefill(passport: Evidence, runs: Sequence[SavedRun]) -> dict[str, Any]:
    given: dict[str, Any] = {"quantity": "stress", "method": "computed"}
    if passport.has("service_life_years"):
        given["assigned_life_years"] = passport.text("service_life_years")
    return given


def run(inputs: Inputs, working: Working) -> None:
    measure = measure_of(inputs)
    method = method_of(inputs, measure)
    _review(inputs, working)
    working.chapter(_("Fatigue strength of the beam"))
    limit = _endurance_limit(inputs, measure, working)
    m = _exponent(inputs, working)
    margin = working.formula("А.2", _("Allowed fatigue margin"), "[n]", MARGINS[inputs.purpose], key="margin")
    load = Loading(inputs, measure, m, working).by(method)

    working.chapter(_LIFE)
    daily = named("z_c", inputs.daily_run_km)
    working.remark(
        _(
            "Formula А.7 is misprinted. It is read with the daily run above the line and the "
            "mean speed of table А.3 below: only that gives seconds a year."
        )
    )
    moving = working.formula(
        "(А.7)",
        _("Time in motion in a year"),
        "B",
        365 * (1000 * daily) / named("V", inputs.speeds.mean),
        "s",
        "seconds_per_year",
    )
    if method == "rms":
        moving = _narrow_band_factor(m, working) * moving
    loaded = named("K_и", inputs.load_factor)
    damage = moving * load.frequency * loaded * (1 - named("K_п", inputs.empty_run_share)) * load.total
    number = measure.by_rms if method == "rms" else measure.by_amplitudes
    life = working.formula(
        number, _LIFE, "T_K", (limit / margin) ** m * BASE_CYCLES / damage, "years", "life_years"
    )
    if not life.value:
        raise OverflowError
    yearly = working.formula("(А.6)", _("Run in a year"), "L_1", 365 * daily, "km", "yearly_run_km")
    distance = working.formula("(А.5)", _("Life as a distance"), "L_K", life * yearly, "km", "life_km")
    working.results |= {"method": method, "quantity": "force" if measure is FORCE else "stress"}
    working.conclusion = _(
        "Fatigue life, years: {years}; as a distance, km: {km}.",
        years=significant(life.value, 4),
        km=distance.value,
    )
    _judge(inputs, life, m, working)
    _plot_damage(load, working)


def _review(inputs: Inputs, working: Working) -> None:
    if inputs.daily_run_km < DAILY_RUN_KM:
        why = _("А.2 takes a daily run of {run} km; a shorter one overstates the life.", run=DAILY_RUN_KM)
        working.dispute("daily_run_km", "А.2", why)
    if inputs.load_factor < LOAD_FACTOR or inputs.empty_run_share > MOST_EMPTY_RUNNING:
        working.warn(_("The wagon is taken as less loaded than А.2 recommends, which lengthens the life."))
    for key in ("tested_endurance_limit_mpa", "specimen_endurance_mpa"):
        if (getattr(inputs, key) or 0) >= (inputs.tensile_strength_mpa or math.inf):
            working.dispute(key, "А.3", _("An endurance limit cannot reach the tensile strength."))


def _endurance_limit(inputs: Inputs, measure: Measure, working: Working) -> Term:
    title, symbol = _("Endurance limit of the beam"), f"{measure.symbol}_a,N"
    key = f"tested_{measure.limit_key}"
    if tested := getattr(inputs, key):
        return working.formula("А.3", title, symbol, tested, measure.unit, measure.limit_key)
    if inputs.purpose == "actual" or measure is FORCE:
        raise InputError(
            key,
            _(
                "a tested limit is required: the estimate of А.8–А.10 serves only the assigned "
                "life, in stresses"
            ),
        )
    smooth = _("Endurance limit of a smooth specimen")
    if inputs.specimen_endurance_mpa:
        specimen = working.formula("А.3", smooth, "σ_−1", inputs.specimen_endurance_mpa, "MPa")
    else:
        specimen = working.formula(
            "(А.10)", smooth, "σ_−1", 0.45 * named("σ_в", inputs.needed("tensile_strength_mpa")), "MPa"
        )
    median = working.formula(
        "(А.9)",
        _("Median endurance limit of the beam"),
        "σ_med",
        specimen / _reduction(inputs, working),
        "MPa",
    )
    working.remark(_("This estimate serves the assigned life only; the actual life needs a tested limit."))
    return working.formula(
        "(А.8)", title, symbol, median * (1 - named("z_p", 1.645) * named("v", 0.1)), "MPa", measure.limit_key
    )


def _reduction(inputs: Inputs, working: Working) -> Term:
    factor = inputs.needed("reduction_factor")
    if not 4 <= factor <= 4.5:
        working.warn(
            _("The reduction factor is outside 4.0–4.5, so it must come from tests of similar parts (А.3).")
        )
    return named("K_σ", factor)


def _exponent(inputs: Inputs, working: Working) -> Term:
    title = _("Exponent of the fatigue curve")
    if inputs.exponent or inputs.purpose == "actual" or not inputs.reduction_factor:
        return working.formula("А.3", title, "m", inputs.needed("exponent"), key="exponent")
    if inputs.reduction_factor > 9:
        raise InputError("reduction_factor", _("formula А.11 then gives an exponent below 2"))
    return working.formula("(А.11)", title, "m", 18 / _reduction(inputs, working), key="exponent")


def _narrow_band_factor(m: Term, working: Working) -> Term:
    factor = working.formula(
        "А.2",
        _("Factor of a narrow-band process"),
        "A",
        2 ** (m / 2) * function("Γ", math.gamma, m / 2 + 1),
        key="narrow_band_factor",
    )
    working.remark(_("A is taken in closed form, unrounded. Table А.1 prints its m-th root to two places."))
    working.formula("А.2", _("The same as in table А.1"), "", factor ** (1 / m), key="narrow_band_root")
    return factor


def _judge(inputs: Inputs, life: Term, m: Term, working: Working) -> None:
    assigned = inputs.assigned_life_years
    clause = "4.4.1" if inputs.purpose == "assigned" else "4.1.4.5"
    # Any assigned life is at least 22 years, so a shorter life fails without it.
    needed = assigned or (LEAST_LIFE_YEARS if life.value < LEAST_LIFE_YEARS else None)
    working.criterion("life", _LIFE, life, at_least(needed) if needed else None, clause, "years")
    working.criterion(
        "assigned_life", _("Assigned service life"), assigned, at_least(LEAST_LIFE_YEARS), "4.4.1", "years"
    )
    target = named("T", assigned or LEAST_LIFE_YEARS)
    title = _("Factor on all amplitudes at which the life is just T")
    working.formula("", title, "k", (life / target) ** (1 / m), key="load_reserve")
    factors = tuple(step / 20 for step in range(14, 27))
    working.plot(
        Plot(
            title=_("Life against load"),
            x_label=_("Factor on all amplitudes"),
            y_label=_("Life, years"),
            series=(
                Series(_LIFE, factors, tuple(life.value / each**m.value for each in factors)),
                Series(_("Required life"), (factors[0], factors[-1]), (target.value,) * 2, "limit"),
            ),
            log_y=True,
            marks=(Mark(_("As calculated"), 1.0, life.value),),
        )
    )


def _plot_damage(load: Load, working: Working) -> None:
    label = _("Share of the damage, %")
    speeds = tuple(band_middle(band + 1) for band in range(len(load.by_band)))
    shares = tuple(part / load.total.value * 100 for part in load.by_band)
    working.plot(
        Plot(
            title=_("Fatigue damage by speed"),
            x_label=_("Middle of the speed band, m/s"),
            y_label=label,
            series=(Series(label, speeds, shares), Series(_("Speed band"), speeds, shares, "points")),
        )
    )
