"""What a wheelset's signed records say of it, in the terms of section 22. Imported journals have no say."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from formular.rules.evidence import Evidence
from formular.rules.judging import DERIVED_PLACES
from formular.rules.quantities import add_months, mean, to_decimal, trimmed
from formular.rules.search import fold
from formular.standards import catalog
from formular.standards.wagon.norms import Wheelset, sizes_of
from formular.standards.wheelset.rd import periods
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Entry, Event, Forwarded, Mounted, Removed
from formular.workshop.ledger.record import Record
from formular.workshop.parts import repairing

KIND = "wheelset"
#: The checklist for one that is under a wagon.
IN_SERVICE = "freight-wheelset-service"
_SIDES = ("right", "left")
#: What section 22 takes a wheelset to be, unless its passport says otherwise.
FREIGHT = {"wagon_type": "freight", "gauge_mm": "1520"}
#: Known only where both wheels were measured.
_OF_WHEELS = ("rim_thickness", "flange_thickness", "tread_wear", "uneven_wear")
#: By the release's check, the steps that measure it. A later pass that looks for it and finds none clears it.
_DEFECTS = {
    "groove_depth": ("groove_depth", "cone_groove_depth"),
    "groove_width": ("groove_width",),
    "build_up": ("build_up",),
    "flat_depth": ("flat_depth", "flat_depth_by_length"),
    "shelling_depth": ("shelling_depth",),
    "shelling_length": ("shelling_length",),
    "axle_dent": ("middle_dent_depth",),
    "axle_abrasion": ("axle_rub_depth",),
}
_OF_THE_AXLE = {
    "back_to_back": ("back_to_back",),
    "journal_diameter": ("journal_diameter",),
    "dust_guard_diameter": ("dust_guard_seat",),
    "seat_diameter": ("wheel_seat", "open_seat"),
    "middle_diameter": ("middle_diameter",),
}
#: Their pass proves the work on the axle boxes, so a new period begins with it.
_FULL_REPAIRS = ("freight-wheelset-medium", "freight-wheelset-capital", "wheelset-acceptance")
#: These only measure: whether there was a medium repair is for the passport to say.
_MEASURED_REPAIRS = ("wheelset-release-depot", "wheelset-release-capital")
#: A release does not ask for the wear of wheels that were just turned.
_UNWORN: dict[str, tuple[Decimal, ...]] = {
    f"{step}_{side}": (Decimal(0),) for step in ("tread_wear", "uneven_wear") for side in _SIDES
}
_LAST_MEDIUM = "last_full_examination_on"
_Readings = Mapping[str, tuple[Decimal, ...]]


class Known(Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    wheelset: Wheelset
    #: Nothing in its passport says that it is for another sort of wagon or another gauge.
    freight: bool = True
    #: Nothing speaks against it, though nothing may have found it fit.
    sound: bool = True
    #: The day of the pass that makes it fit.
    repaired_on: date | None = None
    #: Of the last pass that measured its wheels.
    passed_on: date | None = None
    protocol: str = ""
    #: When it came from under a wagon in repair here with no defect named, and that wagon's folded number.
    rolled_out_on: date | None = None
    rolled_out_from: str = ""

    def as_placed(self, stays: bool) -> Wheelset:
        """One that stays has run since whatever repair it had."""
        return replace(self.wheelset, stays=True, after_medium_repair=False) if stays else self.wheelset


def known(part: Component) -> Known:
    latest, passed = _latest(part)
    wheels = [latest.get(f"tread_diameter_{side}") for side in _SIDES]
    diameters = tuple(_diameter(each) for each in wheels if each) if all(wheels) else ()
    read = {key: _of_wheels(latest, key) for key in _OF_WHEELS}
    for key, steps in (_DEFECTS | _OF_THE_AXLE).items():
        read[key] = tuple(value for step in _with_sides(steps) for value in latest.get(step, ()))
    passport, grounds, written = (
        part.attributes,
        part.fitness.grounds,
        str(part.attributes.get("axle_type", "")),
    )
    due, run_left = _medium_repair(part)
    removal, left = _sound_removal(part)
    shapes = [
        step.taken
        for record in part.records
        for step in record.steps
        if step.key == "middle_shape" and step.taken
    ]
    return Known(
        wheelset=Wheelset(
            number=part.number,
            code=part.code,
            axle_type=periods.axle_type(written) or written,
            conical_middle=bool(shapes) and shapes[-1][0].reading.value == "conical",
            bearing_type=str(passport.get("bearing_type", "")),
            diameters=diameters,
            sizes=sizes_of(read, diameters),
            medium_repair_due=due,
            medium_repair_km=run_left,
            after_medium_repair=grounds is not None and _is_medium(part, grounds),
        ),
        freight=all(passport.get(key, value) == value for key, value in FREIGHT.items()),
        sound=part.fitness.sound,
        repaired_on=max(grounds.days) if grounds else None,
        passed_on=day_of(passed) if passed else None,
        protocol=next((each.number for each in (passed, grounds) if each), ""),
        rolled_out_on=removal.at.date() if removal else None,
        rolled_out_from=fold(left),
    )


def day_of(record: Record) -> date:
    """When it was measured, at the earliest."""
    return min(record.days, default=record.started.date())


def _latest(part: Component) -> tuple[_Readings, Record | None]:
    """Each size as it was last signed for, and the last pass that measured both wheels whole."""
    latest: dict[str, tuple[Decimal, ...]] = {}
    passed, defects = None, set(_with_sides(step for steps in _DEFECTS.values() for step in steps))
    for record in sorted(part.records, key=lambda each: max(each.days, default=each.started.date())):
        read = {
            step.key: tuple(Decimal(taken.reading.value) for taken in step.taken)
            for step in record.steps
            if step.unit and step.taken
        }
        read |= {
            found.key: found.values for found in record.outcomes if found.key in defects and found.values
        }
        if record.verdict == "pass":
            if record.purpose == "release" and _of_wheels(read, "flange_thickness"):
                read = _UNWORN | read
            if all(_of_wheels(read, key) for key in (*_OF_WHEELS, "tread_diameter")):
                cleared = defects & _steps_of(record)
                passed, latest = record, {key: values for key, values in latest.items() if key not in cleared}
            elif record.purpose == "acceptance":
                latest = {}  # Its wheels are new.
        latest |= read
    return latest, passed


def _steps_of(record: Record) -> set[str]:
    """What it would have measured, had it been there. Of a depot's own checklist, only what it asked."""
    if record.checklist not in catalog.checklist_keys(KIND):
        return {each.key for each in record.steps}
    checklist = catalog.checklist(record.checklist)
    return {each.key for each in checklist.steps} | {each.key for each in checklist.checks}


