"""What follows from a wagon's passport and from its saved calculations."""

import re
from collections.abc import Sequence
from decimal import Decimal

from formular.errors import InputError
from formular.rules.conditions import Attributes
from formular.rules.evidence import Deadline, Evidence, SavedRun
from formular.rules.quantities import add_months, trimmed
from formular.text import Text, _

_BY_AGREEMENT = ("no_valve_agreed", "threaded_pipes_agreed", "other_shoes_agreed", "upright_cocks_agreed")


def check_digit(seven_digits: str) -> int:
    products = (int(digit) * (2 - at % 2) for at, digit in enumerate(seven_digits))
    return -sum(sum(divmod(product, 10)) for product in products) % 10


def review_number(passport: Evidence) -> Text | None:
    number = "".join(passport.text("number").split())
    if not re.fullmatch(r"[0-9]{8}", number):
        return _("The number is unusual: a wagon's has eight digits.")
    if int(number[7]) != (digit := check_digit(number[:7])):
        return _(
            "The check digit is wrong: these seven digits give {digit}. Read the number again.", digit=digit
        )
    return None


def review_bogies(passport: Evidence) -> None:
    """The bogie selects the shoe clearance and the rod stroke."""
    if 2 * passport.number("bogie_axles") > passport.number("axles"):
        raise InputError("bogie_axles", _("two such bogies have more axles than the wagon"))


def review_shoes(passport: Evidence) -> Text | None:
    """Too small a count would let a shoe go unmeasured."""
    if passport.number("shoes") < 2 * _fewest_axles(passport):
        return _("There are fewer shoes than wheels. Check their number: each one is measured.")
    return None


def review_discs(passport: Evidence) -> Text | None:
    if passport.text("brake_type") == "disc" and passport.number("discs") < _fewest_axles(passport):
        return _("There are fewer discs than axles. Check their number: each one is measured.")
    return None


def _fewest_axles(passport: Evidence) -> Decimal:
    if passport.has("axles"):
        return passport.number("axles")
    return 2 * passport.number("bogie_axles") if passport.has("bogie_axles") else Decimal(4)


def review_tare(passport: Evidence) -> Text | None:
    tares = [passport.number(key) for key in ("tare_min_t", "tare_t", "tare_max_t") if passport.has(key)]
    if tares != sorted(tares):
        return _("The least, the nominal and the greatest tare are out of order.")
    return None


def review_axle_load(passport: Evidence) -> Text | None:
    """Too small a load would excuse the wagon from separate braking (6.2)."""
    gross = passport.number("tare_t") + passport.number("payload_t")
    if gross > passport.number("axle_load_tf") * passport.number("axles"):
        return _("The tare and the full load give more than the stated axle load.")
    return None


def review_agreement(passport: Evidence) -> Text | None:
    if any(map(passport.flag, _BY_AGREEMENT)) and not passport.has("agreement"):
        return _("An allowance is ticked, but the infrastructure owner's agreement is not named.")
    return None


def periodic_test(passport: Evidence) -> Deadline:
    due = add_months(passport.day("periodic_tested_on"), int(passport.number("periodic_interval_months")))
    return Deadline("periodic-test", _("Periodic test of the brake is due"), due, "Б.11")


def calculated_forces(runs: Sequence[SavedRun]) -> Attributes:
    """The least shoe forces of the latest calculation. One that failed or was disputed measures nothing."""
    latest = next((run for run in reversed(runs) if run.name == "brake"), None)
    if latest is None or latest.verdict == "fail" or "disputed" in latest.results:
        return {}
    forces: Attributes = {
        f"calculated_force_{load}_kn": f"{float(force):.2f}"
        for load in ("empty", "loaded")
        if (force := latest.results.get(f"shoe_force_{load}_min_kn"))
    }
    diameter_m = Decimal(str(latest.inputs["cylinder"]["diameter_m"]))
    return forces | {
        "calculated_cylinder_diameter_mm": f"{trimmed(1000 * diameter_m):f}",
        "calculated_rigging_ratio": f"{trimmed(Decimal(str(latest.inputs['rigging_ratio']))):f}",
        "calculated_shoes_per_cylinder": str(latest.inputs["shoes_per_cylinder"]),
    }


def calculated_another_brake(passport: Evidence) -> bool:
    """The saved calculation was a trial, or the passport has changed since."""
    stated = {
        key: passport.number(key) for key in ("cylinder_diameter_mm", "rigging_ratio") if passport.has(key)
    }
    if passport.has("shoes") and passport.has("cylinders"):
        stated["shoes_per_cylinder"] = passport.number("shoes") / passport.number("cylinders")
    return any(passport.number(f"calculated_{key}") != value for key, value in stated.items())
