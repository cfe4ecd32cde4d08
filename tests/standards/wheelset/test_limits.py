"""Every figure of GOST 4835, on its limit and just past it. The figures are typed from the standard."""

from decimal import Decimal

import pytest

from tests.support.sheets import judged, status

STEP = Decimal("0.001")
SIDES = pytest.mark.parametrize("side", ["left", "right"])
DISCS = pytest.mark.parametrize("disc", [1, 2, 3, 4])
ACCEPTANCE, PERIODIC, TYPE = "wheelset-acceptance", "wheelset-periodic", "wheelset-type"
PREPARATION, BOX = "wheelset-press-preparation", "wheelset-axle-box"


def assert_limits(checklist, component, check, low, high, readings=None, step=STEP):
    """`readings(x)` gives a sheet whose check comes to x; by default x is the check's only reading."""
    readings = readings or (lambda x: {check: x})
    for edge, outward in ((low, -step), (high, step)):
        if edge is not None:
            on = Decimal(str(edge))
            assert status(checklist, component, readings(on), check) == "pass", on
            assert status(checklist, component, readings(on + outward), check) == "fail", on + outward


def at(speed, **more):
    return {"design_speed_kmh": speed, **more}


def figure(low=None, high=None):
    return {"min": low, "max": high, "source": "Sample drawing"}


@pytest.mark.parametrize(
    ("mounting", "gauge", "speed", "low", "high"),
    [
        ("fixed", 1520, 160, 1439, 1442),
        ("fixed", 1520, 161, 1439, 1441),
        ("fixed", 1520, 250, 1439, 1441),
        ("fixed", 1435, 120, 1360, 1362),
        ("fixed", 1435, 250, 1360, 1362),
        ("sliding", 1520, 120, 1439, 1441),
        ("sliding", 1520, 199, 1439, 1441),
        ("sliding", 1435, 199, 1360, 1362),
    ],
)
def test_back_to_back(mounting, gauge, speed, low, high):
    component = at(speed, gauge_mm=gauge, wheel_mounting=mounting)
    assert_limits(
        ACCEPTANCE, component, "back_to_back", low, high, lambda x: {"back_to_back": [low + 1] * 3 + [x]}
    )


def test_sliding_wheels_have_no_figure_from_200():
    component = at(200, gauge_mm=1520, wheel_mounting="sliding")
    assert status(ACCEPTANCE, component, {"back_to_back": [1440] * 4}, "back_to_back") == "no-limit"


def test_back_to_back_spread():
    assert_limits(
        ACCEPTANCE,
        at(160),
        "back_to_back_spread",
        None,
        1.5,
        lambda x: {"back_to_back": [1441, 1440 + x, 1440, 1441]},
    )


@SIDES
@pytest.mark.parametrize(
    ("checklist", "check", "speed", "high"),
    [
        (ACCEPTANCE, "axial_runout", 161, 0.5),
        (ACCEPTANCE, "axial_runout", 200, 0.5),
        (ACCEPTANCE, "axial_runout", 201, 0.3),
        (ACCEPTANCE, "imbalance", 141, 25),
        (ACCEPTANCE, "imbalance", 160, 25),
        (ACCEPTANCE, "imbalance", 161, 7.5),
        (ACCEPTANCE, "imbalance", 200, 7.5),
        (ACCEPTANCE, "imbalance", 201, 5),
        (TYPE, "imbalance", 160, 25),
        (PERIODIC, "coaxiality", 160, 1),
        (PERIODIC, "radial_runout", 161, 0.5),
        (PERIODIC, "radial_runout", 200, 0.5),
        (PERIODIC, "radial_runout", 201, 0.3),
        (PERIODIC, "web_roughness", 160, 12.5),
        (PERIODIC, "web_roughness", 200, 12.5),
        (PERIODIC, "web_roughness", 201, 3.2),
        (PERIODIC, "near_rim_roughness", 160, 20),
        (PERIODIC, "near_rim_roughness", 161, 3.2),
        (PERIODIC, "rim_roughness", 161, 12.5),
        (PERIODIC, "rim_roughness", 200, 12.5),
        (PERIODIC, "rim_roughness", 201, 6.3),
        (BOX, "labyrinth_runout", 120, 0.25),
    ],
)
def test_single_readings_by_speed(checklist, check, speed, high, side):
    assert_limits(checklist, at(speed), f"{check}_{side}", None, high)


@pytest.mark.parametrize(("speed", "high"), [(161, 0.75), (200, 0.75), (201, 0.5)])
def test_disc_runout(speed, high):
    assert_limits(
        ACCEPTANCE, at(speed, brake_discs=2), "disc_runout", None, high, lambda x: {"disc_runout": [0, x]}
    )


