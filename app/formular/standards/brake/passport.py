"""What follows from a wagon's passport and from its saved calculations."""

import re
from collections.abc import Sequence

from formular.rules.conditions import Attributes
from formular.rules.evidence import Deadline, Evidence, SavedRun
from formular.rules.quantities import add_months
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


def review_shoes(passport: Evidence) -> Text | None:
    """Too small a count would let a shoe go unmeasured."""
    if passport.number("shoes") < 2 * passport.number("axles"):
        return _("There are fewer shoes than wheels. Check their number: each one is measured.")
    return None


def review_tare(passport: Evidence) -> Text | None:
    tares = [passport.number(key) for key in ("tare_min_t", "tare_t", "tare_max_t") if passport.has(key)]
    if tares != sorted(tares):
        return _("The least, the nominal and the greatest tare are out of order.")
    return None


def review_agreement(passport: Evidence) -> Text | None:
    if any(map(passport.flag, _BY_AGREEMENT)) and not passport.has("agreement"):
        return _("An allowance is ticked, but the infrastructure owner's agreement is not named.")
    return None


def periodic_test(passport: Evidence) -> Deadline:
    due = add_months(passport.day("periodic_tested_on"), int(passport.number("periodic_interval_months")))
    return Deadline("periodic-test", _("Periodic test of the brake is due"), due, "Б.11")


def calculated_forces(runs: Sequence[SavedRun]) -> Attributes:
    """The least shoe forces of the latest calculation. One that failed is no measure of a wagon."""
    latest = next((run for run in reversed(runs) if run.name == "brake"), None)
    if latest is None or latest.verdict == "fail":
        return {}
    return {
        f"calculated_force_{load}_kn": f"{float(force):.2f}"
        for load in ("empty", "loaded")
        if (force := latest.results.get(f"shoe_force_{load}_min_kn"))
    }
