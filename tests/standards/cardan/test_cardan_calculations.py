"""Annexes А and Б. The standard prints no example, so most sizes here are chosen to give round results."""

import json
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formular.errors import InputError
from formular.rules.evidence import SavedRun
from formular.rules.report import Formula
from formular.standards import catalog
from tests.support.sheets import disputed

speed, imbalance = catalog.calculation("cardan-speed"), catalog.calculation("cardan-imbalance")
quick = settings(max_examples=60, derandomize=True, deadline=None)
#: √(8² + 6²) is 10, so the critical speed is 11850 rpm.
TUBE = {"tube_outer_mm": 80, "tube_inner_mm": 60, "joint_span_mm": 1000, "max_speed_rpm": 3000}
#: The rod stands for twice its length of tube: 100 / 2.5² is 2⁴.
MIXED = TUBE | {"joint_span_mm": None, "tube_length_mm": 600, "rod_length_mm": 200, "rod_diameter_mm": 25}
JOINT = {
    "support_mass_kg": 10,
    "axial_clearance_mm": 0.06,
    "bearing_bore_mm": 22.04,
    "trunnion_diameter_mm": 22,
    "max_speed_rpm": 2000,
}
#: Only the splines have play: 10000 g · 0.01 cm is 100 g·cm, table 1's limit.
SPLINES = JOINT | {
    "axial_clearance_mm": 0,
    "bearing_bore_mm": 22,
    "spline_bore_mm": 38.2,
    "spline_shaft_mm": 38,
}


def statuses(report):
    return {each.key: each.status for each in report.criteria}


def critical(inputs):
    return speed(inputs).results["critical_speed_rpm"]


def test_critical_speed_of_each_construction():
    assert critical(TUBE) == pytest.approx(11850)
    assert critical(MIXED) == pytest.approx(11850)
    assert critical({"rod_diameter_mm": 40, "joint_span_mm": 500, "max_speed_rpm": 1}) == pytest.approx(18960)


def test_the_span_left_by_tube_and_rod_counts_as_tube():
    assert speed(MIXED | {"joint_span_mm": 900}).results["effective_length_mm"] == pytest.approx(1100)
    short = speed(MIXED | {"joint_span_mm": 700})
    assert short.results["effective_length_mm"] == pytest.approx(1000)
    assert disputed(short) == ["joint_span_mm"]


@pytest.mark.parametrize(("rpm", "verdict"), [(11850, "pass"), (11850.01, "fail")])
def test_the_margin_of_1_4(rpm, verdict):
    # 1.185e7 · 3.5 / 50² is 16590, which is 1.4 · 11850.
    assert speed({"rod_diameter_mm": 35, "joint_span_mm": 500, "max_speed_rpm": rpm}).verdict == verdict


@pytest.mark.parametrize(("tested", "expected"), [(3750, "pass"), (3749.9, "fail"), (None, "not-applicable")])
def test_the_80_percent_rule(tested, expected):
    report = speed(TUBE | {"measured_critical_speed_rpm": tested})
    assert statuses(report) == {"speed_margin": "pass", "speed_share": expected}
    assert any("3750" in warning.en for warning in report.warnings) == (tested is None)


def test_the_examples_of_the_docs():
    for calculation, figures in (
        (speed, {"critical_speed_rpm": 6897.5, "allowed_length_mm": 1696.3, "allowed_speed_rpm": 4926.8}),
        (imbalance, {"imbalance_gcm": 37.19, "min_imbalance_gcm": 23.93, "max_imbalance_gcm": 109.66}),
    ):
        report = calculation(calculation.form.example)
        assert {key: report.results[key] for key in figures} == pytest.approx(figures, rel=2e-4)
        assert report.verdict == "pass"
        assert report.plots


def test_imbalance_with_and_without_splines():
    assert imbalance(JOINT).results["imbalance_gcm"] == pytest.approx(70.7107)
    sliding = JOINT | {"spline_bore_mm": 38.04, "spline_shaft_mm": 38}
    assert imbalance(sliding).results["imbalance_gcm"] == pytest.approx(90.7107)


@pytest.mark.parametrize(("bore", "verdict"), [(38.2, "pass"), (38.2001, "fail")])
def test_imbalance_on_its_limit(bore, verdict):
    assert imbalance(SPLINES | {"spline_bore_mm": bore}).verdict == verdict


