"""Draws a Plot. Importing this loads pyqtgraph, so do it when a plot is first shown."""

from itertools import cycle
from math import log10
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from formular.rules.report import Plot, Series
from formular.text import Text
from formular.ui.common.i18n import language, say, tr
from formular.ui.common.theme import colour
from formular.ui.common.widgets import column, label, scripted

_LINES = ("#2b74d4", "#d9820b", "#1f9d72", "#9a5bd0", "#7a8594")
_GLYPHS = {"line": "━━", "limit": "╍╍", "points": "●", "open-points": "▷", "fault": "▬▬"}


class PlotView(QWidget):
    """The wheel zooms, dragging pans, and the corner button shows all again."""

    def __init__(self, plot: Plot | None = None) -> None:
        super().__init__()
        self.canvas = pg.PlotWidget(background=colour("surface"), enableMenu=False)
        self.canvas.setAntialiasing(True)
        self.canvas.setToolTip(tr("The mouse wheel zooms; drag to move"))
        self.legend = label(role="small", wrap=True)
        self.legend.setTextFormat(Qt.TextFormat.RichText)
        self.canvas.showGrid(x=True, y=True, alpha=0.15)
        for side in ("left", "bottom"):
            axis = self.canvas.getAxis(side)
            axis.setTextPen(colour("text"))
            axis.enableAutoSIPrefix(False)
            axis.logTickStrings = _sparse(axis.logTickStrings)
            axis.tickStrings = _localised(axis.tickStrings)
        self.setLayout(column(self.legend, (self.canvas, 1), spacing=2))
        self.setMinimumHeight(180)
        if plot:
            self.draw(plot)

    def draw(self, plot: Plot) -> None:
        canvas = self.canvas
        canvas.clear()
        canvas.setLogMode(plot.log_x, plot.log_y)
        canvas.setLabel("bottom", scripted(plot.x_label), color=colour("muted").name())
        canvas.setLabel("left", scripted(plot.y_label), color=colour("muted").name())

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
        keys: dict[Text, str] = {}
        for series, line in zip(plot.series, cycle(_LINES)):
            canvas.plot(series.x, series.y, **_style(series, line))
            ink = colour("fail").name() if series.style == "fault" else line
            keys.setdefault(series.label, f"<span style='color:{ink}'>{_GLYPHS[series.style]}</span>")
        entries = (
            f"<span style='white-space:nowrap'>{glyph} {scripted(name)}</span>"
            for name, glyph in keys.items()
            if name
        )
        self.legend.setText(" &nbsp; ".join(entries))
        middle = sum(canvas.getViewBox().childrenBounds()[0] or (0, 0)) / 2
        for mark in plot.marks:
            x, y = place(mark.x, plot.log_x), place(mark.y, plot.log_y)
            # Above and to the left, or below and to the right: off a rising curve either way.
            text = pg.TextItem(
                say(mark.label), colour("text"), anchor=(1, 0.9) if x > middle else (-0.03, 0.2)
            )
            text.setPos(x, y)
            canvas.addItem(text, ignoreBounds=True)
            canvas.plot(
                [mark.x], [mark.y], symbol="d", symbolSize=9, symbolBrush=colour("text"), symbolPen=None
            )
        canvas.getViewBox().setDefaultPadding(0.06)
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
    return QColor(solid.red(), solid.green(), solid.blue(), alpha)


def _localised(ticks: Any) -> Any:
    return lambda *given: [text.replace(".", "," if language() == "ru" else ".") for text in ticks(*given)]


def _sparse(ticks: Any) -> Any:
    """On a logarithmic axis name only 1, 2 and 5 of each decade, or the names would overlap."""

    def named(values: list[float], *scale: float) -> list[str]:
        kept = (round(10 ** (value % 1), 3) in (1, 2, 5, 10) for value in values)
        return [
            text if keep or len(values) < 4 else ""
            for text, keep in zip(ticks(values, *scale), kept, strict=True)
        ]

    return named
