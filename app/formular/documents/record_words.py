"""What the documents made from an inspection's record say in the same words."""

from collections.abc import Iterable
from datetime import date

from formular.documents.typesetting.paper import Paper
from formular.rules.limits import Bounds
from formular.text import BLANK, Text, _, join, unit_name
from formular.workshop.inspections.signing import Protocol
from formular.workshop.ledger.codes import grouped
from formular.workshop.ledger.record import Instrument, Line, Record

_DRAFT = _("watermark|DRAFT")
WATERMARKS = {
    "open": _DRAFT,
    "ready": _DRAFT,
    "signed": BLANK,
    "annulled": _("watermark|ANNULLED"),
    "cancelled": _("watermark|CANCELLED"),
}
MAKER = _("Maker and address")


def value_of(lines: Iterable[Line], key: str) -> Text:
    return next((line.value for line in lines if line.key == key), BLANK)


def short_name(record: Record) -> Text:
    return join([record.kind_title, _("No. {number}", number=record.component_number)], " ")


def product(record: Record) -> Text:
    """The component's name, number, designation and drawing."""
    drawing = value_of(record.passport, "drawing")
    return join(
        [
            short_name(record),
            value_of(record.passport, "designation"),
            drawing and _("drawing {drawing}", drawing=drawing),
            _("tag code {code}", code=grouped(record.component)),
        ]
    )


def maker(record: Record) -> Text:
    address = value_of(record.particulars, "maker_address") or value_of(record.passport, "maker_address")
    return join([value_of(record.passport, "maker"), address], ", ")


def reference(record: Record) -> Text:
    """A protocol's number and date or, until it has them, the inspection's code."""
    if record.signed is None:
        return _("without a number, inspection {code}", code=grouped(record.id))
    return _("No. {number} of {day}", number=record.number, day=record.signed.date())


def period(days: Iterable[date]) -> Text:
    ordered = sorted(days)
    return join(dict.fromkeys([*ordered[:1], *ordered[-1:]]), " – ")


def characteristics(instrument: Instrument) -> Text:
    """Its range and its error."""
    span = Bounds(min=instrument.range_min, max=instrument.range_max).describe()
    error = instrument.error and join(["±", instrument.error], "")
    return join(join([each, unit_name(instrument.unit)], "\u00a0") for each in (span, error) if each)


def add_standing(paper: Paper, protocol: Protocol) -> None:
    """Say so where the record is not a valid signed one."""
    if protocol.annulment:
        words = _(
            "Annulled on {day} by {person}. Reason: {reason}",
            day=protocol.annulment.at,
            person=protocol.annulment.by.describe(),
            reason=protocol.reason,
        )
    elif protocol.status == "cancelled":
        words = _("The inspection was cancelled unsigned. Reason: {reason}", reason=protocol.reason)
    elif protocol.status != "signed":
        words = _("A draft: not signed, and no proof of fitness")
    else:
        return
    paper.boxed(words)
    paper.space(2)
