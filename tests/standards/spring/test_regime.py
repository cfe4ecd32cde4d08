"""`spring-regime` against annexes В and Г, its limits, and bad input."""

import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formular.errors import InputError
from formular.rules.evidence import SavedRun
from formular.rules.report import Formula, Remark
from formular.standards import catalog
from tests.support.sheets import disputed

REGIME = catalog.calculation("spring-regime")
ANNEX_V = {
    "wire_diameter_mm": 42,
    "outer_diameter_mm": 278,
    "static_load_kn": 45.5,
    "static_deflection_mm": 60,
    "surface_factor": 1.2,
}
ANNEX_G = {
    "wire_diameter_mm": 27,
    "outer_diameter_mm": 198,
    "static_load_kn": 18.27,
    "static_deflection_mm": 75.5,
    "surface_factor": 1.2,
}
STEPS = [(5, 280), (10, 260), (20, 210), (25, 190), (30, 175)]


def calibrated(steps=STEPS, **changes):
    rows = [{"load_kn": load, "height_mm": height} for load, height in steps]
    return ANNEX_G | {"static_deflection_mm": None, "free_height_mm": 300, "calibration": rows} | changes


def statuses(inputs):
    return {each.key: each.status for each in REGIME(inputs).criteria}


@pytest.mark.parametrize(
    ("key", "annex_v", "annex_g", "within"),
    [
        ("mean_diameter_mm", 236, 171, 0),
        ("spring_index", 5.619, 6.333, 0.0005),
        ("curvature_factor", 1.272, 1.238, 0.0005),
        ("static_stress_mpa", 470, 501, 0.8),
        ("test_size_factor", 0.986, 1.042, 0),
        ("test_amplitude_mpa", 197.3, 201.1, 0.2),
        ("deflection_amplitude_mm", 25.2, 30.3, 0.1),
    ],
)
def test_the_printed_examples(key, annex_v, annex_g, within):
    assert REGIME(ANNEX_V).results[key] == pytest.approx(annex_v, abs=within)
    assert REGIME(ANNEX_G).results[key] == pytest.approx(annex_g, abs=within)


def test_the_limit_amplitude_and_margin_of_annex_g_worked_by_calculator():
    results = REGIME(ANNEX_G | {"shot_peened": True, "dynamic_factor": 0.25}).results
    assert results["limit_amplitude_mpa"] == pytest.approx(124.974 * 1.035 * 1.2 * 1.15, abs=0.01)
    assert results["fatigue_margin"] == pytest.approx(678.78 / 625.35, abs=0.0001)
    assert results["load_amplitude_kn"] == pytest.approx(7.35, abs=0.001)


@pytest.mark.parametrize(
    ("wire", "first", "second"),
    [(11, 1.146, 1.139), (29.5, 1.032, 1.024), (36, 1.007, 1), (38, 1, 0.993), (52, 0.956, 0.948)],
)
def test_table_1(wire, first, second):
    results = REGIME(ANNEX_G | {"wire_diameter_mm": wire, "static_load_kn": 2}).results
    assert (results["test_size_factor"], results["limit_size_factor"]) == pytest.approx((first, second))


def test_the_inner_diameter_gives_the_same_spring_and_the_report_says_how():
    report = REGIME(ANNEX_G | {"outer_diameter_mm": None, "inner_diameter_mm": 144})
    assert report.results == REGIME(ANNEX_G).results
    items = [item for chapter in report.chapters for item in chapter.items]
    assert "D = D_2 + d = 144 + 27 = 171\u00a0mm" in [
        item.describe().en for item in items if isinstance(item, Formula)
    ]
    remarks = " ".join(item.text.en for item in items if isinstance(item, Remark))
    assert all(f"Formula {number} " in remarks for number in (4, 7, 10))


@pytest.mark.parametrize(("load", "deflection"), [(2.5, 10), (10, 40), (18, 80), (30, 125)])
def test_the_deflection_is_read_from_the_calibration(load, deflection):
    report = REGIME(calibrated(static_load_kn=load))
    assert report.results["static_deflection_mm"] == pytest.approx(deflection)
    assert report.results["static_height_mm"] == pytest.approx(300 - deflection)
    assert (report.plots[0].marks[0].x, report.plots[0].marks[0].y) == pytest.approx((load, deflection))


def test_a_calibration_has_five_steps_up_to_the_proof_load():
    assert statuses(calibrated())["calibration_steps"] == "pass"
    assert statuses(calibrated(STEPS[1:]))["calibration_steps"] == "missing"
    found = [statuses(calibrated(proof_load_kn=proof))["calibration_top_load"] for proof in (30, 30.01, None)]
    assert found == ["pass", "fail", "missing"]


@pytest.mark.parametrize(
    ("key", "inputs", "changed", "on", "past"),
    [
        ("rig_static_deflection_mm", {"control": "deflection"}, "static_deflection_mm", 150, 150.01),
        ("rig_static_load_kn", {"control": "load"}, "static_load_kn", 70, 70.01),
        (
            "rig_static_load_kn",
            {"control": "load", "rig": {"static_load_kn": 50}},
            "static_load_kn",
            50,
            50.01,
        ),
        (
            "rig_static_load_kn",
            {"control": "load", "rig": {"static_load_kn": 90}},
            "static_load_kn",
            70,
            70.01,
        ),
    ],
)
def test_the_static_range_of_the_rig(key, inputs, changed, on, past):
    assert [statuses(ANNEX_V | inputs | {changed: value})[key] for value in (on, past)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("key", "inputs", "share"),
    [
        ("rig_deflection_amplitude_mm", {"control": "deflection", "static_deflection_mm": 100}, 0.75),
        ("rig_load_amplitude_kn", {"control": "load", "static_load_kn": 50}, 0.7),
        ("least_load", {}, 1),
        # 300 − 60 − 25.8 mm is the solid height, (4 + 1.1) · 42.
        ("least_height", {"free_height_mm": 300, "working_coils": 4}, 25.8 / 60),
    ],
)
def test_the_amplitude_that_can_be_given(key, inputs, share):
    level = REGIME(ANNEX_V | inputs).results["static_stress_mpa"] * share
    found = [
        statuses(ANNEX_V | inputs | {"level_amplitude_mpa": each})[key] for each in (level, level + 0.01)
    ]
    assert found == ["pass", "fail"]


