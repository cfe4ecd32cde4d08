"""The journal of non-destructive testing (RD 20.4) and the shift's vibration report (12.3.3)."""

from formular.documents import measured, repair_words, results
from formular.documents.lines import Column, Lines, Period, signed
from formular.documents.repair_words import family, unsided
from formular.documents.wheelset import words
from formular.documents.wheelset.words import DATE, NUMBER, PROTOCOL, checklist
from formular.exchange.tables.spreadsheets import Cell
from formular.text import Text, _, join
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Author, StepRecord
from formular.workshop.ledger.repairs import routed
from formular.workshop.progress import Progress

_DETECTORS = ("ultrasonic-detector", "flaw-detector")
_TESTER = _("paper|Tester")
_STAGES = {checklist("arrival"): _("vibration|incoming"), checklist("vibration"): _("vibration|final")}


def flaw_detection(depot: Depot, period: Period, progress: Progress) -> Lines:
    """A line for each record in which a flaw detector was used."""
    keys = [head.key for head, route in routed(words.KIND) if route.certified]
    rows: list[list[Cell]] = []
    for record in signed(depot, [*keys, checklist("boxes"), checklist("dressing")], period, progress):
        tests = [
            step
            for step in record.steps
            if step.instrument in _DETECTORS and measured.own_step(record, step.key)
        ]
        if not tests:
            continue
        used = {each.reading.instrument for step in tests for each in step.taken}
        flaws = [
            join([step.title, step.taken[0].shown], ": ") for step in tests if measured.failures(record, step)
        ]
        rows.append(
            [
                max(each.reading.measured for step in tests for each in step.taken),
                record.component_number,
                _zones(tests),
                measured.said(record, "surface_method"),
                join((each.describe() for each in record.instruments if each.id in used), "\n"),
                join([_("ndt|REJECT"), *flaws], "\n") if flaws else _("ndt|no defect found"),
                record.number,
                repair_words.signer(record),
            ]
        )
    columns = [
        DATE,
        NUMBER,
        Column(_("column|Methods and zones"), 92),
        Column(_("column|Method for surfaces"), 24),
        Column(_("column|Flaw detector"), 36),
        Column(results.RESULT, 33),
        PROTOCOL,
        Column(_TESTER, 40),
    ]
    return Lines(columns, rows, [_("UT is ultrasonic testing, MT magnetic particle and ET eddy current.")])


def vibration(depot: Depot, period: Period, progress: Progress) -> Lines:
    """A test belongs to the shift in which it was signed, so that no report misses it."""
    rows: list[list[Cell]] = []
    testers: dict[Author, None] = {}
    rejects = 0
    for record in signed(depot, _STAGES, period, progress):
        if step := measured.own_step(record, "vibration"):
            taken, reading = step.taken[0], step.taken[0].reading
            testers[reading.by] = None
            rejects += reading.value == "reject"
            when = reading.day or reading.at.replace(tzinfo=None)
            stage = _STAGES[record.checklist]
            rows.append([when, record.component_number, stage, taken.shown, record.number, reading.by.name])
    columns = [
        DATE._replace(share=30),
        NUMBER._replace(share=30),
        Column(_("column|Test"), 24),
        Column(results.RESULT, 22),
        PROTOCOL._replace(share=26),
        Column(_("column|Person"), 36),
    ]
    notes = [
        _("Normal: {normal}. Reject: {rejects}.", normal=len(rows) - rejects, rejects=rejects),
        _("Keep this report for 8 years at least (RD 12.3.3)."),
    ]
    signers = [(_("Tested by"), each) for each in testers or [Author()]]
    return Lines(columns, rows, notes, [*signers, (words.FOREMAN, Author())])


def _zones(tests: list[StepRecord]) -> Text:
    """A zone that was tested on both sides is named once."""
    zones: dict[str, list[StepRecord]] = {}
    for step in tests:
        zones.setdefault(family(step.key), []).append(step)
    return join(
        (
            _("{zone}, both sides", zone=unsided(first.key, first.title)) if others else first.title
            for first, *others in zones.values()
        ),
        "\n",
    )
