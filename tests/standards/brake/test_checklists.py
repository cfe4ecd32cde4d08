"""Every limit of the brake's checklists on it and just past it, typed from the standard."""

from decimal import Decimal

import pytest

from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.standards import catalog
from tests.support.sheets import asked_for, judged, status

ACCEPTANCE, PERIODIC, DESIGN = "brake-acceptance", "brake-periodic", "brake-design-review"
WAGON = {
    "number": "57550188",
    "body_type": "open",
    "axles": 4,
    "bogie_axles": 2,
    "adapters": False,
    "shoes": 8,
    "cylinders": 2,
    "cylinder_diameter_mm": 254,
    "piston_travel_mm": 125,
    "tare_t": 24,
    "axle_load_tf": 25,
    "max_speed_empty_kmh": 100,
    "max_speed_loaded_kmh": 90,
    "computed_force_empty_kn": "6.65",
    "computed_force_loaded_kn": "18.08",
    "pipe_length_m": 13,
    "pipe_couplings": 1,
    "supply_fittings": 1,
    "length_m": "13.92",
    "hanger_spacing_mm": 340,
    "striker_length_mm": 130,
    "service_room": False,
}
GOOD = {
    "pipe_pressure_start": "0.53",
    "pipe_leak_time": 300,
    "pipe_pressure_end": "0.53",
    "rod_stroke": 40,
    "supply_pressure_start": "0.32",
    "supply_leak_time": 180,
    "supply_pressure_end": "0.32",
    "release_time": 40,
    "shoe_clearance": 6,
    "shoe_thickness": 50,
    "shoe_force_empty": 7,
    "shoe_force_loaded": 20,
    "shoe_force_worn": 19,
    "build_up_time": 10,
    "holding_time": 300,
    "holding_pressure": "0.1",
    "pipe_fastenings": 8,
    "tee_fastening": 300,
    "coupling_fastening": 300,
    "supply_fastening": 300,
    "stopping_distance_empty": 771,
    "stopping_distance_loaded": 985,
    "brake_ratio_empty": "0.246",
    "brake_ratio_loaded": "0.144",
    "adhesion_use": "0.996",
    "shoe_power": "55.5",
    "parking_gradient": 33,
    "lowest_temperature": -60,
    "highest_temperature": 55,
    "lowest_charging_pressure": "0.45",
    "highest_charging_pressure": "0.65",
    "load_valves": 1,
    "reservoirs": 1,
    "pipe_diameter": 42,
    "pipe_wall": 4,
    "pipe_bend_radius": 500,
    "supply_diameter": 27,
    "supply_wall": "3.2",
    "supply_bend_radius": 100,
    "end_cocks": 2,
    "end_hoses": 2,
    "section_couplings": 1,
    "supply_couplings": 0,
    "shoe_room": 70,
    "cock_angle": 60,
    "cock_offset": 300,
    "cock_handle": 200,
}
DRAWING = {"min": 30, "max": 40, "source": "Drawing 1, item 2"}
HOPPER = {"body_type": "hopper"}
UPRIGHT = {"upright_cocks_agreed": True, "agreement": "No. 1"}


def good_readings(checklist, wagon):
    readings = {}
    for step in catalog.checklist(checklist).steps:
        value = True if step.kind == "flag" else GOOD.get(step.family)
        readings[step.key] = [value] * (
            wagon.get(step.count, 1) if isinstance(step.count, str) else step.count
        )
    return readings


def status_with(checklist, changes, step, value, check=None):
    """The status when the last reading of a step takes this value and all else is good."""
    wagon = WAGON | changes
    readings = good_readings(checklist, wagon)
    readings[step] = [value] * len(readings[step])
    if not changes and GOOD.get(step) is not None:
        readings[step][:-1] = [GOOD[step]] * (len(readings[step]) - 1)
    return status(checklist, wagon, readings, check or step)


@pytest.mark.parametrize("checklist", [ACCEPTANCE, PERIODIC, DESIGN])
def test_a_good_wagon_passes_and_any_no_fails_it(checklist):
    readings = asked_for(checklist, WAGON, good_readings(checklist, WAGON))
    judgement = judged(checklist, WAGON, readings)
    assert judgement.verdict == "pass"
    for step in judgement.steps:
        assert judged(checklist, WAGON, readings | {step.key: []}).verdict == "incomplete", step.key
        assert all(step.is_plausible(str(value)) for value in readings[step.key]), step.key
        if step.kind == "flag":
            assert judged(checklist, WAGON, readings | {step.key: [False]}).verdict == "fail", step.key