@pytest.mark.parametrize(
    ("rpm", "allowed"),
    [(500, 250), (500.1, 150), (1500, 150), (1501, 100), (2500, 100), (2501, 60), (4000, 60), (4001, 40)],
)
def test_table_1(rpm, allowed):
    assert imbalance(JOINT | {"max_speed_rpm": rpm}).results["allowed_imbalance_gcm"] == allowed


def test_the_greatest_imbalance_is_judged_and_interference_is_no_clearance():
    report = imbalance(
        JOINT | {"tolerances": {"trunnion_diameter_upper_mm": 0.05, "trunnion_diameter_lower_mm": -0.05}}
    )
    assert report.results["min_imbalance_gcm"] == pytest.approx(42.4264)
    assert report.results["max_imbalance_gcm"] == pytest.approx(106.066)
    assert report.verdict == "fail"
    assert "interference" in report.warnings[-1].en


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ({"tube_length_mm": 300}, {"imbalance": "no-limit"}),
        ({"tube_length_mm": 301}, {"imbalance": "pass"}),
        ({"max_speed_rpm": None}, {"imbalance": "no-limit"}),
        ({"drawing_limit_gcm": 200}, {"imbalance": "pass"}),
        (
            {"drawing_limit_gcm": 200, "max_speed_rpm": 2501},
            {"imbalance": "pass", "table_imbalance": "missing"},
        ),
        ({"drawing_limit_gcm": 99.9}, {"imbalance": "fail"}),
        ({"drawing_limit_gcm": 100, "max_speed_rpm": 5000, "tube_length_mm": 300}, {"imbalance": "pass"}),
        (
            {"drawing_limit_gcm": 100, "max_speed_rpm": 5000, "tube_length_mm": 301},
            {"imbalance": "pass", "table_imbalance": "fail"},
        ),
    ],
)
def test_table_1_or_the_drawing(more, expected):
    assert statuses(imbalance(SPLINES | more)) == expected


def test_a_drawing_looser_than_table_1_is_queried():
    assert "more than table 1" in imbalance(SPLINES | {"drawing_limit_gcm": 101}).warnings[0].en


@pytest.mark.parametrize(
    ("calculation", "inputs", "key"),
    [
        (speed, TUBE | {"tube_inner_mm": 80}, "tube_inner_mm"),
        (speed, TUBE | {"joint_span_mm": None, "tube_length_mm": 900}, "joint_span_mm"),
        (speed, TUBE | {"rod_diameter_mm": 30}, "tube_length_mm"),
        (speed, MIXED | {"rod_diameter_mm": None}, "rod_diameter_mm"),
        (speed, MIXED | {"tube_length_mm": 0}, "tube_length_mm"),
        (imbalance, JOINT | {"bearing_bore_mm": 21.99}, "bearing_bore_mm"),
        (imbalance, SPLINES | {"spline_bore_mm": 37.99}, "spline_bore_mm"),
        (imbalance, SPLINES | {"spline_shaft_mm": None}, "spline_shaft_mm"),
        (imbalance, JOINT | {"length_compensator": True}, "spline_bore_mm"),
        (
            imbalance,
            JOINT | {"tolerances": {"bearing_bore_lower_mm": 0.01}},
            "tolerances.bearing_bore_lower_mm",
        ),
        (
            imbalance,
            JOINT | {"tolerances": {"axial_clearance_lower_mm": -0.07}},
            "tolerances.axial_clearance_lower_mm",
        ),
    ],
)
def test_bad_input_is_refused_by_name(calculation, inputs, key):
    with pytest.raises(InputError) as refusal:
        calculation(inputs)
    assert refusal.value.key == key


def test_from_a_passport():
    passport = {key: str(value) for key, value in (JOINT | TUBE).items() if key != "support_mass_kg"}
    passport |= {"support_mass_front_kg": "9.5", "support_mass_rear_kg": "10", "tube_length_mm": "800"}
    runs = [
        SavedRun("cardan-speed", {"measured_critical_speed_rpm": "6000"}, {}, "pass"),
        SavedRun("cardan-imbalance", {"tolerances": {"axial_clearance_upper_mm": "0.1"}}, {}, "fail"),
    ]
    results = speed(speed.from_passport(passport, runs)).results
    assert (results["critical_speed_rpm"], results["speed_share_percent"]) == pytest.approx((11850, 50))
    assert imbalance(imbalance.from_passport(passport, runs)).results["max_imbalance_gcm"] == pytest.approx(
        141.421, rel=1e-5
    )


