"""A balance beam's passport, with the record that GOST 34767 5.2.1 asks to go with every beam."""

from formular.documents.passport_parts import add_plain_passport
from formular.documents.typesetting.paper import Paper
from formular.text import _
from formular.workshop.ledger.component import Component

_RECORD = ("treatment", "heat_treatments", "treatment_record", "zone_repairs")


def add_passport(paper: Paper, beam: Component) -> None:
    add_plain_passport(paper, beam, {_("Heat treatments and repaired defects (5.2.1)"): _RECORD})
