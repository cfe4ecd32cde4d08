"""The preview of a journal for a period, which can also be saved as a spreadsheet."""

from datetime import timedelta

from formular.documents import journals, papers
from formular.documents.lines import Period, parse_shift
from formular.errors import Refusal
from formular.rules.quantities import add_months, parse_date
from formular.text import _, join
from formular.ui.common import files
from formular.ui.common.context import Context
from formular.ui.common.i18n import say, tr
from formular.ui.common.tasks import run_task
from formular.ui.common.widgets import button, label
from formular.ui.paper.controls import Line, set_visible
from formular.ui.paper.preview import Preview


class JournalPreview(Preview):
    def __init__(self, context: Context, name: str) -> None:
        self.name, (_kind, self.book) = name, papers.books()[name]
        today, by_shift = context.depot.today(), self.book.by_shift
        first = Line(tr("period|From"), say(today if by_shift else today.replace(day=1)))
        last = Line(tr("period|to"), say(today))
        shift = Line(tr("Shift"))
        shift.setPlaceholderText(tr("shift|all day"))
        shift.setToolTip(tr("write the hours of the shift, such as 20:00-08:00"))
        earlier = button(tr("Day before") if by_shift else tr("Month before"), lambda: self._step(-1))
        later = button(tr("Day after") if by_shift else tr("Month after"), lambda: self._step(1))
        table_button = button(tr("Save as a table…"), lambda: self.save_table())
        period = [each for line in (first, last, shift) for each in (label(line.accessibleName()), line)]
        for line in (first, last, shift):
            line.setFixedWidth(110)
        super().__init__(context, "", options=[*period, earlier, later, 1, table_button])
        set_visible(period[-2:], by_shift)
        self.first, self.last, self.shift = first, last, shift
        self.earlier, self.later, self.table_button = earlier, later, table_button
        for option in (first, last, shift):
            option.on_change(self.refresh)

    def refresh(self) -> None:
        name, language = self.name, self.context.document_language
        try:
            period = self._period()
        except Refusal as refusal:
            self.refuse(refusal)
            return
        self.setWindowTitle(say(join([self.book.title, period.describe()], " ")))
        self.remake(
            lambda depot, progress: journals.journal_pdf(
                journals.collect(depot, name, period, progress), language
            ),
            slow=True,
        )

    def save_table(self) -> None:
        name, language, period = self.name, self.context.document_language, self._period()
        title = self.windowTitle()
        if path := files.ask_save_path(self, title, f"{title}.xlsx", files.SPREADSHEETS):
            run_task(
                self.context,
                title,
                lambda depot, progress: journals.write_journal(
                    path, journals.collect(depot, name, period, progress), language
                ),
                lambda _nothing: self.message.tell(_("Saved: {path}", path=path), "pass"),
            )

    def _step(self, by: int) -> None:
        """To the next or the previous day, or whole month."""
        first = self._period().first
        if self.book.by_shift:
            first = last = first + timedelta(days=by)
        else:
            first = add_months(first.replace(day=1), by)
            last = add_months(first, 1) - timedelta(days=1)
        self.first.apply(say(first))
        self.last.apply(say(last))
        self.refresh()

    def _period(self) -> Period:
        first, last = (parse_date(each.accessibleName(), each.text()) for each in (self.first, self.last))
        return Period(first, last, parse_shift(self.shift.accessibleName(), self.shift.text()))
