"""What the papers of a repair say in the same words, whatever the part."""

from collections.abc import Iterable

from formular.documents.typesetting.paper import Paper
from formular.rules.checklist import without_side
from formular.rules.repair import Need
from formular.text import Text, _, join
from formular.workshop.ledger.record import Record

#: In the order of the journals.
SIDES = {"right": _("register|right"), "left": _("register|left")}
RIGHT, LEFT = _("column|Right"), _("column|Left")
MARKS = _("Marks to stamp")


def family(key: str) -> str:
    """A step's or a check's key without its side."""
    stem, _bar, side = key.rpartition("_")
    return stem if side in SIDES else key


def unsided(key: str, title: Text) -> Text:
    """A title without the side that ends it."""
    return title if family(key) == key else without_side(title)


def with_codes(need: Need) -> Text:
    codes = need.codes and _("defect {codes}", codes=join(need.codes, ", "))
    return join([need.describe(), codes or ""])


def signer(record: Record) -> Text:
    """With the certificate, where the work needs one."""
    return join(
        [record.signer and record.signer.describe(), record.certificate and record.certificate.describe()]
    )


def add_reasons(paper: Paper, need: Need, size: float) -> None:
    unknown = need.unknown and not need.settled
    unsettled = _("Not known, and could make the repair heavier: {steps}.", steps=join(need.unknown))
    lines = [*(each.describe() for each in need.reasons), unsettled if unknown else "", need.warning]
    if text := join((join(["•", each], " ") for each in lines if each), "\n"):
        paper.text(text, size)


def add_waived(paper: Paper, records: Iterable[Record]) -> None:
    if waived := dict.fromkeys(each for record in records for each in record.waived):
        paper.note(_("Not measured in this depot: {checks}.", checks=join(waived)))
