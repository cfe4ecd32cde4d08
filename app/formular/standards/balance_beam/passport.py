"""What follows from a beam's passport: its marks and its terms."""

from datetime import date

from formular.rules.evidence import Deadline, Evidence
from formular.text import Text, _

LEAST_LIFE_YEARS = 22
MOST_HEAT_TREATMENTS = 3


def made_year(passport: Evidence) -> int:
    return int(passport.number("made_year"))


def end_year(passport: Evidence) -> int:
    return made_year(passport) + int(passport.number("service_life_years"))


def end_of_life_mark(passport: Evidence) -> str:
    return f"{end_year(passport) % 100:02}"


def date_mark(passport: Evidence) -> str:
    return f"{made_year(passport) % 100:02} {int(passport.number('made_month')):02}"


def service_life(passport: Evidence) -> Deadline:
    """Counted from the first day of the month of making, or of the year where the month is unknown."""
    month = int(passport.number("made_month")) if passport.has("made_month") else 1
    end = date(end_year(passport), month, 1)
    return Deadline("service-life", _("Assigned service life ends"), end, "4.4.1")


def warranty(passport: Evidence) -> Deadline:
    return Deadline("warranty", _("Warranty of the beam ends"), passport.day("warranty_until"), "9.2")


def review_life(passport: Evidence) -> Text | None:
    if passport.number("service_life_years") < LEAST_LIFE_YEARS:
        return _("4.4.1 asks for an assigned life of at least 22 years.")
    return None


def review_heat_treatments(passport: Evidence) -> Text | None:
    if passport.number("heat_treatments") > MOST_HEAT_TREATMENTS:
        return _("4.2.3 allows at most three heat treatments.")
    return None


def review_toughness(passport: Evidence) -> Text | None:
    if passport.number("heat_impact_toughness") < 245:
        return _("4.2.5 asks for an impact toughness of at least 245 kJ/m².")
    return None


def review_warranty(passport: Evidence) -> Text | None:
    if passport.day("warranty_until") < passport.day("first_repair_on"):
        return _("By 9.2 the warranty must last until the wagon's first planned repair.")
    return None


def review_certificate(passport: Evidence) -> Text | None:
    if passport.day("certificate_until") < date(made_year(passport), int(passport.number("made_month")), 1):
        return _("The certificate ran out before the beam was made.")
    return None
