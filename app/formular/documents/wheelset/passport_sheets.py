"""The wheelset's passport: GOST 4835 4.9 on the four sheets of annex Ж."""

from collections.abc import Iterator

from formular.documents import measured
from formular.documents.examinations import add_examinations
from formular.documents.passport_parts import add_sections, add_state, attribute, captioned
from formular.documents.typesetting.paper import DASH, Paper, Row, or_dash
from formular.documents.typesetting.table import Cell, centred
from formular.documents.wheelset.words import scrapping
from formular.text import Text, _, join
from formular.workshop.ledger.component import Component

_PRODUCT_CODE = "31 8381"
_SIDES = ("right", "left")
_MAKER, _STEEL = _("part|Maker"), _("part|Steel grade")
_DRAWING, _YEAR = _("part|Drawing No."), _("part|Year of manufacture")
_HEAT = _("part|Heat No.")
_BASICS = (
    "designation",
    "wagon_type",
    "number",
    "maker",
    "maker_code",
    "made_on",
    "acceptance_document",
    "accepted_on",
    "certificate",
    "certificate_until",
)
#: Table 1. A key with `{}` has a field for each side.
_PARTS: tuple[tuple[Text, dict[str, Text]], ...] = (
    (
        _("part|Wheelset"),
        {"drawing": _DRAWING, "formed_on": _("part|Date of forming")},
    ),
    (
        _("part|Axle"),
        {
            "billet_maker": _("part|Maker of the billet"),
            "axle_heat": _HEAT,
            "axle_steel": _STEEL,
            "axle_drawing": _DRAWING,
            "axle_maker": _MAKER,
            "axle_year": _YEAR,
        },
    ),
    (
        _("part|Wheels (right, left)"),
        {
            "wheel_maker_{}": _MAKER,
            "wheel_number_{}": _("Serial No."),
            "wheel_heat_{}": _HEAT,
            "wheel_steel_{}": _STEEL,
            "wheel_drawing_{}": _DRAWING,
            "wheel_year_{}": _YEAR,
        },
    ),
    (_("part|Brake discs"), {"disc_maker": _MAKER, "disc_drawing": _DRAWING, "disc_year": _YEAR}),
    (_("part|Axle boxes"), {"box_maker": _MAKER, "box_drawing": _DRAWING, "box_year": _YEAR}),
)
#: Table 2. A key names a passport field if it ends in `_mm`, else a step of a checklist.
_SIZES: dict[str, Text] = {
    "axle_length_mm": _("size|Axle length, mm"),
    "journal_diameter_{}": _("size|Journal diameter, mm"),
    "dust_guard_seat_{}": _("size|Dust-guard seat diameter, mm"),
    "wheel_seat_{}": _("size|Wheel seat diameter, mm"),
    "middle_diameter_{}_mm": _("size|Diameter of the axle's middle part, mm"),
    "tread_diameter_{}": _("size|Tread diameter, mm"),
    "hub_bore_{}": _("size|Wheel hub bore, mm"),
    "disc_bore": _("size|Brake disc hub bore, mm"),
    "method": _("size|Method of forming"),
    "radial_runout_{}": _("size|Tread runout, mm"),
    "box_to_rim_{}_mm": _("size|Axle box to wheel rim, mm"),
    "back_to_back": _("size|Back-to-back distance, mm"),
    "centre_to_wheel_{}_mm": _("size|Axle centre to wheel, mm"),
    "imbalance_{}": _("size|Dynamic imbalance, kg·cm"),
}
_MOST_DISCS = 4


def add_passport(paper: Paper, component: Component) -> None:
    """The four sheets, and then the fields that they have no place for."""
    _add_cover(paper, component)
    paper.new_page()
    paper.heading(_("Basic facts about the wheelset"))
    day, reasons = scrapping(component) or (None, [])
    paper.table(
        [2, 3],
        (),
        [
            *captioned(component, _BASICS),
            (_("Date of withdrawal"), day),
            (_("Reason for withdrawal"), join(reasons)),
        ],
        8,
    )
    paper.heading(_("Table 1 — Technical data"))
    paper.table([4, 3, 3], (), _part_rows(component), 8)
    paper.new_page()
    paper.heading(_("Table 2 — Dimensions"))
    head = [_("column|Size"), _("column|Right"), _("column|Left"), _("column|Protocol")]
    paper.table([72, 34, 34, 40], head, (_size_row(component, *size) for size in _SIZES.items()), 8)
    paper.note(
        _("A measured size is the least and the greatest reading in the last signed protocol that has it.")
    )
    paper.new_page()
    title = _("Table 3 — Examinations and repairs")
    add_examinations(paper, component, title, spare_rows=3)
    keys = (*_BASICS, *(key for _part, fields in _PARTS for key in fields), *_SIZES)
    add_sections(paper, component, without={each for key in keys for each in _sided(key)})


def _add_cover(paper: Paper, component: Component) -> None:
    paper.space(50)
    paper.text(_("{code} (OKP code)", code=_PRODUCT_CODE), 10, align="centre")
    paper.space(6)
    paper.text(component.form.title, 18, align="centre")
    paper.space(4)
    paper.text(_("PASSPORT (LOGBOOK)"), 22, bold=True, align="centre")
    paper.space(4)
    paper.text(attribute(component, "designation") or component.form.document, 11, align="centre")
    paper.space(4)
    paper.text(_("No. {number}", number=component.number), 16, bold=True, align="centre")
    paper.space(40)
    add_state(paper, component)


def _sided(key: str) -> list[str]:
    return [key.format(side) for side in _SIDES] if "{}" in key else [key]


def _part_rows(component: Component) -> Iterator[Row]:
    for part, fields in _PARTS:
        yield [Cell(part, bold=True, span=3, shaded=True)]
        for key, title in fields.items():
            keys = _sided(key)
            yield [title, *(Cell(attribute(component, each), span=2 // len(keys)) for each in keys)]


def _size_row(component: Component, key: str, title: Text) -> Row:
    records = component.records
    if key == "method":
        pressed = next(
            filter(None, (measured.latest(records, f"final_force_{side}") for side in _SIDES)), None
        )
        method = pressed and _("press fit")
        return [title, Cell(or_dash(method), align="centre", span=2), centred(pressed and pressed.number)]
    keys = [f"{key}_{disc}" for disc in range(1, _MOST_DISCS + 1)] if key == "disc_bore" else _sided(key)
    sources = {each: None if each.endswith("_mm") else measured.latest(records, each) for each in keys}
    values = [
        measured.span(measured.numbers(record, each)) if record else attribute(component, each)
        for each, record in sources.items()
    ]
    if key == "disc_bore":
        numbered = (
            join([_("No. {number}", number=at), value], ": ") for at, value in enumerate(values, 1) if value
        )
        values = [join(numbered)]
    protocols = join(dict.fromkeys(record.number for record in sources.values() if record), "\n")
    return [
        title,
        *(Cell(value or DASH, align="centre", span=2 // len(values)) for value in values),
        centred(protocols),
    ]
