"""Annex Г for the axle. The standard has no worked example, so the figures here are round ones."""

import json
import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from formular.errors import InputError, Refusal
from formular.rules.evidence import SavedRun
from formular.rules.report import Formula
from formular.standards import catalog
from tests.support.sheets import disputed

AXLE = catalog.calculation("axle-strength")
# k = 1.25; P = 80 + 20 + 8 + 10 + 5 = 123; P′ = 107; Y′ = 30 + 40 + 25 = 95; G_0·g/2 = 1.962 kN;
# S = 123 + 5 + 70/3 + 6·1.962 = 163.105; S′ = 107 + 5 + 70/3 − 4·1.962 = 127.485.
ROUND = {
    "axle_load_kn": 200,
    "design_speed_kmh": 72,
    "k_h": 0.3,
    "delta": 0.8,
    "k_v": 0.25,
    "m": 0.01,
    "k_c": 0.1,
    "j_h": 1,
    "j_v": 10,
    "cg_height_m": 1,
    "static_deflection_m": 0.2,
    "journal_to_wheel_m": 0.25,
    "journal_span_m": 2,
    "wheel_span_m": 1.5,
    "wheel_radius_m": 0.5,
    "axle_mass_between_wheels_kg": 400,
}
DISCS = {"disc_mass_kg": 100, "disc_distances_m": [0.3, 1.2]}
SERIAL = {"serial_design": True, "wheel_radius_m": 0.4785}


def section(kind="journal", distance=0.1, **more):
    return {"kind": kind, "distance_m": distance, "diameter_m": 0.2, "endurance_limit_mpa": 160, **more}


def run(*sections, **changes):
    return AXLE(ROUND | {"sections": list(sections) or [section()]} | changes)


def statuses(report):
    return {each.key: each.status for each in report.criteria}


def test_forces():
    report = run(wheel_mass_kg=500)
    expected = {
        "roll_factor": 1.25,
        "journal_force_kn": 123,
        "journal_force_down_kn": 107,
        "lateral_force_kn": 95,
        "rail_force_kn": 163.105,
        "rail_force_down_kn": 127.485,
        "wheel_force_kn": 217.06,
        "wheel_force_down_kn": 83.34,
    }
    assert {key: report.results[key] for key in expected} == approx(expected, abs=0.001)
    assert report.warnings == ()


def test_printed_accelerations_are_used_with_a_warning():
    report = run(j_h=None, j_v=None, axle_load_kn=125)
    assert (report.results["j_h"], report.results["j_v"]) == approx((3.451, 59.57))
    assert "doubtful" in report.warnings[0].en
    assert run(j_h=None).results["j_v"] == 10


@pytest.mark.parametrize(
    ("kind", "distance", "changes", "moment"),
    [
        ("journal", 0.1, {}, 12.3),
        ("dust-guard", 0.2, {}, 24.6),
        ("wheel-seat", 0.25, {}, 78.25),
        ("wheel-seat", 0.3, {}, 78.25),
        ("middle", 0.35, {}, 74.2395),
        ("middle", 0.75, {}, 64.0073),
        ("middle", 0.75, DISCS, 65.479),
        ("disc-seat", 0.55, DISCS, 69.811),
    ],
)
def test_moments(kind, distance, changes, moment):
    """At 0.35 m the upward case governs, further in the downward one. The discs add −5.6898 kN to S′."""
    assert run(section(kind, distance), **changes).results["sections"][0]["moment_knm"] == approx(
        moment, abs=0.001
    )


def test_stress_of_solid_repaired_and_hollow_sections():
    def stress(allowance, **changes):
        return run(section(repair_allowance_m=allowance), **changes).results["max_stress_mpa"]

    assert stress(0) == approx(15.661, abs=0.001)
    assert stress(0.1) == approx(8 * stress(0))
    assert stress(0.02, bore_diameter_m=0.1) == approx(stress(0.02) * 16 / 15)


