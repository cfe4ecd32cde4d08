"""One page with the parts under a wagon: as it was released, or as it stands."""

from collections.abc import Sequence

from formular.documents import results
from formular.documents.typesetting.paper import Paper, or_dash
from formular.documents.typesetting.table import centred
from formular.rules.report import Grid, Report
from formular.text import BLANK, Language, Text, _, join
from formular.workshop.inspections.signing import Protocol
from formular.workshop.ledger.record import Author, Line, Shop
from formular.workshop.parts import passports
from formular.workshop.wagons import release
from formular.workshop.wagons.wagon import Wagon

_SHARES = (8, 27, 12, 23, 18, 18, 15, 23, 20, 24)
#: More other parts than this are listed in running text, so that a wagon's springs keep to the page.
_ROWS = 8
_OF_THE_SET = ("bogie_difference", "wagon_difference", "smaller_inward", "bearings_alike", "brake")


def released_pdf(protocol: Protocol, language: Language) -> bytes:
    """From the signed record alone."""
    record = protocol.record
    assert record.signed
    day = record.signed.date()
    signed = _("Release No. {number} of {day}", number=record.number, day=day)
    mark = _("standing|ANNULLED") if protocol.status == "annulled" else BLANK
    paper = _begin(language, record.shop, record.component_number, signed, record.id, mark)
    _add_lists(paper, [*record.passport, *record.particulars], release.list_in(record))
    paper.heading(_("Judged at the release"))
    asked = {key for step in record.steps for key in step.checks}
    shown = [each for each in record.outcomes if each.key in asked or each.key.startswith(_OF_THE_SET)]
    head = [results.PARAMETER, results.NORM, results.SOURCE, results.RESULT, results.ASSESSMENT]
    rows = ([each.title, *results.judged_cells(each, record.document)] for each in shown)
    paper.table([44, 21, 10, 25, 12], head, rows, 7)
    paper.note(
        _(
            "Checks in all: {count}, each passed; the protocol of this number lists them. Defects, the "
            "axles' diameters and the run left to medium repair are judged where a signed record gives them.",
            count=len(record.outcomes),
        )
    )
    paper.note(results.clause_note(record.document))
    paper.signatures([(_("Released by"), record.signer or Author(), day)])
    return paper.pdf()


def standing_pdf(carrier: Wagon, shop: Shop, language: Language) -> bytes:
    part, day = carrier.component, carrier.norms.day
    paper = _begin(language, shop, part.number, _("as of {day}", day=day), part.code)
    paper.boxed(_("This list is not a release of the wagon."))
    paper.space(2)
    lines = [*passports.lines(part.form, part.attributes), *release.particulars(carrier)]
    _add_lists(paper, lines, release.parts_list(carrier))
    paper.signatures([(_("list|Drawn up by"), Author(), day)])
    return paper.pdf()


def _begin(language: Language, shop: Shop, number: str, when: Text, code: str, mark: Text = BLANK) -> Paper:
    title = _("Parts under wagon {number}", number=number)
    paper = Paper(language, join([title, when], " · "), code=code, watermark=mark)
    paper.letterhead(shop)
    paper.title(title, when)
    return paper


def _add_lists(paper: Paper, lines: Sequence[Line], listed: Report) -> None:
    paper.pairs([(line.title, line.value) for line in lines if line.key != "number"])
    wheelsets, others = (item for item in listed.chapters[0].items if isinstance(item, Grid))
    paper.heading(wheelsets.title)
    paper.table(
        _SHARES, wheelsets.columns, ([centred(or_dash(cell)) for cell in row] for row in wheelsets.rows), 6.8
    )
    paper.heading(others.title)
    if len(others.rows) <= _ROWS:
        paper.table([32, 20, 14, 20, 26], others.columns, (list(map(or_dash, row)) for row in others.rows), 7)
        return
    for kind, state in dict.fromkeys((row[0], row[3]) for row in others.rows):
        numbers = (
            join([row[1], row[2] and join(["(", row[2], ")"], "")], "\u00a0")
            for row in others.rows
            if (row[0], row[3]) == (kind, state)
        )
        paper.text(join([join([kind, state], " — "), join(numbers, ", ")], ": "), 7)
