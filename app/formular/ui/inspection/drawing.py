"""A step's drawing, with its measuring point lit."""

from functools import lru_cache
from xml.etree import ElementTree

from PySide6.QtCore import QByteArray, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QSizePolicy, QWidget

from formular.rules.checklist import Step
from formular.standards import catalog

ElementTree.register_namespace("", "http://www.w3.org/2000/svg")
_ASPECT = 300 / 640


@lru_cache(maxsize=256)
def lit_drawing(kind: str, name: str, mark: str, point: int) -> bytes:
    """Empty if the drawing is no longer shipped: an open inspection may be older than the program."""
    file = catalog.folder(kind) / "drawings" / f"{name}.svg"
    if not file.is_file():
        return b""
    root = ElementTree.fromstring(file.read_bytes())
    for parent in root.iter():
        for child in list(parent):
            marks, only = child.get("data-mark"), child.get("data-point")
            if (marks is not None and mark not in marks.split()) or (only and str(point) not in only.split()):
                parent.remove(child)
    return bytes(ElementTree.tostring(root))


class Drawing(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.shown = b""
        self._renderers: dict[bytes, QSvgRenderer] = {}
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def heightForWidth(self, width: int) -> int:
        return min(320, round(width * _ASPECT))

    def show_step(self, kind: str, step: Step, position: int) -> None:
        svg = lit_drawing(kind, step.drawing, step.mark, position + 1)
        if svg != self.shown:
            self.shown = svg
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.shown:
            return
        if self.shown not in self._renderers:
            self._renderers[self.shown] = QSvgRenderer(QByteArray(self.shown), self)
        renderer = self._renderers[self.shown]
        size = renderer.viewBoxF().size().scaled(self.size().toSizeF(), Qt.AspectRatioMode.KeepAspectRatio)
        frame = QRectF((self.width() - size.width()) / 2, 0, size.width(), size.height())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(Qt.GlobalColor.white)
            painter.drawRoundedRect(frame, 6, 6)
            renderer.render(painter, frame)