def test_a_good_disc_braked_wagon_passes():
    wagon = WAGON | {"brake_type": "disc", "discs": 8, "shoes": 16, "cylinders": 8}
    readings = good_readings(ACCEPTANCE, wagon) | {"disc_clearance": [4] * 8}
    judgement = judged(ACCEPTANCE, wagon, readings)
    assert judgement.verdict == "pass"
    assert {"rod_stroke", "shoe_clearance"}.isdisjoint(step.key for step in judgement.steps)


LONG_TRAVEL = {"piston_travel_mm": 240}
LIMITS = [
    (ACCEPTANCE, {}, "rod_stroke", 25, 65),
    (ACCEPTANCE, {"adapters": True}, "rod_stroke", 25, 75),
    (ACCEPTANCE, LONG_TRAVEL, "rod_stroke", 50, 100),
    (ACCEPTANCE, LONG_TRAVEL | {"cylinders": 1, "cylinder_diameter_mm": 356}, "rod_stroke", 50, 100),
    (ACCEPTANCE, LONG_TRAVEL | {"cylinder_diameter_mm": 402}, "rod_stroke", 50, 100),
    (ACCEPTANCE, {"axles": 6, "bogie_axles": 3, "rod_stroke_limit": DRAWING}, "rod_stroke", 30, 40),
    (ACCEPTANCE, {"rod_stroke_limit": DRAWING | {"max": 90}}, "rod_stroke", 25, 65),
    (ACCEPTANCE, {}, "shoe_clearance", 5, 8),
    (ACCEPTANCE, {"axles": 6, "bogie_axles": 3, "shoes": 12}, "shoe_clearance", 5, 12),
    (ACCEPTANCE, {"brake_type": "disc", "discs": 8}, "disc_clearance", 3, 6),
    (ACCEPTANCE, {}, "release_time", None, 70),
    (ACCEPTANCE, {}, "pipe_leak_time", 300, None),
    (ACCEPTANCE, {}, "supply_leak_time", 180, None),
    (PERIODIC, {}, "shoe_force_empty", "6.65", None),
    (PERIODIC, {}, "shoe_force_loaded", "18.08", None),
    (PERIODIC, {}, "build_up_time", None, 15),
    (PERIODIC, {}, "holding_time", 300, None),
    (PERIODIC, {}, "holding_pressure", "0.04", None),
    (PERIODIC, {}, "pipe_fastenings", 7, None),
    (PERIODIC, {"pipe_inaccessible_m": 1}, "pipe_fastenings", 6, None),
    (PERIODIC, {}, "tee_fastening_front", 250, 330),
    (PERIODIC, HOPPER, "tee_fastening_rear", 100, 330),
    (PERIODIC, {}, "coupling_fastening_rear", 250, 330),
    (PERIODIC, {"body_type": "dump"}, "coupling_fastening_front", 100, 330),
    (DESIGN, {}, "supply_fastening_front", 250, 330),
    (DESIGN, HOPPER, "supply_fastening_rear", 100, 330),
    (DESIGN, {}, "stopping_distance_empty", None, 890),
    (DESIGN, {}, "stopping_distance_loaded", None, 1060),
    (
        DESIGN,
        {"max_speed_loaded_kmh": 140, "control": "electro-pneumatic"},
        "stopping_distance_loaded",
        None,
        1130,
    ),
    (DESIGN, {}, "brake_ratio_empty", "0.22", None),
    (DESIGN, {}, "brake_ratio_loaded", "0.14", None),
    (DESIGN, {}, "adhesion_use", None, 1),
    (DESIGN, {}, "shoe_power", None, 70),
    (DESIGN, {"brake_type": "disc", "shoe_power_limit": DRAWING}, "shoe_power", 30, 40),
    (DESIGN, {}, "parking_gradient", 30, None),
    (DESIGN, {}, "lowest_temperature", None, -60),
    (DESIGN, {}, "highest_temperature", 55, None),
    (DESIGN, {}, "lowest_charging_pressure", None, "0.45"),
    (DESIGN, {}, "highest_charging_pressure", "0.65", None),
    (DESIGN, {}, "load_valves", 1, None),
    (DESIGN, {}, "reservoirs", 1, None),
    (DESIGN, {"service_room": True}, "emergency_cocks", 1, 1),
    (DESIGN, {}, "pipe_diameter", 42, 42),
    (DESIGN, {}, "pipe_wall", 4, 4),
    (DESIGN, {}, "supply_diameter", 27, 27),
    (DESIGN, {}, "supply_wall", "3.2", "3.2"),
    (DESIGN, {}, "pipe_bend_radius", 500, None),
    (DESIGN, {}, "supply_bend_radius", 100, None),
    (DESIGN, {}, "end_cocks", 2, 2),
    (DESIGN, {}, "end_hoses", 2, 2),
    (DESIGN, {}, "section_couplings", None, 1),
    (DESIGN, {"base_m": 16, "pipe_coupling_limit": DRAWING}, "section_couplings", None, 1),
    (
        DESIGN,
        {"base_m": "16.1", "pipe_coupling_limit": DRAWING | {"min": 0, "max": 3}, "pipe_couplings": 3},
        "section_couplings",
        None,
        3,
    ),
    (DESIGN, {}, "supply_couplings", None, 1),
    (DESIGN, {}, "shoe_room", 70, None),
    (DESIGN, {}, "cock_angle", 60, 60),
    (DESIGN, UPRIGHT, "cock_angle", None, 0),
    (DESIGN, UPRIGHT, "cock_angle", 60, 60),
    (DESIGN, {}, "cock_offset", 280, 320),
    (DESIGN, {"hanger_spacing_mm": 341}, "cock_offset", 280, 350),
    (DESIGN, {"length_m": 21}, "cock_handle", 190, 210),
    (DESIGN, {"length_m": "21.1"}, "cock_handle", 246, 257),
    (DESIGN, {"far_cock_handle": True}, "cock_handle", 190, 210),
    (DESIGN, {"far_cock_handle": True, "hanger_spacing_mm": 341}, "cock_handle", 246, 257),
    (DESIGN, {"far_cock_handle": True, "hanger_spacing_mm": 341}, "cock_handle", 190, 210),
]


