"""The calculation's inputs as far as a passport and tables 2–7 give them."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from formular.rules.conditions import Unknown
from formular.rules.evidence import Evidence, SavedRun
from formular.rules.limits import Figure
from formular.standards.brake import equipment

Given = dict[str, Any]
_FOUR_AXLE_TYPES = dict.fromkeys(("open", "covered", "flat", "dump"), "four-axle-open")
_FOUR_AXLE_TYPES |= dict.fromkeys(("tank", "hopper", "ballast-hopper"), "four-axle-tank")
_PARKING = ("drive", "shoes", "arm_m", "worm_ratio", "lever_ratio", "spring_force_kn")
_LIMITS = {"distance_limit_m": "stopping_distance_limit", "power_limit_kw": "shoe_power_limit"}


def prefill(passport: Evidence, runs: Sequence[SavedRun]) -> Given:
    """What the passport does not settle stays as it was in the last saved calculation."""
    saved = next((run.inputs for run in reversed(runs) if run.name == "brake"), {})
    given = {key: value for key, value in saved.items() if not passport.has(key)}
    for source in (
        _type,
        _shares,
        _efficiency,
        _bore,
        _cylinder,
        _adjuster,
        _drive,
        _pressures,
        _parking,
        _limits,
    ):
        with suppress(Unknown):
            for key, value in source(passport).items():
                if value:
                    given[key] = given.get(key, {}) | value if isinstance(value, dict) else value
    return given


def _axles(passport: Evidence) -> int:
    return int(passport.number("axles"))


def _separate(passport: Evidence) -> bool:
    return passport.number("cylinders") > 1


def _is_disc(passport: Evidence) -> bool:
    return passport.text("brake_type") == "disc"


def _type(passport: Evidence) -> Given:
    if _axles(passport) == 4:
        return {"wagon_type": _FOUR_AXLE_TYPES.get(passport.text("body_type"))}
    return {"wagon_type": "six-axle" if _axles(passport) == 6 else "eight-axle"}


def _shares(passport: Evidence) -> Given:
    shoes = int(passport.number("shoes"))
    return {
        key: shoes // count
        for key, among in (("shoes_per_cylinder", "cylinders"), ("shoes_per_axle", "axles"))
        if passport.has(among) and shoes % (count := int(passport.number(among))) == 0
    }


def _efficiency(passport: Evidence) -> Given:
    efficiency = equipment.rigging_efficiency(_is_disc(passport), _separate(passport), _axles(passport))
    return {"rigging_efficiency": efficiency}


def _bore(passport: Evidence) -> Given:
    return {"cylinder": {"diameter_m": f"{passport.number('cylinder_diameter_mm') / 1000:f}"}}


def _cylinder(passport: Evidence) -> Given:
    """Table 2's strokes are for composite shoes."""
    if _is_disc(passport) or passport.text("shoe_material") != "composite":
        return {}
    diameter, travel = passport.number("cylinder_diameter_mm"), passport.number("piston_travel_mm")
    return {"cylinder": equipment.cylinder(diameter, travel, travel == 125 and passport.flag("adapters"))}


def _adjuster(passport: Evidence) -> Given:
    if _is_disc(passport) or passport.flag("built_in_adjuster"):
        return {}
    return {"adjuster": equipment.adjuster(_separate(passport), _axles(passport))}


def _drive(passport: Evidence) -> Given:
    return {"adjuster": {"drive": "given", "drive_ratio": passport.text("adjuster_drive_ratio")}}


def _pressures(passport: Evidence) -> Given:
    if passport.text("load_control") != "valve":
        return {}
    bogie_tare = passport.number("tare_t") * passport.number("bogie_axles") / _axles(passport)
    return {"pressure_kpa": equipment.valve_pressures(passport.text("distributor_mode"), bogie_tare)}


def _parking(passport: Evidence) -> Given:
    return {
        "parking": {
            key: passport.text(f"parking_{key}") for key in _PARKING if passport.has(f"parking_{key}")
        }
    }


def _limits(passport: Evidence) -> Given:
    figures = {key: passport.attributes.get(field) for key, field in _LIMITS.items()}
    return {key: f"{each.bounds.max:f}" for key, each in figures.items() if isinstance(each, Figure)}