@pytest.mark.parametrize(
    ("kind", "distance", "margin", "endurance"),
    [
        ("journal", 0.1, 2, 145),
        ("dust-guard", 0.2, 2, 145),
        ("wheel-seat", 0.25, 1.3, 140),
        ("disc-seat", 0.5, 1.3, 140),
        ("middle", 0.5, 1.2, 160),
    ],
)
def test_limits_of_4_3_11_and_4_3_12(kind, distance, margin, endurance):
    stress = run(section(kind, distance)).results["max_stress_mpa"]
    for factor, expected in ((1, "pass"), (0.9999, "fail")):
        margins = run(
            section(kind, distance, endurance_limit_mpa=margin * stress * factor),
            yield_strength_mpa=1.2 * stress * factor,
        )
        assert statuses(margins)["fatigue_margin_1"] == statuses(margins)["static_margin"] == expected
        assert (
            statuses(run(section(kind, distance, endurance_limit_mpa=endurance * factor)))[
                "endurance_limit_1"
            ]
            == expected
        )


def test_only_a_whole_axle_passes():
    example = AXLE.form.example
    assert AXLE(example).verdict == "pass"
    assert statuses(AXLE(example | {"yield_strength_mpa": None}))["static_margin"] == "missing"
    assert statuses(run(section(endurance_limit_mpa=None)))["fatigue_margin_1"] == "missing"
    for kind in ("journal", "dust-guard", "wheel-seat", "disc-seat", "middle"):
        rest = [row for row in example["sections"] if row["kind"] != kind]
        assert AXLE(example | {"sections": rest}).verdict == "incomplete"


def test_a_serial_axle_is_shown_and_not_judged():
    report = run(section(diameter_m=0.13, endurance_limit_mpa=50), **SERIAL)
    assert set(statuses(report).values()) == {"not-applicable"}
    assert report.results["sections"][0]["fatigue_margin"] < 1
    assert "none is judged" in report.conclusion.en


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"delta": 1}, "delta"),
        ({"static_deflection_m": 1}, "static_deflection_m"),
        ({"sections": []}, "sections"),
        ({"hollow_axle": True}, "bore_diameter_m"),
        ({"bore_diameter_m": 0.2}, "sections.0.diameter_m"),
        ({"sections": [section("journal", 0.3)]}, "sections.0.distance_m"),
        ({"sections": [section("middle", 0.2)]}, "sections.0.distance_m"),
        ({"sections": [section("middle", 1.1)]}, "sections.0.distance_m"),
        ({"brake_discs": 2}, "disc_distances_m"),
        ({"disc_mass_kg": 100}, "disc_distances_m"),
        ({"disc_distances_m": [0.5]}, "disc_mass_kg"),
        (DISCS | {"disc_distances_m": [1.5]}, "disc_distances_m.0"),
        ({"serial_design": True, "axle_load_kn": 294}, "serial_design"),
    ],
)
def test_bad_input_is_refused_by_name(changes, key):
    with pytest.raises(InputError) as refusal:
        run(**changes)
    assert refusal.value.key == key


@pytest.mark.parametrize(
    ("key", "allowed", "past"),
    [
        ("delta", 0.9, 0.91),
        ("delta", 0.65, 0.64),
        ("k_c", 0.05, 0.049),
        ("k_h", 0.3, 0.29),
        ("friction", 0.25, 0.24),
        ("k_v", 0.1, 0),
        ("j_v", 5.45, 5.44),
        ("j_h", 0.475, 0.47),
        ("journal_span_m", 2.001, 2.003),
        ("yield_strength_mpa", 160, 159),
        ("sections", [section(distance=0.1)], [section(distance=0.01)]),
        ("sections", [section(), section("dust-guard", 0.17)], [section(), section("dust-guard", 0.09)]),
    ],
)
def test_an_input_that_flatters_the_axle_is_disputed(key, allowed, past):
    assert [disputed(run(**{key: each})) for each in (allowed, past)] == [[], [key]]


