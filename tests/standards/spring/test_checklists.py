"""The test record and the service checklists of a spring."""

from decimal import Decimal

import pytest

from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.rules.report import Formula
from formular.rules.sheet import parse_passport, passport_warnings
from formular.standards import catalog
from tests.support.sheets import asked_for, judged, status


def drawn(low, high):
    return {"min": low, "max": high, "source": "Sample drawing"}


#: The spring of annex Г: τ₁ = 500.28 MPa, the test amplitude 201.25 MPa, the computed limit 178.5005 MPa.
PASSPORT = {
    "number": "017",
    "drawing": "Sample 1",
    "maker": "Sample works",
    "bar_stock": "Round 29",
    "steel_grade": "60С2ХФА",
    "heat_treatment": "Quenched and tempered",
    "suspension_stage": "central",
    "static_load_kn": 18.27,
    "proof_load_kn": 30,
    "surface_factor": 1.2,
    "shot_peened": True,
    "working_coils": 4.2,
    "wire_diameter_limit": drawn(26.8, 27.2),
    "outer_diameter_limit": drawn(196, 200),
    "free_height_limit": drawn(278, 285),
}
FLAGS = (
    "maker_accepted",
    "workplace_safe",
    "same_temperature",
    "measuring_conditions",
    "rig_attested",
    "rig_axial",
    "rig_guard",
    "counter_automatic",
    "pair_withstood",
    "conclusion",
)
CONTROL = dict.fromkeys(FLAGS, True) | {
    "test_kind": "periodic",
    "illumination": 500,
    "room_temperature": 20,
    "soak_time": 5,
    "measuring_instruments": "Sample caliper",
    "wire_diameter": [26.9, 27.1],
    "outer_diameter": 198,
    "free_height": 280,
    "press_error": 1,
    "calibration_load": [6, 12, 18.27, 24, 30],
    "calibration_height": [255, 230, 204.5, 181, 156],
    "rig_description": "Sample rig",
    "rig_number": "1",
    "rig_certificate": "2",
    "rig_certified_on": "2025-01-10",
    "rig_static_error": 1,
    "rig_amplitude_error": 3,
    "counter_digits": 8,
    "rig_control": "deflection",
    "set_height": 204.5,
    "set_deflection_amplitude": 30.4,
    "frequency": 5,
    "started_on": "2025-03-03",
    "pauses": 0,
    "ending": "whole",
    "cycles": 500_000,
    "ended_on": "2025-03-04",
    "pair_count": 2,
    "pair_number": "018",
}
BY_LOAD = CONTROL | {"rig_control": "load", "set_load_amplitude": 7.35}
BROKEN = CONTROL | {"ending": "broken", "fracture": "fatigue", "cycles": 510_000}
SERIES = BROKEN | {
    "test_kind": "acceptance",
    "specimen_role": "slope",
    "level_amplitude": 250,
    "set_deflection_amplitude": 37.7,
    "series_count": 15,
    "slope_count": 9,
    "slope_level_count": 3,
    "refining_count": 6,
    "actual_limit": 190,
}
RUN_OUT = SERIES | {
    "specimen_role": "limit",
    "level_amplitude": 170,
    "set_deflection_amplitude": 25.7,
    "ending": "whole",
    "cycles": 6_000_000,
    "ended_on": "2025-03-17",
}


def record(readings, **passport):
    return judged("spring-test", PASSPORT | passport, readings)


def found(readings, check, **passport):
    return record(readings, **passport).outcomes[check].status


@pytest.mark.parametrize("readings", [CONTROL, BY_LOAD, BROKEN, SERIES, RUN_OUT])
def test_a_good_spring_passes_and_every_step_asked_is_needed(readings):
    readings = asked_for("spring-test", PASSPORT, readings)
    judgement = record(readings)
    assert judgement.verdict == "pass"
    for step in judgement.steps:
        assert record(readings | {step.key: None}).verdict == "incomplete", step.key
        assert not step.report or judgement.report(step, catalog.rules("spring")).chapters


