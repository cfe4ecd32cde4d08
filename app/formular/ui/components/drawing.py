"""A part's drawing, with its latest sizes written where they are measured."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QByteArray, QEvent, QRectF, Qt
from PySide6.QtGui import QFont, QHelpEvent, QPainter, QPaintEvent, QPen, QResizeEvent, QTransform
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from formular.standards import catalog
from formular.text import Text, _, join, unit_name
from formular.ui.common.i18n import say
from formular.ui.common.theme import ICONS, Tone, colour, coloured
from formular.ui.repairs.need import plain_tip
from formular.workshop.trends.sizes import Gauged

_MOST_SCALE = 1.15


def tone_of(size: Gauged) -> Tone:
    return "" if size.holds is None else "pass" if size.holds else "fail"


def _describe(size: Gauged) -> Text:
    value = join([size.describe_values(), unit_name(size.unit)], " ")
    limit = size.limit and join([size.limit.describe(), size.limit.source.describe()], " · ")
    return join([join([size.title, value], ": "), limit, size.describe_origin()], "\n")


class SizesDrawing(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sizes: Sequence[Gauged] = ()
        self._svg, self._renderer = "", QSvgRenderer(self)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_sizes(self, kind: str, sizes: Sequence[Gauged]) -> None:
        file = catalog.folder(kind) / "drawings" / f"{catalog.overview(kind).drawing}.svg"
        self.sizes, self._svg = sizes, file.read_text(encoding="utf-8")
        self.setAccessibleDescription(say(join(map(_describe, sizes), "\n")))
        self._load()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.PaletteChange and self._svg:
            self._load()
        elif isinstance(event, QHelpEvent):
            at = self._placing().inverted()[0].map(event.pos().toPointF())
            told = join(_describe(size) for size, box in self._boxes() if box.contains(at))
            QToolTip.showText(event.globalPos(), plain_tip(told), self)
            return True
        return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setTransform(self._placing())
            self._renderer.render(painter, self._renderer.viewBoxF())
            for size, box in self._boxes():
                self._write(painter, size, box)

    def _load(self) -> None:
        self._renderer.load(QByteArray(coloured(self._svg).encode()))
        self._fit()
        self.update()

    def _fit(self) -> None:
        self.setFixedHeight(round(self._renderer.viewBoxF().height() * self._placing().m11()))

    def _placing(self) -> QTransform:
        width = self._renderer.viewBoxF().width() or 1
        scale = min(_MOST_SCALE, self.width() / width)
        return QTransform().translate((self.width() - width * scale) / 2, 0).scale(scale, scale)

    def _boxes(self) -> Iterator[tuple[Gauged, QRectF]]:
        return ((size, self._renderer.boundsOnElement(size.key)) for size in self.sizes)

    def _write(self, painter: QPainter, size: Gauged, box: QRectF) -> None:
        tone, imported = tone_of(size), size.measurement is not None and size.measurement.imported
        style = Qt.PenStyle.DashLine if imported else Qt.PenStyle.SolidLine
        painter.setPen(QPen(colour("muted" if imported else "fail" if tone == "fail" else "line"), 1, style))
        painter.setBrush(colour("fail_ground" if tone == "fail" else "stripe"))
        painter.drawRoundedRect(box, 5, 5)
        limit = size.limit.describe() if size.limit else _("limit|no limit")
        for text, pixels, ink, middle in (
            (size.title, 11, "muted", 0.18),
            (join([ICONS[tone], size.describe_values()], " "), 17, tone or "text", 0.5),
            (limit, 11, "muted", 0.82),
        ):
            font = QFont(self.font())
            font.setBold(pixels > 11)
            for fitting in range(pixels, 7, -1):
                font.setPixelSize(fitting)
                painter.setFont(font)
                if painter.fontMetrics().horizontalAdvance(say(text)) <= box.width() - 4:
                    break
            painter.setPen(colour(ink))
            painter.drawText(
                box.translated(0, (middle - 0.5) * box.height()), Qt.AlignmentFlag.AlignCenter, say(text)
            )