@pytest.mark.parametrize(
    ("calculation", "inputs"),
    [
        (speed, MIXED | {"joint_span_mm": 900, "measured_critical_speed_rpm": 5000}),
        (imbalance, SPLINES | {"spline_bore_mm": 122.035, "spline_shaft_mm": 121.987}),
        (imbalance, imbalance.form.example),
    ],
)
def test_the_printed_figures_give_the_printed_results(calculation, inputs):
    items = [item for chapter in calculation(inputs).chapters for item in chapter.items]
    formulas = [item for item in items if isinstance(item, Formula) and item.substituted]
    assert len(formulas) >= 5
    for formula in formulas:
        keyed = formula.substituted.translate(str.maketrans({"·": "*", "−": "-", "^": "**", "√": "sqrt"}))
        assert re.fullmatch(r"(sqrt|[\d\s.()*/+-])+", keyed)
        assert eval(keyed, {"sqrt": math.sqrt}) == pytest.approx(formula.value, rel=2e-4)


@quick
@given(
    st.sampled_from(
        [
            (TUBE, "joint_span_mm"),
            (MIXED, "tube_length_mm"),
            (MIXED, "rod_length_mm"),
            (MIXED, "joint_span_mm"),
        ]
    ),
    st.integers(1, 9000),
    st.integers(0, 9000),
)
def test_a_longer_shaft_never_has_a_higher_critical_speed(case, length, extra):
    shaft, key = case
    assert critical(shaft | {key: length + extra}) <= critical(shaft | {key: length})


@quick
@given(
    st.sampled_from(["axial_clearance", "bearing_bore", "trunnion_diameter"]),
    st.integers(0, 60),
    st.integers(0, 500),
)
def test_tolerances_bracket_the_imbalance(name, below, above):
    results = imbalance(
        JOINT | {"tolerances": {f"{name}_lower_mm": -below / 1000, f"{name}_upper_mm": above / 1000}}
    ).results
    assert 0 <= results["min_imbalance_gcm"] <= results["imbalance_gcm"] <= results["max_imbalance_gcm"]


@settings(quick, max_examples=200)
@given(st.sampled_from([(speed, TUBE), (speed, MIXED), (imbalance, SPLINES)]), st.data())
def test_any_input_gives_finite_figures_or_a_named_refusal(case, data):
    calculation, inputs = case
    keys = [field.key for field in calculation.form.fields if field.numeric]
    values = st.sampled_from([None, 0, -1, 1e-20, 1, 1000, 20000, 1e14, math.nan, math.inf]) | st.integers(
        1, 900
    )
    changes = data.draw(st.dictionaries(st.sampled_from(keys), values, max_size=3))
    try:
        report = calculation(inputs | changes)
    except InputError as refusal:
        assert refusal.key in keys
    else:
        curves = [(series.x, series.y) for plot in report.plots for series in plot.series]
        assert not re.search("NaN|Infinity", json.dumps([report.results, curves]))


def test_splines_left_out_are_warned_of():
    assert "no length compensator" in imbalance(JOINT).warnings[0].en
    assert imbalance(JOINT | {"length_compensator": False}).warnings == ()


@pytest.mark.parametrize(
    ("changes", "keys"),
    [
        ({"tube_length_mm": 1000}, []),
        ({"tube_length_mm": 1001}, ["joint_span_mm"]),
        ({"joint_span_mm": 1.45}, ["joint_span_mm"]),
        ({"construction": "tube", "rod_diameter_mm": 20}, ["rod_diameter_mm"]),
        ({"construction": "rod", "rod_diameter_mm": 60}, ["tube_outer_mm", "tube_inner_mm"]),
    ],
)
def test_sizes_that_cannot_be_one_shaft_are_disputed(changes, keys):
    assert disputed(speed(TUBE | changes)) == keys


def test_splines_are_never_left_out_in_silence():
    assert disputed(imbalance(SPLINES | {"length_compensator": False})) == [
        "spline_bore_mm",
        "spline_shaft_mm",
    ]
    assert disputed(imbalance(JOINT | {"tolerances": {"spline_bore_upper_mm": 0.1}})) == ["tolerances"]


@pytest.mark.parametrize(("supports", "mass"), [("1", "20"), ("0", "10")])
def test_a_passport_gives_its_most_loaded_support_and_a_rod_has_no_tube(supports, mass):
    passport = {"support_mass_front_kg": "10", "support_mass_1_kg": "20", "construction": "rod"}
    given = imbalance.from_passport(passport | {"intermediate_supports": supports}, [])
    assert (given["support_mass_kg"], given["tube_length_mm"]) == (mass, "0")
