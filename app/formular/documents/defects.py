"""The defect list that goes with a component to repair."""

from formular.documents import record_words, results
from formular.documents.typesetting.paper import Paper, or_dash
from formular.documents.typesetting.table import Cell, centred
from formular.rules.checklist import REMEDIES
from formular.text import Language, _, join
from formular.workshop.inspections.signing import Protocol
from formular.workshop.ledger.record import Author

TITLE = _("Defect list")


def defect_list_pdf(protocol: Protocol, language: Language) -> bytes:
    record = protocol.record
    grounds = _("to the protocol {name}", name=record_words.reference(record))
    identity = join([join([TITLE, grounds], " "), record_words.short_name(record)], " · ")
    paper = Paper(language, identity, code=record.id, watermark=record_words.WATERMARKS[protocol.status])
    paper.letterhead(record.shop)
    paper.title(TITLE, grounds)
    record_words.add_standing(paper, protocol)
    paper.facts([(_("paper|Product"), record_words.product(record)), (_("paper|Inspection"), record.title)])
    paper.space(3)
    if record.failures:
        head = [
            results.NUMBER,
            results.PARAMETER,
            results.NORM,
            results.SOURCE,
            results.RESULT,
            _("column|Remedy"),
            _("column|Done: date, signature"),
        ]
        rows = (
            [
                centred(number),
                results.titled(outcome),
                centred(or_dash(outcome.describe_norm())),
                centred(or_dash(results.source_of(outcome, record.document))),
                centred(outcome.describe_result(), bold=True),
                centred(outcome.remedy and REMEDIES[outcome.remedy]),
                Cell(lines=3),
            ]
            for number, outcome in enumerate(record.failures, 1)
        )
        paper.table([7, 48, 26, 20, 28, 25, 26], head, rows)
        paper.note(results.clause_note(record.document))
    else:
        paper.boxed(_("The checks made have found no defect"))
    if unjudged := [each.title for each in record.outcomes if each.status in ("missing", "no-limit")]:
        paper.heading(_("Not judged: these may hide further defects"), need=18)
        paper.text(join(unjudged), 7.5)
    paper.signatures(
        [
            (_("Defects found by"), record.signer or Author(), record.signed and record.signed.date()),
            (_("Repaired by"), Author(), None),
        ]
    )
    return paper.pdf()
