"""The wagon's passport, and what passes between it and the calculation."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from formular.errors import InputError
from formular.rules.evidence import SavedRun
from formular.rules.judging import judge
from formular.rules.sheet import apply_known, parse_passport, passport_warnings
from formular.standards import catalog
from formular.standards.brake import equipment
from formular.workshop.inspections.sheets import parse_sheet

RULES, BRAKE = catalog.rules("brake"), catalog.calculation("brake")
ANNEX_INPUTS = BRAKE.parse(BRAKE.form.example)
ANNEX_WAGON = {
    "body_type": "open",
    "axles": 4,
    "bogie_axles": 2,
    "adapters": False,
    "shoes": 8,
    "cylinders": 2,
    "cylinder_diameter_mm": 254,
    "piston_travel_mm": 125,
    "load_control": "valve",
    "distributor_mode": "medium",
    "tare_t": 24,
    "tare_min_t": "23.6",
    "tare_max_t": "24.5",
    "payload_t": "75.5",
    "max_speed_empty_kmh": 100,
    "max_speed_loaded_kmh": 90,
    "suspension": "central",
    "rigging_ratio": "5.7",
    "adjuster_drive_ratio": "0.47",
    "parking_shoes": 4,
    "parking_arm_m": "0.087",
    "parking_worm_ratio": 72,
    "parking_lever_ratio": "1.2",
}


def passport(**given):
    return parse_passport(catalog.passport_form("brake"), RULES, given)


def warnings(**given):
    return " ".join(each.en for each in passport_warnings(RULES, passport(**given)))


@pytest.mark.parametrize("number", ["57550188", "53082434", "61316840", "5755 0188"])
def test_only_the_right_check_digit_gives_no_warning(number):
    assert [digit for digit in "0123456789" if not warnings(number=number[:-1] + digit)] == [number[-1]]


@pytest.mark.parametrize(
    ("given", "word"),
    [
        ({"number": "5755018"}, "eight digits"),
        ({"number": "5755018²"}, "eight digits"),
        ({"axles": 6, "shoes": 8}, "fewer shoes"),
        ({"bogie_axles": 3, "shoes": 8}, "fewer shoes"),
        ({"shoes": 7}, "fewer shoes"),
        ({"brake_type": "disc", "axles": 4, "discs": 3}, "fewer discs"),
        ({"axles": 4, "tare_t": 24, "payload_t": "70.1", "axle_load_tf": "23.5"}, "axle load"),
        ({"tare_t": 25, "tare_max_t": 24}, "out of order"),
        ({"no_valve_agreed": True}, "agreement"),
    ],
)
def test_doubtful_passports_are_warned_of(given, word):
    assert word in warnings(**given)


def test_the_periodic_test_is_due_within_five_years():
    def due(**given):
        return [each.day for each in apply_known(RULES.deadlines, passport(**given))]

    assert due() == []
    assert due(periodic_tested_on="2024-02-29") == [date(2029, 2, 28)]
    assert due(periodic_tested_on="2024-02-29", periodic_interval_months=12) == [date(2025, 2, 28)]
    with pytest.raises(InputError):
        due(periodic_interval_months=61)


def test_a_passport_and_the_tables_give_the_annex_example():
    assert (
        BRAKE(BRAKE.from_passport(passport(**ANNEX_WAGON), [])).results == BRAKE(BRAKE.form.example).results
    )


def test_the_passport_overrides_a_saved_run_which_fills_its_gaps():
    saved = SavedRun("brake", BRAKE.parse(BRAKE.form.example), {}, "pass")
    given = BRAKE.from_passport(passport(rigging_ratio="5.6", adjuster_drive_ratio="0.5"), [saved])
    assert (given["rigging_ratio"], given["adjuster"]["drive_ratio"]) == ("5.6", "0.5")
    assert (given["parking"], given["adjuster"]["compression_m"]) == (saved.inputs["parking"], "0.01")


@pytest.mark.parametrize(
    ("mode", "tare", "pressures"),
    [
        ("medium", "27", [130, 160, 300, 340]),
        ("medium", "27.1", [150, 170, 300, 340]),
        ("medium", "32", [150, 170, 300, 340]),
        ("medium", "32.1", [180, 200, 300, 340]),
        ("medium", "36", [180, 200, 300, 340]),
        ("medium", "36.1", [210, 230, 300, 340]),
        ("medium", "45", [210, 230, 300, 340]),
        ("medium", "45.1", []),
        ("loaded", "27", [160, 200, 400, 450]),
        ("loaded", "27.1", []),
    ],
)
def test_pressures_follow_the_tare_on_a_bogie(mode, tare, pressures):
    given = BRAKE.from_passport(passport(**ANNEX_WAGON | {"tare_t": tare, "distributor_mode": mode}), [])
    assert list(given.get("pressure_kpa", {}).values()) == pressures


def test_the_presets_are_the_tables_that_fill_in_a_passport():
    def offered(key):
        return [preset.values[key] for preset in BRAKE.form.presets if key in preset.values]

    def decimals(figures):
        return {key: Decimal(value) for key, value in figures.items()}

    cylinders = [(356, 240, False), (402, 240, False), (254, 125, False), (254, 125, True), (254, 240, False)]
    assert offered("cylinder") == [
        decimals(equipment.cylinder(*each)) | {"diameter_m": Decimal(each[0]) / 1000} for each in cylinders
    ]
    wagons = [(False, 4), (False, 6), (True, 8)]
    assert offered("adjuster") == [decimals(equipment.adjuster(*each)) for each in wagons]
    assert offered("rigging_efficiency") == [
        Decimal(equipment.rigging_efficiency(False, *each)) for each in wagons
    ]
    tares = [("medium", 13), ("loaded", 13), ("medium", 16), ("medium", 18), ("medium", 22)]
    assert offered("pressure_kpa") == [equipment.valve_pressures(*each) for each in tares]
    modes = {row["mode"]: (row["pressure_min_kpa"], row["pressure_max_kpa"]) for row in offered("modes")[0]}
    assert modes == equipment.MANUAL_PRESSURES


@pytest.mark.parametrize(
    ("in_passport", "runs", "least"),
    [
        (None, [(19, "pass"), (18.08, "incomplete")], "18.08"),
        (None, [(19, "pass"), (5, "fail")], None),
        ("18.5", [(18.08, "pass")], "18.5"),
        ("17", [(18.08, "pass")], "18.08"),
    ],
)
def test_shoe_forces_are_judged_against_the_latest_calculation(in_passport, runs, least):
    saved = [
        SavedRun("brake", ANNEX_INPUTS, {"shoe_force_loaded_min_kn": force}, verdict)
        for force, verdict in runs
    ]
    component = {"shoes": 8, "computed_force_loaded_kn": in_passport}
    basis = parse_sheet({"checklist": "brake-periodic", "component": component}).basis()
    basis = replace(basis, attributes=basis.attributes | RULES.facts(saved))
    outcome = judge(basis, {"shoe_force_loaded": ["20"] * 8}).outcomes["shoe_force_loaded"]
    assert (outcome.status, outcome.bounds.min) == (("pass", Decimal(least)) if least else ("no-limit", None))


@pytest.mark.parametrize(
    ("changes", "least"),
    [
        ({"rigging_ratio": "5.70"}, Decimal("18.08")),
        ({"rigging_ratio": "6.2"}, None),
        ({"cylinder_diameter_mm": 356}, None),
        ({"cylinders": 4}, None),
        ({"cylinders": 1, "computed_force_loaded_kn": 17}, 17),
    ],
)
def test_a_calculation_of_another_brake_gives_no_limit(changes, least):
    saved = SavedRun("brake", ANNEX_INPUTS, {"shoe_force_loaded_min_kn": 18.08}, "pass")
    basis = parse_sheet({"checklist": "brake-periodic", "component": ANNEX_WAGON | changes}).basis()
    basis = replace(basis, attributes=basis.attributes | RULES.facts([saved]))
    outcome = judge(basis, {"shoe_force_loaded": ["20"] * 8}).outcomes["shoe_force_loaded"]
    assert (outcome.status, outcome.bounds.min) == ("pass" if least else "missing", least)


@pytest.mark.parametrize(
    ("given", "key"),
    [
        ({"axles": 4, "bogie_axles": 3}, "bogie_axles"),
        ({"axles": 6, "bogie_axles": 4}, "bogie_axles"),
        ({"shoe_power_limit": {"min": 40, "source": "Drawing 1"}}, "shoe_power_limit.max"),
        ({"rod_stroke_limit": {"min": 40, "source": "Drawing 1"}}, "rod_stroke_limit.max"),
    ],
)
def test_a_passport_that_would_widen_a_limit_is_refused(given, key):
    with pytest.raises(InputError) as refusal:
        passport(**given)
    assert refusal.value.key == key


def test_the_calculation_takes_the_passports_limits():
    wagon = passport(
        shoe_power_limit={"max": 40, "source": "A"}, stopping_distance_limit={"max": 1500, "source": "B"}
    )
    given = BRAKE.from_passport(wagon, [])
    assert (given["power_limit_kw"], given["distance_limit_m"]) == ("40", "1500")
