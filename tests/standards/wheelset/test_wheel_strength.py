"""Annex Г for the wheel, on round figures."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from formular.errors import InputError
from formular.rules.evidence import SavedRun
from formular.standards import catalog
from tests.support.sheets import disputed

WHEEL = catalog.calculation("wheel-strength")


def point(first, second, regime="curve"):
    return {"regime": regime, "stress_0_mpa": first, "stress_180_mpa": second}


ROUND = {
    "yield_strength_mpa": 420,
    "max_equivalent_stress_mpa": 280,
    "endurance_limit_mpa": 195,
    "test_mean_stress_mpa": 0,
    "points": [point(100, -100), point(50, -50, "straight")],
}


def status(key, **changes):
    return next(each.status for each in WHEEL(ROUND | changes).criteria if each.key == key)


def test_formulas():
    results = WHEEL(
        ROUND | {"test_mean_stress_mpa": 200, "points": [point(200, 0), point(-150, -50)]}
    ).results
    assert (results["static_margin"], results["k_1"]) == approx((1.5, 0.8))
    keys = ("amplitude_mpa", "mean_stress_mpa", "k_2", "fatigue_margin")
    assert [each[key] for each in results["points"] for key in keys] == approx(
        [100, 100, 0.9, 2.19375, 50, -100, 1.1, 5.3625]
    )


@pytest.mark.parametrize("regime", ["curve", "straight"])
@pytest.mark.parametrize(("running_tests", "amplitude"), [(False, 130), (True, 150)])
def test_fatigue_margin_is_1_5_or_1_3_at_the_worst_point(running_tests, amplitude, regime):
    for stress, expected in ((amplitude, "pass"), (amplitude + 0.01, "fail")):
        points = [point(10, -10, regime), point(-stress, stress, regime)]
        assert status(f"fatigue_margin_{regime}", running_tests=running_tests, points=points) == expected


@pytest.mark.parametrize(
    ("compressive", "length", "stress"), [(False, 10, 350), (True, 15, 420), (True, 15.1, 350)]
)
def test_static_margin_is_1_2_or_1_in_a_short_compressed_zone(compressive, length, stress):
    zone = {"compressive": compressive, "zone_length_mm": length}
    assert status("static_margin", **zone, max_equivalent_stress_mpa=stress) == "pass"
    assert status("static_margin", **zone, max_equivalent_stress_mpa=stress + 0.01) == "fail"


def test_endurance_limit_is_180():
    assert [status("endurance_limit", endurance_limit_mpa=each) for each in (180, 179.9)] == ["pass", "fail"]


@pytest.mark.parametrize(
    "changes",
    [
        {"max_equivalent_stress_mpa": None},
        {"endurance_limit_mpa": None},
        {"points": []},
        {"points": [point(1, 0)]},
    ],
)
def test_a_part_of_the_data_cannot_pass(changes):
    assert (WHEEL(ROUND).verdict, WHEEL(ROUND | changes).verdict) == ("pass", "incomplete")


def test_a_serial_wheel_is_not_judged():
    assert {each.status for each in WHEEL(ROUND | {"serial_design": True}).criteria} == {"not-applicable"}


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"test_mean_stress_mpa": None}, "test_mean_stress_mpa"),
        ({"test_mean_stress_mpa": 1000}, "test_mean_stress_mpa"),
        ({"compressive": True}, "zone_length_mm"),
        ({"points": [point(5, 5)]}, "points.0.stress_0_mpa"),
        ({"points": [point(1100, 1000)]}, "points.0.stress_0_mpa"),
    ],
)
def test_bad_input_is_refused_by_name(changes, key):
    with pytest.raises(InputError) as refusal:
        WHEEL(ROUND | changes)
    assert refusal.value.key == key


def test_prefill_takes_the_passport_over_the_last_run():
    saved = SavedRun("wheel-strength", ROUND | {"serial_design": True}, {}, "pass")
    assert WHEEL.from_passport({"serial_design": False}, [saved]) == ROUND | {"serial_design": False}


@given(st.integers(-200, 200), st.integers(1, 200), st.floats(1, 2))
def test_more_stress_never_raises_the_margin(low, swing, factor):
    points = [point((low + swing) * each, low * each) for each in (1, factor)]
    light, heavy = WHEEL(ROUND | {"points": points}).results["points"]
    assert heavy["fatigue_margin"] <= light["fatigue_margin"] * (1 + 1e-9)


@pytest.mark.parametrize(
    ("key", "allowed", "past"),
    [
        ("max_equivalent_stress_mpa", 182, 181),
        ("endurance_limit_mpa", 600, 601),
        ("test_mean_stress_mpa", 600, 601),
        ("zone_length_mm", None, 10),
    ],
)
def test_stresses_that_cannot_all_be_true_are_disputed(key, allowed, past):
    assert [disputed(WHEEL(WHEEL.form.example | {key: each})) for each in (allowed, past)] == [[], [key]]