def test_a_spring_too_soft_for_control_by_deflection_is_tested_by_load():
    assert REGIME(ANNEX_G).results["control"] == "deflection"
    assert REGIME(ANNEX_G | {"static_deflection_mm": 160}).results["control"] == "load"


def test_the_margin_is_at_least_one_and_a_measured_amplitude_comes_first():
    limit = REGIME(ANNEX_G).results["limit_amplitude_mpa"]
    found = [
        statuses(ANNEX_G | {"dynamic_factor": 0.2, "service_amplitude_mpa": each})["fatigue_margin"]
        for each in (limit, limit + 0.01)
    ]
    assert found == ["pass", "fail"]
    assert REGIME(ANNEX_G).verdict == "incomplete"
    assert REGIME(REGIME.form.example).verdict == "pass"


@pytest.mark.parametrize(("frequency", "hours"), [(2, 69.444), (17, 8.170)])
def test_the_running_time(frequency, hours):
    assert REGIME(ANNEX_G | {"frequency_hz": frequency}).results["duration_h"] == pytest.approx(
        hours, abs=0.001
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"dynamic_factor": 0.27}, "none of those"),
        ({"proof_load_kn": 25}, "above the proof load"),
        ({"inner_diameter_mm": 142}, "The outer one is used"),
    ],
)
def test_warnings(changes, words):
    assert any(words in each.en for each in REGIME(ANNEX_G | changes).warnings)
    assert REGIME(REGIME.form.example).warnings == ()


@pytest.mark.parametrize(
    ("inputs", "key"),
    [
        (ANNEX_G | {"wire_diameter_mm": 10.99}, "wire_diameter_mm"),
        (ANNEX_G | {"wire_diameter_mm": 52.01}, "wire_diameter_mm"),
        (ANNEX_G | {"outer_diameter_mm": 54}, "outer_diameter_mm"),
        (ANNEX_G | {"outer_diameter_mm": None}, "outer_diameter_mm"),
        (ANNEX_G | {"surface_factor": 1.1}, "surface_factor"),
        (ANNEX_G | {"static_load_kn": 49}, "static_load_kn"),
        (ANNEX_G | {"frequency_hz": 1.99}, "frequency_hz"),
        (ANNEX_G | {"frequency_hz": 17.01}, "frequency_hz"),
        (ANNEX_G | {"free_height_mm": 75.5}, "static_deflection_mm"),
        (calibrated(free_height_mm=None), "free_height_mm"),
        (calibrated(free_height_mm=280), "calibration"),
        (calibrated(STEPS[::-1]), "calibration"),
        (calibrated(static_load_kn=30.01), "calibration"),
    ],
)
def test_bad_input_is_refused_by_name(inputs, key):
    with pytest.raises(InputError) as refused:
        REGIME(inputs)
    assert refused.value.key == key


def test_a_passport_fills_the_form_with_the_calibration_for_its_load():
    passport = {"number": "7", "static_load_kn": "18.27", "suspension_stage": "wagon-axle-box"}
    saved = [SavedRun("spring-regime", REGIME.parse(calibrated()), {}, "pass")]
    filled = REGIME.from_passport(passport, saved)
    assert (filled["dynamic_factor"], filled["free_height_mm"], len(filled["calibration"])) == (
        "0.35",
        "300",
        5,
    )
    assert "calibration" not in REGIME.from_passport(passport | {"static_load_kn": "20"}, saved)


def test_every_preset_runs():
    assert all(REGIME(ANNEX_G | preset.values).results for preset in REGIME.form.presets)


@given(st.floats(11, 52), st.floats(1, 5000), st.floats(0.001, 300), st.floats(0.1, 5000), st.floats(1, 5000))
def test_no_input_gives_nan(wire, inner, load, deflection, level):
    inputs = {
        "wire_diameter_mm": wire,
        "inner_diameter_mm": inner,
        "static_load_kn": load,
        "static_deflection_mm": deflection,
        "service_amplitude_mpa": level,
        "surface_factor": 1,
    }
    with suppress(InputError):
        assert json.dumps(REGIME(inputs).results, allow_nan=False)


@given(st.floats(1, 24), st.floats(0.01, 24), st.sampled_from([0.2, 0.25, 0.3, 0.35]), st.booleans())
def test_more_load_never_raises_the_margin(load, more, factor, peened):
    spring = ANNEX_G | {"dynamic_factor": factor, "shot_peened": peened}
    light, heavy = (REGIME(spring | {"static_load_kn": each}).results for each in (load, load + more))
    assert heavy["fatigue_margin"] < light["fatigue_margin"]


@pytest.mark.parametrize(
    ("key", "allowed", "past"),
    [
        ("dynamic_factor", 0.2, 0.19),
        ("inner_diameter_mm", 140.6, 140.5),
        ("static_deflection_mm", 77, 77.1),
        ("proof_load_kn", 18.28, 18.27),
        ("level_amplitude_mpa", 161, 160),
        ("level_amplitude_mpa", 267, 268),
    ],
)
def test_disputed_inputs(key, allowed, past):
    assert [disputed(REGIME(REGIME.form.example | {key: each})) for each in (allowed, past)] == [[], [key]]
