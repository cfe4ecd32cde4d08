"""Taking back an import of history, or passports, that were a mistake."""

from collections.abc import Sequence

from formular.text import _
from formular.ui.common.context import Context
from formular.ui.common.dialogs import REASON, Dialog, Values, ask
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.tasks import run_task
from formular.ui.common.widgets import button, column, label, row
from formular.workshop.ledger.entries import Entry, Imported
from formular.workshop.parts import journals

_Import = tuple[Entry[Imported], str]


class ImportsDialog(Dialog):
    def __init__(self, context: Context) -> None:
        title = tr("Imported journals")
        super().__init__(context.window, title)
        self._context = context
        columns: list[Column[_Import]] = [
            Column(tr("Date"), lambda each: each[0].at, 135),
            Column(tr("entry|File"), lambda each: each[0].event.file.name),
            Column(tr("import|Rows"), lambda each: each[0].event.rows, 80),
            Column(tr("Person"), lambda each: each[0].by.name or each[0].by.describe(), 160),
            Column(tr("import|Withdrawn"), lambda each: each[1], tone=lambda _each: "muted"),
        ]
        self.table = Table(context, columns, empty=tr("No journal has been imported yet."), opened=self._ask)
        self.withdraw = button(tr("Withdraw the import…"), self.table.open_current)
        self.table.on_move(self._offer)
        buttons = row(1, self.withdraw, button(tr("Close"), self.reject))
        self.setLayout(column(label(title, "heading"), (self.table, 1), buttons, margin=16))
        self.fit(940, 460)
        context.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.table.show_rows(journals.imports(self._context.depot), keep_place=True)

    def _offer(self) -> None:
        current = self.table.current()
        self.withdraw.setEnabled(bool(current and not current[1]))

    def _ask(self, chosen: _Import) -> None:
        context, (entry, withdrawn), title = self._context, chosen, tr("Withdraw the import")

        def done(count: int) -> None:
            context.changed.emit()
            context.notify(tr("The import is withdrawn. Passports withdrawn with it: {count}.", count=count))

        def submit(values: Values) -> None:
            reason = values["reason"]
            run_task(
                context,
                title,
                lambda depot, progress: journals.withdraw_import(depot, entry.id, reason, progress),
                done,
            )

        if not withdrawn:
            text = _(
                "The rows of {name} will no longer count, and stay in the history as annulled. The passports "
                "that it registered are withdrawn too, unless they were used since.",
                name=entry.event.file.name,
            )
            ask(context, title, [REASON], submit, verb=tr("Withdraw"), text=text)


def ask_about_passports(context: Context, codes: Sequence[str]) -> None:
    def submit(values: Values) -> None:
        with context.depot.transaction():
            for code in codes:
                journals.withdraw_passport(context.depot, code, values["reason"])
        context.notify(tr("Passports withdrawn: {count}.", count=len(codes)))

    text = _(
        "For a passport made by mistake. It leaves the register and the search; its tag code still opens it, "
        "and the withdrawal can be annulled there."
    )
    ask(context, tr("Withdraw the passport"), [REASON], submit, verb=tr("Withdraw"), text=text)
