"""The cardan shaft's checklists, with figures typed from GOST 33669."""

from decimal import Decimal

import pytest

from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.standards import catalog
from tests.support.sheets import judged, status

ACCEPTANCE, PERIODIC, ARRIVAL, RELEASE = (
    f"cardan-{name}" for name in ("acceptance", "periodic", "arrival", "release")
)
SHAFT = {
    "number": "00412",
    "drawing": "SAMPLE-1",
    "max_speed_rpm": 2400,
    "construction": "tube",
    "tube_length_mm": 900,
    "joint_count": 2,
    "length_compensator": True,
    "intermediate_supports": 0,
    "support_mass_front_kg": "11.9",
    "support_mass_rear_kg": "8.7",
    "flange_front": "bolted",
    "flange_rear": "bolted",
    "flange_yoke_mass_kg": 3,
    "vehicle_type": "truck-or-bus",
}
#: A sample drawing: the family, a good shaft's readings, and the least and greatest allowed.
DRAWING = {
    "tightening_torque": ([85, 90], 80, 100),
    "turning_torque": ([2, 3], 1, 4),
    "sliding_force": ([120], None, 200),
    "joint_angle": ([22, 21], 20, None),
    "min_length": ([1400], 1398, 1402),
    "max_length": ([1480], 1478, 1482),
    "yoke_phase": ([1], None, 2),
    "tube_runout": (["0.3"], None, "0.4"),
    "radial_clearance": (["0.03", "0.04"], None, "0.05"),
    "axial_clearance": (["0.03", "0.04"], None, "0.05"),
    "transmission_torque": ([2000], None, 3000),
    "proof_torque": ([3000], 3000, None),
    "ultimate_torque": ([4500], 4500, None),
    "cross_torque": ([4500], 4500, None),
}
GOOD = {key: readings for key, (readings, _low, _high) in DRAWING.items()} | {
    "adhesion": 1,
    "clearance_method": "separate",
    "mounting": "installed",
    "installation_angle": [3, 4],
    "spline_play": "0.2",
    "imbalance_front": 50,
    "imbalance_rear": 50,
    **{
        f"{name}_{side}": "0.02"
        for name in ("flange_flatness", "flange_face_runout", "spigot_runout")
        for side in ("front", "rear")
    },
}


def entry(family, low=None, high=None, **more):
    bounds = Bounds(min=low and Decimal(low), max=high and Decimal(high))
    return DepotLimit(check=family, document="Sample", clause="1", bounds=bounds, drawing="SAMPLE-1", **more)


DRAWING_LIMITS = [entry(family, low, high) for family, (_readings, low, high) in DRAWING.items()]


def good_readings(key):
    steps = catalog.checklist(key).steps
    return {step.key: GOOD.get(step.key, True) for step in steps if step.kind == "flag" or step.key in GOOD}


def service_limits(key):
    checks = catalog.checklist(key).checks
    return [entry(check.family, *(("0", 300) if check.numeric else ())) for check in checks]


def on_and_past(component, step, limit, past, others=None, check=None):
    return [
        status(ACCEPTANCE, SHAFT | component, {step: value} | (others or {}), check or step)
        for value in (limit, past)
    ]


@pytest.mark.parametrize("key", [ACCEPTANCE, PERIODIC, ARRIVAL, RELEASE])
def test_a_good_shaft_passes_only_with_the_depots_figures(key):
    limits = DRAWING_LIMITS if key in (ACCEPTANCE, PERIODIC) else service_limits(key)
    assert judged(key, SHAFT, good_readings(key), limits).verdict == "pass"
    assert judged(key, SHAFT, good_readings(key)).verdict == "incomplete"
    assert judged(key, SHAFT | {"drawing": "OTHER"}, good_readings(key), limits).verdict == "incomplete"


@pytest.mark.parametrize("key", [ACCEPTANCE, PERIODIC, ARRIVAL, RELEASE])
def test_any_no_fails_and_names_a_remedy(key):
    shaft = SHAFT | {"intermediate_supports": 1, "flange_yoke_mass_kg": 6}
    flags = {step.key: False for step in catalog.checklist(key).steps if step.kind == "flag"}
    outcomes = judged(key, shaft, flags, service_limits(key)).outcomes
    assert {(outcomes[flag].status, bool(outcomes[flag].remedy)) for flag in flags} == {("fail", True)}


