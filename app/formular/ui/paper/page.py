"""The one place where every journal is found."""

from formular.documents import papers
from formular.documents.papers import Book
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.widgets import button, column, label, row
from formular.ui.paper.showing import show_journal

_Named = tuple[str, Book]


class JournalsPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        columns: list[Column[_Named]] = [
            Column(tr("column|Journal or report"), lambda each: each[1].title, 290),
            Column(tr("column|After form"), lambda each: each[1].after, 90),
            Column(tr("column|What it holds"), lambda each: each[1].holds),
        ]
        self.table = Table(context, columns, opened=self._show, wrap=True)
        self.table.show_rows([(name, book) for name, (_kind, book) in papers.books().items()])
        self.open_button = button(tr("Open the journal"), self.table.open_current, "primary")
        hint = tr(
            "Journals fill themselves from the signed records. "
            "A part's own papers are under “Print” on its page."
        )
        self.setLayout(column(label(hint, "muted", wrap=True), (self.table, 1), row(self.open_button, 1)))

    def open(self, *arguments: str) -> None:
        self.table.setFocus()

    def _show(self, chosen: _Named) -> None:
        show_journal(self.context, chosen[0])
