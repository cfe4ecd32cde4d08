"""A wagon and wheelsets that section 22 passes, to be spoiled one size at a time."""

from datetime import date
from decimal import Decimal

from formular.standards.wagon.norms import Norms, Wheelset, sizes_of

DAY = date(2026, 3, 5)
PASSPORT = {
    "body_type": "open",
    "bogie_model": "18-100",
    "axle_load_kn": "230.5",
    "interval_km": "160000",
    "next_repair_on": "2028-03-01",
}
_SIZES = {
    "back_to_back": [1440] * 4,
    "rim_thickness": [60, 60],
    "flange_thickness": [30, 30],
    "tread_wear": [0, 0],
    "uneven_wear": [0, 0],
}


def norms(repair="depot", remaining_km=None, depot_limits=(), **changed):
    passport = {key: value for key, value in (PASSPORT | changed).items() if value is not None}
    return Norms(passport, repair, DAY, remaining_km, depot_limits)


def wheelset(*diameters, sizes=None, **changed):
    """Of one diameter, or of the right wheel's and the left one's."""
    wheels = tuple(Decimal(str(each)) for each in (diameters * 2 or (900, 900))[:2])
    read = {key: [Decimal(str(each)) for each in values] for key, values in (_SIZES | (sizes or {})).items()}
    fields = {
        "number": "0060-55811-18",
        "axle_type": "РУ1Ш",
        "bearing_type": "cylindrical",
        "medium_repair_due": date(2030, 1, 1),
        "medium_repair_km": 450_000,
        "after_medium_repair": True,
    }
    return Wheelset(diameters=wheels, sizes=sizes_of(read, wheels), **fields | changed)
