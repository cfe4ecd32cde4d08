"""A passport's tab: one check's readings against its limit."""

from PySide6.QtWidgets import QWidget

from formular.text import _
from formular.ui.common.chart import Chart
from formular.ui.common.context import Context
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import Choice, column, notice, row
from formular.workshop.ledger.component import Component
from formular.workshop.trends import part_trends
from formular.workshop.trends.forecast import Axis
from formular.workshop.trends.part_trends import Trend

_AXES = {"time": _("By date"), "mileage": _("By mileage")}


class PartTrends(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        columns: list[Column[Trend]] = [Column(_("trend|Check"), lambda trend: trend.title, tone=_tone)]
        self.checks = Table(context, columns)
        self.checks.setFixedWidth(330)
        self.axis = Choice(_AXES.items()).fitted()
        self.outlook, self.chart = notice(), Chart()
        plot = column(row((self.outlook, 1), self.axis), (self.chart, 1))
        self.setLayout(row(self.checks, (plot, 1), margin=2))
        self.checks.on_move(self._draw)
        self.axis.on_change(self._draw)

    def show_component(self, component: Component) -> None:
        shown = self.checks.current()
        found = sorted(part_trends.of_component(self._context.depot, component), key=_urgency)
        self.checks.setVisible(bool(found))
        self.checks.show_rows(found)
        if shown and found:
            self.checks.select_where(lambda trend: trend.family == shown.family)

    def _draw(self) -> None:
        trend = self.checks.current()
        self.axis.setVisible(trend is not None and trend.has_mileage)
        if trend is None:
            self.outlook.tell("")
            if not self.checks.rows:
                self.chart.tell(
                    _(
                        "No measurements yet. Inspect this part and sign the record, or import its history "
                        "from a journal."
                    )
                )
            return
        axis: Axis = self.axis.value if trend.has_mileage else "time"
        tone: Tone = "fail" if trend.past_limit else "info" if trend.estimate(axis) else "muted"
        self.outlook.tell(trend.outlook(axis), tone)
        self.chart.draw(trend.plot(axis), dated=axis == "time")


def _urgency(trend: Trend) -> tuple[bool, float]:
    """Those past their limit first, then those that will reach it soonest."""
    estimate = trend.estimate("time")
    return not trend.past_limit, estimate[1].x if estimate else float("inf")


def _tone(trend: Trend) -> Tone:
    return "fail" if trend.past_limit else ""