def _is_medium(part: Component, grounds: Record) -> bool:
    """22.4: the pass that makes it fit ended a medium repair."""
    if grounds.checklist not in _MEASURED_REPAIRS:
        return grounds.checklist in _FULL_REPAIRS
    earliest = max(
        [
            add_months(day_of(grounds), -periods.STORE_CURRENT),
            *(each.at.date() for each in part.standing(Removed)),
        ]
    )
    return str(grounds.attributes.get(_LAST_MEDIUM, "")) >= earliest.isoformat()


def _medium_repair(part: Component) -> tuple[date | None, int | None]:
    """Its day, and the run left to it. A date typed since the last pass can only bring it nearer."""
    passes = [each for each in part.records if each.verdict == "pass"]
    vouched = passes[-1].attributes if passes else part.attributes
    stated = min(str(each.get(_LAST_MEDIUM, "")) for each in (vouched, part.attributes))
    if stated > (passes[-1].signed.date() if passes and passes[-1].signed else part.day).isoformat():
        stated = ""  # A day that had not come is a slip of the hand.
    last = max([stated, *(max(each.days).isoformat() for each in passes if each.checklist in _FULL_REPAIRS)])
    if not last:
        return None, None
    period, run = (
        periods.period(Evidence({**vouched, _LAST_MEDIUM: last})),
        repairing.mileage_since_medium(part),
    )
    return period.ends(date.fromisoformat(last)), None if run is None else period.km - run


def _sound_removal(part: Component) -> tuple[Entry[Event] | None, str]:
    """Its last move but the one that put it where it is, if 12.4.1.1 excepts it; and the wagon it left."""
    moves = [each for each in part.standing(Event) if isinstance(each.event, Mounted | Removed | Forwarded)]
    before = moves[:-1] if part.mounting else moves
    match [each.event for each in before[-2:]]:
        case [Mounted(place=place), Removed(here=True, reason="")]:
            return before[-1], place
    return None, ""


def _diameter(points: tuple[Decimal, ...]) -> Decimal:
    """A wheel that was measured at several points has their mean."""
    return points[0] if len(points) == 1 else trimmed(round(to_decimal(mean(points)), DERIVED_PLACES))


def _with_sides(steps: Iterable[str]) -> list[str]:
    return [key for step in steps for key in (step, *(f"{step}_{side}" for side in _SIDES))]


def _of_wheels(readings: _Readings, step: str) -> tuple[Decimal, ...]:
    right, left = (readings.get(f"{step}_{side}", ()) for side in _SIDES)
    return right + left if right and left else ()