@pytest.mark.parametrize(("checklist", "changes", "step", "least", "most"), LIMITS)
def test_on_the_limit_and_just_past_it(checklist, changes, step, least, most):
    hair = 1 if catalog.checklist(checklist).step(step).kind == "integer" else Decimal("0.001")
    for edge, outward in ((least, -hair), (most, hair)):
        if edge is not None:
            assert status_with(checklist, changes, step, edge) == "pass"
            assert status_with(checklist, changes, step, Decimal(edge) + outward) == "fail"


@pytest.mark.parametrize(
    ("checklist", "step", "check", "on", "past"),
    [
        (ACCEPTANCE, "pipe_pressure_end", "pipe_leak", "0.52", "0.519"),
        (ACCEPTANCE, "pipe_pressure_end", "pipe_leak", "0.54", "0.541"),
        (ACCEPTANCE, "supply_pressure_end", "supply_leak", "0.31", "0.309"),
        (PERIODIC, "shoe_force_worn", "force_stability", 18, "17.99"),
        (PERIODIC, "shoe_force_worn", "force_stability", 22, "22.01"),
    ],
)
def test_derived_limits(checklist, step, check, on, past):
    assert [status_with(checklist, {}, step, value, check) for value in (on, past)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("checklist", "changes", "step", "value", "expected"),
    [
        (ACCEPTANCE, {"axles": 6, "bogie_axles": 3}, "rod_stroke", 50, "no-limit"),
        (ACCEPTANCE, {"shoe_material": "other"}, "rod_stroke", 50, "no-limit"),
        (ACCEPTANCE, {"adapters": None}, "rod_stroke", 50, "no-limit"),
        (ACCEPTANCE, LONG_TRAVEL | {"axles": 8, "cylinder_diameter_mm": 402}, "rod_stroke", 50, "no-limit"),
        (ACCEPTANCE, {"cylinder_place": "bogie"}, "rod_stroke", 50, "not-applicable"),
        (ACCEPTANCE, {"axles": 8, "bogie_axles": 4}, "shoe_clearance", 6, "no-limit"),
        (PERIODIC, {"computed_force_empty_kn": None}, "shoe_force_empty", 9, "no-limit"),
        (PERIODIC, {"body_type": None}, "tee_fastening_front", 300, "no-limit"),
        (PERIODIC, {"pipe_inaccessible_m": 13}, "pipe_fastenings", 1, "missing"),
        (DESIGN, {"no_valve_agreed": True, "agreement": "No. 1", "tare_t": "45.1"}, "load_valves", 0, "pass"),
        (DESIGN, {"no_valve_agreed": True, "tare_t": 45}, "load_valves", 0, "fail"),
        (
            DESIGN,
            {"no_valve_agreed": True, "tare_t": 46, "max_speed_empty_kmh": 101},
            "load_valves",
            0,
            "fail",
        ),
        (DESIGN, {"tare_t": 46}, "load_valves", 0, "fail"),
        (DESIGN, {"axle_load_tf": "23.5"}, "separate_braking", False, "not-applicable"),
        (DESIGN, {"axle_load_tf": "23.6"}, "separate_braking", False, "fail"),
        (DESIGN, HOPPER | {"axle_load_tf": 20}, "separate_braking", False, "fail"),
        (DESIGN, {"body_type": "dump"}, "separate_braking", False, "not-applicable"),
        (DESIGN, {"axles": 6}, "cock_handle", 200, "no-limit"),
    ],
)
def test_where_a_limit_applies(checklist, changes, step, value, expected):
    assert status_with(checklist, changes, step, value) == expected


