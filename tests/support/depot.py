"""A real depot on real SQLite, for tests."""

from datetime import datetime, timedelta, timezone

from formular.workshop import people
from formular.workshop.inspections import inspection, signing
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Shop
from formular.workshop.parts import passports

PIN = "2468"
SHOP = Shop(name="Вагонное депо (образец)", address="Станционная ул., 1", stamp_code="0060")
#: A freight wheelset for which every check of `wheelset-acceptance` has a limit.
WHEELSET = {
    "number": "0060-55811-26",
    "wagon_type": "freight",
    "design_speed_kmh": 120,
    "gauge_mm": 1520,
    "axle_load_kn": "230.5",
    "wheel_diameter_mm": 957,
    "wheel_diameter_limit": {"min": 950, "max": 964, "source": "Образец нормы"},
    "seat_diameter_mm": 194,
    "bore_rz_um": 20,
    "bearing_type": "none",
}
#: Readings with which that wheelset passes; every other step is a yes.
GOOD = {
    "hub_bore": ["193.84", "193.85", "193.84", "193.84", "193.83", "193.84"],
    "wheel_seat": ["194.01", "194.02", "194.01", "194.01", "194.00", "194.01"],
    "axle_temperature": ["18"],
    "wheel_temperature": ["19.5"],
    "final_force": ["920"],
    "engagement_length": ["172"],
    "back_to_back": ["1440.2", "1440.5", "1440.1", "1440.9"],
    "tread_diameter": ["957.2", "957.3", "957.1"],
    "size_c": ["190.2", "190.4", "190.1", "190.3"],
    "circulation_mark": ["marked"],
}


class Clock:
    """Stands still until it is moved."""

    def __init__(self):
        self.now = datetime(2026, 3, 2, 9, 0, tzinfo=timezone(timedelta(hours=3)))

    def __call__(self):
        return self.now

    def move(self, **by):
        self.now += timedelta(**by)


def new_depot(path):
    """Set up with one person, who holds every role and whose PIN is `PIN`."""
    depot = Depot(path, Clock())
    people.set_up(depot, SHOP, "Приёмщик", "Мастер ОТК", PIN)
    return depot


def approval(depot):
    """The approval of the person at the keyboard, without the slow hash."""
    return people.Approval(next(each for each in people.everyone(depot) if each.person == depot.author))


def good_readings(step):
    return GOOD.get(step.family, [True])


def filled(depot, code=None, instrument="", **changed):
    """An open acceptance inspection with every reading entered: good ones, but for those changed."""
    code = code or passports.register(depot, "wheelset", WHEELSET).code
    opened = inspection.start(depot, code, "wheelset-acceptance")
    given = [
        (step, position, value)
        for step in opened.judgement.steps
        for position, value in enumerate(changed.get(step.key, good_readings(step)))
    ]
    opened.enter_many(given, instrument)
    return opened


def signed(depot, code=None, instrument="", **changed):
    """The record of such an inspection, signed under its own verdict."""
    opened = filled(depot, code, instrument, **changed)
    return signing.sign(opened, opened.judgement.verdict, approval(depot))


def gauge(**changed):
    """The fields of a back-to-back gauge that is in date."""
    fields = {
        "kind": "back-to-back-gauge",
        "name": "Штихмас",
        "serial": "17",
        "certificate": "С-1",
        "unit": "mm",
    }
    return fields | {"verified_on": "2026-01-10", "valid_until": "2027-01-09", "error": "0.1"} | changed
