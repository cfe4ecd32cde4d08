"""The brake calculation against annex Г, the standard's tables and figures worked out by hand."""

import csv
import math
import re
from decimal import Decimal
from pathlib import Path

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from formular.errors import InputError, Refusal
from formular.rules.report import Formula, Grid
from formular.standards import catalog
from tests.support.sheets import disputed

BRAKE = catalog.calculation("brake")
DISC = {
    "brake_type": "disc",
    "disc": {"friction_radius_m": 0.24, "wheel_radius_min_m": 0.42, "wheel_radius_max_m": 0.48},
    "friction": [{"coefficient": 0.35}],
    "adjuster": None,
}
MODES = [
    {"mode": "empty", "payload_from_t": 0},
    {"mode": "medium", "payload_from_t": 12},
    {"mode": "loaded", "payload_from_t": 24},
]
MANUAL = {"load_control": "manual", "modes": MODES, "pressure_kpa": None}


def run(**changes):
    """Annex Г with changes; a changed group keeps its other members."""
    example = BRAKE.form.example
    merged = {
        key: example.get(key, {}) | value if isinstance(value, dict) else value
        for key, value in changes.items()
    }
    return BRAKE(example | merged)


def criteria(report):
    return {each.key: each for each in report.criteria}


def items(report, kind):
    return [item for chapter in report.chapters for item in chapter.items if isinstance(item, kind)]


def cells(grid):
    return [[cell.en for cell in row] for row in grid.rows]


@pytest.mark.parametrize(
    ("key", "printed", "tolerance"),
    [
        ("shoe_force_empty_min_kn", 6.65, 0),
        ("shoe_force_empty_max_kn", 9.48, 0),
        ("shoe_force_loaded_min_kn", 18.08, 0),
        ("shoe_force_loaded_max_kn", 21.58, 0),
        ("stopping_distance_empty_m", 771, 0.5),
        ("stopping_distance_loaded_m", 984.9, 0.05),
        ("stopping_distance_shortest_m", 879, 0.5),
        ("design_force_empty_kn", 7.40, 0.005),
        ("design_force_loaded_kn", 17.66, 0.005),
        ("brake_ratio_empty", 0.246, 0.0005),
        ("brake_ratio_loaded", 0.144, 0.0005),
        ("shoe_power_kw", 55.5, 0.06),
        ("parking_gradient_permille", 33, 0.5),
    ],
)
def test_annex_example(key, printed, tolerance):
    report = run()
    assert report.results[key] == approx(printed, abs=tolerance)
    assert (report.verdict, report.warnings) == ("pass", ())


def test_every_printed_row_of_the_step_table():
    _header, *printed = csv.reader(Path(__file__).with_name("step_table.csv").read_text().splitlines())
    (ours,) = (grid for grid in items(run(), Grid) if grid.title.en == "Stopping distance, loaded wagon")
    assert (len(printed), len(ours.rows)) == (40, 71)
    for row in printed:
        *columns, distance = cells(ours)[int(row[0])]
        assert columns == row[:-1]
        # In these rows the printed running total is one unit of its last digit above ours.
        assert Decimal(row[-1]) - Decimal(distance) == (Decimal("0.1") if row[0] in ("52", "60", "62") else 0)


def test_skid_tables():
    empty, loaded = (cells(grid) for grid in items(run(), Grid) if "8.4.2" in grid.title.en)
    assert [row[0] for row in loaded] == ["20", "40", "60", "80", "90"]
    limits, forces = ([float(row[column]) for row in empty + loaded] for column in (3, 4))
    assert forces == approx([1114, 1028, 968, 924, 889, 531, 490, 461, 440, 431], abs=0.5)
    assert limits == approx([1234, 1079, 991, 933, 892, 1025, 897, 823, 775, 757], rel=0.003)


@pytest.mark.parametrize(
    "changes", [{}, DISC, MANUAL, {"wagon_type": "six-axle", "shoes": 12, "time_step_s": 0.5}]
)
def test_a_pocket_calculator_gets_each_printed_result_and_each_judged_value(changes):
    report = run(**changes)
    worked = [line for line in items(report, Formula) if line.substituted]
    assert len(worked) > 30
    for line in worked:
        keyed = line.substituted.translate(str.maketrans({"·": "*", "−": "-", "^": "**"}))
        value = eval(keyed, {"sin": lambda angle: math.sin(math.radians(angle))})
        assert value == approx(line.value, rel=5e-4), line
    results = {re.sub("_(m|kw|permille)$", "", key): value for key, value in report.results.items()}
    for each in report.criteria:
        assert each.status == "not-applicable" or float(each.value) == approx(results[each.key])


