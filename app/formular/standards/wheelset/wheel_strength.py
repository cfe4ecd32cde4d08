"""Margins of a wheel from the stresses of the user's finite-element run: formulas Г.15 and Г.17–Г.20."""

import math
from collections.abc import Sequence
from typing import Any

from msgspec import Struct

from formular.errors import InputError
from formular.rules.evidence import Evidence, SavedRun
from formular.rules.outcome import Status
from formular.rules.terms import Term, named
from formular.rules.working import Working, at_least
from formular.standards.wheelset import serial
from formular.text import _, join

ENDURANCE_MPA = 180
FATIGUE_MARGIN, FATIGUE_MARGIN_AFTER_RUNNING_TESTS = 1.5, 1.3
STATIC_MARGIN, STATIC_MARGIN_IN_COMPRESSION = 1.2, 1.0
SHORT_ZONE_MM = 15
#: On a free surface the equivalent stress is at least this share of any normal stress.
_LEAST_EQUIVALENT = math.sqrt(3) / 2
REGIMES = {"curve": _("regime I, curves"), "straight": _("regime II, straight track")}


class Point(Struct, frozen=True, kw_only=True):
    regime: str
    stress_0_mpa: float
    stress_180_mpa: float
    name: str = ""


class Inputs(Struct, frozen=True, kw_only=True):
    yield_strength_mpa: float
    compressive: bool
    running_tests: bool
    serial_design: bool
    points: tuple[Point, ...] = ()
    max_equivalent_stress_mpa: float | None = None
    zone_length_mm: float | None = None
    endurance_limit_mpa: float | None = None
    test_mean_stress_mpa: float | None = None


def run(inputs: Inputs, working: Working) -> None:
    exempt = serial.exemption(inputs.serial_design, working)
    _review(inputs, working)
    _static_strength(inputs, working, exempt)
    endurance, bench = inputs.endurance_limit_mpa, _bench_factor(inputs, working)
    working.criterion(
        "endurance_limit",
        _("Endurance limit"),
        endurance,
        at_least(ENDURANCE_MPA),
        "4.3.11",
        "MPa",
        status=exempt,
    )
    working.results["points"] = results = [
        _point(inputs, at, bench, working) for at in range(len(inputs.points))
    ]
    least = FATIGUE_MARGIN_AFTER_RUNNING_TESTS if inputs.running_tests else FATIGUE_MARGIN
    for regime, name in REGIMES.items():
        margins = [each["fatigue_margin"] for each in results if bench and each["regime"] == regime]
        title = join([_("Least fatigue margin"), name], ", ")
        working.criterion(
            f"fatigue_margin_{regime}",
            title,
            min(margins, default=None),
            at_least(least),
            "4.3.11",
            status=exempt,
        )


def _review(inputs: Inputs, working: Working) -> None:
    if (inputs.endurance_limit_mpa or 0) > inputs.yield_strength_mpa:
        working.dispute("endurance_limit_mpa", "Г.3", _("An endurance limit exceeds the yield strength."))
    stresses = (abs(stress) for each in inputs.points for stress in (each.stress_0_mpa, each.stress_180_mpa))
    if (inputs.max_equivalent_stress_mpa or math.inf) < _LEAST_EQUIVALENT * max(stresses, default=0):
        why = _("A point of the wheel is more stressed than the greatest equivalent stress allows.")
        working.dispute("max_equivalent_stress_mpa", "Г.4.1", why)


def _static_strength(inputs: Inputs, working: Working, exempt: Status | None) -> None:
    title, least, margin = _("Static strength margin"), STATIC_MARGIN, None
    working.chapter(_("Static strength"))
    if inputs.max_equivalent_stress_mpa is not None:
        ratio = named("σ_T", inputs.yield_strength_mpa) / named("σ_max", inputs.max_equivalent_stress_mpa)
        margin = working.formula("(Г.15)", title, "n_k", ratio, key="static_margin")
    if inputs.compressive and inputs.zone_length_mm is not None and inputs.zone_length_mm <= SHORT_ZONE_MM:
        least = STATIC_MARGIN_IN_COMPRESSION
        working.remark(
            _(
                "The most loaded zone is in compression and at most 15 mm long, so 4.3.12 allows a "
                "margin of 1.0."
            )
        )
    working.criterion("static_margin", title, margin, at_least(least), "4.3.12", status=exempt)


def _bench_factor(inputs: Inputs, working: Working) -> Term | None:
    """k₁, where there is a bench test."""
    if inputs.endurance_limit_mpa is None:
        return None
    if inputs.test_mean_stress_mpa is None:
        raise InputError(
            "test_mean_stress_mpa", _("give the mean stress at which the endurance limit was found")
        )
    working.chapter(_("Bench test of the wheel"))
    factor = _mean_stress_factor(
        inputs, named("σ_m1", inputs.test_mean_stress_mpa), "test_mean_stress_mpa", working
    )
    return working.formula("(Г.18)", _("Factor of the mean stress on the bench"), "k_1", factor, key="k_1")


def _point(inputs: Inputs, at: int, bench: Term | None, working: Working) -> dict[str, Any]:
    point, key = inputs.points[at], f"points.{at}.stress_0_mpa"
    if point.stress_0_mpa == point.stress_180_mpa:
        raise InputError(key, _("equal stresses at 0° and 180° make no cycle"))
    working.chapter(join([_("wheel|Point {number}", number=at + 1), point.name, REGIMES[point.regime]], ", "))
    loaded, opposite = named("σ_0", point.stress_0_mpa), named("σ_180", point.stress_180_mpa)
    swing = loaded - opposite
    if swing.value < 0:
        swing = opposite - loaded
        working.remark(_("An amplitude is a magnitude, so the terms of Г.19 change places."))
    amplitude = working.formula("(Г.19)", _("wheel|Stress amplitude"), "σ_a", swing / 2, "MPa")
    mean = working.formula("(Г.20)", _("wheel|Mean stress"), "σ_m2", (loaded + opposite) / 2, "MPa")
    service = working.formula(
        "(Г.18)",
        _("Factor of the mean stress in service"),
        "k_2",
        _mean_stress_factor(inputs, mean, key, working),
    )
    margin = None
    if bench and inputs.endurance_limit_mpa:
        ratio = named("σ₋₁", inputs.endurance_limit_mpa) * service / (amplitude * bench)
        margin = working.formula("(Г.17)", _("Fatigue margin"), "n_yk", ratio).value
    return {
        "regime": point.regime,
        "amplitude_mpa": amplitude.value,
        "mean_stress_mpa": mean.value,
        "k_2": service.value,
        "fatigue_margin": margin,
    }


def _mean_stress_factor(inputs: Inputs, mean: Term, key: str, working: Working) -> Term:
    factor = 1 - 0.42 * mean / named("σ_T", inputs.yield_strength_mpa)
    if factor.value <= 0:
        raise InputError(
            key, _("the mean stress is so far above the yield strength that Г.18 gives no factor")
        )
    if abs(mean.value) > inputs.yield_strength_mpa:
        why = _("A mean stress exceeds the yield strength: check the stresses and their units.")
        working.dispute(key, "Г.5.1", why)
    return factor


def prefill(passport: Evidence, runs: Sequence[SavedRun]) -> dict[str, Any]:
    """The last saved run, under what the passport says now."""
    saved = next((run.inputs for run in reversed(runs) if run.name == "wheel-strength"), {})
    return {key: value for key, value in saved.items() if not passport.has(key)}