@pytest.mark.parametrize("family", DRAWING)
def test_a_figure_of_the_drawing_waits_for_the_depot_and_then_judges(family):
    key = ACCEPTANCE if family == "tightening_torque" else PERIODIC
    good, low, high = DRAWING[family]
    assert status(key, SHAFT, good_readings(key), family) == "no-limit"
    edge, step = (high, "0.001") if high else (low, "-0.001")
    for value, expected in ((Decimal(edge), "pass"), (Decimal(edge) + Decimal(step), "fail")):
        readings = good_readings(key) | {family: [*good[:-1], value]}
        assert judged(key, SHAFT, readings, DRAWING_LIMITS).outcomes[family].status == expected


def test_table_2_tells_acceptance_from_periodic_tests():
    accepted, periodic = (
        {check.family for check in catalog.checklist(key).checks} for key in (ACCEPTANCE, PERIODIC)
    )
    assert accepted - periodic == {"tightening_torque", "shelf_life"}
    assert periodic - accepted == {
        "joint_angle",
        "min_length",
        "max_length",
        "yoke_phase",
        "tube_runout",
        "clearance_method",
        "radial_clearance",
        "axial_clearance",
        "total_clearance",
        "proof_torque",
        "no_permanent_set",
        "ultimate_torque",
        "no_fracture",
        "cross_torque",
        "cross_intact",
    }


def test_a_wear_limit_never_judges_a_new_shaft():
    outcomes = judged(PERIODIC, SHAFT, good_readings(PERIODIC), service_limits(RELEASE)).outcomes
    assert {outcomes[key].status for key in DRAWING if key in outcomes} == {"no-limit"}


@pytest.mark.parametrize(
    ("step", "mass"),
    [("imbalance_front", "11.9"), ("imbalance_rear", "8.7"), ("support_imbalance_2", "15.9")],
)
@pytest.mark.parametrize(
    ("speed", "specific"),
    [
        (500, 25),
        ("500.1", 15),
        (1500, 15),
        ("1500.1", 10),
        (2500, 10),
        ("2500.1", 6),
        (4000, 6),
        ("4000.1", 4),
    ],
)
def test_table_1(step, mass, speed, specific):
    shaft = {"max_speed_rpm": speed, "intermediate_supports": 2, "support_mass_2_kg": "15.9"}
    limit = Decimal(mass) * specific
    assert on_and_past(shaft, step, limit, limit + Decimal("0.01")) == ["pass", "fail"]


@pytest.mark.parametrize("step", ["imbalance_front", "support_imbalance_1"])
@pytest.mark.parametrize(("tube", "expected"), [(0, "no-limit"), (300, "no-limit"), ("300.1", "pass")])
def test_a_short_shaft_has_no_figure_in_table_1(step, tube, expected):
    shaft = SHAFT | {"tube_length_mm": tube, "intermediate_supports": 1, "support_mass_1_kg": 9}
    shaft["construction"] = "tube" if tube else "rod"
    assert status(ACCEPTANCE, shaft, {step: 10}, step) == expected


@pytest.mark.parametrize(("tube", "expected"), [(300, "pass"), (301, "fail")])
def test_a_drawing_cannot_loosen_table_1(tube, expected):
    limits = [entry("imbalance", high=200, loosens=True)]
    judgement = judged(ACCEPTANCE, SHAFT | {"tube_length_mm": tube}, {"imbalance_front": 200}, limits)
    assert judgement.outcomes["imbalance_front"].status == expected


def test_the_imbalance_on_remounting_must_pass_too():
    assert on_and_past({}, "imbalance_front", [100, 119], [100, "119.1"]) == ["pass", "fail"]


def test_adhesion():
    assert on_and_past({}, "adhesion", 2, 3) == ["pass", "fail"]


@pytest.mark.parametrize("side", ["front", "rear"])
@pytest.mark.parametrize("name", ["flange_flatness", "flange_face_runout", "spigot_runout"])
@pytest.mark.parametrize(
    ("speed", "limit"),
    [(500, "0.08"), (501, "0.05"), (3500, "0.05"), (3501, "0.04"), (5000, "0.04"), (5001, "0.03")],
)
def test_bolted_flanges(side, name, speed, limit):
    assert on_and_past({"max_speed_rpm": speed}, f"{name}_{side}", limit, limit + "1") == ["pass", "fail"]


