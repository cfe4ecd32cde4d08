"""A component's passport: in the form that its kind prescribes, else in the plain one."""

from datetime import date

from formular.documents import papers
from formular.documents.passport_parts import PASSPORT, add_plain_passport, name_of
from formular.documents.typesetting.paper import Paper
from formular.text import Language, _, join
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.record import Author, Shop


def passport_pdf(component: Component, shop: Shop, language: Language, day: date) -> bytes:
    """As the component stands on that day."""
    identity = join([PASSPORT, name_of(component), _("as of {day}", day=day)], " · ")
    paper = Paper(language, identity, code=component.code)
    paper.letterhead(shop)
    own = papers.of(component.kind).passport
    (papers.function(component.kind, own) if own else add_plain_passport)(paper, component)
    paper.signatures([(_("Issued by"), Author(), day)])
    return paper.pdf()
