"""A wagon from the side: its body, its bogies, and a card under each wheelset. Arrows move between axles."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QPolygonF,
)
from PySide6.QtWidgets import QWidget

from formular.text import _, join
from formular.ui.common.i18n import say
from formular.ui.common.theme import ICONS, colour
from formular.ui.wagons.picture import Axle, Chip, Picture

#: Heights from the top: the body's floor, the wheels' centres, the rail, the cards and their foot.
_FLOOR, _HUBS, _RAIL, _CARDS, _FOOT = 72, 110, 134, 144, 268
_WIDEST_CARD, _GAP = 190, 6
_CENTRE, _LEFT, _RIGHT = (
    Qt.AlignmentFlag.AlignVCenter | side
    for side in (Qt.AlignmentFlag.AlignHCenter, Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)


class WagonDrawing(QWidget):
    moved = Signal()
    #: Enter or a double click on the current axle; Delete on it.
    opened, cleared = Signal(), Signal()

    def __init__(self) -> None:
        super().__init__()
        self.picture = Picture("", "", (), (), ())
        #: The current axle, from 1.
        self.axle = 1
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.show_body(True)

    def show_body(self, shown: bool) -> None:
        """A low window does without it."""
        self._top = 0 if shown else _FLOOR - 8
        self.setFixedHeight(_FOOT + 2 - self._top)

    def show_picture(self, picture: Picture) -> None:
        self.picture = picture
        self._select(self.axle)

    def go_to(self, axle: int) -> None:
        self._select(axle)
        self.moved.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        match event.key():
            case Qt.Key.Key_Left:
                self.go_to(self.axle - 1)
            case Qt.Key.Key_Right:
                self.go_to(self.axle + 1)
            case Qt.Key.Key_Return | Qt.Key.Key_Enter:
                self.opened.emit()
            case Qt.Key.Key_Delete:
                self.cleared.emit()
            case _:
                super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        distances = [abs(card.center().x() - event.position().x()) for card in self._cards()]
        self.go_to(distances.index(min(distances)) + 1)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.opened.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (cards := self._cards()):
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(0, -self._top)
            self._body(
                painter, QRectF(QPointF(cards[0].left() + 8, 2), QPointF(cards[-1].right() - 8, _FLOOR))
            )
            painter.setPen(QPen(colour("muted"), 3))
            painter.drawLine(0, _RAIL + 2, self.width(), _RAIL + 2)
            for number, (card, axle) in enumerate(zip(cards, self.picture.axles, strict=True), 1):
                self._wheel(painter, card, axle, number)
                self._card(painter, card, axle, number == self.axle)
            half, (first, whole, second) = len(cards) // 2, self.picture.differences
            self._bogie(painter, cards[0], cards[half - 1], first)
            self._bogie(painter, cards[half], cards[-1], second)
            self._chip(painter, QPointF(self.width() / 2, self._chip_height), whole)

    def _select(self, axle: int) -> None:
        self.axle = max(1, min(axle, len(self.picture.axles)))
        shown = self.picture.axles[self.axle - 1]
        self.setAccessibleName(
            say(join([_("Axle {number}", number=self.axle), shown.number, shown.state.text]))
        )
        self.update()

    def _cards(self) -> list[QRectF]:
        count = len(self.picture.axles)
        step = min(_WIDEST_CARD, (self.width() - 80 * (count == 4) - 16) / max(count, 1))
        between = min(240, self.width() - step * count)
        left = (self.width() - step * count - between) / 2
        return [
            QRectF(
                left + step * at + between * (at >= count // 2) + _GAP / 2,
                _CARDS,
                step - _GAP,
                _FOOT - _CARDS,
            )
            for at in range(count)
        ]

    def _body(self, painter: QPainter, box: QRectF) -> None:
        painter.setPen(QPen(colour("muted"), 1.5))
        painter.setBrush(colour("muted_ground"))
        if not self._top:
            painter.drawPath(_outline(self.picture.body, box.adjusted(0, 0, 0, -6)))
        painter.setBrush(colour("line"))
        painter.drawRect(QRectF(box.left() - 8, box.bottom() - 7, box.width() + 16, 7))
        if self._top:
            return
        number = self.picture.number
        stencil = f"{number[:4]} {number[4:]}" if len(number) == 8 else number
        top = box.top() + (8 if self.picture.beside else 20)
        self._write(painter, QRectF(box.left(), top, box.width(), 26), stencil, 21, bold=True)
        widths = [self._chip_width(painter, each) + 8 for each in self.picture.beside]
        left = box.center().x() - sum(widths) / 2
        for chip, width in zip(self.picture.beside, widths, strict=True):
            self._chip(painter, QPointF(left + width / 2, box.top() + 48), chip)
            left += width

    def _bogie(self, painter: QPainter, first: QRectF, last: QRectF, difference: Chip) -> None:
        left, right = first.center().x(), last.center().x()
        middle, top = (left + right) / 2, _FLOOR + 7
        painter.setPen(QPen(colour("muted"), 5, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin))
        painter.drawLine(QPointF(middle, _FLOOR + 3), QPointF(middle, top))
        painter.drawPolyline(
            [
                QPointF(*each)
                for each in ((left, top + 5), (left + 14, top), (right - 14, top), (right, top + 5))
            ]
        )
        self._chip(painter, QPointF(middle, self._chip_height), difference)

    @property
    def _chip_height(self) -> int:
        """Between the wheels where there is room, else on the frame."""
        return _HUBS - 2 if len(self.picture.axles) == 4 else _FLOOR + 3

    def _wheel(self, painter: QPainter, card: QRectF, axle: Axle, number: int) -> None:
        hub, radius = QPointF(card.center().x(), _HUBS), _RAIL - _HUBS - 2
        tone = axle.state.tone or "muted"
        painter.setPen(QPen(colour(tone), 2 if axle.ghost else 5, _dashed(axle)))
        painter.setBrush(colour(f"{tone}_ground") if axle.number else QColor(Qt.GlobalColor.transparent))
        painter.drawEllipse(hub, radius, radius)
        self._write(painter, QRectF(hub.x() - 20, _HUBS - 20, 40, 40), number, 17, bold=True, tone=tone)

    def _card(self, painter: QPainter, card: QRectF, axle: Axle, current: bool) -> None:
        edge = (
            QPen(colour("accent"), 3 if self.hasFocus() else 2)
            if current
            else QPen(colour("muted" if axle.ghost else "line"), 1)
        )
        edge.setStyle(_dashed(axle) if not current else Qt.PenStyle.SolidLine)
        painter.setPen(edge)
        painter.setBrush(colour("surface"))
        painter.drawRoundedRect(card, 6, 6)
        narrow = card.width() < 135
        size, pad = (10, 3) if narrow else (12, 9)
        line = QRectF(card.left() + pad, card.top() + 5, card.width() - 2 * pad, 20)
        words = f"{ICONS[axle.state.tone]} {say(axle.state.text)}"
        self._write(painter, line, words, size, bold=True, tone=axle.state.tone or "text")
        self._write(painter, line.translated(0, 20), axle.number, size + (not narrow), bold=not narrow)
        for at, (name, figures) in enumerate(axle.sizes):
            place = line.translated(0, 43 + 17 * at)
            title, words = say(name), say(figures.text)
            if narrow:
                title, words = title[0], words.replace(" ", "")
            self._write(painter, place, title, size, tone="muted", align=_LEFT)
            room = place.adjusted(self._measure(painter, title, size) + 2, 0, 0, 0)
            self._write(painter, room, words, size, bool(figures.tone), figures.tone or "text", _RIGHT)

    def _chip(self, painter: QPainter, centre: QPointF, chip: Chip) -> None:
        if chip.text:
            box = QRectF(0, 0, self._chip_width(painter, chip), 20)
            box.moveCenter(centre)
            painter.setPen(QPen(colour(chip.tone), 1))
            painter.setBrush(colour(f"{chip.tone}_ground"))
            painter.drawRoundedRect(box, 10, 10)
            self._write(painter, box, _worded(chip), 11, tone=chip.tone)

    def _chip_width(self, painter: QPainter, chip: Chip) -> float:
        return self._measure(painter, _worded(chip), 11) + 14

    def _measure(self, painter: QPainter, text: object, size: int, bold: bool = False) -> int:
        font = QFont(self.font())
        font.setPixelSize(size)
        font.setBold(bold)
        painter.setFont(font)
        return painter.fontMetrics().horizontalAdvance(say(text))

    def _write(
        self,
        painter: QPainter,
        box: QRectF,
        text: object,
        size: int,
        bold: bool = False,
        tone: str = "text",
        align: Qt.AlignmentFlag = _CENTRE,
    ) -> None:
        """A little smaller where it does not fit, and then cut short."""
        for smaller in range(3):
            if self._measure(painter, text, size - smaller, bold) <= box.width():
                break
        painter.setPen(colour(tone))
        shown = painter.fontMetrics().elidedText(say(text), Qt.TextElideMode.ElideRight, int(box.width()) + 1)
        painter.drawText(box, align, shown)


def _worded(chip: Chip) -> str:
    return say(chip.text) if chip.tone == "muted" else f"{ICONS[chip.tone]} {say(chip.text)}"


def _dashed(axle: Axle) -> Qt.PenStyle:
    return Qt.PenStyle.DashLine if axle.ghost else Qt.PenStyle.SolidLine


def _outline(body: str, box: QRectF) -> QPainterPath:
    """The silhouette of a kind of wagon."""
    path = QPainterPath()
    if body == "tank":
        path.addRoundedRect(box.adjusted(0, 5, 0, 0), 26, 29)
        dome = QPainterPath()
        dome.addRect(box.center().x() - 18, box.top(), 36, 10)
        return path.united(dome)
    if body in ("hopper", "ballast-hopper", "bunker", "dump"):
        corners = [
            box.topLeft(),
            box.topRight(),
            box.bottomRight() - QPointF(44, 0),
            box.bottomLeft() + QPointF(44, 0),
        ]
        path.addPolygon(QPolygonF([*corners, corners[0]]))
    elif body in ("covered", "isothermal"):
        path.addRoundedRect(box, 10, 10)
    else:
        path.addRect(box.adjusted(0, box.height() - 8 if body == "flat" else 0, 0, 0))
        for share in (0.04, 0.11, 0.18, 0.82, 0.89, 0.96):  # Posts, clear of the lettering.
            path.moveTo(box.left() + share * box.width(), box.top() + 24 * (body == "flat"))
            path.lineTo(box.left() + share * box.width(), box.bottom())
    return path
