"""The protocol of an inspection, after GOST 33669 5.7.3–5.7.5 and form Д.1.

It is printed from the record alone, so a signed one never changes. A record of a repair has a shorter form.
"""

import re
from collections.abc import Iterator
from datetime import date

from formular.documents import record_words, repair_protocol, results
from formular.documents.report import add_report
from formular.documents.typesetting.paper import Paper, Row, approval, or_dash
from formular.documents.typesetting.table import Cell, centred
from formular.rules.outcome import Outcome
from formular.text import BLANK, Language, Text, _, join
from formular.workshop.inspections.signing import Protocol
from formular.workshop.ledger.record import Author, Record, StepRecord

#: Particulars that have a numbered item of the form to themselves.
_IN_FORM = ("maker_address", "received_on", "place")
_COLUMNS = (7, 56, 15, 30, 19, 31, 22)


def title_of(record: Record) -> Text:
    return _("Test protocol") if record.need is None else repair_protocol.TITLE


def protocol_pdf(protocol: Protocol, language: Language) -> bytes:
    record = protocol.record
    name = title_of(record)
    identity = join(
        [join([name, record_words.reference(record)], " "), record_words.short_name(record)], " · "
    )
    paper = Paper(language, identity, code=record.id, watermark=record_words.WATERMARKS[protocol.status])
    (_add_test if record.need is None else repair_protocol.add_protocol)(paper, protocol)
    for number, step in enumerate(_reported(record), 1):
        assert step.report is not None
        paper.new_page()
        paper.text(_("Annex {number}", number=number), align="right")
        paper.title(step.report.title, _("To the step: {step}", step=step.title))
        add_report(paper, step.report)
        for words in record_words.overrulings(record, step):
            paper.boxed(words)
    return paper.pdf()


def _add_test(paper: Paper, protocol: Protocol) -> None:
    record = protocol.record
    paper.letterhead(record.shop, approval(record.signer or Author(), record.signed and record.signed.date()))
    paper.title(
        join([title_of(record), record_words.reference(record) if record.signed else ""], " "), record.title
    )
    record_words.add_standing(paper, protocol)
    paper.facts(_items(record))
    paper.space(1.5)
    paper.text(record_words.VERDICTS[record.verdict], bold=True, align="centre")
    if record.passport:
        paper.heading(_("Passport data"))
        paper.pairs([(line.title, line.value) for line in record.passport])
    _add_instruments(paper, record)
    _add_results(paper, record)
    _add_conclusion(paper, record)


def _items(record: Record) -> Iterator[tuple[object, object]]:
    place = record_words.value_of(record.particulars, "place")
    cited = [each.limit.source.document for each in record.outcomes if each.limit]
    methods = join(sorted({step.method for step in record.steps}, key=_clause_order), ", ")
    numbered = (
        (_("Product tested"), record_words.product(record)),
        (record_words.MAKER, record_words.maker(record)),
        (
            _("Testing organisation and address"),
            join(
                [
                    join([record.shop.name, record.shop.address], ", "),
                    place and _("place of test: {place}", place=place),
                ]
            ),
        ),
        (_("Date of receipt"), record_words.value_of(record.particulars, "received_on")),
        (_("Number of samples"), 1),
        (_("Dates of the test"), record_words.period(_days(record))),
        (_("Technical requirements"), join(dict.fromkeys([record.document, *cited]))),
        (_("Test methods"), join([record.document, methods or record.clause], ": ")),
    )
    for number, (name, value) in enumerate(numbered, 1):
        yield join([number, name], "\u00a0"), or_dash(value)
    yield from ((line.title, line.value) for line in record.particulars if line.key not in _IN_FORM)
    if record.follows_number:
        yield _("Repeats the failed protocol"), _("No. {number}", number=record.follows_number)


def _clause_order(clause: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(3), clause)


def _days(record: Record) -> list[date]:
    """The days of the readings and, for a test that runs for days, its own first and last."""
    stated = [
        each.reading.value
        for step in record.steps
        if step.key in ("started_on", "ended_on")
        for each in step.taken
    ]
    days = record.days or [record.started.date()]
    return [*days, *(date.fromisoformat(str(day)) for day in stated)]


def _add_instruments(paper: Paper, record: Record) -> None:
    paper.heading(_("Instruments and equipment"))
    if not record.instruments:
        paper.text(_("None is named in the record."), 8)
        return
    head = [
        results.NUMBER,
        _("Name and model"),
        _("Serial No."),
        _("Range; error"),
        _("Certificate No."),
        _("Verified on"),
        _("Valid until"),
    ]
    rows = (
        [
            centred(number),
            each.name,
            *map(
                centred,
                (
                    each.serial,
                    or_dash(record_words.characteristics(each)),
                    each.certificate,
                    each.verified_on,
                    each.valid_until,
                ),
            ),
        ]
        for number, each in enumerate(record.instruments, 1)
    )
    paper.table([7, 45, 22, 30, 32, 20, 24], head, rows)


