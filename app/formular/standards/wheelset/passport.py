"""What follows from a wheelset's passport: its designation, its stamps, its terms."""

import re
from datetime import date

from formular.errors import InputError
from formular.rules.evidence import Deadline, Evidence
from formular.rules.limits import Figure
from formular.rules.quantities import add_months, as_stamped, trimmed
from formular.standards.wheelset import press_limits, serial
from formular.text import Text, _, spell

_WAGON_LETTERS = {"freight": "Г", "passenger": "П", "emu-trailer": "Э", "dmu-trailer": "Д"}
_USUAL_NUMBER = re.compile(r"\d{1,4}-\d{1,7}-\d{2}(\d{2})?")
PRESS_WARRANTY_YEARS = 15


def designation(passport: Evidence) -> str:
    """4.8. A designation is Russian in every language."""
    document = "ГОСТ 4835—2013"
    if passport.has("axle_type"):
        document += f" ({passport.text('axle_type')})"
    parts = (
        f"Колесная пара {spell(trimmed(passport.number('wheel_diameter_mm')), 'ru')}",
        _WAGON_LETTERS[passport.text("wagon_type")],
        spell(passport.number("axle_load_kn"), "ru"),
        "" if passport.text("bearing_type") == "none" else "Б",
        document,
        passport.text("drawing") if passport.has("drawing") else "",
    )
    return " — ".join(filter(None, parts))


def forming_date_mark(passport: Evidence) -> str:
    """4.7.2: the month in Roman figures, the year in Arabic."""
    return as_stamped(passport.day("formed_on"))


def review_number(passport: Evidence) -> Text | None:
    if _USUAL_NUMBER.fullmatch(passport.text("number")):
        return None
    return _("The number is unusual: most look like 0060-55811-85 (maker, axle, year).")


def review_roughness(passport: Evidence) -> Text | None:
    if passport.number("design_speed_kmh") <= 160 and passport.number("bore_rz_um") > 32:
        return _("4.2.1 allows a hub bore no rougher than Rz 32 µm, and 4.4.5 gives no force for this one.")
    return None


def review_serial(passport: Evidence) -> Text | None:
    """A preset marks a wheelset as serial, and the mark outlives a change of load or speed."""
    load, speed = (float(passport.number(key)) for key in ("axle_load_kn", "design_speed_kmh"))
    if passport.flag("serial_design") and not serial.covers(load, speed):
        return _("Annex А has no wheelset for this load at this speed, so this one is not a serial design.")
    return None


def review_disc_force(passport: Evidence) -> None:
    """4.4.5 and 4.4.6 allow only a lower force for a disc; 4.4.7 allows any."""
    figure, speed = passport.value("disc_force_limit"), passport.number("design_speed_kmh")
    if isinstance(figure, Figure) and figure.max is not None and speed <= 200:
        own = press_limits.force_bounds(
            press_limits.disc_rate(speed), passport.number("disc_seat_diameter_mm"), False
        )
        if own.max is not None and figure.max > own.max:
            reason = _("up to 200 km/h the standard's {force} kN may be lowered, not raised", force=own.max)
            raise InputError("disc_force_limit.max", reason)


REVIEWS = (review_number, review_roughness, review_serial, review_disc_force)


def _clause(passport: Evidence, when_new: str, once_repaired: str) -> str:
    """The standard's, or the repair document's."""
    repaired = passport.has("last_full_examination_on") and passport.attributes.get("wagon_type") == "freight"
    return once_repaired if repaired else when_new


def press_warranty(passport: Evidence) -> Deadline:
    end = add_months(passport.day("formed_on"), 12 * PRESS_WARRANTY_YEARS)
    return Deadline(
        "press-warranty", _("Warranty of the press fits ends"), end, _clause(passport, "9.2", "32.1.1")
    )


def bearing_warranty(passport: Evidence) -> Deadline:
    end = passport.day("boxes_warranty_until")
    return Deadline(
        "bearing-warranty", _("Warranty of the axle boxes ends"), end, _clause(passport, "9.3", "32.1.4")
    )


def storage_care(passport: Evidence) -> Deadline:
    """8.2: axle boxes are turned every three months; bare journals are looked over twice a year."""
    since = passport.day("stored_since")
    if passport.has("bearing_type") and passport.text("bearing_type") == "none":
        return Deadline(
            "storage", _("In store: look over the protective coating"), add_months(since, 6), "8.2", 6
        )
    return Deadline(
        "storage",
        _("In store: turn each axle box 15–20 times"),
        add_months(since, 3),
        _clause(passport, "8.2", "31.6.7"),
        3,
    )


def service_life(passport: Evidence) -> Deadline:
    """A wheelset lives as long as its axle. Only the axle's year is known, so count from its first day."""
    year = int(passport.number("axle_year") + passport.number("service_life_years"))
    return Deadline("service-life", _("Assigned service life ends"), date(year, 1, 1), "4")
