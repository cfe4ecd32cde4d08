"""Wear estimates and the shop's figures. A freight flange's limit in service is 25–33 mm."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formular.workshop.ledger import history
from formular.workshop.parts import servicing
from formular.workshop.trends import forecast, part_trends, shop_trends
from tests.support.depot import approval
from tests.support.lots import Work

YEAR = date(2026, 1, 1), date(2026, 12, 31)


@pytest.fixture
def work(depot):
    return Work(depot)


def visits(work, code, *flanges):
    """Ten days and 20,000 km apart. The right flange does not wear."""
    records = []
    for flange in flanges:
        servicing.note_mileage(work.depot, code, (history.load(work.depot, code).mileage_km or 0) + 20_000)
        records.append(
            work.inspect(
                code, "wheelset-arrival", {"flange_thickness_left": flange, "flange_thickness_right": "32"}
            )
        )
        work.depot.clock.move(days=10)
    return records


def flange(depot, code):
    trends = part_trends.of_component(depot, history.load(depot, code))
    return next(each for each in trends if each.family == "flange_thickness")


def test_steady_wear_is_carried_on_to_the_limit(work, depot):
    (code,) = work.parts(1)
    visits(work, code, "31", "30", "29", "28")
    trend = flange(depot, code)
    estimate = trend.estimate("mileage")[1]
    assert estimate.earliest < estimate.x == pytest.approx(140) and estimate.latest > 140
    assert trend.outlook("time").en.startswith("Estimate, not a measurement")
    assert "about 2026-05-01" in trend.outlook("time").en
    plot = trend.plot("mileage")
    assert (plot.series[0].x, plot.series[0].y, plot.band) == ((20, 40, 60, 80), (31, 30, 29, 28), (25, 33))
    assert [(each.check, each.day) for each in forecast.of_shop(depot)] == [
        ("flange_thickness_left", date(2026, 5, 1))
    ]


@pytest.mark.parametrize(("remedy", "readings"), [("turn", 4), ("re-form", 4), ("replace", 4), ("adjust", 8)])
def test_a_new_surface_restarts_the_estimate(work, depot, remedy, readings):
    (code,) = work.parts(1)
    visits(work, code, "33", "32", "31", "30")
    servicing.repair(depot, code, remedy, "Work")
    assert (flange(depot, code).estimate("time") is None) == (remedy != "adjust")
    visits(work, code, "29", "28", "27", "26")
    assert flange(depot, code).estimate("time")[1].readings == readings


@pytest.mark.parametrize(
    "flanges",
    ["30 29 28", "30 30 30 30", "30 26 31 27", "30 29.9 29.8 29.7", "28 29 30 31", "27 26 25 23.9"],
)
def test_no_estimate_from_too_little_from_growth_or_past_the_limit(work, depot, flanges):
    (code,) = work.parts(1)
    visits(work, code, *flanges.split())
    assert flange(depot, code).estimate("time") is None
    assert flange(depot, code).past_limit == flanges.endswith("23.9")


def test_annulled_records_count_nowhere(work, depot):
    (code,) = work.parts(1)
    records = visits(work, code, "30", "20", "28")
    servicing.annul(depot, records[1].id, "Typing error", approval(depot))
    assert flange(depot, code).plot("time").series[0].y == (30, 28)
    assert len(shop_trends.run(depot, "wheelset-arrival", "flange_thickness", *YEAR).results) == 4
    assert shop_trends.commonest_failures(depot, *YEAR) == []


def test_a_period_includes_both_its_days(work, depot):
    visits(work, work.parts(1)[0], "30", "23", "28", "27")
    run = shop_trends.run(depot, "wheelset-arrival", "flange_thickness", date(2026, 3, 12), date(2026, 3, 22))
    assert run.summary().en.startswith("Values: 4, failed: 1. From 23")
    assert run.chart().series[1].y == (23,)
    assert (
        shop_trends.run(depot, "wheelset-arrival", "flange_thickness", date(2026, 3, 13), date(2026, 3, 21))
        is None
    )


def test_twins_that_fail_together_count_once(work, depot):
    for code, readings in zip(
        work.parts(4),
        [{"flange_thickness": "23"}, {"tread_wear_left": "10"}, {"tread_wear_right": "10"}, {}],
        strict=True,
    ):
        work.inspect(code, "wheelset-arrival", readings)
    found = shop_trends.commonest_failures(depot, *YEAR)
    assert [(each.title.en, each.count, each.among) for each in found] == [
        ("Tread wear", 2, 4),
        ("Flange thickness", 1, 4),
    ]


def test_a_value_on_a_bars_edge_belongs_to_the_bar_above():
    assert shop_trends.bars([0.1, 0.3, 0.3, 0.6])[2] == (0.3, 0.4, 2)


@given(st.lists(st.decimals(-(10**6), 10**6, places=3).map(float), min_size=1))
def test_bars_hold_every_value(values):
    bars = shop_trends.bars(values)
    assert len(bars) <= 21
    assert [count for *_edges, count in bars] == [
        sum(low <= v < high for v in values) for low, high, _count in bars
    ]
    assert sum(count for *_edges, count in bars) == len(values)
