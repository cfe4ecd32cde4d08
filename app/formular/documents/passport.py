"""A component's passport. Only the wheelset and the balance beam have forms that a standard prescribes."""

from datetime import date

from formular.documents.examinations import add_examinations
from formular.documents.passport_parts import PASSPORT, add_sections, add_state, captioned, name_of
from formular.documents.typesetting.paper import Paper, or_dash
from formular.documents.wheelset import passport_sheets
from formular.text import Language, _, join
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.record import Author, Shop

#: What GOST 34767 5.2.1 asks to go with every beam. It is printed even where it is blank.
_BEAM_RECORD = ("treatment", "heat_treatments", "treatment_record", "zone_repairs")
_ISSUED = _("Issued by")


def passport_pdf(component: Component, shop: Shop, language: Language, day: date) -> bytes:
    """As the component stands on that day."""
    identity = join([PASSPORT, name_of(component), _("as of {day}", day=day)], " · ")
    paper = Paper(language, identity, code=component.code)
    paper.letterhead(shop)
    if component.kind == "wheelset":
        add_sections(paper, component, without=passport_sheets.add_sheets(paper, component))
    else:
        paper.title(PASSPORT, name_of(component), component.form.document)
        add_state(paper, component)
        beam = component.kind == "balance-beam"
        add_sections(paper, component, without=_BEAM_RECORD if beam else ())
        if beam:
            paper.heading(_("Heat treatments and repaired defects (5.2.1)"), need=40)
            paper.facts((title, or_dash(value)) for title, value in captioned(component, _BEAM_RECORD))
        add_examinations(paper, component, _("Examinations and repairs"))
    paper.signatures([(_ISSUED, Author(), day)])
    return paper.pdf()
