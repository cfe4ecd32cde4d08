"""`spring-fatigue-curve`: the fit, the actual limit, 10.4 and the warnings."""

import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from formular.errors import InputError
from formular.exchange.inputs import load_named_files
from formular.rules.evidence import SavedRun
from formular.standards import catalog

CURVE = catalog.calculation("spring-fatigue-curve")
EXAMPLE = CURVE.form.example
BASE = 6_000_000


def series(*rows, **changes):
    """Tests of the spring of annex Г, peened: its computed limit is 178.5005 MPa."""
    tests = [dict(zip(("amplitude_mpa", "cycles", "broken"), row, strict=True)) for row in rows]
    return CURVE(EXAMPLE | {"tests": tests} | changes)


def status(report, key):
    return next(each.status for each in report.criteria if each.key == key)


def warned(report, words):
    return any(words in each.en for each in report.warnings)


def test_an_exact_power_law_is_recovered_and_run_outs_stay_out_of_it():
    report = series((400, 93_750, True), (200, 1_500_000, True), (120, BASE, False))
    assert report.results["exponent"] == pytest.approx(4)
    assert report.results["fitted_limit_mpa"] == pytest.approx(100 * math.sqrt(2))


def test_the_fit_agrees_with_numpy():
    broken = [(row["amplitude_mpa"], row["cycles"]) for row in EXAMPLE["tests"] if row["broken"]]
    slope, intercept = np.polyfit(*np.log10(broken).T, 1)
    results = CURVE(EXAMPLE).results
    assert (results["exponent"], results["log_constant"]) == pytest.approx((-slope, intercept))


def test_the_plot_is_semi_logarithmic_with_run_outs_marked():
    (plot,) = CURVE(EXAMPLE).plots
    assert (plot.log_x, plot.log_y) == (True, False)
    assert [(each.style, len(each.x)) for each in plot.series[:2]] == [("points", 10), ("open-points", 5)]


@pytest.mark.parametrize(
    ("cycles", "broken", "highest"),
    [(BASE, False, 200), (BASE - 1, False, 170), (BASE, True, 170), (BASE + 1, True, 200)],
)
def test_a_spring_survives_by_being_whole_at_the_base(cycles, broken, highest):
    assert series((170, BASE, False), (200, cycles, broken)).results["highest_survived_mpa"] == highest


def test_the_actual_limit_is_not_below_the_computed():
    found = [status(series((each, BASE, False)), "limit_amplitude") for each in (178.5005, 178.5004)]
    assert found == ["pass", "fail"]


def test_the_margin_takes_the_actual_limit():
    found = [
        status(series((190, BASE, False), service_amplitude_mpa=each), "fatigue_margin")
        for each in (190, 190.01)
    ]
    assert found == ["pass", "fail"]


def test_the_line_may_give_the_limit_but_not_without_a_survivor():
    results = CURVE(EXAMPLE | {"limit_method": "line"}).results
    assert results["actual_limit_mpa"] == results["fitted_limit_mpa"] < results["highest_survived_mpa"]
    report = series((260, 400_000, True), (240, 500_000, True), limit_method="line")
    assert status(report, "limit_amplitude") == "missing"


def test_fifteen_springs_pass_and_fourteen_give_a_warning():
    whole, short = CURVE(EXAMPLE), CURVE(EXAMPLE | {"tests": EXAMPLE["tests"][1:]})
    assert (whole.verdict, warned(whole, "Too few")) == ("pass", False)
    assert (short.verdict, warned(short, "Too few")) == ("incomplete", True)


@pytest.mark.parametrize(
    "key", ["wire_diameter_mm", "outer_diameter_mm", "static_load_kn", "surface_factor", "shot_peened"]
)
def test_nothing_is_compared_without_the_whole_spring(key):
    assert status(CURVE(EXAMPLE | {key: None}), "limit_amplitude") == "missing"


@pytest.mark.parametrize(
    ("key", "enough", "short"),
    [
        ("slope_count", [197, 197, 267], [197, 267]),
        ("slope_count", [197, 197, 267], [196, 197, 267]),
        ("slope_count", [197, 197, 267], [197, 197, 268]),
        ("slope_level_count", [197, 197, 267], [197, 197, 197]),
        ("refining_count", [161, 170, 190, 190, 196], [160, 170, 190, 190, 196]),
        ("refining_below", [170, 190, 190, 190, 190], [190] * 5),
        ("refining_above", [170, 170, 170, 170, 190], [170] * 5),
    ],
)
def test_the_plan_of_the_series(key, enough, short):
    found = [status(series(*((each, 1_000_000, True) for each in levels)), key) for levels in (enough, short)]
    assert found == ["pass", "missing"]


def test_a_series_without_a_curve_does_not_pass():
    report = series(*[(each, BASE, False) for each in (170, 190, 200, 220, 240)] * 3)
    assert (report.verdict, status(report, "curve")) == ("incomplete", "missing")


@pytest.mark.parametrize(
    ("amplitude", "service", "verdict"),
    [(179, 100, "pass"), (178, 100, "incomplete"), (179, 179, "incomplete")],
)
def test_a_survivor_does_not_answer_for_a_spring_that_broke_under_what_it_must_bear(
    amplitude, service, verdict
):
    tests = [*EXAMPLE["tests"], {"amplitude_mpa": amplitude, "cycles": 5_000_000, "broken": True}]
    assert CURVE(EXAMPLE | {"tests": tests, "service_amplitude_mpa": service}).verdict == verdict


