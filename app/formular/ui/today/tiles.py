"""The tiles of the board: a count that opens what it counts."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton

from formular.ui.common.i18n import say
from formular.ui.common.theme import colour
from formular.ui.common.widgets import Action, guarded

_PAD, _HEIGHT, _LEAST_WIDTH = 7, 74, 74
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class Share(NamedTuple):
    """A stretch of the bar at a tile's foot."""

    #: Of the bar's whole length.
    part: float
    colour: str


class Face(NamedTuple):
    name: object
    number: int
    note: object
    action: Action
    shares: Sequence[Share]


class Tile(QPushButton):
    def __init__(self, face: Face) -> None:
        super().__init__()
        self.setAutoDefault(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.clicked.connect(guarded(self, lambda: self._face.action()))
        self.show_face(face)

    def show_face(self, face: Face) -> None:
        self._face, self.name, self.count, self.note = face, say(face.name), say(face.number), say(face.note)
        self.setAccessibleName(f"{self.name}: {self.count}, {self.note}")
        self.update()

    def sizeHint(self) -> QSize:
        widths = (QFontMetrics(font).horizontalAdvance(text) for text, font, *_rest in self._lines())
        return QSize(max(_LEAST_WIDTH, max(widths) + 2 * _PAD + 2), _HEIGHT)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self.focusNextPrevChild(event.key() == Qt.Key.Key_Right)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            x, width = _PAD, self.width() - 2 * _PAD
            for text, font, ink, middle in self._lines():
                painter.setFont(font)
                painter.setPen(colour(ink))
                painter.drawText(QRect(x, middle - 14, width, 28), _LEFT, text)
            painter.fillRect(x, _HEIGHT - 10, width, 4, colour("muted_ground"))
            for share in (each for each in self._face.shares if each.part):
                length = max(2, int(share.part * width))
                painter.fillRect(x, _HEIGHT - 10, length, 4, colour(share.colour))
                x += length

    def _lines(self) -> list[tuple[str, QFont, str, int]]:
        """Each with its font, its colour and the height of its middle."""
        plain, large, small = (QFont(self.font()) for _each in range(3))
        plain.setPixelSize(12)
        large.setPixelSize(21)
        large.setBold(True)
        small.setPixelSize(11)
        return [
            (self.name, plain, "text", 14),
            (self.count, large, "text", 35),
            (self.note, small, "muted", 54),
        ]
