"""The cardan shaft's warranties and the warnings about its passport."""

from datetime import date

import pytest

from formular.errors import InputError
from formular.rules.sheet import apply_known, parse_passport, passport_warnings
from formular.standards import catalog

RULES = catalog.rules("cardan")
ORIGINAL = {"supplied_as": "original"}


def passport(given):
    return parse_passport(catalog.passport_form("cardan"), RULES, given)


def deadlines(**given):
    return {each.key: each.day for each in apply_known(RULES.deadlines, passport(given))}


@pytest.mark.parametrize(
    ("months", "end"), [(None, date(2025, 2, 28)), (6, date(2024, 8, 29)), (13, date(2025, 2, 28))]
)
def test_storage_warranty_runs_from_shipment_for_at_most_a_year(months, end):
    assert deadlines(shipped_on="2024-02-29", storage_months=months) == {"storage-warranty": end}


@pytest.mark.parametrize(("supply", "end"), [("spare", date(2026, 5, 10)), ("original", date(2026, 7, 1))])
def test_once_installed_only_the_service_warranty_runs(supply, end):
    dates = {"shipped_on": "2024-02-01", "installed_on": "2024-05-10", "vehicle_warranty_from": "2024-07-01"}
    assert deadlines(supplied_as=supply, warranty_months=24, **dates) == {"service-warranty": end}


@pytest.mark.parametrize(
    ("given", "key", "good", "bad", "words"),
    [
        ({"vehicle_life_km": 500}, "life_km", 500, 499, "4.10"),
        (ORIGINAL | {"vehicle_warranty_months": 24}, "warranty_months", 24, 23, "9.1"),
        (ORIGINAL | {"vehicle_warranty_run_km": 500}, "warranty_run_km", 500, 499, "9.1"),
        ({"vehicle_warranty_months": 24, "warranty_months": 6}, "supplied_as", "spare", "original", "9.1"),
        (ORIGINAL | {"shipped_on": "2024-03-01"}, "installed_on", "2025-03-01", "2025-03-02", "9.2"),
        ({}, "storage_months", 12, 13, "9.3"),
        ({"made_on": "2024-03-01"}, "installed_on", "2024-03-01", "2024-02-29", "out of order"),
        ({"tube_length_mm": 900}, "joint_span_mm", 900, 899, "too short a span"),
    ],
)
def test_warnings(given, key, good, bad, words):
    assert passport_warnings(RULES, passport(given | {key: good})) == []
    (warning,) = passport_warnings(RULES, passport(given | {key: bad}))
    assert words in warning.en


def test_a_tube_without_a_wall_is_refused():
    with pytest.raises(InputError, match="tube_inner_mm"):
        passport({"tube_outer_mm": 70, "tube_inner_mm": 70})


@pytest.mark.parametrize(("construction", "length"), [("rod", 900), ("tube", 0), ("tube-and-rod", 0)])
def test_a_tube_length_that_contradicts_the_construction_is_refused(construction, length):
    with pytest.raises(InputError, match="tube_length_mm"):
        passport({"construction": construction, "tube_length_mm": length})
