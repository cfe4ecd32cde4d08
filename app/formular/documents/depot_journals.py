"""The journals that are of no one kind of component."""

from datetime import datetime

from formular.documents import record_words, results
from formular.documents.lines import Column, Lines, Period
from formular.exchange.tables.spreadsheets import Cell
from formular.rules.outcome import VERDICTS
from formular.standards import catalog
from formular.store import inspections
from formular.text import Text, _
from formular.workshop.ledger.codes import grouped
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import InstrumentSet
from formular.workshop.ledger.record import CONDITIONS
from formular.workshop.norms import checklists, instruments
from formular.workshop.progress import Progress

_STANDING: dict[inspections.Status, Text] = {
    "open": _("standing|not signed"),
    "ready": _("standing|not signed"),
    "signed": _("standing|signed"),
    "annulled": _("standing|ANNULLED"),
    "cancelled": _("standing|cancelled"),
}


def of_inspections(depot: Depot, period: Period, _progress: Progress) -> Lines:
    columns = (
        Column(_("column|Date"), 26),
        Column(_("column|Protocol"), 22),
        Column(_("paper|Product"), 26),
        Column(_("column|Its number"), 28),
        Column(_("column|Tag code"), 31),
        Column(_("paper|Inspection"), 58),
        Column(results.RESULT, 28),
        Column(_("column|Record"), 23),
        Column(_("column|Person"), 33),
    )
    found = inspections.find(depot.db, inspections.Query(first=period.first, last=period.last))
    titles = {key: checklists.title(depot, key) for key in {row.checklist for row in found}}
    rows: list[list[Cell]] = [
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
    return Lines(columns, rows)


def of_instruments(depot: Depot, period: Period, _progress: Progress) -> Lines:
    """Each certificate in force during the period, and the last one of an instrument that had none."""
    columns = (
        Column(_("Name and model"), 50),
        Column(_("Kind of instrument"), 42),
        Column(_("Serial No."), 24),
        Column(_("Range; error"), 32),
        Column(_("Certificate No."), 32),
        Column(_("Verified on"), 20),
        Column(_("Valid until"), 23),
        Column(_("column|Condition today"), 22),
        Column(_("column|At the period's end"), 22),
    )
    versions = [entry.event.instrument for entry in depot.versions(InstrumentSet)]
    rows: list[list[Cell]] = []
    for now in instruments.by_name(depot):
        certificates = {each.certificate: each for each in versions if each.id == now.id}.values()
        issued = sorted(
            (each for each in certificates if each.verified_on <= period.last),
            key=lambda each: each.verified_on,
        )
        valid = any(each.is_valid_on(period.last) for each in issued)
        shown = [each for each in issued if each.valid_until >= period.first]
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
    return Lines(columns, rows)
