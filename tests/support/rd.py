"""Sheets of a freight wheelset by the repair document, for tests."""

from dataclasses import replace
from decimal import Decimal

from formular.rules.depot_limits import DepotLimit
from formular.rules.judging import judge
from formular.rules.limits import Bounds
from formular.standards import catalog
from formular.workshop.inspections.sheets import parse_sheet
from tests.support.repairs import FREIGHT, key

DAY = "2026-03-05"
PASSPORT = FREIGHT | {"last_full_examination_on": "2024-06-01"}


def both(**sizes):
    return {f"{name}_{side}": value for name, value in sizes.items() for side in ("right", "left")}


#: A whole arrival with nothing wrong.
SOUND = {
    "came_from": "wagon",
    "origin": "57550188",
    "medium_marks": True,
    "back_to_back": [1440, 1440.5, 1440.2, 1440.4],
    **both(tread_diameter=920, rim_thickness=50, flange_thickness=28, tread_wear=3, uneven_wear=0),
    "defects": [],
    "box_faults": [],
    "events": [],
    "mileage_since_medium_km": 150_000,
    "turnings_since_medium": 0,
    "vibration": "normal",
}


def depot_limit(check, least=None, most=None, **more):
    bounds = Bounds(min=least and Decimal(least), max=most and Decimal(most))
    return DepotLimit(check=check, document="Sample order", clause="1", bounds=bounds, **more)


def sheet(name, given, day=DAY):
    """`given` holds the readings and the passport's fields alike; None leaves one out."""
    checklist = name if name.startswith("wheelset-") else key(name)
    fields = catalog.passport_form("wheelset").by_key
    stated = {each: value for each, value in (PASSPORT | given).items() if value is not None}
    return {
        "checklist": checklist,
        "date": day,
        "component": {each: value for each, value in stated.items() if each in fields},
        "readings": {each: value for each, value in stated.items() if each not in fields},
    }


def judged(name, given, day=DAY, **of_basis):
    parsed = parse_sheet(sheet(name, given, day))
    basis = replace(parsed.basis(), **of_basis)
    return judge(basis, parsed.parse_readings(basis))


def need(given, day=DAY, **of_basis):
    """What an arrival calls for that is sound but for what is given."""
    return judged("arrival", SOUND | given, day, **of_basis).need
