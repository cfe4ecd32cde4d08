"""What every record says of its part, its checklist and the shop."""

from datetime import datetime

from formular.rules.checklist import Checklist
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.record import Record, Shop
from formular.workshop.parts import passports


def headed(
    id: str, part: Component, checklist: Checklist, definition: str, shop: Shop, started: datetime
) -> Record:
    """With nothing measured yet. The passport has the defaults that it is judged by."""
    return Record(
        id=id,
        component=part.code,
        kind=part.kind,
        kind_title=part.form.title,
        checklist=checklist.key,
        title=checklist.title,
        purpose=checklist.purpose,
        document=checklist.document,
        clause=checklist.clause,
        definition=definition,
        shop=shop,
        attributes=part.facts,
        passport=passports.lines(part.form, part.form.defaults | part.attributes),
        steps=(),
        outcomes=(),
        verdict="incomplete",
        started=started,
    )