@pytest.mark.parametrize(
    ("speeds", "control", "distances", "ratios"),
    [
        ((60, 90), "pneumatic", (1060, 720), ("0.14", "0.22")),
        ((90.1, 100), "pneumatic", (1040, 890), ("0.18", "0.22")),
        ((100.1, 120), "pneumatic", (1200, 1200), ("0.25", "0.25")),
        ((100.1, 120), "electro-pneumatic", (1200, 1200), ("0.25", "0.25")),
        ((120.1, 140), "pneumatic", (1340, 1340), ("0.3", "0.28")),
        ((120.1, 140), "electro-pneumatic", (1130, 1130), ("0.3", "0.28")),
        ((140.1, 160), "pneumatic", (1720, 1720), (None, None)),
        ((140.1, 160), "electro-pneumatic", (None, None), (None, None)),
    ],
)
def test_table_1(speeds, control, distances, ratios):
    for speed in speeds:
        found = criteria(run(max_speed_empty_kmh=speed, max_speed_loaded_kmh=speed, control=control))
        for load, distance, ratio in zip(("loaded", "empty"), distances, ratios, strict=True):
            assert found[f"stopping_distance_{load}"].bounds.max == distance
            assert (found[f"stopping_distance_{load}"].status == "no-limit") == (distance is None)
            assert found[f"brake_ratio_{load}"].bounds.min == (ratio and Decimal(ratio))
            assert (found[f"brake_ratio_{load}"].status == "not-applicable") == (ratio is None)


def test_the_user_supplies_only_the_lost_distance():
    found = criteria(run(control="electro-pneumatic", max_speed_empty_kmh=160, distance_limit_m=1500))
    assert [found[f"stopping_distance_{load}"].bounds.max for load in ("empty", "loaded")] == [1500, 1060]


@pytest.mark.parametrize(
    ("wagon_type", "tare", "at_100_kmh"),
    [
        ("four-axle-tank", 24, 6.3 + (27.9 + 43.6 + 220) / 6),
        ("six-axle", 36, 9.8 + 41 + 16),
        ("six-axle", 36.6, 6.9 + (78.5 + 78 + 170) / 6.1),
        ("eight-axle", 48, 6.9 + (58.9 + 26 + 170) / 6),
    ],
)
def test_running_resistance(wagon_type, tare, at_100_kmh):
    report = run(wagon_type=wagon_type, tare_max_t=tare)
    (steps,) = (grid for grid in items(report, Grid) if grid.title.en == "Stopping distance, empty wagon")
    assert float(cells(steps)[0][4]) == approx(at_100_kmh, abs=0.005)


def test_a_light_wagon_on_axle_box_springs_with_discs():
    results = run(**DISC, suspension="axle-box", tare_min_t=19).results
    braking = 1000 * 8 * 9.48 * 0.35 / 19 * 0.24 / 0.42
    assert results["adhesion_use_empty"] == approx(braking / (9810 * 0.17 * 676 / 1005))


def test_discs_stop_like_shoes_of_the_same_effective_friction():
    disc = run(**DISC)
    shoe = run(
        shoe_material="other", friction=[{"coefficient": 0.175}], adjuster={"drive_ratio": 0}, parking=None
    )
    assert disc.results["stopping_distance_loaded_m"] == approx(shoe.results["stopping_distance_loaded_m"])
    assert criteria(disc)["brake_ratio_loaded"].status == "not-applicable"
    assert criteria(disc)["shoe_power"].status == "no-limit"
    assert criteria(run(**DISC, power_limit_kw=20))["shoe_power"].status == "fail"
    without_adjuster = run(adjuster={"drive_ratio": 0}).results["parking_gradient_permille"]
    assert disc.results["parking_gradient_permille"] == approx(without_adjuster / 2)


def test_friction_is_interpolated():
    curve = [{"speed_kmh": 0, "coefficient": 0.4}, {"speed_kmh": 100, "coefficient": 0.3}]
    grid = next(each for each in items(run(**DISC | {"friction": curve}), Grid) if "8.4.2" in each.title.en)
    assert [row[1] for row in cells(grid)] == ["0.380", "0.360", "0.340", "0.320", "0.300"]


