"""What the documents made from an inspection's record say in the same words."""

from collections.abc import Iterable, Iterator
from datetime import date

from formular.documents.report import CONCLUSIONS
from formular.documents.typesetting.paper import Paper, or_dash
from formular.rules.limits import Bounds
from formular.rules.outcome import Outcome, Verdict
from formular.text import BLANK, Text, _, join, plain, unit_name
from formular.workshop.inspections.signing import Protocol
from formular.workshop.ledger.codes import grouped
from formular.workshop.ledger.record import Certificate, Instrument, Line, Record, StepRecord, Taken

_DRAFT = _("watermark|DRAFT")
WATERMARKS = {
    "open": _DRAFT,
    "ready": _DRAFT,
    "signed": BLANK,
    "annulled": _("watermark|ANNULLED"),
    "cancelled": _("watermark|CANCELLED"),
}
VERDICTS: dict[Verdict, Text] = {
    "pass": _("The product CONFORMS to the requirements checked"),
    "fail": _("The product DOES NOT CONFORM to the requirements"),
    "incomplete": _("The inspection is incomplete: conformity is not established"),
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


def certified(instrument: Instrument) -> Text:
    held = Certificate(number=instrument.certificate, valid_until=instrument.valid_until)
    return join([instrument.describe(), held.describe()], ", ")


def add_left_out(paper: Paper, record: Record) -> None:
    if record.set_aside:
        steps = (join([step.title, readings(step, ", ")], ": ") for step in record.set_aside)
        paper.note(
            _("Entered, and not judged because the step no longer applies: {steps}.", steps=join(steps))
        )
    if record.withdrawn:
        paper.note(_("Found failing, then changed or hidden: {findings}.", findings=join(record.withdrawn)))


def shows_readings(outcome: Outcome, step: StepRecord) -> bool:
    shown = tuple(map(plain, outcome.values)) or outcome.answers
    return (
        outcome.places is None
        and outcome.unit == step.unit
        and shown == tuple(each.shown for each in step.taken)
    )


def readings(step: StepRecord, separator: str) -> Text:
    def one(taken: Taken) -> Text:
        value = join([taken.shown, unit_name(step.unit)], "\u00a0")
        alone = len(step.taken) == 1 and taken.point == _("No. {number}", number=1)
        point = Text(
            *(
                name.replace(" ", "\u00a0") if len(name) < 20 else name
                for name in (taken.point.en, taken.point.ru)
            )
        )
        return value if alone else join([point, value], ":\u00a0" if separator != "\n" else ": ")

    return join(map(one, step.taken), separator)


def overrulings(record: Record, step: StepRecord) -> Iterator[Text]:
    for taken in step.taken:
        if taken.reading.reason:
            analyses = (
                each.report
                for each in record.steps
                if any(other.reading.run == taken.reading.run for other in each.taken)
            )
            analysis = next(filter(None, analyses), None)
            yield _(
                "Analysis of the record: {verdict}. Overruled by {person} on {day}: “{step}” is "
                "{answer}. Reason: {reason}",
                verdict=CONCLUSIONS[analysis.verdict] if analysis else or_dash(""),
                person=taken.reading.by.describe(),
                day=taken.reading.at,
                step=step.title,
                answer=taken.shown,
                reason=taken.reading.reason,
            )