@pytest.mark.parametrize(
    ("speed", "diameters", "sizes_c"), [(160, 1, 3), (161, 0.5, 2), (200, 0.5, 2), (201, 0.3, 1)]
)
def test_differences_between_the_wheels(speed, diameters, sizes_c):
    assert_limits(
        ACCEPTANCE,
        at(speed),
        "tread_diameter_difference",
        None,
        diameters,
        lambda x: {"tread_diameter_left": [956, 957, 958], "tread_diameter_right": [957 + x] * 3},
    )
    assert_limits(
        ACCEPTANCE,
        at(speed),
        "size_c_difference",
        None,
        sizes_c,
        lambda x: {"size_c_left": [198] * 4, "size_c_right": [198, 198, 198, 198 - x]},
    )


@SIDES
@pytest.mark.parametrize(("speed", "low", "high"), [(160, 951, 963), (161, 957, 959)])
def test_tread_diameter_is_the_passports_up_to_160(speed, low, high, side):
    component, key = (
        at(speed, wheel_diameter_mm=957, wheel_diameter_limit=figure(951, 963)),
        f"tread_diameter_{side}",
    )
    assert_limits(ACCEPTANCE, component, key, low, high, lambda x: {key: [x - 1, x, x + 1]})


@pytest.mark.parametrize(
    ("step", "check", "side"),
    [
        ("hub_bore", "bore", "left"),
        ("hub_bore", "bore", "right"),
        ("disc_bore", "disc_bore", 1),
        ("disc_bore", "disc_bore", 4),
    ],
)
def test_form_of_a_bore(step, check, side):
    component, key = {"brake_discs": 4}, f"{step}_{side}"

    def cone(x):
        return {key: [194 + x, 194 + x, 194, 194, 194, 194]}

    assert_limits(
        ACCEPTANCE,
        component,
        f"{check}_ovality_{side}",
        None,
        0.05,
        lambda x: {key: [194, 194, 194, 194 + x, 194, 194]},
    )
    assert_limits(ACCEPTANCE, component, f"{check}_taper_{side}", None, 0.1, cone)
    assert_limits(ACCEPTANCE, component, f"{check}_taper_direction_{side}", 0, None, cone)


@SIDES
@pytest.mark.parametrize(
    ("speed", "alternative", "low", "high"),
    [
        (159, True, 0.10, 0.25),
        (160, False, 0.10, 0.25),
        (160, True, 0.194, 0.351),
        (161, False, 0.194, 0.351),
        (201, False, 0.194, 0.351),
    ],
)
def test_wheel_interference(speed, alternative, low, high, side):
    component = at(speed, seat_diameter_mm=194, alternative_fit=alternative)
    assert_limits(
        ACCEPTANCE,
        component,
        f"interference_{side}",
        low,
        high,
        lambda x: {f"hub_bore_{side}": [194] * 6, f"wheel_seat_{side}": [194 + x] * 6},
    )


@SIDES
@pytest.mark.parametrize(
    ("speed", "rz", "alternative", "repress", "low", "high"),
    [
        (160, 20, False, False, 750, 1110),
        (160, 21, False, False, 820, 1110),
        (120, 32, False, False, 820, 1110),
        (120, 20, False, True, 860, 1110),
        (160, 20, True, False, 660, 1130),
        (161, 20, False, False, 660, 1130),
        (201, 20, False, True, 760, 1130),
    ],
)
def test_final_force_on_a_194_mm_seat(speed, rz, alternative, repress, low, high, side):
    component = at(speed, seat_diameter_mm=194, bore_rz_um=rz, alternative_fit=alternative)
    assert_limits(ACCEPTANCE, component | {f"repress_{side}": repress}, f"final_force_{side}", low, high)


@SIDES
def test_temperature_and_engagement_of_a_wheel(side):
    assert_limits(
        ACCEPTANCE,
        {},
        f"temperature_difference_{side}",
        0,
        10,
        lambda x: {"axle_temperature": 18, f"wheel_temperature_{side}": 18 + x},
    )
    for speed, low in ((159, 145), (160, 130)):
        assert_limits(
            ACCEPTANCE, at(speed, engagement_limit=figure(130)), f"engagement_length_{side}", low, None
        )
    assert_limits(ACCEPTANCE, at(200), f"engagement_length_{side}", 145, None)


