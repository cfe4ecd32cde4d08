"""The protocol of one record of a repair: short, with the sides in columns.

Like any protocol, it takes nothing from the part's later history.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from msgspec import structs

from formular.documents import measured, record_words, repair_words, results
from formular.documents.repair_words import SIDES, family, unsided
from formular.documents.typesetting.paper import Paper, Row, or_dash
from formular.documents.typesetting.stamps import add_stamps
from formular.documents.typesetting.table import Cell, centred
from formular.rules.fields import NOTHING
from formular.rules.limits import cite
from formular.rules.outcome import Outcome
from formular.text import BLANK, Text, _, join, unit_name
from formular.workshop.inspections.signing import Protocol
from formular.workshop.ledger.record import Author, Reading, Record, StepRecord
from formular.workshop.ledger.repairs import routed

TITLE = _("paper|Protocol")
_CARRIED = "*"


@dataclass
class _Line:
    title: Text
    #: By the key of the check or the step: a line has one cell, or one for each side.
    cells: dict[str, Cell] = field(default_factory=dict)
    outcomes: list[Outcome] = field(default_factory=list)


def add_protocol(paper: Paper, protocol: Protocol) -> None:
    record = protocol.record
    name = join([TITLE, record_words.reference(record) if record.signed else ""], " ")
    basis = join([record.document, cite(record.clause) if record.clause else ""], ", ")
    paper.masthead(record.shop, name, record.title, record_words.short_name(record), basis)
    record_words.add_standing(paper, protocol)
    paper.boxed(_conclusion(record))
    if record.need:
        repair_words.add_reasons(paper, record.need, 7.5)
    paper.space(1.5)
    paper.table([30, 70], (), [each for each in _facts(record) if each[1]], 7.2)
    paper.space(1.5)
    head = [results.PARAMETER, results.NORM, results.SOURCE, repair_words.RIGHT, repair_words.LEFT]
    paper.table([66, 32, 24, 29, 29], head, (_row(each, record) for each in _lines(record)), 7)
    paper.note(
        join(
            [_("A result in bold is a failure or is not judged."), results.clause_note(record.document)], " "
        )
    )
    if any(each.carried for each in record.readings):
        paper.note(_("* Not measured again: taken from the earlier records of this repair."))
    repair_words.add_waived(paper, [record])
    record_words.add_left_out(paper, record)
    for step in record.steps:
        for words in record_words.overrulings(record, step):
            paper.text(words, 7.2, bold=True)
    if record.stamps and record.verdict == "pass":
        paper.heading(repair_words.MARKS, need=40)
        add_stamps(paper, record.stamps)
    paper.signatures(_signers(record))


def _conclusion(record: Record) -> Text:
    assert record.need is not None
    if record.purpose == "intake":
        return join(
            [repair_words.with_codes(record.need), _("An arrival names the repair, and makes no part fit")],
            "\n",
        )
    if record.verdict == "pass" and record.purpose == "operation":
        return _("The operation is passed. Only the release makes the part fit")
    verdict = record_words.VERDICTS[record.verdict]
    told = record.rests_on or (record.verdict == "fail" and record.need.reasons)
    return join([verdict, repair_words.with_codes(record.need) if told else ""], "\n")


def _own(record: Record) -> list[Reading]:
    return [each for each in record.readings if not each.carried]


def _facts(record: Record) -> Iterator[tuple[Text, object]]:
    yield _("paper|Product"), record_words.product(record)
    asked = {key for _head, route in routed(record.kind) for key in route.asks}
    yield from ((line.title, line.value) for line in record.passport if line.key in asked)
    yield _("Dates of the test"), record_words.period(each.measured for each in _own(record))
    yield from ((line.title, line.value) for line in record.particulars)
    yield _("Instruments and equipment"), join(map(record_words.certified, record.instruments), "\n")
    yield _("paper|Tester"), record.certificate and repair_words.signer(record)


def _lines(record: Record) -> list[_Line]:
    """Each step's readings, then its checks. A check that shows the readings as they are stands for both."""
    waiting, lines = {each.key: each for each in record.outcomes}, dict[tuple[str, str], _Line]()

    def put(kind: str, key: str, title: Text, cell: Cell) -> _Line:
        line = lines.setdefault((kind, family(key)), _Line(unsided(key, title)))
        line.cells[key] = cell
        return line

    def put_check(key: str, carried: bool = False, clear: bool = False) -> None:
        outcome = waiting.pop(key)
        if clear:  # A bare "none" beside a method of testing would read as "not tested".
            outcome = structs.replace(outcome, answers=(_("none found"),))
        put("check", key, outcome.title, _judged(outcome, carried)).outcomes.append(outcome)

    for step in record.steps:
        keys = [key for key in step.checks if key in waiting]
        carried = any(each.reading.carried for each in step.taken)
        own = waiting[step.key] if step.key in keys else None
        if not (own and (not step.taken or record_words.shows_readings(own, step))):
            line = put("step", step.key, step.title, centred(_marked(_read(step), carried)))
            if own:
                line.title = _("{step}, as read", step=unsided(step.key, step.title))
        for key in keys:
            put_check(key, carried, key == step.key and measured.value(record, key) == NOTHING)
    for key in list(waiting):
        put_check(key)
    return list(lines.values())


def _read(step: StepRecord) -> object:
    read = join(each.shown for each in step.taken)
    return or_dash(read and join([read, unit_name(step.unit)], "\u00a0"))


def _marked(value: object, carried: bool) -> Text:
    return join([value, _CARRIED * carried], "\u00a0")


def _judged(outcome: Outcome, carried: bool) -> Cell:
    passed = outcome.status == "pass"
    status = BLANK if passed and not outcome.near_limit else outcome.describe_status()
    result = outcome.describe_result()
    words = join([result and _marked(result, carried), status, outcome.note], "\n")
    return Cell(words, not passed, "centre", shaded=outcome.status == "fail")


def _row(line: _Line, record: Record) -> Row:
    norms = join(
        dict.fromkeys(each.describe_norm() for each in line.outcomes if not each.only_recorded), "\n"
    )
    sources = join(dict.fromkeys(results.source_of(each, record.document) for each in line.outcomes), "\n")
    key, cell = next(iter(line.cells.items()))
    if family(key) == key:
        cells = [replace(cell, span=2)]
    else:
        cells = [line.cells.get(f"{family(key)}_{side}", Cell()) for side in SIDES]
    return [line.title, centred(norms), centred(norms and sources), *cells]


def _signers(record: Record) -> Iterator[tuple[Text, Author, date | None]]:
    own = _own(record)
    for person in dict.fromkeys(each.by for each in own if each.by != record.signer):
        yield _("Measured by"), person, max(each.measured for each in own if each.by == person)
    yield _("paper|Signed by"), record.signer or Author(), record.signed and record.signed.date()