@pytest.mark.parametrize(
    ("readings", "step", "on", "past"),
    [
        (CONTROL, "illumination", 400, 399.9),
        (CONTROL, "room_temperature", 15, 14.9),
        (CONTROL, "room_temperature", 30, [20, 30.1]),
        (CONTROL, "soak_time", 4, 3.99),
        (CONTROL, "wire_diameter", 26.8, [27, 26.79]),
        (CONTROL, "outer_diameter", 200, 200.1),
        (CONTROL, "free_height", 285, 285.1),
        (CONTROL, "press_error", 2, 2.01),
        (CONTROL, "rig_static_error", 2, 2.01),
        (CONTROL, "rig_amplitude_error", 5, 5.01),
        (CONTROL, "counter_digits", 7, 6),
        # 2 % of 75.5 mm is 1.51 mm; 5 % is taken of 30.372 mm and of 7.3496 kN.
        (CONTROL, "set_height", 206.01, 206.02),
        (CONTROL, "set_height", 202.99, 202.98),
        (CONTROL, "set_deflection_amplitude", 28.86, 28.85),
        (CONTROL, "set_deflection_amplitude", 31.89, 31.9),
        (BY_LOAD, "set_load_amplitude", 6.983, 6.982),
        (BY_LOAD, "set_load_amplitude", 7.717, 7.718),
        (CONTROL, "frequency", 2, 1.99),
        (CONTROL, "frequency", 17, 17.01),
        (CONTROL, "pauses", [48, 48], [1, 48.01]),
        (CONTROL, "pair_count", 2, 1),
        (CONTROL, "pair_count", 2, 3),
        (BROKEN, "cycles", 500_001, 500_000),
        (RUN_OUT | {"ending": "broken"}, "cycles", 6_000_001, 6_000_000),
        (SERIES, "series_count", 15, 14),
        (SERIES, "slope_count", 3, 2),
        (SERIES, "slope_level_count", 2, 1),
        (SERIES, "refining_count", 5, 4),
        (SERIES, "actual_limit", 178.5005, 178.5004),
        *((CONTROL, flag, True, False) for flag in FLAGS),
    ],
)
def test_each_limit_on_it_and_past_it(readings, step, on, past):
    assert [found(readings | {step: value}, step) for value in (on, past)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("readings", "check", "step", "on", "past"),
    [
        (CONTROL, "calibration_steps", "calibration_load", [6, 12, 18, 24, 30], [6, 12, 12, 24, 30]),
        (CONTROL, "calibration_top_load", "calibration_load", [6, 12, 18, 24, 30], [6, 12, 18, 24, 29.99]),
        (
            CONTROL,
            "rig_static_deflection",
            "calibration_height",
            [230, 180, 130, 90, 50],
            [230, 180, 129.99, 90, 50],
        ),
        # 75 mm is the amplitude at 496.97 MPa.
        (SERIES, "rig_deflection_amplitude", "level_amplitude", 496.96, 496.98),
        # 35 kN is the amplitude at 958.39 MPa.
        (SERIES | {"rig_control": "load"}, "rig_load_amplitude", "level_amplitude", 958.38, 958.4),
        (SERIES, "slope_level", "level_amplitude", 196.4, 196.3),
        (SERIES, "slope_level", "level_amplitude", 267.7, 267.8),
    ],
)
def test_each_derived_limit_on_it_and_past_it(readings, check, step, on, past):
    assert [found(readings | {step: value}, check) for value in (on, past)] == ["pass", "fail"]


def test_the_static_load_is_within_the_rig():
    assert [found(BY_LOAD, "rig_static_load", static_load_kn=each) for each in (70, 70.01)] == [
        "pass",
        "fail",
    ]


def test_the_margin_is_at_least_one():
    assert [found(SERIES, "fatigue_margin", service_amplitude_mpa=each) for each in (190, 190.01)] == [
        "pass",
        "fail",
    ]


@pytest.mark.parametrize(
    ("passport", "factor"),
    [
        ({}, 0.25),
        ({"central_dynamic_factor": 0.2}, 0.2),
        ({"suspension_stage": "locomotive-axle-box", "central_dynamic_factor": 0.2}, 0.3),
        ({"suspension_stage": "wagon-axle-box"}, 0.35),
    ],
)
def test_the_dynamic_factor_follows_the_suspension_stage(passport, factor):
    margin = record(CONTROL, **passport).outcomes["fatigue_margin"].value
    assert float(margin) == pytest.approx(678.78 / 500.28 / (1 + factor), abs=0.0001)


def test_a_spring_controlled_by_its_inner_diameter():
    passport = {"controlled_diameter": "inner", "inner_diameter_limit": drawn(142, 144)}
    assert [record(CONTROL | {"inner_diameter": each}, **passport).verdict for each in (144, 144.1)] == [
        "pass",
        "fail",
    ]


@pytest.mark.parametrize(
    ("readings", "passport"),
    [
        (BROKEN | {"cycles": 400_000}, {}),
        (CONTROL | {"pair_withstood": False}, {}),
        (SERIES | {"actual_limit": 170}, {}),
        (CONTROL, {"service_amplitude_mpa": 200}),
    ],
)
def test_a_conclusion_that_the_results_contradict_fails(readings, passport):
    assert found(readings, "conclusion", **passport) == "fail"


@pytest.mark.parametrize(
    ("readings", "check", "words"),
    [
        (CONTROL | {"cycles": 499_999}, "cycles", "the test is unfinished"),
        (RUN_OUT | {"cycles": 5_999_999}, "cycles", "the test is unfinished"),
        (CONTROL | {"calibration_load": [6, 12, 18, 24, 27, 30]}, "static_deflection", "each load step"),
        (CONTROL | {"calibration_height": [255, 230, 240, 181, 156]}, "static_deflection", "at load step 3"),
        (CONTROL | {"wire_diameter": 52.01}, "fatigue_margin", "table 1 covers"),
        (CONTROL | {"ended_on": "2025-03-02"}, "calendar_days", "the test ends before"),
        (CONTROL | {"ended_on": "2025-03-03"}, "calendar_days", "the cycles and pauses do not fit"),
        (CONTROL | {"ended_on": "2025-03-08"}, "calendar_days", "over two days"),
    ],
)
def test_readings_that_do_not_add_up_pass_nothing_and_say_why(readings, check, words):
    outcome = record(readings).outcomes[check]
    assert outcome.status == "missing"
    assert outcome.note.en.startswith(words)


