"""Shows where values fall against their limit."""

from collections.abc import Sequence
from decimal import Decimal

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from formular.rules.limits import Bounds, Limit
from formular.ui.common.i18n import say
from formular.ui.common.theme import colour

_PAD = 8


class ToleranceBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.limit: Limit | None = None
        self.values: Sequence[Decimal] = ()
        self.setMinimumSize(120, 36)
        self.setMaximumSize(210, 36)

    def sizeHint(self) -> QSize:
        return self.maximumSize()

    def show_values(self, limit: Limit | None, values: Sequence[Decimal]) -> None:
        self.limit, self.values = limit if limit and limit.bounds.edges else None, values
        self.update()

    def place(self, value: Decimal) -> float:
        """From 0 to 1 along the bar; a value far outside stays at the end."""
        assert self.limit
        low, high = self.limit.bounds.low, self.limit.bounds.high
        edges = self.limit.bounds.edges
        span = (edges[-1] - edges[0]) or abs(edges[0]) or max(map(abs, self.values), default=Decimal(0))
        span = span or Decimal(1)
        start = edges[0] - span if low is None else edges[0] - span / 3
        end = edges[-1] + span if high is None else edges[-1] + span / 3
        return min(1, max(0, float((value - start) / (end - start))))

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.limit:
            return
        bounds = self.limit.bounds
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self._band(Bounds()), colour("fail_ground"))
            if self.limit.warning:
                painter.fillRect(self._band(bounds), colour("warn").lighter(170))
            good = QColor(colour("pass"))
            good.setAlpha(150)
            inner = self._band(bounds) & self._band(self.limit.warning or bounds)
            painter.fillRect(inner, colour("surface"))
            painter.fillRect(inner, good)
            font = painter.font()
            font.setPixelSize(11)
            painter.setFont(font)
            painter.setPen(colour("muted"))
            for edge in bounds.edges:
                x = self._x(edge)
                painter.drawLine(QPointF(x, 9), QPointF(x, 22))
                painter.drawText(QRectF(x - 45, 22, 90, 14), Qt.AlignmentFlag.AlignCenter, say(edge))
            painter.setPen(Qt.PenStyle.NoPen)
            for value in self.values:
                x = self._x(value)
                painter.setBrush(colour("text" if bounds.holds(value) else "fail"))
                painter.drawPolygon(QPolygonF([QPointF(x - 5, 1), QPointF(x + 5, 1), QPointF(x, 14)]))

    def _x(self, value: Decimal) -> float:
        return _PAD + self.place(value) * (self.width() - 2 * _PAD)

    def _band(self, bounds: Bounds) -> QRectF:
        left = _PAD if bounds.low is None else self._x(bounds.low)
        right = self.width() - _PAD if bounds.high is None else self._x(bounds.high)
        return QRectF(left, 11, right - left, 9)
