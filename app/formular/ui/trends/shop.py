"""The shop over a period: a check's run chart and histogram, and the commonest failures."""

from datetime import date
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QLineEdit

from formular.errors import InputError
from formular.rules.quantities import add_months, parse_date
from formular.rules.report import Plot
from formular.standards import catalog
from formular.store import results
from formular.text import BLANK, Text, _
from formular.ui.common.chart import Chart
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.tasks import Reader
from formular.ui.common.widgets import Choice, column, guarded, label, notice, row
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import ChecklistSet
from formular.workshop.norms import checklists
from formular.workshop.trends import shop_trends
from formular.workshop.trends.shop_trends import Failure

_Period = tuple[date, date]


class _Shown(NamedTuple):
    checks: dict[str, Text]
    family: str
    summary: Text = BLANK
    #: The run chart and the histogram.
    plots: tuple[Plot, Plot] | None = None


class ShopTrendsPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        today, self._reader = self.depot.today(), Reader(context)
        self.first = self._day_field(tr("trend|From"), add_months(today, -12))
        self.last = self._day_field(tr("trend|to"), None)
        self.checklist, self.check = Choice(), Choice()
        self.problem, self.summary = notice(), label(role="muted", wrap=True)
        self.run_chart, self.histogram = Chart(), Chart()
        columns: list[Column[Failure]] = [
            Column(_("trend|Check"), lambda each: each.title),
            Column(_("trend|Checklist"), lambda each: each.checklist_title),
            Column(_("trend|Failed"), lambda each: each.count, 90),
            Column(_("trend|Of records"), lambda each: each.among, 110),
            Column(_("trend|Share, %"), lambda each: round(100 * each.count / each.among, 1), 90),
        ]
        self.failures = Table(
            context,
            columns,
            empty=_("No failures were signed in this period."),
            opened=self._show_failure,
        )
        self.failures.setMinimumHeight(150)
        period = [each for line in (self.first, self.last) for each in (label(line.accessibleName()), line)]
        self.setLayout(
            column(
                row((self.checklist, 1), (self.check, 1), *period),
                self.problem,
                self.summary,
                (row((self.run_chart, 3), (self.histogram, 2)), 3),
                row(
                    label(_("Commonest failures"), "heading"),
                    1,
                    self.failures.export_button(tr("Commonest failures")),
                ),
                (self.failures, 2),
            )
        )
        self.checklist.on_change(self._draw)
        self.check.on_change(self._draw)

    def refresh(self) -> None:
        own = (entry.subject for entry in self.depot.current(ChecklistSet))
        shipped = (key for kind in catalog.kinds() for key in catalog.checklist_keys(kind))
        keys = dict.fromkeys([*shipped, *own])
        self.checklist.offer([(key, checklists.title(self.depot, key)) for key in keys], self.checklist.value)
        period = self._period()
        self.failures.show_pages(partial(_failures, period), keep_place=True)
        if self.check.value:
            self._draw()
        else:
            self.run_chart.tell(_("Reading…"))
            self.failures.when_read(partial(self._choose_first, self.checklist.value))

    def _choose_first(self, shown: str) -> None:
        """A failing check of the busiest checklist or, without one, the checklist used last."""
        if self.checklist.value != shown:  # The user has chosen meanwhile.
            return
        failure = max(self.failures.rows, key=lambda each: each.among, default=None)
        if failure:
            self._choose(failure.checklist, failure.family)
        else:
            self._choose(results.last_used_checklist(self.depot.db), "")

    def _choose(self, checklist: str, family: str) -> None:
        self.checklist.blockSignals(True)
        self.checklist.choose(checklist)
        self.checklist.blockSignals(False)
        self._draw(family)

    def _day_field(self, name: str, day: date | None) -> QLineEdit:
        line = QLineEdit(say(day))
        line.setAccessibleName(name)
        line.setPlaceholderText(tr("trend|today"))
        line.setFixedWidth(110)
        line.editingFinished.connect(guarded(self, self.refresh))
        return line

    def _period(self) -> _Period | None:
        try:
            first, last = (
                parse_date("", line.text()) if line.text().strip() else self.depot.today()
                for line in (self.first, self.last)
            )
        except InputError as error:
            self.problem.tell(error.reason, "fail")
            return None
        self.problem.tell(_("The period ends before it begins.") if last < first else "", "fail")
        return None if last < first else (first, last)

    def _draw(self, family: str = "") -> None:
        work = partial(_read, self.checklist.value, family or self.check.value, self._period())
        if not self._reader.read(work, self._show):
            self._tell(_("Reading…"))

    def _show(self, found: _Shown) -> None:
        self.check.offer(found.checks.items(), found.family)
        if found.plots is None:
            self._tell(
                _(
                    "Nothing was measured and signed for this check in this period. Choose another "
                    "checklist, check or period."
                )
            )
            return
        self.summary.setText(say(found.summary))
        self.histogram.show()
        self.run_chart.draw(found.plots[0], dated=True)
        self.histogram.draw(found.plots[1])

    def _tell(self, text: Text) -> None:
        self.summary.clear()
        self.histogram.hide()
        self.run_chart.tell(text)

    def _show_failure(self, failure: Failure) -> None:
        """Its chart or, for a check that is not measured, the last record that failed it."""

        def show(checks: dict[str, Text]) -> None:
            if failure.family in checks:
                self._choose(failure.checklist, failure.family)
            else:
                self.context.go("inspection", failure.latest)

        Reader(self.context).read(
            lambda depot: shop_trends.measured_checks(depot, failure.checklist),
            self.context.unless_moved(show),
        )


def _failures(period: _Period | None, depot: Depot, offset: int, _limit: int) -> list[Failure]:
    """They are fewer than a page."""
    return shop_trends.commonest_failures(depot, *period)[offset:] if period else []


def _read(checklist: str, family: str, period: _Period | None, depot: Depot) -> _Shown:
    checks = shop_trends.measured_checks(depot, checklist)
    family = family if family in checks else next(iter(checks), "")
    if run := shop_trends.run(depot, checklist, family, *period) if period and family else None:
        return _Shown(checks, family, run.summary(), (run.chart(), run.histogram()))
    return _Shown(checks, family)
