"""The audit trail: the ledger, newest first. Opens with a kind of entry."""

from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.widgets import Choice, column, label, row
from formular.workshop.ledger.audit import AuditLine, trail
from formular.workshop.ledger.narration import HEADINGS


class AuditPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.kind = Choice(
            [("", tr("Every change")), *((each.tag(), name) for each, name in HEADINGS.items())]
        ).fitted()
        self.kind.on_change(self.refresh)
        columns: list[Column[AuditLine]] = [
            Column(tr("Date"), lambda each: each.at, 135),
            Column(tr("Person"), lambda each: each.by, 160),
            Column(tr("Event"), lambda each: each.heading, 185),
            Column(tr("Component"), lambda each: each.number, 140),
            Column(tr("Details"), lambda each: each.details),
        ]
        self.table = Table(
            context, columns, opened=lambda each: context.go("component", each.code) if each.code else None
        )
        self.details = label(role="muted", wrap=True)
        self.table.on_move(self._show_details)
        self.setLayout(
            column(
                row(self.kind, 1, self.table.export_button(tr("Audit trail"))), (self.table, 1), self.details
            )
        )

    def open(self, *arguments: str) -> None:
        self.kind.choose(arguments[0] if arguments else self.kind.value)
        self.refresh()

    def refresh(self) -> None:
        kind = self.kind.value
        self.table.show_pages(lambda depot, offset, limit: trail(depot, kind, offset, limit))

    def _show_details(self) -> None:
        line = self.table.current()
        self.details.setText(say(line.details)[:600] if line else "")
