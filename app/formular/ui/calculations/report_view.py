"""A calculation's report on screen."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTabWidget, QTextBrowser, QWidget

from formular.rules.outcome import VERDICTS
from formular.rules.report import Report
from formular.text import join
from formular.ui.calculations.report_html import result_html, working_html
from formular.ui.common.chart import Chart
from formular.ui.common.i18n import tr
from formular.ui.common.theme import TONES
from formular.ui.common.widgets import Choice, column, holder, notice

#: Below this width the criteria do not fit in columns.
_NARROW = 500


class ReportView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.report: Report | None = None
        self.verdict = notice()
        self.result, self.working = QTextBrowser(openLinks=False), QTextBrowser(openLinks=False)
        self.plot, self.plot_choice = Chart(), Choice()
        self.plot_choice.on_change(self._fill_tab)
        self._plots = holder(column(self.plot_choice, (self.plot, 1), spacing=4))
        self.tabs = QTabWidget()
        self.tabs.addTab(self.result, tr("Criteria"))
        self.tabs.addTab(self.working, tr("Working"))
        self.tabs.addTab(self._plots, tr("Plots"))
        self.tabs.currentChanged.connect(self._fill_tab)
        self.setLayout(column(self.verdict, (self.tabs, 1)))

    def show_report(self, report: Report) -> None:
        self.report = report
        verdict = report.shown_verdict
        self.verdict.tell(
            join([verdict and VERDICTS[verdict], report.conclusion], ". "),
            TONES[verdict] if verdict else "info",
        )
        self.plot_choice.offer(enumerate(plot.title for plot in report.plots), self.plot_choice.value)
        self.tabs.setEnabled(True)
        self.tabs.setTabVisible(0, bool(report.criteria))
        self.tabs.setTabVisible(2, bool(report.plots))
        self._fill_tab()

    def show_problem(self, words: object) -> None:
        """Results that no longer match the inputs must not stay in view."""
        self.report = None
        self.verdict.tell(words, "warn")
        self.tabs.setEnabled(False)
        self.result.clear()
        self.working.clear()
        self.plot.tell("")

    def show_plots(self) -> None:
        self.tabs.setCurrentWidget(self._plots)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if (event.oldSize().width() < _NARROW) != (self.width() < _NARROW) or not event.oldSize().isValid():
            self._fill_tab()

    def _fill_tab(self) -> None:
        tab = self.tabs.currentWidget()
        if self.report and isinstance(tab, QTextBrowser):
            place = tab.verticalScrollBar().value()
            html = result_html if tab is self.result else working_html
            tab.setHtml(html(self.report, self.width() < _NARROW))
            tab.verticalScrollBar().setValue(place)
        elif self.report and self.report.plots:
            self.plot.draw(self.report.plots[self.plot_choice.value])
