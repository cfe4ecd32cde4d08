"""A row that wraps."""

from collections.abc import Iterable

from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

_GAP = 6


class Flow(QWidget):
    """Sets its members side by side at their own sizes, in as many lines as its width asks for."""

    def __init__(self, members: Iterable[QWidget] = (), growth: int = 0) -> None:
        """While they fit one line, each may grow by up to `growth` pixels."""
        super().__init__()
        self._growth = growth
        self.members: list[QWidget] = []
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.fill(members)

    def fill(self, members: Iterable[QWidget]) -> None:
        """In place of the present ones, which are deleted."""
        for old in self.members:
            old.hide()
            old.deleteLater()
        self.members = list(members)
        for each in self.members:
            each.setParent(self)
            each.show()
        self.arrange()

    def arrange(self) -> None:
        """Call after showing or hiding a member."""
        shown = [each for each in self.members if not each.isHidden()]
        sizes = [
            each.sizeHint().expandedTo(each.minimumSize()).boundedTo(each.maximumSize()) for each in shown
        ]
        spare = self.width() + _GAP - sum(size.width() + _GAP for size in sizes)
        extra = QSize(min(self._growth, max(0, spare // (len(shown) or 1))), 0)
        x = y = bottom = 0
        for each, size in zip(shown, (size + extra for size in sizes), strict=True):
            if x and x + size.width() > self.width():
                x, y = 0, bottom + _GAP
            each.setGeometry(QRect(QPoint(x, y), size))
            x, bottom = x + size.width() + _GAP, max(bottom, y + size.height())
        self.setFixedHeight(bottom)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.arrange()
