"""The parts by remaining life."""

from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent

from formular.text import Text, _, join, unit_name
from formular.ui import transfer
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.tasks import Reader, stoppable
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import button, column, label, row
from formular.workshop.trends import forecast
from formular.workshop.trends.forecast import Forecast

_TOLD_EVERY = 100
#: A part that may reach its limit within so many days is marked.
_SOON_DAYS = 90


class ForecastPage(Page):
    _advanced = Signal(int, int)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._today = self.depot.today()
        self._reader = Reader(context)
        self._advanced.connect(self._tell_progress)
        columns: list[Column[Forecast]] = [
            Column(tr("Number"), lambda each: each.number, 135),
            Column(tr("Wagon"), lambda each: each.wagon, 90),
            Column(tr("trend|Check"), lambda each: each.title),
            Column(tr("forecast|Last → limit"), _wear, 135),
            Column(tr("forecast|Measured"), lambda each: each.measured, 95),
            Column(tr("forecast|Life left"), self._left, 160, self._tone),
            Column(tr("forecast|At the limit"), lambda each: each.day, 105),
            Column(tr("forecast|Earliest"), lambda each: each.earliest, 100),
            Column(tr("forecast|Latest"), lambda each: each.latest, 100),
        ]
        self.table = Table(context, columns, opened=lambda each: context.go("component", each.code, "trends"))
        self.basis = label(role="small", wrap=True)
        self.table.on_move(self._show_basis)
        about = _(
            "Estimates, not measurements: for each part, the size that will reach its limit first. "
            "A part whose readings do not show wear beyond the gauge's scatter is not listed."
        )
        buttons = row(
            button(tr("Import a journal…"), lambda: transfer.start_import(context, "history")),
            (self.basis, 1),
            self.table.export_button(tr("tab|Remaining life")),
        )
        self.setLayout(column(label(about, "muted", wrap=True), (self.table, 1), buttons))
        self.setFocusProxy(self.table)

    def refresh(self) -> None:
        self.table.empty = tr("Reading and checking…")
        self._reader.read(lambda depot: forecast.by_part(forecast.of_shop(depot, self._advance)), self._show)

    def _advance(self, done: int, total: int) -> None:
        """On the reader's thread."""
        stoppable(done, total)
        if done and not done % _TOLD_EVERY:
            self._advanced.emit(done, total)

    def _tell_progress(self, done: int, total: int) -> None:
        if self._reader.busy:
            self.table.empty = tr("Reading the parts' histories: {done} of {total}", done=done, total=total)
            self.table.viewport().update()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # In a large depot it would slow the other screens for minutes.
            self._reader.stop()

    def _show(self, found: list[Forecast]) -> None:
        self._today = self.depot.today()
        self.table.empty = tr(
            "No part's readings show wear that nears a limit. A forecast needs several measurements "
            "over months: sign inspections, or import the depot's journals."
        )
        self.table.show_rows(found, keep_place=True)

    def _left(self, each: Forecast) -> Text:
        if each.day is None:
            return _("past the limit")
        days = (each.day - self._today).days
        if days < 0:
            return _("forecast|measure it now")
        return _("{count} d", count=days) if days < _SOON_DAYS else _("{count} mo", count=round(days / 30.44))

    def _tone(self, each: Forecast) -> Tone:
        soon = ((each.earliest or date.min) - self._today).days < _SOON_DAYS
        return "fail" if each.day is None else "warn" if soon else ""

    def _show_basis(self) -> None:
        each = self.table.current()
        used = each and each.day and _("Readings used: {count}.", count=each.readings)
        self.basis.setText(say(each and join([_("Limit: {source}.", source=each.source), used], " ")))


def _wear(each: Forecast) -> Text:
    return join([each.value, "→", each.limit, unit_name(each.unit)], " ")
