"""Forecasts from invented wear with a gauge's scatter. A freight flange's limit in service is 25 mm."""

from datetime import date, timedelta
from random import Random

import pytest

from formular.workshop.parts import passports
from formular.workshop.trends import forecast
from tests.exchange.transfers import imported
from tests.support import repairs

START = date(2024, 1, 1)
#: Of each wheel's flange, in mm a day: from 31 it reaches 25 in 1,095 days.
RATE = 2 / 365


def forecasts(depot, wheels, columns="flange_thickness_left"):
    """`wheels` holds, for each, its rows: the day since START, then the cells."""
    rows = (
        ";".join(
            [
                f"29-{serial}-20",
                str(START + timedelta(day)),
                *(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells),
            ]
        )
        for serial, wheel in enumerate(wheels, 1)
        for day, *cells in wheel
    )
    imported(depot, "history", "wheelset", "\n".join([f"number;date;{columns}", *rows]))
    return forecast.of_shop(depot)


def noisy(seed, days, size):
    """One reading in fifty is far out."""
    random = Random(seed)
    return [(day, size(day) + random.gauss(0, 0.4 if random.random() > 0.02 else 2)) for day in days]


def test_two_months_of_scatter_foretells_next_to_nothing(depot):
    wheels = [
        noisy(seed, sorted(Random(seed).sample(range(60), 2 + seed % 9)), lambda _day: 29)
        for seed in range(200)
    ]
    assert len(forecasts(depot, wheels)) <= 4


@pytest.mark.parametrize("step", [30, 91])
def test_two_years_of_wear_are_foretold_with_an_honest_range(depot, step):
    found = forecasts(
        depot, [noisy(seed, range(0, 731, step), lambda day: 31 - RATE * day) for seed in range(60)]
    )
    true = START + timedelta(1095)
    assert len(found) >= 57 and {each.limit for each in found} == {25}
    assert sum(each.earliest <= true <= each.latest for each in found) >= 0.9 * len(found)
    assert sum(abs((each.day - true).days) < 180 for each in found) >= 0.9 * len(found)
    assert [each.day for each in found] == sorted(each.day for each in found)


@pytest.mark.parametrize("days", [(0, 1, 2, 600), (0, 10, 20, 600, 610), (0, 590, 595, 600)])
def test_two_visits_are_two_points_however_often_each_was_measured(depot, days):
    assert forecasts(depot, [[(day, 31 - RATE * day) for day in days]]) == []


def test_a_flange_that_grows_reaches_nothing(depot):
    assert forecasts(depot, [noisy(1, range(0, 731, 30), lambda day: 28 + RATE * day)]) == []


@pytest.mark.parametrize("gain", [2, 4])
def test_a_turning_that_nobody_recorded_starts_afresh(depot, gain):
    def size(day):
        return 30 - RATE * day + gain * (day > 400)

    found = forecasts(depot, [noisy(seed, range(0, 790, 20), size) for seed in range(20)])
    true = START + timedelta((5 + gain) / RATE)
    assert sum(each.earliest <= true <= each.latest for each in found) >= 17
    assert max(each.readings for each in found) <= 22


@pytest.mark.parametrize(
    ("column", "last"), [("mileage_km", (28.0, 500)), ("renewed", (28.0, 1)), ("wagon", (33.0, 1))]
)
def test_nothing_is_foretold_right_after_a_renewal(depot, column, last):
    worn = [(day, 31 - RATE * day, 300 * day * (column == "mileage_km")) for day in range(0, 600, 60)]
    found = forecasts(depot, [worn, [*worn, (600, *last)]], f"flange_thickness_left;{column}")
    assert [each.number for each in found] == ["0029-1-20"]


def test_a_turning_that_the_flange_shows_renews_the_rim_too(depot):
    def wheel(gain):
        return [(day, 29.0 + gain * (day > 600), 40 - day / 100) for day in range(0, 720, 60)] + [
            (720, 29.0 + gain, 32.8)
        ]

    found = forecasts(depot, [wheel(0), wheel(4)], "flange_thickness_left;rim_thickness_left")
    assert [(each.number, each.check) for each in found] == [("0029-1-20", "rim_thickness_left")]


def test_what_is_past_its_limit_comes_first_and_has_no_date(depot):
    worn = [(day, 31 - RATE * day) for day in range(0, 600, 60)]
    found = forecasts(depot, [worn, [(0, 24.9)], [(0, 25.0)], [(0, 33.5)]])
    assert [(each.number, each.day is None) for each in found] == [("0029-2-20", True), ("0029-1-20", False)]


def test_a_passenger_wheelset_does_not_run_to_the_freight_limit(depot):
    passports.register(depot, "wheelset", {"number": "29-1-20", "wagon_type": "passenger"})
    assert forecasts(depot, [[(day, 31 - RATE * day) for day in range(0, 600, 60)]]) == []


def test_a_signed_turning_starts_afresh_though_the_sizes_do_not_jump(depot):
    repairs.equip(depot)
    code = repairs.arrive(depot, {"number": "29-1-20"}, flange_thickness="27.0", tread_wear="8")
    assert len(forecasts(depot, [[(day, 31.3 - RATE * day) for day in range(0, 730, 60)]])) == 1
    repairs.finish(depot, code, until=["turning"])
    repairs.do(depot, code, "turning", profile="27", flange_thickness="27.0")
    assert forecast.of_shop(depot) == []
