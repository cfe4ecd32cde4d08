"""The pages of a PDF in a column. Only those in view are rendered, and off the UI thread."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QImage, QKeyEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea

from formular.ui.common.context import Context
from formular.ui.common.tasks import Reader
from formular.ui.common.turns import in_turns
from formular.ui.paper.raster import Pages

_GAP, _STEP = 14, 1.25
_LEAST, _MOST, _MOST_FITTED = 0.25, 4.0, 2.5
#: Pixels per point at 100 %.
_NATURAL = 96 / 72


class PageView(QAbstractScrollArea):
    #: The zoom or the page in view has changed.
    moved = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._reader = Reader(context)
        self.pages: Pages | None = None
        self.zoom = 1.0
        self._fitted = True
        self._images: dict[int, QImage] = {}
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.setSingleStep(48)
            bar.valueChanged.connect(self.moved)

    def load(self, pdf: bytes) -> None:
        self.pages = Pages(pdf) if pdf else None
        self._arrange()
        self.verticalScrollBar().setValue(0)

    @property
    def page(self) -> int:
        """The one in view, counted from 1. The top of the scroll is the first, and its end the last."""
        bar = self.verticalScrollBar()
        count = self.pages.count if self.pages else 0
        return min(count, 1 + int(count * bar.value() / max(1, bar.maximum())))

    def zoom_in(self) -> None:
        self._zoom_to(self.zoom * _STEP)

    def zoom_out(self) -> None:
        self._zoom_to(self.zoom / _STEP)

    def fit(self) -> None:
        self._fitted = True
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._zoom_to(self.zoom * _STEP ** (event.angleDelta().y() / 120))
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        bar = self.verticalScrollBar()
        match event.key():
            case Qt.Key.Key_Plus | Qt.Key.Key_Equal:
                self.zoom_in()
            case Qt.Key.Key_Minus:
                self.zoom_out()
            case Qt.Key.Key_0:
                self.fit()
            case Qt.Key.Key_Home:
                bar.setValue(0)
            case Qt.Key.Key_End:
                bar.setValue(bar.maximum())
            case _:
                super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor("#6b7480"))
            if self.pages is None:
                return
            (width, height), room = self._page_size(), self.viewport().size()
            top, step = self.verticalScrollBar().value(), height + _GAP
            left = max(_GAP, (room.width() - width) // 2) - self.horizontalScrollBar().value()
            for index in self._shown():
                y = _GAP + index * step - top
                if index in self._images:
                    painter.drawImage(left, y, self._images[index])
                else:
                    painter.fillRect(left, y, width, height, Qt.GlobalColor.white)
                    in_turns(self, self._render)

    def _shown(self) -> range:
        top, step = self.verticalScrollBar().value(), self._page_size()[1] + _GAP
        count = self.pages.count if self.pages else 0
        return range(top // step, min(count, (top + self.viewport().height()) // step + 1))

    def _render(self) -> None:
        pages, ratio, missing = self.pages, self.devicePixelRatioF(), set(self._shown()) - set(self._images)
        if pages is None or not missing or self._reader.busy:
            return
        index, dpi = min(missing), 96 * self.zoom * ratio

        def show(image: QImage) -> None:
            image.setDevicePixelRatio(ratio)
            self._images = {at: each for at, each in self._images.items() if at in self._shown()} | {
                index: image
            }
            self.viewport().update()

        self._reader.read(lambda _depot: pages.image(index, dpi), show)

    def _zoom_to(self, zoom: float) -> None:
        self._fitted, self.zoom = False, min(max(zoom, _LEAST), _MOST)
        self._arrange()

    def _page_size(self) -> tuple[int, int]:
        width, height = self.pages.size if self.pages else (0, 0)
        return round(width * _NATURAL * self.zoom), round(height * _NATURAL * self.zoom)

    def _arrange(self) -> None:
        room, across, down = self.viewport().size(), self.horizontalScrollBar(), self.verticalScrollBar()
        if self._fitted and self.pages:
            fitting = (room.width() - 2 * _GAP - 1) / (self.pages.size[0] * _NATURAL)
            self.zoom = min(max(fitting, _LEAST), _MOST_FITTED)
        (width, height), count = self._page_size(), self.pages.count if self.pages else 0
        share = down.value() / (down.maximum() + down.pageStep())
        across.setRange(0, max(0, width + 2 * _GAP - room.width()))
        across.setPageStep(room.width())
        down.setRange(0, max(0, count * (height + _GAP) + _GAP - room.height()))
        down.setPageStep(max(1, room.height()))
        down.setValue(round(share * (down.maximum() + down.pageStep())))
        self._reader.stop()
        self._images = {}
        self.viewport().update()
        self.moved.emit()
