"""The preview of a journal for a period, which can also be saved as a spreadsheet."""

from datetime import date

from formular.documents import journals
from formular.errors import Refusal
from formular.rules.quantities import parse_date
from formular.text import _, join
from formular.ui.common import files
from formular.ui.common.context import Context
from formular.ui.common.i18n import say, tr
from formular.ui.common.tasks import run_task
from formular.ui.common.widgets import Choice, button, label
from formular.ui.paper.controls import Line
from formular.ui.paper.preview import Preview


class JournalPreview(Preview):
    def __init__(self, context: Context) -> None:
        today = context.depot.today()
        journal = Choice(journals.TITLES.items()).fitted()
        first = Line(tr("period|From"), say(today.replace(day=1)))
        last = Line(tr("period|to"), say(today))
        table_button = button(tr("Save as a table…"), lambda: self.save_table())
        period = [each for line in (first, last) for each in (label(line.accessibleName()), line)]
        super().__init__(context, "", options=[journal, *period, 1, table_button])
        self.journal, self.first, self.last, self.table_button = journal, first, last, table_button
        for option in (journal, first, last):
            option.on_change(self.refresh)

    def refresh(self) -> None:
        name, language = self.journal.value, self.context.document_language
        try:
            first, last = self._period()
        except Refusal as refusal:
            self.refuse(refusal)
            return
        self.setWindowTitle(say(join([journals.TITLES[name], join([first, last], " – ")], " ")))
        self.remake(
            lambda depot, progress: journals.journal_pdf(
                journals.collect(depot, name, first, last, progress), language
            ),
            slow=True,
        )

    def save_table(self) -> None:
        name, language, (first, last) = self.journal.value, self.context.document_language, self._period()
        title = self.windowTitle()
        if path := files.ask_save_path(self, title, f"{title}.xlsx", files.SPREADSHEETS):
            run_task(
                self.context,
                title,
                lambda depot, progress: journals.write_journal(
                    path, journals.collect(depot, name, first, last, progress), language
                ),
                lambda _nothing: self.message.tell(_("Saved: {path}", path=path), "pass"),
            )

    def _period(self) -> tuple[date, date]:
        period = (
            parse_date(self.first.accessibleName(), self.first.text()),
            parse_date(self.last.accessibleName(), self.last.text()),
        )
        journals.check_period(*period)
        return period
