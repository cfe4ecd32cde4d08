"""Rows, columns and what holds them."""

from collections.abc import Iterable
from typing import Literal, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLayout,
    QScrollArea,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

#: In a row or a column, a number is a stretch, and a pair is a member with its stretch.
Member = QWidget | QLayout | int | tuple[QWidget | QLayout, int]
_Box = TypeVar("_Box", bound=QBoxLayout)


def row(*members: Member, spacing: int = 8, margin: int = 0) -> QHBoxLayout:
    return _filled(QHBoxLayout(), members, spacing, margin)


def column(*members: Member, spacing: int = 8, margin: int = 0) -> QVBoxLayout:
    return _filled(QVBoxLayout(), members, spacing, margin)


def holder(layout: QLayout, role: Literal["sheet", "card"] = "sheet") -> QFrame:
    made = QFrame()
    made.setProperty("role", role)
    made.setLayout(layout)
    return made


def scrolled(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    content.setAutoFillBackground(False)
    return area


class Stack(QStackedWidget):
    """Asks only for the room that the widget in view cannot do without."""

    def minimumSizeHint(self) -> QSize:
        shown = self.currentWidget()
        return shown.minimumSizeHint() if shown else QSize()

    def hasHeightForWidth(self) -> bool:
        return False

    def setCurrentWidget(self, widget: QWidget) -> None:
        if widget is not self.currentWidget():
            super().setCurrentWidget(widget)
            self.updateGeometry()


def _filled(box: _Box, members: Iterable[Member], spacing: int, margin: int) -> _Box:
    box.setSpacing(spacing)
    box.setContentsMargins(margin, margin, margin, margin)
    for member in members:
        item, stretch = member if isinstance(member, tuple) else (member, 0)
        if isinstance(item, int):
            box.addStretch(item)
        elif isinstance(item, QWidget):
            box.addWidget(item, stretch)
        else:
            box.addLayout(item, stretch)
    return box
