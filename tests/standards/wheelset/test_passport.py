"""The designation, the presets, and what a passport is warned of."""

from dataclasses import replace
from datetime import date

import pytest

from formular.errors import InputError
from formular.rules.sheet import apply_known, parse_passport, passport_warnings
from formular.standards import catalog
from formular.standards.wheelset import passport

FORM = catalog.passport_form("wheelset")
RULES = replace(catalog.rules("wheelset"), reviews=passport.REVIEWS)


def parsed(**given):
    return parse_passport(FORM, RULES, given)


def test_designations_of_4_8():
    common = {"wheel_diameter_mm": 957, "drawing": "00.00"}
    freight = parsed(
        **common, wagon_type="freight", axle_load_kn=196.1, bearing_type="twin", axle_type="РУ1Ш"
    )
    trailer = parsed(**common, wagon_type="emu-trailer", axle_load_kn=176.5, bearing_type="none")
    assert freight["designation"] == "Колесная пара 957 — Г — 196,1 — Б — ГОСТ 4835—2013 (РУ1Ш) — 00.00"
    assert trailer["designation"] == "Колесная пара 957 — Э — 176,5 — ГОСТ 4835—2013 — 00.00"
    assert "designation" not in parsed(**common, designation="typed")


def test_presets_are_table_a_1():
    presets = [parsed(**preset.values) for preset in FORM.presets]
    keys = ("axle_type", "wagon_type", "design_speed_kmh", "axle_load_kn")
    assert sorted(" ".join(each[key] for key in keys) for each in presets) == [
        "РВ1Ш passenger 160 176.5",
        "РВ1Ш passenger 200 166.7",
        "РВ2Ш freight 120 245.2",
        "РВ3Ш passenger 160 176.5",
        "РУ1Ш dmu-trailer 120 186.3",
        "РУ1Ш emu-trailer 130 186.3",
        "РУ1Ш freight 120 230.5",
        "РУ1Ш passenger 200 166.7",
    ]
    for each in presets:
        assert (each["wheel_diameter_mm"], each["serial_design"], passport_warnings(RULES, each)) == (
            "957",
            True,
            [],
        )


def test_stamp_and_deadlines():
    attributes = parsed(formed_on="29.02.2024", axle_year=2023, service_life_years=30)
    assert attributes["forming_date_mark"] == "II-24"
    assert {each.key: each.day for each in apply_known(RULES.deadlines, attributes)} == {
        "press-warranty": date(2039, 2, 28),
        "service-life": date(2053, 1, 1),
    }


@pytest.mark.parametrize(
    ("usual", "change"),
    [
        ({"number": "0060-55811-85"}, {"number": "A 17"}),
        ({"design_speed_kmh": 160, "bore_rz_um": 32}, {"bore_rz_um": 33}),
        ({"serial_design": True, "design_speed_kmh": 120, "axle_load_kn": 245.2}, {"design_speed_kmh": 121}),
    ],
)
def test_warnings(usual, change):
    assert [len(passport_warnings(RULES, parsed(**given))) for given in (usual, usual | change)] == [0, 1]


@pytest.mark.parametrize(
    ("key", "given", "absent"),
    [
        ("engagement_limit", "max", "min"),
        ("disc_force_limit", "min", "max"),
        ("bearing_force_limit", "max", "min"),
    ],
)
def test_a_figure_cannot_drop_a_bound_of_the_standard(key, given, absent):
    with pytest.raises(InputError, match=f"{key}.{absent}"):
        parsed(**{key: {given: 200, "source": "Sample"}})


def test_the_force_of_a_disc_may_be_raised_only_above_200():
    def highest(speed, force):
        figure = {"min": 200, "max": force, "source": "Sample"}
        return parsed(design_speed_kmh=speed, disc_seat_diameter_mm=200, disc_force_limit=figure)[
            "disc_force_limit"
        ].max

    assert (highest(200, 590), highest(201, 600)) == (590, 600)
    with pytest.raises(InputError, match="590 kN"):
        highest(200, 591)