@pytest.mark.parametrize("checklist", ["brake-arrival", "brake-release"])
def test_in_service_only_the_depots_figures_judge(checklist):
    readings = good_readings(checklist, WAGON)
    outcomes = judged(checklist, WAGON, readings).outcomes.values()
    assert {each.status for each in outcomes if each.values} == {"no-limit"}

    entered = {"shoe_thickness": Bounds(min=Decimal(14)), "rod_stroke": Bounds(max=Decimal(80))}
    limits = [
        DepotLimit(
            check=check.family,
            document="Sample instruction",
            clause="1",
            bounds=entered.get(check.key) or next(iter(check.suggestions), Bounds()),
        )
        for check in catalog.checklist(checklist).checks
    ]
    assert judged(checklist, WAGON, readings, limits).verdict == "pass"
    worn = judged(checklist, WAGON, readings | {"shoe_thickness": [13] * 8, "rod_stroke": [40, 81]}, limits)
    assert {each.key: each.remedy for each in worn.outcomes.values() if each.status == "fail"} == {
        "shoe_thickness": "replace",
        "rod_stroke": "adjust",
    }


def test_every_timed_step_offers_the_stopwatch():
    steps = [step for key in catalog.checklist_keys("brake") for step in catalog.checklist(key).steps]
    assert {step.timer for step in steps if step.unit == "s"} == {True}


@pytest.mark.parametrize(
    ("part", "pressures", "expected"),
    [
        ("pipe", ["0.45"], "pass"),
        ("pipe", ["0.449"], "missing"),
        ("supply", ["0.3", "0.04"], "pass"),
        ("supply", ["0.3", "0.039"], "missing"),
    ],
)
def test_a_leak_test_without_air_is_no_pass(part, pressures, expected):
    readings = {f"{part}_pressure_start": pressures, f"{part}_pressure_end": pressures}
    assert status(ACCEPTANCE, WAGON, readings, f"{part}_leak") == expected


@pytest.mark.parametrize(
    ("checklist", "changes", "step", "value"),
    [
        (ACCEPTANCE, {"shoes": 7}, "shoe_clearance", 6),
        (ACCEPTANCE, {"brake_type": "disc", "discs": 3}, "disc_clearance", 4),
        (ACCEPTANCE, {"piston_travel_mm": 35, "rod_stroke_limit": DRAWING}, "rod_stroke", 36),
        (DESIGN, {"cylinders": 1}, "separate_braking", True),
        (DESIGN, {"axles": 8, "cylinders": 3}, "separate_braking", True),
        (DESIGN, {"cylinders": 1, "built_in_adjuster": True}, "built_in_adjuster_allowed", True),
        (DESIGN, {"shoe_material": "other"}, "composite_shoes", True),
        (DESIGN, {"load_control": "manual"}, "load_valves", 1),
        (DESIGN, {"no_valve_agreed": True, "tare_t": 46}, "load_valves", 0),
        (DESIGN, {"upright_cocks_agreed": True}, "cock_angle", 0),
        (DESIGN, {"threaded_pipes_agreed": True}, "pipe_material", True),
        (DESIGN, {"other_shoes_agreed": True}, "rigging_equipment", True),
        (DESIGN, {"axle_load_tf": 23.5, "payload_t": 70.1}, "rigging_equipment", True),
        (DESIGN, {"pipe_couplings": 2}, "section_couplings", 1),
    ],
)
def test_a_reading_that_the_passport_contradicts_does_not_pass(checklist, changes, step, value):
    assert status_with(checklist, changes, step, value) == "missing"


def test_a_contradicted_failure_still_fails():
    assert status_with(DESIGN, {"pipe_couplings": 1}, "section_couplings", 2) == "fail"
