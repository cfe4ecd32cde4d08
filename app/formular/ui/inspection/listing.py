"""The list of inspections."""

from datetime import datetime

from PySide6.QtWidgets import QLineEdit

from formular.rules.outcome import VERDICTS
from formular.standards import catalog
from formular.store import inspections
from formular.store.inspections import InspectionRow, Query
from formular.text import Text, _
from formular.ui import transfer
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import TONES
from formular.ui.common.widgets import Choice, button, column, row
from formular.workshop.norms import checklists

STANDINGS: dict[inspections.Status, Text] = {
    "open": _("standing|Unfinished"),
    "ready": _("standing|Awaits signature"),
    "signed": _("standing|Signed"),
    "annulled": _("standing|Annulled"),
    "cancelled": _("standing|Cancelled"),
}


def inspection_table(context: Context, empty: str) -> Table[InspectionRow]:
    columns: list[Column[InspectionRow]] = [
        Column(tr("Date"), lambda each: datetime.fromisoformat(each.at), 135),
        Column(tr("Component"), lambda each: each.component_number, 150),
        Column(tr("Checklist"), lambda each: each.title),
        Column(tr("Result"), lambda each: VERDICTS[each.verdict], 160, lambda each: TONES[each.verdict]),
        Column(tr("Standing"), lambda each: STANDINGS[each.status], 140, lambda each: TONES[each.status]),
        Column(tr("Protocol"), lambda each: each.number, 115),
        Column(tr("Person"), lambda each: each.person, 130),
    ]
    return Table(
        context,
        columns,
        empty=empty,
        opened=lambda each: context.go("inspection", each.id),
        identity=lambda each: each.id,
    )


def show_inspections(table: Table[InspectionRow], query: Query, keep_place: bool = False) -> None:
    table.show_pages(
        lambda depot, offset, limit: checklists.titled(
            depot, inspections.find(depot.db, query, offset, limit)
        ),
        keep_place,
    )


class InspectionsPage(Page):
    live = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.text = QLineEdit(placeholderText=tr("Component's number"), clearButtonEnabled=True)
        self.kind = Choice(
            [("", tr("All kinds")), *((each, catalog.passport_form(each).title) for each in catalog.kinds())]
        ).fitted()
        self.status = Choice([("", tr("Any standing")), *STANDINGS.items()]).fitted()
        self.verdict = Choice([("", tr("Any result")), *VERDICTS.items()]).fitted()
        self.table = inspection_table(
            context, tr("No inspections here. Open a component's passport and press “Inspect”.")
        )
        self.text.textChanged.connect(self._filter)
        for choice in (self.kind, self.status, self.verdict):
            choice.on_change(self._filter)
        buttons = row(
            button(tr("Import readings…"), lambda: transfer.start_import(context, "readings")),
            1,
            self.table.export_button(tr("Inspections")),
        )
        self.setLayout(
            column(row((self.text, 1), self.kind, self.status, self.verdict), (self.table, 1), buttons)
        )

    def open(self, *arguments: str) -> None:
        if arguments:
            self.status.choose(arguments[0])
        self.refresh()
        self.table.setFocus()

    def refresh(self) -> None:
        show_inspections(self.table, self._query(), keep_place=True)

    def _filter(self) -> None:
        show_inspections(self.table, self._query())

    def _query(self) -> Query:
        return Query(
            text=self.text.text(), kind=self.kind.value, status=self.status.value, verdict=self.verdict.value
        )