def test_manual_modes_are_taken_at_both_ends():
    report = run(**MANUAL)
    assert [key for key in criteria(report) if key.startswith("stopping_distance")] == [
        f"stopping_distance_{load}"
        for load in (
            "empty",
            "empty_mode_to",
            "medium_mode_from",
            "medium_mode_to",
            "loaded_mode_from",
            "loaded",
        )
    ]
    same = run(payload_t=24, pressure_kpa={"loaded_min": 400, "loaded_max": 450}).results
    assert report.results["stopping_distance_loaded_mode_from_m"] == same["stopping_distance_loaded_m"]
    assert report.results["adhesion_use_loaded_mode_from"] == same["adhesion_use_loaded"]
    assert criteria(report)["adhesion_use_loaded_mode_from"].status == "fail"


@pytest.mark.parametrize(("drive", "ratio"), [("lever", 1.5 - 0.5 * 1.25), ("rod", 1.5), ("screw", 0.6)])
def test_adjuster_drives(drive, ratio):
    arms = {"a_mm": 200, "b_mm": 300, "c_mm": 100, "d_mm": 400, "e_mm": 100}
    assert run(adjuster={"drive": drive, **arms}).results["adjuster_drive_ratio"] == approx(ratio)


@pytest.mark.parametrize(
    ("parking", "rod_force"),
    [({"drive": "spring", "spring_force_kn": 15}, 15), ({"drive": "locking"}, 0.85 * 0.050671 * 300 * 0.98)],
)
def test_automatic_parking_brakes(parking, rod_force):
    total = (rod_force - 1.0325 - 0.51277) * 5.7 * 0.95
    friction = 0.44 * (0.025 * total + 20) / (0.1 * total + 20)
    held = run(parking=parking | {"count": 2}).results["parking_gradient_permille"]
    assert held == approx(2000 * total * friction / 981, rel=1e-4)


def test_parking_brake_bogie_by_bogie():
    def held(**parking):
        return run(shoes_per_cylinder=8, parking=parking).results["parking_gradient_permille"]

    assert held(shoes=8, bogie_ratios=[2.85, 2.85]) == approx(held(shoes=8))
    assert held(shoes=4, bogie_ratios=[2.85]) == approx(held(shoes=8) / 2)
    assert held(shoes=4) == approx(held(shoes=8) / 2)
    assert "8.6.4" in run(shoes_per_cylinder=8).warnings[0].en


@pytest.mark.parametrize("parking", [None, {"shoes": None, "arm_m": "", "worm_ratio": "", "lever_ratio": ""}])
def test_without_a_parking_brake_the_verdict_is_incomplete(parking):
    report = run(parking=parking)
    assert (report.verdict, criteria(report)["parking_gradient"].status) == ("incomplete", "missing")


@pytest.mark.parametrize(
    ("load", "speed", "masses", "least"),
    [
        ("loaded", 90, (72, 82, 86, 94, 100, 108, 120), (6, 7, 7.5, 8, 8.5, 9, 10)),
        ("loaded", 100, (72, 82, 86, 94, 100, 100.1), (8.5, 9.5, 10, 10.5, 11.5, None)),
        ("loaded", 120, (72, 82, 86, 94, 94.1), (11, 12.5, 13, 14.5, None)),
        ("loaded", 140, (72, 72.1, 82.1), (14, 16, None)),
        ("loaded", 160, (72, 72.1), (14.5, None)),
        ("empty", 90, range(20, 49, 4), (3, 3.5, 4, 4.5, 5, 5.5, 6, None)),
        ("empty", 100, range(20, 45, 4), (3, 3.5, 4, 4.5, 5, 5.5, 6)),
        ("empty", 120, range(20, 45, 4), (3, 4.5, 4.5, 5, 5.5, 6, 6.5)),
        ("empty", 140, range(20, 45, 4), (4, 5, 5.5, 6.5, 7, 8, 8.5)),
        ("empty", 160, range(20, 45, 4), (4, 5, 5.5, 6.5, 7, 8, 8.5)),
    ],
)
def test_cast_iron_equivalent(load, speed, masses, least):
    for mass, figure in zip(masses, least, strict=True):
        tare, payload = (mass, 10) if load == "empty" else (22, round(mass - 22, 1))
        entered = {f"max_speed_{load}_kmh": speed, f"cast_iron_force_{load}_tf": 8.5}
        found = criteria(run(tare_min_t=19, tare_max_t=tare, payload_t=payload, **entered))
        outcome = found[f"cast_iron_force_{load}"]
        assert outcome.bounds.min == figure
        assert outcome.status == ("no-limit" if figure is None else "pass" if figure <= 8.5 else "fail")