@pytest.mark.parametrize("key", sorted(PASSPORT.keys() - {"number", "working_coils"}))
def test_a_gap_in_the_passport_leaves_the_record_incomplete(key):
    assert record(CONTROL, **{key: None}).verdict == "incomplete"


def test_the_reports_hold_the_calibration_plot_and_the_regime():
    judgement, checklist = record(CONTROL), catalog.checklist("spring-test")
    calibration, regime = (
        judgement.report(checklist.step(key), catalog.rules("spring"))
        for key in ("calibration_height", "rig_control")
    )
    assert calibration.plots[0].series[1].y == (25, 50, 75.5, 99, 124)
    values = {
        item.symbol: item.value
        for chapter in regime.chapters
        for item in chapter.items
        if isinstance(item, Formula)
    }
    assert [values[symbol] for symbol in ("F_1", "s_1", "l_1", "s_a")] == pytest.approx(
        [18.27, 75.5, 204.5, 30.3], abs=0.1
    )


@pytest.mark.parametrize(
    ("passport", "count"),
    [({}, 0), ({"wire_diameter_mm": 52}, 0), ({"wire_diameter_mm": 53}, 1), ({"proof_load_kn": 18.27}, 1)],
)
def test_passport_warnings(passport, count):
    rules = catalog.rules("spring")
    assert (
        len(
            passport_warnings(
                rules, parse_passport(catalog.passport_form("spring"), rules, PASSPORT | passport)
            )
        )
        == count
    )


SERVICE = dict.fromkeys(("no_cracks", "no_burns", "end_coils_sound", "marks_legible"), True) | {
    "service_free_height": 278,
    "worn_wire_diameter": 27,
    "squareness": 2,
}
RELEASE = SERVICE | {
    "permanent_set": 0,
    "loaded_height": 204,
    "set_heights": [278, 281],
    "coating_sound": True,
}


@pytest.mark.parametrize(
    ("checklist", "readings"), [("spring-arrival", SERVICE), ("spring-release", RELEASE)]
)
def test_service_checks_wait_for_the_depots_figures(checklist, readings):
    checks = catalog.checklist(checklist).checks
    found = {(check.numeric, status(checklist, PASSPORT, readings, check.key)) for check in checks}
    assert found == {(True, "no-limit"), (False, "pass")}
    assert all(check.remedy for check in checks)
    figures = {"service_free_height": Bounds(min=Decimal(278))}
    limits = [
        DepotLimit(
            check=check.family,
            document="Sample manual",
            clause="1",
            bounds=figures.get(
                check.key, Bounds(min=Decimal(0), max=Decimal(300)) if check.numeric else Bounds()
            ),
        )
        for check in checks
    ]
    assert judged(checklist, PASSPORT, readings, limits).verdict == "pass"
    bad = judged(checklist, PASSPORT, readings | {"service_free_height": 277.9, "no_cracks": False}, limits)
    remedies = {key: each.remedy for key, each in bad.outcomes.items() if each.status == "fail"}
    assert remedies == {"service_free_height": "replace", "no_cracks": "scrap"}


def test_a_regime_that_lifts_the_spring_off_fails():
    """Formula 7 gives an amplitude equal to the static stress at 259.14 MPa, or 9.464 kN."""
    assert [found(CONTROL, "least_load", static_load_kn=each) for each in (9.47, 9.46)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("level", "expected"), [(50, "fail"), (160, "fail"), (161, "pass"), (196, "pass"), (197, "fail")]
)
def test_a_refining_spring_runs_near_the_computed_limit(level, expected):
    assert found(RUN_OUT | {"level_amplitude": level}, "refining_level") == expected


@pytest.mark.parametrize(
    ("readings", "check", "allowed", "contradicted"),
    [
        (CONTROL, "pair_number", "171", " 17"),
        (CONTROL, "rig_certified_on", "2025-03-03", "2025-03-04"),
        (SERIES, "series_count", 16, 15),
        (SERIES, "slope_level_count", 10, 11),
        (SERIES, "actual_limit", 267, 268),
    ],
)
def test_a_record_that_contradicts_itself_does_not_pass(readings, check, allowed, contradicted):
    readings = readings | ({"slope_count": 10, "series_count": 16} if readings is SERIES else {})
    assert [found(readings | {check: each}, check) for each in (allowed, contradicted)] == ["pass", "missing"]


def test_a_spring_is_not_tested_before_it_is_made():
    assert [found(CONTROL, "started_on", made_on=each) for each in ("2025-03-03", "2025-03-04")] == [
        "pass",
        "missing",
    ]


def test_a_spring_counts_in_its_own_set():
    readings = {"service_free_height": 243, "set_heights": [249, 250]}
    assert judged("spring-release", PASSPORT, readings).outcomes["set_height_spread"].value == 7


def test_a_whole_spring_has_no_fracture():
    assert found(CONTROL | {"fracture": "fatigue"}, "ending") == "missing"
