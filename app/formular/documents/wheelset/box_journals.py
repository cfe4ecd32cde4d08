"""The journals of axle boxes and bearings (after forms ВУ-90 to ВУ-93)."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

import msgspec

from formular.documents import measured, repair_words, results
from formular.documents.lines import Column, Lines, Period, signed
from formular.documents.measured import figure, said, size
from formular.documents.repair_words import SIDES
from formular.documents.wheelset import words
from formular.documents.wheelset.papers import repair_of
from formular.documents.wheelset.words import DATE, NUMBER, PROTOCOL, SIGNER, checklist
from formular.exchange.tables.spreadsheets import Cell
from formular.rules.fields import picked
from formular.rules.search import fold
from formular.standards import catalog
from formular.text import BLANK, Text, _, join, unit_name
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Record
from formular.workshop.progress import Progress

_SIDE = Column(_("column|Side"), 13)
_BEARING = Column(_("column|Bearing"), 20)
_ITS_NUMBER = Column(_("column|Bearing No."), 28)
_DEFECT = Column(_("column|Kind of defect"), 56)
_RADIAL, _AXIAL = _("column|Radial clearance"), _("column|Axial clearance")
_GREASE, _TORQUE = _("column|Grease"), _("column|End bolts, N·m")
_PAIR = {"rear_bearing": _("bearing|rear"), "front_bearing": _("bearing|front")}
_TAKEN_OFF = _PAIR | {"twin_bearing": _("bearing|twin"), "cassette": _("bearing|cassette")}
#: What table В.1 does with a bearing's part, the most work first.
_REMEDIES = {
    "reject": _("bearing|rejected"),
    "dress": _("bearing|to be dressed"),
    "keep": _("bearing|may stay as it is"),
}
#: How far back the examination of a repaired bearing is looked for.
_LOOK_BACK = timedelta(days=92)
_MM = _("Sizes are in mm.")
_FITS, _BOXES = _("Journals, rings and fits"), _("Boxes and bearings")
#: By the step that is read or the check that is computed; `{}` is the side.
_MOUNTED = {
    "journal_diameter_{}": Column(_("column|Journal"), 22, _FITS),
    "journal_ovality_{}": Column(_("column|Its ovality"), 18, _FITS),
    "journal_taper_{}": Column(_("column|Its taper"), 18, _FITS),
    "inner_ring_bore_{}": Column(_("column|Bores of the inner rings"), 24, _FITS),
    "rear_ring_interference_{}": Column(_("column|Fit of the rear ring"), 20, _FITS),
    "front_ring_interference_{}": Column(_("column|Fit of the front ring"), 20, _FITS),
    "dust_guard_seat_{}": Column(_("column|Dust-guard seat"), 24, _FITS),
    "labyrinth_bore_{}": Column(_("column|Bore of the labyrinth ring"), 22, _FITS),
    "labyrinth_interference_{}": Column(_("column|Fit of the labyrinth ring"), 22, _FITS),
    "ring_force_{}": Column(_("column|Pressing force, kN"), 18, _FITS),
    "box_seat_{}": Column(_("column|Bore of the box"), 18, _BOXES),
    "box_ovality_{}": Column(_("column|Ovality of the box"), 17, _BOXES),
    "box_taper_{}": Column(_("column|Taper of the box"), 17, _BOXES),
}


def mounting(depot: Depot, period: Period, progress: Progress) -> Lines:
    """24.2.13–24.2.15: a line for each side."""
    last = [
        Column(_("column|Bearings: rear / front"), 34),
        Column(_RADIAL, 18),
        Column(_AXIAL, 15),
        Column(_GREASE, 18),
        Column(_TORQUE, 15),
        Column(results.RESULT, 20),
        PROTOCOL,
        SIGNER._replace(share=26),
    ]
    rows: list[list[Cell]] = [
        [
            *_opening(record),
            name,
            *(figure(record, key.format(side)) for key in _MOUNTED),
            join([_mounted_numbers(record, side), said(record, "bearing_state")], ", "),
            said(record, f"radial_clearance_{side}"),
            said(record, f"bearing_axial_clearance_{side}") or said(record, f"cassette_clearance_{side}"),
            _grease(record, side),
            size(record, f"end_torque_{side}") or _nut(record, side),
            _result(record),
            *_closing(record),
        ]
        for record in signed(depot, [checklist("mounting")], period, progress)
        for side, name in SIDES.items()
    ]
    columns = [DATE, NUMBER, _SIDE, *_MOUNTED.values(), *(each._replace(part=_BOXES) for each in last)]
    note = _("A blank was not measured, as when the rings stay on the journal.")
    return Lines(columns, rows, [join([_MM, note], " ")])


def bearings(depot: Depot, period: Period, progress: Progress) -> Lines:
    """25.1.3: a line for each bearing examined."""
    rows: list[list[Cell]] = [
        [
            *_opening(record),
            SIDES[side],
            _TAKEN_OFF[place],
            number,
            *_findings(record, place, side),
            *_closing(record),
        ]
        for record in signed(depot, [checklist("dismounting")], period, progress)
        for side, place, number in _examined(record)
    ]
    columns = [DATE, NUMBER, _SIDE, _BEARING, _ITS_NUMBER, _DEFECT, Column(_("column|Condition"), 36)]
    note = _(
        "Defects are numbered by table В.1. Of several, those that call for the most work are named (23.5.3)."
    )
    return Lines([*columns, PROTOCOL, SIGNER], rows, [note])


def bearing_repair(depot: Depot, period: Period, progress: Progress) -> Lines:
    """25.1.10: a line for each cylindrical bearing of a passed mounting that has repaired ones."""
    earlier = Period(max(period.first, date.min + _LOOK_BACK) - _LOOK_BACK, period.last)
    examined: dict[str, Text] = {}
    rows: list[list[Cell]] = []
    for record in signed(depot, map(checklist, ("dismounting", "mounting")), earlier, progress):
        if record.checklist == checklist("dismounting"):
            for side, place, number in _examined(record):
                examined[fold(number.en)] = _findings(record, place, side)[0]
        elif record.signed and period.holds(record.signed) and record.verdict == "pass":
            rows += _repaired(record, examined)
    figures = (
        _("column|Rollers' diameters differ by"),
        _("column|Rollers' lengths differ by"),
        _RADIAL,
        _AXIAL,
    )
    columns = [DATE, NUMBER, _SIDE, _BEARING, _ITS_NUMBER, _DEFECT, *(Column(each, 19) for each in figures)]
    note = _(
        "The defect is from the last examination of a bearing with this number, up to three months before "
        "the period. A blank means that none is on record."
    )
    mixed = _("A mounting does not say which of its bearings are the repaired ones, so all four are listed.")
    return Lines([*columns, PROTOCOL, SIGNER], rows, [join([_MM, note], " "), mixed])


def current_repair(depot: Depot, period: Period, progress: Progress) -> Lines:
    """12.4.2.9: a line for each release."""
    rows: list[list[Cell]] = []
    for release in signed(depot, [checklist("current")], period, progress):
        repair = repair_of(history.load(depot, release.component), release.id) if release.rests_on else None
        if repair is None or repair.release is None or repair.release.id != release.id:
            continue  # It failed, or an operation under it was annulled.
        boxes = words.last(repair, "boxes")
        rows.append(
            [
                *_opening(release),
                words.stated(release, "axle_type", "bearing_type"),
                words.stated(release, *words.MARKS[words.MEDIUM]),
                join(repair.need.codes, ", "),
                said(release, "profile"),
                said(boxes, "box_faults"),
                *(size(boxes, f"end_torque_{side}") or _nut(boxes, side) for side in SIDES),
                join((said(boxes, f"cassette_clearance_{side}") for side in SIDES), " / "),
                said(boxes, "grease_laid"),
                said(words.last(repair, "vibration"), "vibration"),
                repair_words.signer(boxes) if boxes else None,
                *_closing(release),
            ]
        )
    columns = [
        DATE,
        NUMBER,
        Column(_("Axle and bearings"), 26),
        Column(words.MEDIUM, 20),
        Column(_("column|Defect code"), 15),
        Column(_("column|Turning"), 19),
        Column(_("column|Faults of the boxes"), 18),
        *(Column(join([_TORQUE, side], ", "), 15) for side in SIDES.values()),
        Column(_("column|Cassettes' clearance, mm"), 16),
        Column(_("column|Grease laid"), 15),
        Column(_("column|Vibration test"), 15),
        Column(_("column|Boxes done by"), 24),
        PROTOCOL,
        Column(words.RELEASED_BY, 24),
    ]
    return Lines(columns, rows)


def _opening(record: Record) -> list[Cell]:
    return [words.day_of(record), record.component_number]


def _closing(record: Record) -> list[Cell]:
    return [record.number, repair_words.signer(record)]


def _result(record: Record) -> Text:
    return join([record.describe_result(), join(each.title for each in record.failures)], ": ")


def _mounted_numbers(record: Record, side: str) -> Text:
    return join((said(record, f"{place}_{side}") for place in (*_PAIR, "bearing_unit")), " / ")


def _grease(record: Record, side: str) -> Text:
    mass = said(record, f"grease_mass_{side}")
    return join([said(record, "grease_laid"), mass and join([mass, unit_name("kg")], "\u00a0")], ", ")


def _nut(record: Record | None, side: str) -> Text:
    """An РУ1 axle has a nut in place of the bolts."""
    tight = measured.value(record, f"nut_tight_{side}")
    return BLANK if tight is None else _("nut tight") if tight else _("nut NOT tight")


def _examined(record: Record) -> Iterator[tuple[str, str, Text]]:
    for side in SIDES:
        for place in _TAKEN_OFF:
            number = said(record, f"{place}_{side}")
            if number or measured.step_of(record, f"{place}_defects_{side}"):
                yield side, place, number


def _findings(record: Record, place: str, side: str) -> tuple[Text, Text]:
    """A bearing's heaviest defects, and what table В.1 does about them."""
    found = measured.value(record, f"{place}_defects_{side}")
    if found is None:
        return BLANK, _("bearing|not examined")
    table = catalog.listed(words.KIND, "bearing-defects")
    for remedy, condition in _REMEDIES.items():
        if items := {key: table[key] for key in picked(found) if table[key]["remedy"] == remedy}:
            names = join(join([key, _text(item["title"])], " ") for key, item in items.items())
            limits = (_text(item["rejected_if"]) for item in items.values() if "rejected_if" in item)
            return names, join([condition, *(_("rejected if: {limit}", limit=each) for each in limits)])
    return _("set|none"), _("bearing|sound")


def _text(written: Any) -> Text:
    return msgspec.convert(written, Text)


def _repaired(record: Record, examined: dict[str, Text]) -> Iterator[list[Cell]]:
    if measured.value(record, "bearing_state") != "repaired":
        return
    steps = ("roller_diameters", "roller_lengths", "radial_clearance", "bearing_axial_clearance")
    for side, name in SIDES.items():
        for at, (place, title) in enumerate(_PAIR.items()):
            if number := said(record, f"{place}_{side}"):
                read = (measured.numbers(record, f"{step}_{side}") for step in steps)
                figures = (each[at] if len(each) == len(_PAIR) else measured.span(each) for each in read)
                defect = examined.get(fold(number.en))
                yield [*_opening(record), name, title, number, defect, *figures, *_closing(record)]
