"""A component's history, newest first."""

from datetime import date
from heapq import merge

from PySide6.QtWidgets import QWidget

from formular.errors import Refusal
from formular.store import inspections
from formular.text import Text, _, join
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import TONES, Tone
from formular.ui.common.widgets import button, column, label, row
from formular.ui.passports import actions
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import (
    Annulled,
    Attached,
    Body,
    Calculated,
    Cancelled,
    Corrected,
    Entry,
    Found,
    Measured,
    Scrapped,
    Signed,
    Started,
)
from formular.workshop.ledger.narration import HEADINGS, tell
from formular.workshop.parts.servicing import ANNULLABLE
from formular.workshop.trends.service import describe_sizes


class Timeline(QWidget):
    component: Component

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        columns: list[Column[Entry[Body]]] = [
            Column(tr("Date"), _when, 135),
            Column(tr("Event"), lambda each: HEADINGS[type(each.event)], 175),
            Column(tr("Details"), self._details, tone=self._tone),
            Column(tr("Person"), lambda each: each.by.name or each.by.describe(), 160),
        ]
        self.table = Table(context, columns, opened=self._open)
        self.annul = button(tr("Annul…"), lambda: actions.annul(context, self.table.selected()[0].id))
        self.table.on_move(self._offer)
        hint = label(tr("Enter opens an inspection, a calculation or a file."), "small")
        self.setLayout(
            column((self.table, 1), row(hint, 1, self.annul, self.table.export_button(tr("History"))))
        )

    def show_component(self, component: Component) -> None:
        self.component = component
        ids = {entry.id for entry in component.entries} - component.unsigned_failures.keys()
        shown = [
            entry
            for entry in reversed(component.entries)
            if not isinstance(entry.event, Corrected | Annulled)
            and not (isinstance(entry.event, Started | Found) and entry.event.inspection in ids)
        ]
        self.table.show_rows(_by_own_dates(shown))

    def _details(self, entry: Entry[Body]) -> Text:
        annulment = self.component.annulments.get(entry.id)
        told = tell(entry.event)
        if isinstance(entry.event, Measured):
            told = join([describe_sizes(self.component.kind, entry.event.readings), told], " · ")
        return join([annulment and _("Annulled: {reason}.", reason=annulment.event.reason), told], " ")

    def _tone(self, entry: Entry[Body]) -> Tone:
        if entry.id in self.component.annulments or isinstance(entry.event, Cancelled):
            return "muted"
        match entry.event:
            case Signed(record=record):
                return TONES[record.verdict]
            case Started():
                return "info"
            case Scrapped() | Found():
                return "fail"
        return ""

    def _offer(self) -> None:
        entry = self.table.current()
        self.annul.setEnabled(
            bool(entry and isinstance(entry.event, ANNULLABLE) and entry.id not in self.component.annulments)
        )

    def _open(self, entry: Entry[Body]) -> None:
        match entry.event:
            case Signed() | Cancelled():
                self._context.go("inspection", entry.id)
            case Started(inspection=id) | Found(inspection=id):
                if not inspections.get(self._context.depot.db, id):
                    raise Refusal(_("This inspection is still open on another workstation."))
                self._context.go("inspection", id)
            case Attached(file=file):
                actions.open_file(self._context, file)
            case Calculated(report=report, files=files):
                from formular.ui.calculations.dialogs import ReportDialog

                ReportDialog(self._context, report, entry.subject, files).open()


def _when(entry: Entry[Body]) -> date:
    return entry.event.day if isinstance(entry.event, Measured) else entry.at


def _by_own_dates(entries: list[Entry[Body]]) -> list[Entry[Body]]:
    """Newest first. The rows of journals go in by their dates, and the rest keep the ledger's order."""
    imported = sorted((each for each in entries if isinstance(each.event, Measured)), key=_when, reverse=True)
    others = (each for each in entries if not isinstance(each.event, Measured))
    return list(merge(imported, others, key=lambda each: _when(each).toordinal(), reverse=True))
