"""The calculation `wagon-wheelsets`: section 22 for a wagon and a table of wheelsets."""

import datetime
from collections import Counter
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from formular.errors import InputError
from formular.rules.conditions import Attributes
from formular.rules.outcome import Outcome
from formular.rules.working import Working
from formular.standards.wagon import choosing
from formular.standards.wagon.norms import Norms, Placed, Repair, Wheelset, sizes_of
from formular.standards.wagon.wording import at_axle, objections
from formular.text import _, join

#: What a table of sizes need not give. The wagon's release asks for all of it.
_OPTIONAL = {
    "back_to_back_spread": _("the spread of the back-to-back distance"),
    "uneven_wear": _("uneven wear"),
    "axle_load": _("the axle load"),
    "medium_repair_km": _("the run left to medium repair"),
    "after_medium_repair": _("the medium repair that 22.4 asks for"),
    "bearings": _("the type of bearings"),
}


class Row(Struct, kw_only=True):
    number: str
    position: int = 0
    stays: bool = False
    axle_type: str = ""
    back_to_back: Decimal | None = None
    diameter_right: Decimal | None = None
    diameter_left: Decimal | None = None
    rim_right: Decimal | None = None
    rim_left: Decimal | None = None
    flange_right: Decimal | None = None
    flange_left: Decimal | None = None
    wear_right: Decimal | None = None
    wear_left: Decimal | None = None
    medium_repair_due: datetime.date | None = None
    medium_repair_km: int | None = None
    after_medium_repair: bool | None = None
    bearing_type: str = ""

    @property
    def sizes(self) -> dict[str, tuple[Decimal, ...]]:
        """Of whichever wheels are given."""
        return {
            "rim_thickness": _given(self.rim_right, self.rim_left),
            "flange_thickness": _given(self.flange_right, self.flange_left),
            "tread_wear": _given(self.wear_right, self.wear_left),
        }

    @property
    def wheelset(self) -> Wheelset:
        diameters = _both(self.diameter_right, self.diameter_left)
        whole = {key: values for key, values in self.sizes.items() if len(values) == 2}
        read = {**whole, "back_to_back": _given(self.back_to_back)}
        return Wheelset(
            number=self.number,
            axle_type=self.axle_type,
            bearing_type=self.bearing_type,
            diameters=diameters,
            sizes=sizes_of(read, diameters),
            medium_repair_due=self.medium_repair_due,
            medium_repair_km=self.medium_repair_km,
            after_medium_repair=self.after_medium_repair,
            stays=self.stays,
        )


class Inputs(Struct, kw_only=True):
    wagon_repair: Repair
    wheelsets: list[Row]
    bogie_model: str = ""
    bogie_group: str = ""
    axles: str = ""
    tank: bool | None = None
    axle_load_kn: str = ""
    interval_km: str = ""
    remaining_km: int | None = None
    date: datetime.date | None = None
    next_repair_on: datetime.date | None = None
    mixed_bearings: str = ""

    @property
    def passport(self) -> Attributes:
        keys = ("bogie_model", "bogie_group", "axles", "axle_load_kn", "interval_km", "next_repair_on")
        given: Attributes = {
            key: str(value) for key in (*keys, "mixed_bearings") if (value := getattr(self, key))
        }
        return given if self.tank is None else given | {"body_type": "tank" if self.tank else "other"}


def run(inputs: Inputs, working: Working) -> None:
    day = inputs.date or datetime.date.today()
    if inputs.next_repair_on and inputs.next_repair_on <= day:
        raise InputError("next_repair_on", _("it must be after the day of release, {day}", day=day))
    norms = Norms(inputs.passport, inputs.wagon_repair, day, inputs.remaining_km, optional=_OPTIONAL)
    placed = _placed(inputs.wheelsets, norms.axles)
    stock = [row.wheelset for row in inputs.wheelsets if not row.position]
    offer = choosing.choose(norms, placed, stock, fixed=True)
    judged = offer.placed if offer.whole else placed
    rows = {row.number: row for row in inputs.wheelsets}
    outcomes = [
        each
        for at, one in enumerate(judged, 1)
        if one
        for each in at_axle(at, _judge(norms, rows[one.number]))
    ]
    outcomes += norms.of_set(judged)
    for outcome in outcomes:
        working.add(outcome)
    if offer.whole:
        working.results["positions"] = [each.number for each in offer.placed if each]
    elif offer.needs:
        working.conclusion = choosing.describe_needs(norms, offer)
        working.results["needed"] = [
            {"count": need.amount}
            | dict(zip(("diameter_min", "diameter_max"), map(float, need.diameters or ()), strict=False))
            for need in offer.needs
        ]
    _write_tables(working, norms, judged, stock)
    _warn_of_unjudged(working, norms, outcomes)


def _judge(norms: Norms, row: Row) -> list[Outcome]:
    """One wheel's size cannot pass a wheelset, but it can fail it."""
    failed = {
        each.key: each
        for each in norms.of_wheelset(replace(row.wheelset, sizes=row.sizes))
        if each.status == "fail"
    }
    return [failed.get(each.key, each) for each in norms.of_wheelset(row.wheelset)]


def _given(*sizes: Decimal | None) -> tuple[Decimal, ...]:
    return tuple(each for each in sizes if each is not None)


def _both(right: Decimal | None, left: Decimal | None) -> tuple[Decimal, ...]:
    return () if right is None or left is None else (right, left)


def _placed(rows: list[Row], axles: int) -> Placed:
    placed: list[Wheelset | None] = [None] * axles
    numbers = Counter[str]()
    for at, row in enumerate(rows):
        numbers[row.number] += 1
        if numbers[row.number] > 1:
            raise InputError(f"wheelsets.{at}.number", _("given twice"))
        if row.stays and not row.position:
            raise InputError(f"wheelsets.{at}.stays", _("only a wheelset with a position can stay"))
        if row.position > axles:
            raise InputError(
                f"wheelsets.{at}.position", _("a wagon on these bogies has {count} axles", count=axles)
            )
        if row.position and placed[row.position - 1]:
            raise InputError(f"wheelsets.{at}.position", _("given twice"))
        if row.position:
            placed[row.position - 1] = row.wheelset
    return placed


def _write_tables(working: Working, norms: Norms, placed: Placed, stock: list[Wheelset]) -> None:
    working.table(
        _("Under the wagon"),
        [_("Axle"), _("Number"), _("Diameters, mm"), _("Rims, mm")],
        (
            [at, each.number, join(each.diameters, " / "), join(each.sizes.get("rim_thickness", ()), " / ")]
            for at, each in enumerate(placed, 1)
            if each
        ),
    )
    if unfit := [each for each in stock if not norms.fits(each)]:
        rows = ([each.number, join(objections(norms.of_wheelset(each)))] for each in unfit)
        working.table(_("Stock that does not fit"), [_("Number"), _("Why not")], rows)


def _warn_of_unjudged(working: Working, norms: Norms, outcomes: list[Outcome]) -> None:
    asked = (key for key in _OPTIONAL if key != "after_medium_repair" or norms.repair == "capital")
    unjudged = [_OPTIONAL[key] for key in asked if not any(each.key.startswith(key) for each in outcomes)]
    working.warn(
        _(
            "Not given, so not judged: {checks}. The wagon's release judges them all.",
            checks=join([*unjudged, _("defects and the axles' diameters")], ", "),
        )
    )
