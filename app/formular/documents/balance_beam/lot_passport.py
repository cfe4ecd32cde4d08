"""The passport of a lot of balance beams (GOST 34767 4.7): the beams that name the same lot."""

from collections.abc import Iterable, Sequence

from reportlab.lib.units import mm
from reportlab.platypus.flowables import Flowable

from formular.documents import measured, results
from formular.documents.papers import Request
from formular.documents.passport_parts import attribute, captioned
from formular.documents.typesetting.paper import DASH, Paper, Row, or_dash
from formular.documents.typesetting.table import Cell, centred
from formular.store import components
from formular.text import BLANK, Text, _, join, plain
from formular.workshop.ledger import history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Author, Record
from formular.workshop.progress import Progress

_KIND = "balance-beam"
_SHARED = (
    "product_name",
    "drawing",
    "country",
    "maker",
    "maker_details",
    "certificate",
    "certificate_until",
    "accepted_by",
    "consignee",
    "circulation_mark",
    "service_life_years",
    "disposal",
)
#: Steps of the acceptance checklist. A passport holds the heat's own figure under `heat_` and the key.
_CHEMISTRY = ("carbon", "manganese", "silicon", "phosphorus", "sulphur", "vanadium")
_MECHANICS = ("yield_strength", "tensile_strength", "elongation", "area_reduction", "impact_toughness")


def members(depot: Depot, lot: str, progress: Progress) -> list[Component]:
    rows = components.find(depot.db, components.Query(text=lot, kind=_KIND, order="number", descending=False))
    found = []
    for done, row in enumerate(rows):
        progress(done, len(rows))
        beam = history.load(depot, row.code)
        if beam.attributes.get("lot") == lot:
            found.append(beam)
    return found


def lot_passport_pdf(request: Request) -> bytes:
    """Of the lot that this beam belongs to. It certifies the lot only when every beam has been accepted."""
    depot, beam, language, _record, progress = request
    lot = str(beam.attributes["lot"])
    beams = members(depot, lot, progress)
    doubts = list(_doubts(beams))
    title = _("Passport of lot {lot}", lot=lot)
    watermark = _("watermark|DRAFT") if doubts else BLANK
    paper = Paper(language, join([title, depot.today()], " · "), code=beam.code, watermark=watermark)
    paper.letterhead(depot.shop, beside=plain(" "))  # Leaves room for the mark.
    if not doubts and all(each.facts.get("circulation_mark") is True for each in beams):
        paper.add(_ConformityMark())
    paper.title(title, beam.form.title, beam.form.document)
    names = [name for name, _value in captioned(beam, _SHARED)]
    shared = [(name, or_dash(_distinct(beams, key))) for name, key in zip(names, _SHARED, strict=True)]
    paper.facts([*shared, (_("Beams in the lot"), len(beams))])
    _add_beams(paper, beams)
    heats: dict[str, list[Component]] = {}
    for each in beams:
        heats.setdefault(str(each.attributes.get("heat_number", DASH)), []).append(each)
    _add_heats(paper, _("Chemical composition"), (*_CHEMISTRY, "other_elements"), heats)
    _add_heats(paper, _("Mechanical properties"), _MECHANICS, heats)
    paper.note(
        _(
            "Figures are from signed acceptance protocols or, where those have none, from the "
            "beams' passports."
        )
    )
    paper.heading(_("Certificate of acceptance"), need=50)
    if doubts:
        paper.boxed(join([_("Conformity of the lot is NOT certified."), *doubts], " "))
    else:
        paper.boxed(_("The beams of this lot conform to {document}", document=beam.form.document))
    paper.signatures([(_("Quality control"), Author(), None), (_("Acceptance inspector"), Author(), None)])
    return paper.pdf()


def _acceptances(beam: Component) -> list[Record]:
    return [record for record in beam.records if record.purpose == "acceptance"]


def _doubts(beams: Sequence[Component]) -> Iterable[Text]:
    accepted = sum(
        beam.state == "fit" and any(record.verdict == "pass" for record in _acceptances(beam))
        for beam in beams
    )
    if accepted < len(beams):
        yield _("Accepted and fit: {count} of {all}.", count=accepted, all=len(beams))
    stated = dict.fromkeys(str(beam.attributes.get("lot_size", len(beams))) for beam in beams)
    if list(stated) != [str(len(beams))]:
        yield _(
            "The passports give the lot's size as {stated}; registered: {count}.",
            stated=join(stated, ", "),
            count=len(beams),
        )


def _distinct(beams: Sequence[Component], key: str) -> Text:
    return join(dict.fromkeys(attribute(beam, key) for beam in beams))


def _add_beams(paper: Paper, beams: Sequence[Component]) -> None:
    paper.heading(_("Beams of the lot"))
    head = [
        results.NUMBER,
        _("column|Serial number"),
        _("column|Heat"),
        _("part|Steel grade"),
        _("column|Month and year made"),
        _("column|Heat treatments"),
        _("column|Protocol"),
        _("column|State"),
    ]
    paper.table([9, 24, 19, 19, 25, 28, 27, 29], head, (_beam_row(*each) for each in enumerate(beams, 1)))


def _beam_row(number: int, beam: Component) -> Row:
    month, year = (beam.attributes.get(key) for key in ("made_month", "made_year"))
    values = (
        number,
        beam.number,
        attribute(beam, "heat_number"),
        attribute(beam, "other_grade" if beam.facts.get("steel_grade") == "other" else "steel_grade"),
        join([month and str(month).zfill(2), year], "."),
        attribute(beam, "heat_treatments"),
        join(record.number for record in _acceptances(beam)[-1:]),
    )
    return [
        *(centred(or_dash(value)) for value in values),
        centred(beam.fitness.title, bold=beam.state != "fit"),
    ]


def _add_heats(paper: Paper, title: Text, keys: Sequence[str], heats: dict[str, list[Component]]) -> None:
    paper.heading(title)
    sample = next(iter(heats.values()))[0]
    head = [_("column|Heat"), *(name for name, _value in captioned(sample, (f"heat_{key}" for key in keys)))]
    rows = ([centred(heat), *(_property(beams, key) for key in keys)] for heat, beams in heats.items())
    paper.table([1] * len(head), head, rows, 7)


def _property(beams: Sequence[Component], key: str) -> Cell:
    if key in (*_CHEMISTRY, *_MECHANICS):
        records = filter(None, (measured.latest(_acceptances(beam), key) for beam in beams))
        if found := [value for record in records for value in measured.numbers(record, key)]:
            return centred(measured.span(found))
    return centred(or_dash(_distinct(beams, f"heat_{key}")))


class _ConformityMark(Flowable):
    """The letters EAC of the common circulation mark: a square of eleven strokes by eleven."""

    #: Left, bottom, width and height, in strokes.
    _BARS = (
        *((left, 0, 1, 11) for left in (0, 4, 6, 8)),
        *(
            (left, bottom, 3, 1)
            for left, bottom in ((0, 0), (0, 5), (0, 10), (4, 5), (4, 10), (8, 0), (8, 10))
        ),
    )

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        return aW, 0

    def draw(self) -> None:
        """In the letterhead, to the left of the QR code."""
        self.canv.translate(132 * mm, 12 * mm)
        self.canv.scale(mm, mm)
        for bar in self._BARS:
            self.canv.rect(*bar, stroke=0, fill=1)
