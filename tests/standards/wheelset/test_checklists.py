"""Whole checklists: what is asked of which wheelset, and that a good one passes."""

import re
from decimal import Decimal
from itertools import product
from xml.etree import ElementTree

import pytest

from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.standards import catalog
from tests.support.sheets import asked_for, judged

SIDE = re.compile(r"_(left|right|\d)$")
CHECKLISTS = [head.key for head in catalog.checklist_heads("wheelset") if not head.route]
REPAIR = [key for key in CHECKLISTS if catalog.checklist(key).purpose in ("arrival", "release")]
FIGURES = {
    "wheel_diameter_limit": (950, 964),
    "bearing_clearance_limit": (0.02, 0.3),
    "box_roughness_limit": (None, 2.5),
    "box_form_limit": (None, 0.03),
    "box_bore_limit": (250.01, 250.05),
    "rim_roughness_limit": (None, 12.5),
    "coating_damage_limit": (None, 5),
}
FREIGHT = {
    "wagon_type": "freight",
    "design_speed_kmh": 120,
    "gauge_mm": 1520,
    "axle_load_kn": 230.5,
    "wheel_diameter_mm": 957,
    "seat_diameter_mm": 194,
    "disc_seat_diameter_mm": 200,
    "bore_rz_um": 20,
    "bearing_type": "cylindrical",
} | {key: {"min": low, "max": high, "source": "Sample"} for key, (low, high) in FIGURES.items()}
#: What every point of a good wheelset reads; a yes-or-no that is not listed is yes.
GOOD = {
    "hub_bore": 194, "wheel_seat": 194.22, "axle_temperature": 18, "wheel_temperature": 20,
    "final_force": 900, "engagement_length": 170, "disc_bore": 200, "disc_seat": 200.24,
    "disc_temperature": 20, "disc_force": 320, "disc_engagement": 120, "disc_heating": 240,
    "disc_proof_load": 600, "disc_proof_hold": 6, "back_to_back": 1440, "axial_runout": 0.2,
    "disc_runout": 0.3, "tread_diameter": 958, "size_c": 198, "imbalance": 4, "box_roughness": 2,
    "box_form": 0.01, "dust_guard_seat": 165.1, "labyrinth_bore": 165, "clearance_ring": "own",
    "radial_clearance": 0.13, "journal_diameter": 130.05, "inner_ring_bore": 130, "bearing_force": 270,
    "bearing_hold": 4, "axial_clearance": 0.1, "circulation_mark": "marked", "coaxiality": 0.5,
    "radial_runout": 0.2, "bore_roughness": 2.5, "disc_bore_roughness": 2.5, "web_roughness": 3,
    "near_rim_roughness": 3, "rim_roughness": 6, "plunger_stroke": 200, "plunger_time": 100,
    "bearing_plunger_stroke": 200, "bearing_plunger_time": 50, "air_temperature": 20, "resistance": 2,
    "lubricant": "vegetable-oil", "oil_temperature": 145, "oil_hold": 2.5, "oil_settling": 50,
    "repressings": 1, "box_bore": 250.03, "labyrinth_runout": 0.1, "change": "design", "coating_damage": 2,
    "wheel_specimens": 3, "axle_specimens": 3, "wheel_test_base": 20, "axle_test_base": 50,
    "wheel_raised_stress": 12, "axle_raised_stress": 12, "wheel_endurance": 190, "journal_endurance": 150,
    "seat_endurance": 150, "middle_endurance": 170, "rim_thickness": 60, "flange_thickness": 31,
    "tread_wear": 1, "uneven_wear": 0.2, "flange_undercut": 0, "flat_depth": 0, "flat_length": 0,
    "build_up": 0, "shelling_depth": 0, "shelling_length": 0, "bogie_diameters": 957,
    "wagon_diameters": 955,
}  # fmt: skip


def good_readings(checklist, component, **changes):
    def points(step):
        count = step.count if isinstance(step.count, int) else component.get(step.count, 0)
        return [(GOOD | changes).get(SIDE.sub("", step.key), True)] * count

    return asked_for(
        checklist, component, {step.key: points(step) for step in catalog.checklist(checklist).steps}
    )


def asked(checklist, changes, readings=None):
    steps = judged(f"wheelset-{checklist}", FREIGHT | changes, readings).steps
    return {SIDE.sub("", step.key) for step in steps}


DISCS = [{}, {"brake_discs": 2, "disc_fit": "pressed"}, {"brake_discs": 3, "disc_fit": "shrunk"}]


@pytest.mark.parametrize("checklist", [key for key in CHECKLISTS if key not in REPAIR])
@pytest.mark.parametrize("speed", [120, 160, 200, 250])
def test_a_good_wheelset_passes(checklist, speed):
    for bearings, discs in product(["cylindrical", "twin", "tapered", "none"], DISCS):
        component = FREIGHT | discs | {"design_speed_kmh": speed, "bearing_type": bearings}
        readings = good_readings(checklist, component, disc_force=250 if speed < 160 else 320)
        outcomes = judged(checklist, component, readings).outcomes
        assert [key for key, each in outcomes.items() if each.status not in ("pass", "not-applicable")] == []


@pytest.mark.parametrize("checklist", [key for key in CHECKLISTS if key not in REPAIR])
def test_no_asked_step_can_be_left_out(checklist):
    component = FREIGHT | DISCS[1] | {"design_speed_kmh": 200, "repress_left": True}
    readings = good_readings(checklist, component)
    whole = judged(checklist, component, readings)
    assert whole.verdict == "pass"
    for step in whole.steps:
        short = readings | {step.key: readings[step.key][1:]}
        assert judged(checklist, component, short).verdict == "incomplete", step.key