def test_a_harsher_factor_is_only_pointed_out():
    report = run(k_h=0.5)
    assert (disputed(report), len(report.warnings)) == ([], 1)


@pytest.mark.parametrize(
    "changes",
    [
        {"wheel_radius_m": 0.35},
        {"wheel_radius_m": 0.525},
        {"bore_diameter_m": 0.06},
        {"sections": [section(diameter_m=0.129)]},
        {"sections": [section("middle", 0.5, diameter_m=0.159)]},
    ],
)
def test_an_axle_outside_table_a1_is_not_serial(changes):
    with pytest.raises(InputError) as refusal:
        run(**SERIAL | changes)
    assert refusal.value.key == "serial_design"


@pytest.mark.parametrize("name", ["axle-strength", "wheel-strength"])
def test_a_pocket_calculator_gives_every_printed_result(name):
    calculation = catalog.calculation(name)
    changes = {"j_v": None, "j_h": None, "bore_diameter_m": 0.06} if name == "axle-strength" else {}
    lines = [
        item
        for chapter in calculation(calculation.form.example | changes).chapters
        for item in chapter.items
        if isinstance(item, Formula) and item.substituted
    ]
    assert len(lines) > 10
    for line in lines:
        typed = line.substituted.translate(
            str.maketrans({"·": "*", "−": "-", ";": ",", "^": "**", "√": "sqrt"})
        )
        assert eval(typed, {"sqrt": math.sqrt}) == approx(line.value, rel=1e-3, abs=0.01), line.symbol


def test_the_diagram_runs_through_the_sections():
    (plot,) = run(section("middle", 1), section("disc-seat", 0.55), **DISCS).plots
    up, down = plot.series
    assert up.x == approx((0, 0.25, 0.25, 0.55, 1))
    assert up.y[:3] == approx((0, 30.75, 78.25))
    assert [mark.y for mark in plot.marks] == approx([down.y[4], down.y[3]])


def test_prefill_takes_the_passport_over_the_last_run():
    attributes = {
        "axle_load_kn": "230.5",
        "wheel_diameter_mm": "957",
        "seat_diameter_mm": "194",
        "brake_discs": "0",
    }
    first = AXLE.from_passport(attributes, [])
    assert first["wheel_radius_m"] == "0.4785"
    assert first["sections"][2] == {"kind": "wheel-seat", "diameter_m": "0.194"}
    again = AXLE.from_passport(
        attributes, [SavedRun("axle-strength", ROUND | {"sections": [section()]}, {}, "pass")]
    )
    assert (again["axle_load_kn"], again["sections"]) == ("230.5", [section()])


@given(
    st.sampled_from(["axle_load_kn", "k_h", "k_v", "k_c", "k_w", "j_h"]),
    st.floats(1, 2),
    st.integers(100, 300),
    st.integers(0, 30),
)
def test_more_load_never_raises_a_margin(key, factor, load, j_v):
    inputs = AXLE.form.example | {"axle_load_kn": load, "j_v": j_v, "k_w": 0.05}
    light, heavy = (AXLE(inputs | {key: float(inputs[key]) * each}).results for each in (1, factor))
    assert heavy["static_margin"] <= light["static_margin"] + 1e-9
    for before, after in zip(light["sections"], heavy["sections"], strict=True):
        assert after["fatigue_margin"] <= before["fatigue_margin"] + 1e-9


@pytest.mark.parametrize("name", ["axle-strength", "wheel-strength"])
def test_no_extreme_input_gives_nan(name):
    calculation, answered = catalog.calculation(name), 0
    example = calculation.form.example
    for value in (None, 0, -1, "1e-24", "0.999999999999999999999", 1, 499, "1e14", "nan"):
        for field in calculation.form.fields:
            changes = [[example[field.key][0] | {column.key: value}] for column in field.fields] or [value]
            for change in changes:
                with suppress(Refusal):
                    answered += bool(
                        json.dumps(calculation(example | {field.key: change}).results, allow_nan=False)
                    )
    assert answered > 30