def test_flanges_with_face_teeth():
    toothed = {"flange_rear": "face-teeth"}
    assert on_and_past(toothed, "flange_flatness_rear", "0.1", "0.101") == ["pass", "fail"]
    assert on_and_past(toothed, "flange_face_runout_rear", "0.12", "0.121") == ["pass", "fail"]
    assert on_and_past(toothed, "flange_flatness_front", "0.05", "0.1") == ["pass", "fail"]


@pytest.mark.parametrize(
    ("vehicle", "limit"), [("car", "3.0"), ("truck-or-bus", "5.0"), ("all-wheel-drive", "8.0")]
)
def test_greatest_installation_angle(vehicle, limit):
    found = on_and_past(
        {"vehicle_type": vehicle},
        "installation_angle",
        [1, limit],
        [1, limit + "1"],
        {"mounting": "installed"},
    )
    assert found == ["pass", "fail"]


def test_least_installation_angle():
    angles = ("installation_angle", ["0.5", 2], ["0.49", 2], {"mounting": "installed"})
    assert on_and_past({}, *angles, "least_installation_angle") == ["pass", "fail"]
    assert (
        on_and_past({"between_bogie_axles": True}, *angles, "least_installation_angle")
        == ["not-applicable"] * 2
    )


def test_a_rail_vehicle_has_no_greatest_angle_until_the_depot_enters_one():
    readings = {"mounting": "installed", "installation_angle": [2, 2]}
    assert status(ACCEPTANCE, SHAFT | {"vehicle_type": "other"}, readings, "installation_angle") == "no-limit"


@pytest.mark.parametrize(
    ("check", "without", "with_it"),
    [
        ("yokes_balanced", {"flange_yoke_mass_kg": 5}, {"flange_yoke_mass_kg": "5.01"}),
        ("balanced_assembled", {}, {"joint_count": 3}),
        ("balanced_at_length", {"length_compensator": False}, {}),
        ("spigot_runout_rear", {"flange_rear": "face-teeth"}, {}),
        ("flange_flatness_rear", {"flange_rear": "none"}, {}),
        ("support_imbalance_1", {}, {"intermediate_supports": 1, "support_mass_1_kg": 9}),
    ],
)
def test_a_check_applies_by_construction(check, without, with_it):
    assert status(ACCEPTANCE, SHAFT | without, {}, check) == "not-applicable"
    assert status(ACCEPTANCE, SHAFT | with_it, {}, check) == "missing"


def test_angles_are_not_asked_of_a_loose_shaft():
    assert status(ACCEPTANCE, SHAFT, {"mounting": "loose"}, "installation_angle") == "not-applicable"
    assert status(ACCEPTANCE, SHAFT, {}, "installation_angle") == "missing"


def test_a_total_clearance_stands_for_both_and_needs_every_joint():
    limits = [entry("total_clearance", high="0.1")]
    for values, expected in ((["0.1"], "missing"), (["0.1", "0.1"], "pass"), (["0.1", "0.11"], "fail")):
        outcomes = judged(
            PERIODIC, SHAFT, {"clearance_method": "total", "total_clearance": values}, limits
        ).outcomes
        assert outcomes["total_clearance"].status == expected
        assert outcomes["radial_clearance"].status == outcomes["axial_clearance"].status == "not-applicable"


@pytest.mark.parametrize(
    ("passport", "readings", "check"),
    [
        ({"joint_span_mm": 899}, {}, "imbalance_front"),
        ({"made_on": "2025-02-01", "shipped_on": "2025-01-31"}, {}, "date_marked"),
        ({}, {"min_length": 1481}, "max_length"),
        ({}, {"proof_torque": 4501}, "ultimate_torque"),
        ({}, {"proof_torque": 1999}, "transmission_torque"),
        ({}, {"joint_angle": [22, 3.9]}, "installation_angle"),
    ],
)
def test_a_contradicted_reading_does_not_pass(passport, readings, check):
    judgement = judged(PERIODIC, SHAFT | passport, good_readings(PERIODIC) | readings, DRAWING_LIMITS)
    assert (judgement.outcomes[check].status, bool(judgement.outcomes[check].note)) == ("missing", True)
