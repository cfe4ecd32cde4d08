"""Journals for a period. The PDF and the spreadsheet are written from the same rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

from formular.documents import record_words, results
from formular.documents.typesetting.paper import Paper
from formular.documents.typesetting.table import centred
from formular.documents.wheelset import register
from formular.errors import InputError
from formular.exchange.tables.spreadsheets import Cell, write_table
from formular.rules.outcome import VERDICTS
from formular.standards import catalog
from formular.store import components, inspections
from formular.text import BLANK, Language, Text, _, join
from formular.workshop.ledger import history
from formular.workshop.ledger.codes import grouped
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import InstrumentSet
from formular.workshop.ledger.record import CONDITIONS, Author, Shop
from formular.workshop.norms import checklists, instruments
from formular.workshop.progress import Progress, unwatched

TITLES = {
    "inspections": _("Journal of inspections"),
    "wheelsets": _("Wheelset register"),
    "instruments": _("Journal of instruments"),
}
_STANDING: dict[inspections.Status, Text] = {
    "open": _("standing|not signed"),
    "ready": _("standing|not signed"),
    "signed": _("standing|signed"),
    "annulled": _("standing|ANNULLED"),
    "cancelled": _("standing|cancelled"),
}
#: A heading and its share of the page. On paper, a column wider than `_WORDY` is set to the left.
Column = tuple[Text, int]
_WORDY = 32
_Table = tuple[Sequence[Column], list[list[Cell]]]


@dataclass(frozen=True)
class Journal:
    name: str
    shop: Shop
    first: date
    last: date
    columns: Sequence[Column]
    rows: list[list[Cell]]


def check_period(first: date, last: date) -> None:
    if first > last:
        raise InputError("from", _("the period begins after it ends"))


def collect(depot: Depot, name: str, first: date, last: date, progress: Progress = unwatched) -> Journal:
    """`name` is a key of TITLES. Both days belong to the period."""
    check_period(first, last)
    read = {"inspections": _inspections, "wheelsets": _wheelsets, "instruments": _instruments}[name]
    return Journal(name, depot.shop, first, last, *read(depot, first, last, progress))


def write_journal(path: Path, journal: Journal, language: Language) -> None:
    """As xlsx or CSV, by the file's name."""
    write_table(
        path, [heading for heading, _share in journal.columns], journal.rows, language, TITLES[journal.name]
    )


def journal_pdf(journal: Journal, language: Language) -> bytes:
    period = _("from {first} to {last}", first=journal.first, last=journal.last)
    paper = Paper(language, join([TITLES[journal.name], period], " "), landscape=True)
    paper.letterhead(journal.shop)
    paper.title(TITLES[journal.name], period)
    parts: dict[Text, Sequence[int]] = {BLANK: range(len(journal.columns))}
    if journal.name == "wheelsets":  # Too wide for one table; a line has the same number in both.
        middle = 1 + len(register.INCOMING)
        parts = {
            _("register|In"): range(middle),
            _("register|Out"): [0, *range(middle, len(journal.columns))],
        }
    for title, chosen in parts.items():
        if title:
            paper.heading(title)
        headings, shares = zip(*(journal.columns[at] for at in chosen), strict=True)
        rows = (
            [
                centred(number),
                *(
                    row[at] if share > _WORDY else centred(row[at])
                    for at, share in zip(chosen, shares, strict=True)
                ),
            ]
            for number, row in enumerate(journal.rows, 1)
        )
        paper.table([11, *shares], [results.NUMBER, *headings], rows, 6.8)
    if journal.name == "wheelsets":
        paper.note(
            _(
                "Sizes are in mm. Type, making, forming and full examination are as the passport "
                "gives them today."
            )
        )
    paper.note(_("Lines in all: {count}.", count=len(journal.rows)))
    paper.signatures([(_("Keeper of the journal"), Author(), None)])
    return paper.pdf()


def _inspections(depot: Depot, first: date, last: date, _progress: Progress) -> _Table:
    columns = (
        (_("column|Date"), 26),
        (_("column|Protocol"), 22),
        (_("paper|Product"), 26),
        (_("column|Its number"), 28),
        (_("column|Tag code"), 31),
        (_("paper|Inspection"), 58),
        (results.RESULT, 28),
        (_("column|Record"), 23),
        (_("column|Person"), 33),
    )
    found = inspections.find(depot.db, inspections.Query(first=first, last=last))
    titles = {key: checklists.title(depot, key) for key in {row.checklist for row in found}}
    return columns, [
        [
            datetime.fromisoformat(row.at),
            row.number,
            catalog.passport_form(row.kind).title,
            row.component_number,
            grouped(row.component),
            titles[row.checklist],
            VERDICTS[row.verdict] if row.number else None,
            _STANDING[row.status],
            row.person,
        ]
        for row in reversed(found)
    ]


def _wheelsets(depot: Depot, first: date, last: date, progress: Progress) -> _Table:
    """The stays that began or ended in the period."""
    touched = [
        row
        for row in components.find(depot.db, components.Query(kind="wheelset"))
        if row.changed >= str(first)
    ]
    lines = []
    for done, row in enumerate(touched):
        progress(done, len(touched))
        component = history.load(depot, row.code)
        for stay in register.stays(component):
            if any(day and first <= day <= last for day in (stay.came, stay.went)):
                lines.append((stay.came, component.number, register.line(component, stay)))
    lines.sort(key=lambda each: each[:2])
    return (register.NUMBER, *register.INCOMING, *register.OUTGOING), [line for *_order, line in lines]


def _instruments(depot: Depot, first: date, last: date, _progress: Progress) -> _Table:
    """Each certificate in force during the period, and the last one of an instrument that had none."""
    columns = (
        (_("Name and model"), 50),
        (_("Kind of instrument"), 42),
        (_("Serial No."), 24),
        (_("Range; error"), 32),
        (_("Certificate No."), 32),
        (_("Verified on"), 20),
        (_("Valid until"), 23),
        (_("column|Condition today"), 22),
        (_("column|At the period's end"), 22),
    )
    versions = [entry.event.instrument for entry in depot.versions(InstrumentSet)]
    rows: list[list[Cell]] = []
    for now in instruments.by_name(depot):
        certificates = {each.certificate: each for each in versions if each.id == now.id}.values()
        issued = sorted(
            (each for each in certificates if each.verified_on <= last), key=lambda each: each.verified_on
        )
        valid = any(each.is_valid_on(last) for each in issued)
        shown = [each for each in issued if each.valid_until >= first]
        rows += [
            [
                each.name,
                instruments.kinds().get(each.kind, each.kind),
                each.serial,
                record_words.characteristics(each),
                each.certificate,
                each.verified_on,
                each.valid_until,
                CONDITIONS[now.state],
                _("verification|valid") if valid else _("verification|EXPIRED"),
            ]
            for each in shown or (issued[-1:] if now.state != "retired" else [])
        ]
    return columns, rows