def _add_results(paper: Paper, record: Record) -> None:
    paper.heading(join([9, _("Test results")], "\u00a0"), need=36)
    head = [
        results.NUMBER,
        results.PARAMETER,
        _("column|Method [instr.]"),
        results.NORM,
        results.SOURCE,
        results.RESULT,
        results.ASSESSMENT,
    ]
    paper.table(_COLUMNS, head, _result_rows(record), 7.2)
    paper.note(results.clause_note(record.document))
    record_words.add_left_out(paper, record)


def _result_rows(record: Record) -> Iterator[Row]:
    """Each step's readings, then its checks. A check that shows the readings as they are stands for both."""
    waiting = {outcome.key: (number, outcome) for number, outcome in enumerate(_in_order(record), 1)}

    def check_row(key: str, means: Text = BLANK, result: Text = BLANK) -> Row:
        number, outcome = waiting.pop(key)
        cells = results.judged_cells(outcome, record.document, result)
        return [centred(number), results.titled(outcome), centred(means), *cells]

    for step in record.steps:
        keys, means = [key for key in step.checks if key in waiting], _means(record, step)
        if keys and keys[0] == step.key and record_words.shows_readings(waiting[step.key][1], step):
            yield check_row(
                keys.pop(0), means, record_words.readings(step, "\n") if len(step.taken) > 1 else BLANK
            )
        else:
            read = _("Read: {readings}", readings=or_dash(record_words.readings(step, "; ")))
            yield ["", step.title, centred(means), Cell(read, span=4)]
        yield from (["", Cell(words, bold=True, span=6)] for words in record_words.overrulings(record, step))
        yield from map(check_row, keys)
    yield from map(check_row, list(waiting))


def _in_order(record: Record) -> list[Outcome]:
    places = {key: at for at, key in enumerate(key for step in record.steps for key in step.checks)}
    return sorted(record.outcomes, key=lambda outcome: places.get(outcome.key, len(places)))


def _means(record: Record, step: StepRecord) -> Text:
    """The method's clause, the instruments by their numbers in the table, and the annex with the working."""
    used = {(taken.reading.instrument, taken.reading.measured) for taken in step.taken}
    numbers: set[int] = set()
    for id, day in used:
        versions = {at: each for at, each in enumerate(record.instruments, 1) if each.id == id}
        numbers |= {at for at, each in versions.items() if each.is_valid_on(day)} or set(versions)
    annex = step.report and _("annex {number}", number=_reported(record).index(step) + 1)
    return join([step.method, str(sorted(numbers)) if numbers else "", annex], "\n" if annex else " ")


def _reported(record: Record) -> list[StepRecord]:
    return [step for step in record.steps if step.report]


def _add_conclusion(paper: Paper, record: Record) -> None:
    paper.heading(join([10, _("paper|Conclusion")], "\u00a0"), need=56)
    paper.boxed(record_words.VERDICTS[record.verdict])
    paper.space(1)
    numbered = list(enumerate(_in_order(record), 1))
    for number, outcome in numbered:
        if outcome.status == "fail":
            paper.text(join([_("Row {number}", number=number), results.finding(outcome)], ". "), 8)
    if unjudged := [number for number, outcome in numbered if outcome.status in ("missing", "no-limit")]:
        paper.text(
            _("Not judged, for lack of readings or of a limit: rows {rows}.", rows=join(unjudged, ", ")), 8
        )
    paper.note(
        _(
            "The results apply only to the product tested. This protocol may not be reproduced,"
            " whole or in part, without the written consent of its issuer."
        )
    )
    paper.signatures(_signers(record))


def _signers(record: Record) -> Iterator[tuple[Text, Author, date | None]]:
    for person in record.performers or [Author()]:
        day = max((each.measured for each in record.readings if each.by == person), default=None)
        yield _("Tested by"), person, day
    yield _("Responsible for the test"), record.signer or Author(), record.signed and record.signed.date()
    # GOST 32208 section 11: a certification test is also signed by the head of the laboratory.
    for step in record.steps:
        if step.key == "laboratory_head":
            name = "".join(str(taken.reading.value) for taken in step.taken)
            yield _("Head of the laboratory"), Author(name=name), None
