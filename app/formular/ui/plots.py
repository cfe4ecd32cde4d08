"""Draws a Plot. Importing this loads pyqtgraph, so do it when a plot is first shown."""

import html
from itertools import cycle
from math import log10
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from formular.rules.report import Plot, Series
from formular.ui.i18n import language, say, tr
from formular.ui.theme import colour
from formular.ui.widgets import row

_LINES = ("#2b74d4", "#d9820b", "#1f9d72", "#9a5bd0", "#7a8594")


class PlotView(QWidget):
    """The wheel zooms, dragging pans, and the corner button shows all again."""

    def __init__(self, plot: Plot | None = None) -> None:
        super().__init__()
        self.canvas = pg.PlotWidget(background=colour("surface"), enableMenu=False)
        self.canvas.setAntialiasing(True)
        self.canvas.setToolTip(tr("The mouse wheel zooms; drag to move"))
        self.canvas.addLegend(
            labelTextColor=colour("text"), brush=_faded(colour("surface"), 200), offset=(10, 4), verSpacing=-6
        )
        self.canvas.showGrid(x=True, y=True, alpha=0.15)
        for side in ("left", "bottom"):
            axis = self.canvas.getAxis(side)
            axis.setTextPen(colour("text"))
            axis.enableAutoSIPrefix(False)
            axis.tickStrings = _localised(axis.tickStrings)
        self.setLayout(row(self.canvas))
        self.setMinimumHeight(180)
        if plot:
            self.draw(plot)

    def draw(self, plot: Plot) -> None:
        canvas = self.canvas
        canvas.clear()
        canvas.setLogMode(plot.log_x, plot.log_y)
        canvas.setLabel("bottom", html.escape(say(plot.x_label)), color=colour("muted").name())
        canvas.setLabel("left", html.escape(say(plot.y_label)), color=colour("muted").name())

        def place(value: float, logarithmic: bool) -> float:
            return log10(max(value, 1e-300)) if logarithmic else value

        if plot.band:
            edges = [place(edge, plot.log_y) for edge in plot.band]
            canvas.addItem(
                pg.LinearRegionItem(
                    edges,
                    "horizontal",
                    brush=_faded(colour("pass"), 36),
                    pen=pg.mkPen(colour("pass")),
                    movable=False,
                )
            )
        named = set()
        for series, line in zip(plot.series, cycle(_LINES)):
            name = html.escape(say(series.label))
            canvas.plot(
                series.x, series.y, name=name if name and name not in named else None, **_style(series, line)
            )
            named.add(name)
        middle = sum(canvas.getViewBox().childrenBounds()[0] or (0, 0)) / 2
        for mark in plot.marks:
            x, y = place(mark.x, plot.log_x), place(mark.y, plot.log_y)
            text = pg.TextItem(
                say(mark.label),
                colour("text"),
                anchor=(float(x > middle), 1),
                fill=_faded(colour("surface"), 170),
            )
            text.setPos(x, y)
            canvas.addItem(text)
            canvas.plot(
                [mark.x], [mark.y], symbol="d", symbolSize=9, symbolBrush=colour("text"), symbolPen=None
            )
        canvas.enableAutoRange()


def _style(series: Series, line: str) -> dict[str, Any]:
    match series.style:
        case "limit":
            return {"pen": pg.mkPen(line, width=1.5, style=Qt.PenStyle.DashLine)}
        case "fault":
            return {"pen": pg.mkPen(colour("fail"), width=4)}
        case "points" | "open-points":
            filled = series.style == "points"
            return {
                "pen": None,
                "symbol": "o" if filled else "t2",
                "symbolSize": 7 if filled else 11,
                "symbolPen": line,
                "symbolBrush": line if filled else None,
            }
    return {"pen": pg.mkPen(line, width=2)}


def _faded(solid: QColor, alpha: int) -> QColor:
    solid.setAlpha(alpha)
    return solid


def _localised(ticks: Any) -> Any:
    return lambda *given: [text.replace(".", "," if language() == "ru" else ".") for text in ticks(*given)]