@pytest.mark.parametrize("checklist", REPAIR)
def test_repair_passes_only_on_the_depots_figures(checklist):
    readings = good_readings(checklist, FREIGHT)
    outcomes = judged(checklist, FREIGHT | {"wagon_type": "passenger"}, readings).outcomes
    checks = [check for check in catalog.checklist(checklist).checks if check.reduce != "recorded"]
    assert {(check.numeric, outcomes[check.key].status) for check in checks} == {
        (True, "no-limit"),
        (False, "pass"),
    }
    wide = Bounds(min=Decimal(0), max=Decimal(2000))
    limits = [
        DepotLimit(
            check=check.family, document="Sample", clause="1", bounds=wide if check.numeric else Bounds()
        )
        for check in checks
    ]
    assert judged(checklist, FREIGHT, readings, limits).verdict == "pass"
    assert (
        judged(checklist, FREIGHT, readings | {"axle_sound": False}, limits).outcomes["axle_sound"].remedy
        == "scrap"
    )


def test_diameters_are_compared_over_the_bogie_and_the_wagon():
    outcomes = judged(
        "wheelset-release-depot", FREIGHT, good_readings("wheelset-release-depot", FREIGHT)
    ).outcomes
    assert (outcomes["bogie_diameter_difference"].value, outcomes["wagon_diameter_difference"].value) == (
        1,
        3,
    )


@pytest.mark.parametrize(
    ("checklist", "step", "without", "within"),
    [
        ("acceptance", "imbalance", {"design_speed_kmh": 140}, {"design_speed_kmh": 141}),
        ("acceptance", "balance_marks", {"design_speed_kmh": 140}, {"design_speed_kmh": 141}),
        ("acceptance", "painting", {"design_speed_kmh": 140}, {"design_speed_kmh": 141}),
        ("acceptance", "painting", {}, {"painting_ordered": True}),
        ("acceptance", "axial_runout", {"design_speed_kmh": 160}, {"design_speed_kmh": 161}),
        ("acceptance", "final_force", {"wheel_mounting": "sliding"}, {}),
        ("acceptance", "axle_temperature", {"wheel_mounting": "sliding"}, {}),
        ("acceptance", "disc_bore", {}, DISCS[1]),
        ("acceptance", "disc_force", DISCS[2], DISCS[1]),
        ("acceptance", "disc_seat", DISCS[1], DISCS[2]),
        ("acceptance", "journal_diameter", {"bearing_type": "none"}, {}),
        ("acceptance", "radial_clearance", {"bearing_type": "twin"}, {}),
        ("acceptance", "bearing_force", {}, {"bearing_type": "twin"}),
        ("acceptance", "box_roughness", {"boxes_machined_here": False}, {}),
        ("acceptance", "mounting_marks", {}, {"boxes_mounted_elsewhere": True}),
        ("acceptance", "hollow_axle_marks", {}, {"hollow_axle": True}),
        ("periodic", "coaxiality", {"design_speed_kmh": 161}, {"design_speed_kmh": 160}),
        ("periodic", "radial_runout", {"design_speed_kmh": 160}, {"design_speed_kmh": 161}),
        ("periodic", "web_roughness", {"wheels_machined_here": False}, {}),
        ("periodic", "bearing_plunger_time", {}, {"bearing_type": "tapered"}),
        ("press-preparation", "repressings", {}, {"repress_right": True}),
        ("type", "coating_impact", {"design_speed_kmh": 160}, {"design_speed_kmh": 161}),
        ("type", "wheel_endurance", {"serial_design": True}, {}),
    ],
)
def test_a_step_is_asked_only_where_it_applies(checklist, step, without, within):
    assert step not in asked(checklist, without)
    assert step in asked(checklist, within)


@pytest.mark.parametrize(
    ("checklist", "question", "no", "yes", "step"),
    [
        ("arrival", ("tread_defects_left", "tread_defects_right"), False, True, "flat_depth"),
        ("release-current", ("wagon_chosen",), False, True, "bogie_diameters"),
        ("press-preparation", ("lubricant",), "drying-oil", "vegetable-oil", "oil_hold"),
        ("type", ("lubricant_changed",), False, True, "seat_endurance"),
    ],
)
def test_an_answer_opens_further_steps(checklist, question, no, yes, step):
    assert step not in asked(checklist, {"serial_design": True}, dict.fromkeys(question, no))
    assert step in asked(checklist, {"serial_design": True}, dict.fromkeys(question, yes))


@pytest.mark.parametrize("checklist", CHECKLISTS)
def test_a_full_passport_without_readings_is_incomplete(checklist):
    assert judged(checklist, FREIGHT | {"serial_design": True}).verdict == "incomplete"


@pytest.mark.parametrize("checklist", CHECKLISTS)
def test_every_step_has_a_drawing_that_lights_each_named_point(checklist):
    for step in catalog.checklist(checklist).steps:
        drawing = ElementTree.parse(catalog.folder("wheelset") / "drawings" / f"{step.drawing}.svg")
        lit = {
            node.get("data-point")
            for node in drawing.iter()
            if step.mark in node.get("data-mark", "").split()
        }
        if step.numeric:
            assert {str(at + 1) for at in range(len(step.points))} <= lit, step.key