@DISCS
@pytest.mark.parametrize(
    ("speed", "low", "high"), [(159, 160, 290), (160, 300, 590), (200, 300, 590), (201, 210, 360)]
)
def test_pressed_disc_on_a_200_mm_seat(speed, low, high, disc):
    component = at(speed, brake_discs=4, disc_fit="pressed", disc_seat_diameter_mm=200)
    assert_limits(ACCEPTANCE, component, f"disc_force_{disc}", low, high)
    assert_limits(
        ACCEPTANCE, component | {"disc_force_limit": figure(140, 250)}, f"disc_force_{disc}", 140, 250
    )
    assert_limits(ACCEPTANCE, component, f"disc_engagement_{disc}", 105, None)
    assert_limits(
        ACCEPTANCE,
        component,
        f"disc_temperature_difference_{disc}",
        0,
        10,
        lambda x: {"axle_temperature": 18, f"disc_temperature_{disc}": 18 + x},
    )


@DISCS
def test_shrunk_disc_on_a_200_mm_seat(disc):
    component = {"brake_discs": 4, "disc_fit": "shrunk", "disc_seat_diameter_mm": 200}
    assert_limits(
        ACCEPTANCE,
        component,
        f"disc_interference_{disc}",
        0.18,
        0.30,
        lambda x: {f"disc_bore_{disc}": [200] * 6, f"disc_seat_{disc}": [200 + x] * 6},
    )
    assert_limits(ACCEPTANCE, component, f"disc_heating_{disc}", 220, 260)
    for key, low in ((f"disc_proof_load_{disc}", 588), (f"disc_proof_hold_{disc}", 5)):
        assert_limits(ACCEPTANCE, component, key, low, None, lambda x, key=key: {key: [600, x, 600]})


@SIDES
@pytest.mark.parametrize(
    ("bearings", "low", "high"),
    [("cylindrical", 0.05, 0.15), ("twin", 0.05, 0.15), ("tapered", 0.030, 0.186)],
)
def test_labyrinth_ring(bearings, low, high, side):
    assert_limits(
        ACCEPTANCE,
        {"bearing_type": bearings},
        f"labyrinth_interference_{side}",
        low,
        high,
        lambda x: {f"dust_guard_seat_{side}": [165 + x] * 2, f"labyrinth_bore_{side}": 165},
    )


@SIDES
@pytest.mark.parametrize("ring", ["rear", "front"])
@pytest.mark.parametrize(
    ("bearings", "clearance", "low", "high"),
    [
        ("cylindrical", 0.12, 0.04, 0.065),
        ("cylindrical", 0.121, 0.04, 0.07),
        ("twin", 0.12, 0.045, 0.115),
        ("tapered", 0.12, 0.045, 0.115),
    ],
)
def test_inner_rings(bearings, clearance, low, high, ring, side):
    def readings(x):
        order = 1 if ring == "rear" else -1
        return {
            f"journal_diameter_{side}": [130 + x, 130 + x, 131, 131][::order],
            f"inner_ring_bore_{side}": [130, 129][::order],
            f"radial_clearance_{side}": [clearance, 0.2][::order],
        }

    assert_limits(
        ACCEPTANCE, {"bearing_type": bearings}, f"{ring}_ring_interference_{side}", low, high, readings
    )


@SIDES
@pytest.mark.parametrize(("ring", "high"), [("own", 0.02), ("master", 0.01)])
def test_clearances_of_cylindrical_bearings(ring, high, side):
    component = {"bearing_type": "cylindrical", "bearing_clearance_limit": figure(0.01, 0.4)}
    assert_limits(ACCEPTANCE, component, f"axial_clearance_{side}", 0.07, 0.15)
    assert_limits(
        ACCEPTANCE,
        component,
        f"radial_clearance_difference_{side}",
        None,
        high,
        lambda x: {"clearance_ring": ring, f"radial_clearance_{side}": [0.1, Decimal("0.1") + x]},
    )


@SIDES
@pytest.mark.parametrize("bearings", ["twin", "tapered"])
def test_pressed_bearings(bearings, side):
    component, force = (
        {"bearing_type": bearings, "bearing_clearance_limit": figure(0.02, 0.3)},
        f"bearing_force_{side}",
    )
    assert_limits(ACCEPTANCE, component | {"axle_load_kn": 245.2}, force, 343, 392)
    assert_limits(ACCEPTANCE, component | {"axle_load_kn": 230.5}, force, 245, 294)
    assert_limits(
        ACCEPTANCE,
        component | {"axle_load_kn": 230.5, "bearing_force_limit": figure(280, 320)},
        force,
        280,
        320,
    )
    assert status(ACCEPTANCE, component | {"axle_load_kn": 176.5}, {force: 250}, force) == "no-limit"
    assert_limits(ACCEPTANCE, component, f"bearing_hold_{side}", 3, None)
    assert_limits(ACCEPTANCE, component, f"axial_clearance_{side}", 0.02, 0.3)


