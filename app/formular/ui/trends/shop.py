"""The shop over a period: a check's run chart and histogram, and the commonest failures."""

from datetime import date

from PySide6.QtWidgets import QLineEdit

from formular.errors import InputError
from formular.rules.quantities import add_months, parse_date
from formular.standards import catalog
from formular.store import results
from formular.text import _
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.widgets import Choice, column, guarded, label, notice, row
from formular.ui.trends.chart import Chart
from formular.workshop.ledger.entries import ChecklistSet
from formular.workshop.norms import checklists
from formular.workshop.trends import shop_trends
from formular.workshop.trends.shop_trends import Failure


class ShopTrendsPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        today = self.depot.today()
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
        self.checklist.on_change(self._offer_checks)
        self.check.on_change(self._draw)

    def refresh(self) -> None:
        own = (entry.subject for entry in self.depot.current(ChecklistSet))
        shipped = (key for kind in catalog.kinds() for key in catalog.checklist_keys(kind))
        keys = dict.fromkeys([*shipped, *own])
        period = self._period()
        self.failures.show_rows(shop_trends.commonest_failures(self.depot, *period) if period else [], True)
        current, family = (self.checklist.value, "") if self.check.value else self._first_choice()
        self.checklist.offer([(key, checklists.title(self.depot, key)) for key in keys], current)
        self._offer_checks(family)

    def _first_choice(self) -> tuple[str, str]:
        """A failing check of the busiest checklist or, without one, the checklist used last."""
        failure = max(self.failures.rows, key=lambda each: each.among, default=None)
        if failure:
            return failure.checklist, failure.family
        return results.last_used_checklist(self.depot.db), ""

    def _day_field(self, name: str, day: date | None) -> QLineEdit:
        line = QLineEdit(say(day))
        line.setAccessibleName(name)
        line.setPlaceholderText(tr("trend|today"))
        line.setFixedWidth(110)
        line.editingFinished.connect(guarded(self, self.refresh))
        return line

    def _period(self) -> tuple[date, date] | None:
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

    def _offer_checks(self, family: str = "") -> None:
        checks = shop_trends.measured_checks(self.depot, self.checklist.value)
        self.check.offer(checks.items(), family or self.check.value)
        self._draw()

    def _draw(self) -> None:
        period, family = self._period(), self.check.value
        run = (
            shop_trends.run(self.depot, self.checklist.value, family, *period) if period and family else None
        )
        self.histogram.setVisible(run is not None)
        self.summary.setText(say(run.summary() if run else ""))
        if run is None:
            self.run_chart.tell(
                _(
                    "Nothing was measured and signed for this check in this period. Choose another "
                    "checklist, check or period."
                )
            )
        else:
            self.run_chart.draw(run.chart(), dated=True)
            self.histogram.draw(run.histogram())

    def _show_failure(self, failure: Failure) -> None:
        """Its chart or, for a check that is not measured, the last record that failed it."""
        if failure.family in shop_trends.measured_checks(self.depot, failure.checklist):
            self.checklist.choose(failure.checklist)
            self._offer_checks(failure.family)
        else:
            self.context.go("inspection", failure.latest)
