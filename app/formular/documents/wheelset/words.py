"""What a wheelset's papers say of it in the same words."""

from datetime import date
from itertools import takewhile

from formular.documents import measured, results
from formular.documents.lines import Column
from formular.documents.passport_parts import attribute
from formular.documents.record_words import value_of
from formular.text import Text, _, join, plain
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Event, Scrapped, Signed
from formular.workshop.ledger.record import Record
from formular.workshop.ledger.repairs import Repair

KIND = "wheelset"
NUMBER = Column(_("register|Wheelset No."), 26)
DATE = Column(_("column|Date"), 18)
PROTOCOL = Column(_("column|Protocol"), 22)
SIGNER = Column(_("paper|Signed by"), 33)
TYPE, OWNER = _("register|Type"), _("register|Owner")
AXLE_MADE, FORMED, MEDIUM = (
    _("register|Axle made"),
    _("register|Last forming"),
    _("register|Last medium repair"),
)
NEEDED = _("register|Repair needed")
FOREMAN, RELEASED_BY = _("paper|Foreman"), _("paper|Released by")
#: The passport's fields that tell when and where.
MARKS = {
    AXLE_MADE: ("axle_year", "axle_maker"),
    FORMED: ("formed_on", "forming_shop_code"),
    MEDIUM: ("last_full_examination_on", "last_full_examination_by"),
}


def checklist(name: str) -> str:
    return f"freight-wheelset-{name}"


def last(repair: Repair, name: str) -> Record | None:
    """The repair's last record of an operation."""
    return next((each for each in reversed(repair.records) if each.checklist == checklist(name)), None)


def day_of(record: Record) -> date | None:
    return record.signed and record.signed.date()


def stated(source: Component | Record, *keys: str) -> Text:
    """Fields of the passport: today's, or as a record holds them."""
    if isinstance(source, Record):
        return join((value_of(source.passport, key) for key in keys), ", ")
    return join((attribute(source, key) for key in keys), ", ")


def marks(part: Component, repair: Repair | None = None) -> dict[Text, Text]:
    """As that repair found them, since it sets new ones. The axle's own never change."""
    found: dict[Text, Record] = {}
    if repair:
        found[FORMED] = found[MEDIUM] = repair.arrival or repair.records[0]
        # An arrival that is signed again after the pressing holds the new forming.
        for record in takewhile(lambda each: each.remedy != "re-form", repair.records):
            if record.purpose == "intake":
                found[FORMED] = record
    return {title: stated(found.get(title, part), *keys) for title, keys in MARKS.items()}


def origin(arrival: Record | None) -> Text:
    return measured.said(arrival, "origin") or measured.said(arrival, "came_from")


def scrapping(part: Component) -> tuple[date, list[Text]] | None:
    """When and why it was scrapped: by an entry, by a finding, or by a repair's findings together."""
    for entry in part.standing(Event):
        if isinstance(entry.event, Scrapped):
            return entry.at.date(), [plain(entry.event.reason)]
        if isinstance(entry.event, Signed) and (why := _condemned(entry.event.record)):
            return entry.at.date(), why
    for repair in part.repairs[-1:]:
        if repair.need.kind == "scrap":
            return repair.entries[-1].at.date(), [each.describe() for each in repair.need.reasons]
    return None


def _condemned(record: Record) -> list[Text]:
    if record.need and record.need.kind == "scrap":
        why = [each.describe() for each in record.need.reasons]
    else:
        why = [results.finding(each) for each in record.failures if each.remedy == "scrap"]
    why += [_("Destroyed in a test")] * record.destroyed
    return why and [*why, _("Protocol No. {number}", number=record.number)]
