"""The named rules of the RD's checklists."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from formular.errors import Refusal
from formular.rules.evidence import Evidence, Measured
from formular.rules.fields import picked
from formular.rules.quantities import add_months, mean
from formular.rules.search import fold
from formular.standards import catalog
from formular.standards.wheelset import fits
from formular.standards.wheelset.rd import periods
from formular.text import _

SIDES = ("right", "left")
#: 31.6.4.
_BEARING_SHELF_MONTHS = 24
#: Items of table В.1 that condemn the numbered ring, and so a bearing whose other parts can be changed.
_NUMBERED_PARTS = ("1.1.", "1.2.")
#: 30.1: no part of these is changed here.
_SEALED = ("twin_bearing", "cassette")
_TREAD_SIZES = ("flat_depth", "flat_length", "build_up", "shelling_depth", "shelling_length")
_DISMOUNTED = ("rear_bearing", "front_bearing", *_SEALED)


def defect(code: str) -> dict[str, Any]:
    item: dict[str, Any] = catalog.listed("wheelset", "defects")[code]
    return item


def sizes_of(code: str, evidence: Evidence) -> list[Decimal] | None:
    """A defect's sizes; None while one of them is not measured."""
    found = []
    for size in defect(code).get("sizes", ()):
        steps = [size] if evidence.has(size) else [f"{size}_{side}" for side in SIDES]
        if not all(map(evidence.has, steps)):
            return None
        found += [evidence.number(step) for step in steps]
    return found


def defect_sizes(evidence: Evidence) -> list[bool]:
    """A defect that is named and then measured as nothing is a contradiction."""
    for code in picked(evidence.value("defects")):
        sizes = sizes_of(code, evidence)
        if sizes and not any(sizes):
            raise Refusal(_("defect {code} is named, but every size of it is 0", code=code))
    return [True]


def tread_defects(evidence: Evidence) -> list[bool]:
    sizes = (f"{name}_{{side}}" for name in _TREAD_SIZES)
    if evidence.flag(evidence.of[0]) and not any(map(evidence.number, filter(evidence.has, sizes))):
        raise Refusal(_("give the size of the defect"))
    return [True]


def in_the_past(evidence: Evidence) -> list[bool]:
    if (day := evidence.day(evidence.of[0])) > evidence.today:
        raise Refusal(_("{day} has not come yet", day=day))
    return [True]


def bearings_in_date(evidence: Evidence) -> list[bool]:
    in_the_past(evidence)
    return [evidence.today <= add_months(evidence.day(evidence.of[0]), _BEARING_SHELF_MONTHS)]


def bearing_not_rejected(evidence: Evidence) -> list[bool]:
    """It is not one that this repair's dismounting rejected, nor one already named for another place."""
    step, number = evidence.of[0], fold(evidence.text(evidence.of[0]))
    places = (
        f"{name}_{side}" for name in ("rear_bearing", "front_bearing", "bearing_unit") for side in SIDES
    )
    if any(evidence.has(each) and each != step and fold(evidence.text(each)) == number for each in places):
        raise Refusal(_("two bearings have this number; add the maker or the year"))
    items = catalog.listed("wheelset", "bearing-defects")
    taken_off = [
        (name, picked(earlier[f"{name}_defects_{side}"][0]))
        for earlier in evidence.earlier
        for name in _DISMOUNTED
        for side in SIDES
        if f"{name}_defects_{side}" in earlier and fold(str(earlier.get(f"{name}_{side}", [""])[0])) == number
    ]
    if any(
        (name in _SEALED or item.startswith(_NUMBERED_PARTS)) and items[item]["remedy"] == "reject"
        for name, found in taken_off
        for item in found
    ):
        return [False]
    if taken_off and evidence.readings.get("bearing_state") == ["new"]:
        raise Refusal(_("this bearing was taken off in this repair, so it is not new"))
    said = [each["bearings_reused"][0] for each in evidence.earlier if "bearings_reused" in each]
    if said[-1:] == [False] and any(name not in _SEALED for name, _found in taken_off):
        raise Refusal(
            _("this bearing was taken off here, and the axle's test says that no used one was tested")
        )
    return [True]


def rings_may_stay(evidence: Evidence) -> list[bool]:
    """21.1.3 and 30.4: not after welding current, nor with an inner ring rejected."""
    items = catalog.listed("wheelset", "bearing-defects")
    found = (
        item for name in _DISMOUNTED for side in SIDES for item in evidence.picked(f"{name}_defects_{side}")
    )
    condemned = any(item.startswith(("1.1.", "1.3.")) and items[item]["remedy"] == "reject" for item in found)
    welded = any("welding" in picked(each.get("events", [""])[0]) for each in evidence.earlier)
    return [evidence.flag(evidence.of[0]) and not (condemned or welded)]


def suits_rings_left_on(evidence: Evidence) -> list[bool]:
    """Old inner rings make any bearing a repaired one, which earns no longer period."""
    return [evidence.text("bearings") == "cylindrical" and evidence.text("bearing_state") == "repaired"]


def medium_not_due(evidence: Evidence) -> list[bool]:
    if periods.mileage_used_up(evidence) or (
        periods.is_turned(evidence) and periods.turnings_used_up(evidence)
    ):
        return [False]
    return [evidence.today < periods.period(evidence).ends(evidence.day("last_full_examination_on"))]


def wheels_match(evidence: Evidence) -> list[bool]:
    """12.6.3.5."""
    designs, steels, makers = (
        {fold(evidence.text(f"{name}_{side}")) for side in SIDES}
        for name in ("wheel_design", "fitted_steel", "fitted_maker")
    )
    curved = evidence.text("wheel_design_right") != "7.1"
    return [len(designs) == len(steels) == 1 and not (curved and len(makers) > 1)]


def section_means(evidence: Evidence) -> list[Fraction]:
    """29.20: two planes in each section."""
    diameters = evidence.numbers(evidence.of[0])
    return [mean(pair) for pair in zip(diameters[::2], diameters[1::2], strict=True)]


VALUES: dict[str, Callable[[Evidence], Sequence[Measured]]] = {
    "defect_sizes": defect_sizes,
    "tread_defects": tread_defects,
    "in_the_past": in_the_past,
    "bearings_in_date": bearings_in_date,
    "bearing_not_rejected": bearing_not_rejected,
    "rings_may_stay": rings_may_stay,
    "suits_rings_left_on": suits_rings_left_on,
    "medium_not_due": medium_not_due,
    "wheels_match": wheels_match,
    "section_means": section_means,
    # 29.8 takes ovality and taper as half the difference of two diameters.
    "half_cross_variation": lambda evidence: [each / 2 for each in fits.cross_variation(evidence)],
    "half_length_variation": lambda evidence: [each / 2 for each in fits.length_variation(evidence)],
}
