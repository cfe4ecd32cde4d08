"""What to stamp at a release, drawn as the axle's ends, the washers and the tags."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from formular.rules.repair import Stamp
from formular.text import join
from formular.ui.common.i18n import say
from formular.ui.common.widgets import Flow, column, holder, label

_SIZE, _GAP = 128, 6
_METAL, _EDGE, _INK, _PAINT = map(QColor, ("#dfe5ec", "#44505f", "#1b2430", "#ffffff"))


class _Picture(QWidget):
    def __init__(self, stamp: Stamp) -> None:
        super().__init__()
        self.stamp = stamp
        self.setMinimumSize(_SIZE, _SIZE)
        self.setFixedHeight(_SIZE)
        self.setAccessibleName(" ".join(stamp.lines))

    def paintEvent(self, event: QPaintEvent) -> None:
        shape, radius = self.stamp.shape, _SIZE / 2 - 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(self.width() / 2, self.height() / 2)
            painter.setPen(QPen(_EDGE, 1.5))
            painter.setBrush(_EDGE if shape == "cover" else _METAL)
            if shape == "tag":
                painter.drawRoundedRect(QRectF(-radius, -50, 2 * radius, 100), 10, 10)
            else:
                painter.drawEllipse(QPointF(), radius, radius)
            painter.setBrush(_PAINT)
            holes = [(0, -36)] if shape == "tag" else [(x, y) for x in (-36, 36) for y in (-36, 36)]
            for x, y in holes:
                painter.drawEllipse(QPointF(x, y), 7, 7)
            if shape == "washer":
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawEllipse(QPointF(), radius - 3, radius - 3)
            self._write(painter, QRectF(-radius + 5, -26 if shape == "tag" else -36, 2 * radius - 10, 72))

    def _write(self, painter: QPainter, area: QRectF) -> None:
        font = QFont(self.font())
        font.setBold(True)
        for size in range(16, 6, -1):
            font.setPixelSize(size)
            painter.setFont(font)
            if max(map(painter.fontMetrics().horizontalAdvance, self.stamp.lines)) <= area.width():
                break
        painter.setPen(_PAINT if self.stamp.shape == "cover" else _INK)
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter, "\n".join(self.stamp.lines))


class StampsView(Flow):
    stamps: Sequence[Stamp] = ()

    def show_stamps(self, stamps: Sequence[Stamp]) -> None:
        self.setVisible(bool(stamps))
        if stamps != self.stamps:
            self.stamps = stamps
            self.fill(map(_captioned, stamps))


def _captioned(stamp: Stamp) -> QWidget:
    caption = label(say(join([stamp.place, f"({stamp.clause})"], " ")), "small", wrap=True)
    caption.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
    caption.ensurePolished()
    cell = holder(column(_Picture(stamp), caption, spacing=3))
    cell.setFixedSize(_SIZE + _GAP, _SIZE + 3 + caption.heightForWidth(_SIZE + _GAP))
    return cell