def test_the_rigging_ratio_is_rounded_half_up():
    assert run(rigging_ratio="5.695").results == run().results


@settings(max_examples=8)
@given(tare=st.integers(235, 270), payload=st.integers(50, 72))
def test_the_range_of_ratios_ends_where_its_criterion_fails(tare, payload):
    wagon = {"tare_min_t": tare / 10, "tare_max_t": tare / 10, "payload_t": payload}
    found = run(**wagon).results
    for end, outward in (("min", -0.01), ("max", 0.01)):
        edge = found[f"rigging_ratio_{end}"]
        assert run(**wagon, rigging_ratio=edge).verdict == "pass"
        past = run(**wagon, rigging_ratio=round(edge + outward, 2))
        assert criteria(past)[found[f"rigging_ratio_{end}_by"]].status == "fail"


def test_criteria_that_leave_no_range_are_named():
    report = run(max_speed_loaded_kmh=100)
    assert report.results["rigging_ratio_min"] is None
    assert report.results["rigging_ratio_max_by"] == "adhesion_use_empty"
    assert "No rigging ratio" in report.conclusion.en


@pytest.mark.parametrize("pressure", [1, 31.4])
def test_a_brake_too_weak_to_stop_the_wagon_says_so(pressure):
    report = run(pressure_kpa={"empty_min": pressure, "loaded_min": pressure})
    outcome = criteria(report)["stopping_distance_loaded"]
    assert (outcome.status, report.results["stopping_distance_loaded_m"]) == ("fail", None)
    assert "too weak" in outcome.note.en


def test_a_finer_step_gives_nearly_the_same_stop():
    assert run(time_step_s=0.1).results["stopping_distance_loaded_m"] == approx(984.9, rel=0.015)


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("shoes", {"shoes": 0}),
        ("tare_min_t", {"tare_min_t": 24.6}),
        ("payload_t", {"payload_t": 95.6}),
        ("max_speed_empty_kmh", {"max_speed_empty_kmh": 160.1}),
        ("time_step_s", {"time_step_s": 1.01}),
        ("shoes_per_cylinder", {"shoes_per_cylinder": 9}),
        ("cylinder.stroke_min_m", {"cylinder": {"stroke_min_m": 0.07}}),
        ("pressure_kpa", {"pressure_kpa": None}),
        ("pressure_kpa.empty_min", {"pressure_kpa": {"empty_min": 161}}),
        ("adjuster.spring_preload_kn", {"adjuster": None}),
        ("adjuster.a_mm", {"adjuster": {"drive": "rod"}}),
        ("adjuster.c_mm", {"adjuster": {"drive": "lever"} | {f"{arm}_mm": 100 for arm in "abcde"}}),
        ("parking.arm_m", {"parking": {"arm_m": None}}),
        ("parking.shoes", {"parking": {"count": 3}}),
        ("parking.bogie_ratios", {"parking": {"bogie_ratios": [2, 2, 2]}}),
        ("parking.bogie_ratios", {"parking": {"bogie_ratios": [2.86, 2.86]}}),
        ("parking.static_friction", {"shoe_material": "other", "friction": [{"coefficient": 0.2}]}),
        ("modes", MANUAL | {"modes": []}),
        ("modes.0.payload_from_t", MANUAL | {"modes": MODES[1:]}),
        ("modes.1.mode", MANUAL | {"modes": [MODES[0], MODES[0]]}),
        ("modes.2.payload_from_t", MANUAL | {"payload_t": 24}),
        ("disc", DISC | {"disc": None}),
        ("friction", DISC | {"friction": []}),
        ("friction", DISC | {"friction": [{"coefficient": 0.4}, {"speed_kmh": 99, "coefficient": 0.3}]}),
    ],
)
def test_bad_input_is_refused_by_name(key, changes):
    with pytest.raises(InputError) as refusal:
        run(**changes)
    assert refusal.value.key == key


