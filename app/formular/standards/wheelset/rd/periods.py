"""A passport as the RD reads it, and the periods and warranties that follow."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import NamedTuple

from formular.rules.conditions import Attribute, Attributes, Value
from formular.rules.evidence import Deadline, Evidence
from formular.rules.quantities import add_months
from formular.rules.search import fold
from formular.text import _

#: The longest name first: an РУ1Ш is no РУ1.
_AXLES = ("РУ1Ш", "РВ2Ш", "РУ1")
_LATIN_NAMES = {"РУ1Ш": "RU1SH", "РВ2Ш": "RV2SH", "РУ1": "RU1"}
_FLAGS = ("under_adapter", "new_bearings", "long_life_twin")
#: From this day new cylindrical bearings have a longer period, and their turnings are not counted.
_NEW_BEARINGS_FROM = date(2022, 1, 1)
#: 31.6.5: the months in store after which a wheelset needs a current repair, and a medium one.
STORE_CURRENT, STORE_MEDIUM = 6, 24
#: Table 20.1 spares the axle its ultrasonic test for so many months after a medium repair.
_RECENT = 6
#: 12.5.1.6.
MOST_TURNINGS = 2
#: What holds only until the next one.
_OF_A_MEDIUM_REPAIR = (
    "new_bearings",
    "long_life_twin",
    "grease",
    "boxes_warranty_until",
    "last_full_examination_by",
    "last_current_repair_on",
)


class Period(NamedTuple):
    years: int
    km: int

    def ends(self, begun: date) -> date:
        """On the anniversary."""
        return add_months(begun, 12 * self.years)


SHORT, BUKSOL, LONG = Period(5, 450_000), Period(6, 600_000), Period(8, 800_000)


def axle_type(written: object) -> str | None:
    """One of the three types, from text such as «ру-1ш» or «РУ1Ш-957-Г»."""
    folded = fold(str(written)).removesuffix(fold("957Г"))
    return next((each for each in _AXLES if folded in (fold(each), fold(_LATIN_NAMES[each]))), None)


def read(attributes: Mapping[str, Attribute], day: date) -> Attributes:
    """An axle of no known type counts as not given, and a kind of bearing that is not stated as not there."""
    known: Attributes = dict.fromkeys(_FLAGS, False)
    known |= {key: value for key, value in attributes.items() if key != "axle_type"}
    if axle := axle_type(attributes.get("axle_type", "")):
        known["axle_type"] = axle
    last = attributes.get("last_full_examination_on")
    known["recent_medium_repair"] = bool(last and day <= add_months(date.fromisoformat(str(last)), _RECENT))
    if last:
        known["medium_repair_on_record"] = last  # An arrival may read a later one off the tag.
    return known


def repaired_elsewhere(passport: Evidence) -> bool:
    """Its tag shows a later medium repair than the passport, which so no longer knows its bearings."""
    if not passport.has("medium_repair_on_record"):
        return False
    return passport.day("last_full_examination_on").replace(day=1) > passport.day("medium_repair_on_record")


def _has(passport: Evidence, long_life: str) -> bool:
    return passport.attributes.get(long_life) is True and not repaired_elsewhere(passport)


def bearings(passport: Evidence) -> str:
    return passport.text("bearing_type") if passport.has("bearing_type") else ""


def has_new_cylinders(passport: Evidence) -> bool:
    """The new, unsplit cylindrical bearings of 12.5.1.6."""
    return (
        bearings(passport) == "cylindrical"
        and _has(passport, "new_bearings")
        and passport.has("last_full_examination_on")
        and passport.day("last_full_examination_on") >= _NEW_BEARINGS_FROM
    )


def period(passport: Evidence) -> Period:
    """12.5.1.7: the shortest, unless the passport states bearings that have more."""
    if has_new_cylinders(passport) and passport.attributes.get("grease") == "buksol":
        return BUKSOL
    long_twin = bearings(passport) == "twin" and _has(passport, "long_life_twin")
    return LONG if long_twin or bearings(passport) == "tapered" else SHORT


def turnings_used_up(evidence: Evidence) -> bool:
    """12.5.1.6: one more turning calls for a medium repair."""
    return (
        bearings(evidence) == "cylindrical"
        and not has_new_cylinders(evidence)
        and evidence.has("turnings_since_medium")
        and evidence.number("turnings_since_medium") >= MOST_TURNINGS
    )


def mileage_used_up(evidence: Evidence) -> bool:
    return (
        evidence.has("mileage_since_medium_km")
        and evidence.number("mileage_since_medium_km") >= period(evidence).km
    )


def repaired_on(release: Evidence) -> date:
    """The day on which the boxes were closed, however long the release has waited."""
    return release.day("repaired_on") if release.has("repaired_on") else release.today


def is_turned(release: Evidence) -> bool:
    return release.has("profile") and release.text("profile") != "not-turned"


def box_warranty(passport: Evidence) -> Period:
    """32.1.4, which has no six years."""
    return LONG if period(passport) == LONG else SHORT


def is_freight(passport: Evidence) -> bool:
    return passport.text("wagon_type") == "freight" and passport.attributes.get("gauge_mm", "1520") == "1520"


def medium_repair(passport: Evidence) -> Deadline | None:
    if not is_freight(passport):
        return None
    term = period(passport)
    title = _(
        "Medium repair falls due, or at {km} km since the last", km=f"{term.km:_}".replace("_", "\u202f")
    )
    return Deadline(
        "medium-repair-bar", title, term.ends(passport.day("last_full_examination_on")), "12.5.1.7"
    )


def storage(passport: Evidence) -> Deadline | None:
    """The first day on which a wheelset that has not run since its repair needs another."""
    if not is_freight(passport):
        return None
    day = add_months(passport.day("stored_since"), STORE_CURRENT) + timedelta(days=1)
    return Deadline(
        "storage-bar",
        _("Six months in store: it needs a current repair"),
        day,
        "31.6.5",
        in_store=True,
    )


def updates(evidence: Evidence) -> dict[str, Value | None]:
    """What a signed arrival, pressing, mounting or release sets in the passport."""
    today, shop = evidence.today.isoformat(), evidence.attributes.get("shop_code")
    shop = str(shop) if shop else None
    if evidence.text("stage") == "arrival":
        outdated = (key for key in _OF_A_MEDIUM_REPAIR if evidence.attributes.get(key))
        return dict.fromkeys(("stored_since", *(outdated if repaired_elsewhere(evidence) else ())))
    if evidence.has("press_diagram_right"):
        return {"formed_on": today, "forming_shop_code": shop, "forming_mark": "Ф"}
    if evidence.has("bearing_state"):
        return {"new_bearings": evidence.text("bearing_state") == "new"}
    if not evidence.has("marked"):
        return {}
    done = repaired_on(evidence).isoformat()
    if evidence.text("stage") == "current":
        return {"stored_since": done, "last_current_repair_on": done}
    return {
        "stored_since": done,
        "last_current_repair_on": None,
        "last_full_examination_on": done,
        "last_full_examination_by": shop,
        "boxes_warranty_until": box_warranty(evidence).ends(repaired_on(evidence)).isoformat(),
    }