@SIDES
@pytest.mark.parametrize(
    ("checklist", "check", "field"),
    [
        (ACCEPTANCE, "box_roughness", "box_roughness_limit"),
        (ACCEPTANCE, "box_form", "box_form_limit"),
        (PERIODIC, "rim_roughness", "rim_roughness_limit"),
    ],
)
def test_a_figure_of_another_document_judges_only_once_entered(checklist, check, field, side):
    component, key = at(160, bearing_type="twin"), f"{check}_{side}"
    assert status(checklist, component, {key: 0.5}, key) == "no-limit"
    assert_limits(checklist, component | {field: figure(high=0.8)}, key, None, 0.8)


@SIDES
def test_axle_box_bore(side):
    component, key = (
        {"box_bore_limit": figure(250.015, 250.044), "box_form_limit": figure(high=0.02)},
        f"box_bore_{side}",
    )
    assert_limits(BOX, component, key, 250.015, 250.044, lambda x: {key: [250.03] * 5 + [x]})
    assert_limits(BOX, component, f"box_ovality_{side}", None, 0.02, lambda x: {key: [250, 250 + x] * 3})
    assert_limits(BOX, component, f"box_taper_{side}", None, 0.02, lambda x: {key: [250] * 4 + [250 + x] * 2})


@pytest.mark.parametrize("key", ["bore_roughness_left", "bore_roughness_right", "disc_bore_roughness"])
@pytest.mark.parametrize(
    ("speed", "rz", "low", "high"), [(160, 20, None, 5), (160, 32, None, 8), (161, 20, 1.6, 3.2)]
)
def test_bore_roughness(speed, rz, low, high, key):
    assert_limits(PERIODIC, at(speed, bore_rz_um=rz, brake_discs=1), key, low, high)


@pytest.mark.parametrize(("press", "low", "high"), [("plunger", None, 3), ("bearing_plunger", 2.5, 6)])
def test_plunger_speed_is_the_mean_of_three(press, low, high):
    assert_limits(
        PERIODIC,
        {"bearing_type": "tapered"},
        f"{press}_speed",
        low,
        high,
        lambda x: {f"{press}_stroke": [10 * (x - 1), 20 * x, 40 * (x + 1)], f"{press}_time": [10, 20, 40]},
    )


def test_resistance_is_the_mean_of_both_polarities():
    assert_limits(PERIODIC, {}, "resistance", None, 10, lambda x: {"resistance": [x - 2, x + 2]})
    assert_limits(PERIODIC, {}, "air_temperature", 5, 35)
    assert status(PERIODIC, {}, {"resistance": [1]}, "resistance") == "missing"


@pytest.mark.parametrize(
    ("key", "low", "high"),
    [
        ("oil_temperature", 140, 150),
        ("oil_hold", 2, 3),
        ("oil_settling", 48, None),
        ("repressings_left", None, 2),
        ("repressings_right", None, 2),
    ],
)
def test_preparation(key, low, high):
    component, step = {"repress_left": True, "repress_right": True}, 1 if "repress" in key else STEP
    assert_limits(
        PREPARATION, component, key, low, high, lambda x: {"lubricant": "vegetable-oil", key: x}, step
    )


@pytest.mark.parametrize(
    ("key", "low", "high"),
    [
        ("wheel_specimens", 3, None),
        ("axle_specimens", 3, None),
        ("wheel_test_base", 20, None),
        ("axle_test_base", 50, None),
        ("wheel_raised_stress", 10, 15),
        ("axle_raised_stress", 10, 15),
        ("wheel_endurance", 180, None),
        ("journal_endurance", 145, None),
        ("seat_endurance", 140, None),
        ("middle_endurance", 160, None),
        ("coating_damage", None, 5),
    ],
)
def test_type_test(key, low, high):
    programme = {"tests_wheels": True, "tests_axles": True, "tests_coating": True}
    component, step = at(161, coating_damage_limit=figure(high=5)), 1 if "specimens" in key else STEP
    assert_limits(TYPE, component, key, low, high, lambda x: programme | {key: x}, step)


def test_depth_of_a_flat_from_its_length():
    readings = {"tread_defects_left": True, "flat_length_left": 280, "tread_diameter_left": 1000}
    assert judged("wheelset-arrival", {}, readings).outcomes["flat_depth_by_length_left"].value == 20