@settings(max_examples=25)
@given(ratio=st.integers(200, 2000), more=st.integers(1, 300), speed=st.integers(5, 160))
def test_more_shoe_force_never_lengthens_the_stop(ratio, more, speed):
    weaker, stronger = (
        run(rigging_ratio=each / 100, max_speed_loaded_kmh=speed).results for each in (ratio, ratio + more)
    )
    for key in ("stopping_distance_empty_m", "stopping_distance_loaded_m"):
        assert stronger[key] <= weaker[key]


NUMBERS = [
    (field, member)
    for field in BRAKE.form.fields
    for member in field.fields or [field]
    if member.kind == "number" and field.kind != "table"
]


@given(
    kind=st.sampled_from([{}, DISC, MANUAL]),
    extremes=st.lists(st.tuples(st.sampled_from(NUMBERS), st.booleans()), min_size=1, max_size=3),
)
def test_extreme_inputs_give_finite_results_or_a_refusal(kind, extremes):
    changes = dict(kind)
    for (field, member), high in extremes:
        value = member.range.high if high else member.range.min or Decimal("1e-20")
        changes[field.key] = (changes.get(field.key) or {}) | {member.key: value} if field.fields else value
    try:
        report = run(**changes)
    except Refusal as refusal:
        assert refusal.message
    else:
        numbers = [value for value in report.results.values() if isinstance(value, float)]
        numbers += [value for plot in report.plots for line in plot.series for value in line.x + line.y]
        assert all(map(math.isfinite, numbers))
        assert msgspec.json.encode(report)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"disc": DISC["disc"]}, "disc"),
        ({"friction": DISC["friction"]}, "friction"),
        ({"power_limit_kw": 10}, "power_limit_kw"),
        ({"distance_limit_m": 500, "control": "electro-pneumatic"}, "distance_limit_m"),
        ({"modes": MODES}, "modes"),
        ({"adjuster": {"a_mm": 100}}, "adjuster.a_mm"),
        ({"shoes_per_axle": 4}, "shoes_per_axle"),
        ({"shoes_per_cylinder": 5}, "shoes_per_cylinder"),
        ({"pressure_kpa": {"empty_min": 131}}, "pressure_kpa"),
        ({"tare_min_t": 27.1, "tare_max_t": 28}, "pressure_kpa"),
        (MANUAL | {"modes": [MODES[0] | {"pressure_min_kpa": 170}]}, "modes"),
        ({"parking": {"torque_nm": 100.1}}, "parking.torque_nm"),
        ({"parking": {"efficiency": 0.21}}, "parking.efficiency"),
        ({"parking": {"count": 2}}, "parking.count"),
        ({"parking": {"static_friction": 0.1}}, "parking.static_friction"),
        ({"parking": {"spring_force_kn": 5}}, "parking.spring_force_kn"),
    ],
)
def test_an_input_that_is_unused_or_contradicted_is_disputed(changes, key):
    if key == "pressure_kpa":
        changes = {"tare_min_t": 25.1, "tare_max_t": 26} | changes
    assert disputed(run(**changes)) == [key]


@pytest.mark.parametrize(
    "changes",
    [
        MANUAL,
        DISC,
        {"parking": {"efficiency": 0.5, "gear": "other"}},
        {"parking": {"count": 2}, "articulated": True},
        {"tare_min_t": 25, "tare_max_t": 26, "pressure_kpa": {"empty_min": 140}},
        {"tare_min_t": 27, "tare_max_t": 28},
        {"tare_min_t": 28, "tare_max_t": 29, "pressures_agreement": "No. 1"},
        {"tare_min_t": 28, "tare_max_t": 29, "pressure_kpa": {"empty_min": 150, "empty_max": 170}},
    ],
)
def test_what_the_standard_allows_is_not_disputed(changes):
    assert disputed(run(**changes)) == []


def test_a_calculation_for_a_wagon_is_held_to_its_passport():
    wagon = {"payload_t": "75.50", "suspension": "central", "cylinder_diameter_mm": "254"}
    assert BRAKE(BRAKE.form.example, wagon).verdict == "pass"
    other = wagon | {"payload_t": "76", "cylinder_diameter_mm": "356"}
    assert disputed(BRAKE(BRAKE.form.example, other)) == ["payload_t", "cylinder.diameter_m"]