def test_doubtful_results_are_pointed_out():
    assert warned(series((200, 1000, True), (300, 2000, True)), "does not fall")
    assert warned(series((200, 1001, True), (300, 1000, True)), "too far from the data")
    assert warned(series((200, 1000, False)), "taken off whole")
    assert warned(series((200, BASE, False), (180, 1000, True)), "broke before the base")


def test_a_spring_taken_off_early_does_not_make_up_the_series():
    report = series((190, BASE, False), *[(260, 10, False)] * 14)
    assert (report.verdict, report.results["specimen_count"]) == ("incomplete", 15)


def from_file(folder, text):
    (folder / "springs.csv").write_text(text, encoding="utf-8")
    return load_named_files(CURVE.form.fields, {"specimens": "springs.csv"}, folder)


@pytest.mark.parametrize(
    "text",
    [
        "amplitude_mpa,cycles,broken\n400,93750,1\n200,1500000,1\n120,6000000,0",
        "Stress,Failed,Cycles\n400,yes,93750\n200,yes,1500000\n120,no,6000000",
        "stress,kilocycles,failed\n400,93.75,1\n200,1500,1\n120,6000,0",
        "stress (N/mm²),cycles (thousands),failed\n400,93.75,true\n200,1500,true\n120,6000,false",
        "Амплитуда напряжений, МПа;Число циклов, тыс.;Разрушена\n400;93,75;да\n200;1 500;да\n120;6 000;нет",
        "№;Напряжение;млн циклов;Излом\n1;400;0,09375;1\n2;200;1,5;1\n3;120;6;0",
        "№ образца;Напряжение σa, МПа;Число циклов N;Результат\n1;400;93750;разрушен\n"
        "2;200;1500000;Разрушен\n3;120;6000000;не разрушен",
        "Stress S [MPa],Cycles N [-],Comment\n400,93750,Failure\n200,1500000,Failure\n120,6000000,RunOut",
        "τa (MPa),Cycles to failure Nf (cycles),Failure\n"
        "400,93750,failed\n200,1500000,yes\n120,6000000,run-out",
    ],
)
def test_the_results_can_come_from_a_file_with_the_usual_headers(tmp_path, text):
    report = CURVE(from_file(tmp_path, text))
    rows = [tuple(row.values()) for row in report.results["tests"]]
    assert rows == [(400, 93_750, True), (200, 1_500_000, True), (120, BASE, False)]
    assert warned(report, "not read: №") == ("№" in text)
    typed = CURVE(load_named_files(CURVE.form.fields, {"tests": "springs.csv"}, tmp_path))
    assert typed.results["tests"] == report.results["tests"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("stress,cycles,censored\n200,6000,1", "Broken"),
        ("stress (ksi),cycles,failed\n30,6000,1", "Stress amplitude, MPa"),
        ("stress,cycles x100,failed\n200,6000,1", "Cycles"),
        ("stress,cycles,kilocycles,failed\n200,6000,6,1", "exactly one"),
        ("200,6000,1\n210,5000,1", "exactly one"),
        ("stress,cycles,failed\n200,6000,1\n200,0,1", "line 3: Cycles"),
        ("stress,cycles,failed\n200,6000,1\n200,6000,", "line 3: Broken"),
    ],
)
def test_a_doubtful_file_is_refused(tmp_path, text, words):
    with pytest.raises(InputError) as refused:
        CURVE(from_file(tmp_path, text))
    assert refused.value.key == "specimens"
    assert words in refused.value.reason.en


def test_a_table_and_a_file_are_not_added_up(tmp_path):
    with pytest.raises(InputError, match="specimens"):
        CURVE(EXAMPLE | from_file(tmp_path, "stress,cycles,failed\n200,6000,1"))


@pytest.mark.parametrize(
    ("inputs", "key"),
    [
        ({}, "tests"),
        ({"tests": [{"amplitude_mpa": 200, "cycles": 0, "broken": True}]}, "tests.0.cycles"),
        ({"tests": [{"amplitude_mpa": 200, "cycles": 10}]}, "tests.0.broken"),
    ],
)
def test_bad_input_is_refused_by_name(inputs, key):
    with pytest.raises(InputError) as refused:
        CURVE(inputs)
    assert refused.value.key == key


@pytest.mark.parametrize("inputs", [CURVE.parse(EXAMPLE), {"specimens": {"name": "springs.csv"}}])
def test_a_passport_brings_back_its_saved_series(inputs):
    saved = [SavedRun("spring-fatigue-curve", inputs, CURVE(EXAMPLE).results, "pass")]
    filled = CURVE.from_passport({"suspension_stage": "locomotive-axle-box"}, saved)
    assert (filled["dynamic_factor"], CURVE(filled).results["specimen_count"]) == ("0.3", 15)


@given(
    st.lists(st.tuples(st.floats(1, 5000), st.integers(1, 10**10), st.booleans()), min_size=1, max_size=20),
    st.sampled_from(["survived", "line"]),
)
def test_no_input_gives_nan(rows, method):
    report = series(*rows, limit_method=method)
    assert json.dumps(
        [report.results, [(each.x, each.y) for each in report.plots[0].series]], allow_nan=False
    )


def test_the_conclusions_give_the_figures_to_carry_over():
    assert "190 MPa" in CURVE(EXAMPLE).conclusion.en
    regime = catalog.calculation("spring-regime")
    assert "30.37 mm or 7.35" in regime(regime.form.example).conclusion.en
