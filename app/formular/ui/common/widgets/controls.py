"""Buttons, menus and lists to choose from."""

from collections.abc import Callable, Iterable
from typing import Any, Literal

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QStandardItemModel, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QMenu,
    QPushButton,
)

from formular.ui.common.i18n import say
from formular.ui.common.widgets.messages import Action, guarded


def button(text: object, action: Action, role: Literal["", "primary", "link"] = "") -> QPushButton:
    """Enter presses it when it has the focus. A Refusal from `action` is shown."""
    made = QPushButton(literal(text))
    made.setProperty("role", role)
    made.setAutoDefault(True)
    made.clicked.connect(guarded(made, action))
    return made


def menu_button(
    text: object, items: Callable[[], Iterable[tuple[object, Action]]], role: Literal["", "primary"] = ""
) -> QPushButton:
    """`items` is asked each time the menu opens."""
    made = QPushButton(f"{literal(text)} ▾")
    made.setProperty("role", role)
    made.setAutoDefault(True)
    menu = QMenu(made)
    menu.installEventFilter(_ClosedByDigit(menu, menu.close))

    def fill() -> None:
        menu.clear()
        for title, action in items():
            menu.addAction(literal(title)).triggered.connect(guarded(made, action))
        if menu.actions():
            menu.setActiveAction(menu.actions()[0])

    menu.aboutToShow.connect(fill)
    made.setMenu(menu)
    return made


def literal(text: object) -> str:
    """For buttons, tabs and menus, where Qt takes an ampersand for a shortcut."""
    return say(text).replace("&", "&&")


class Choice(QComboBox):
    """A list of (value, text) that the mouse wheel cannot change."""

    def __init__(self, options: Iterable[tuple[Any, object]] = (), current: Any = None) -> None:
        super().__init__()
        self._values: list[Any] = []
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(14)
        self.setMaxVisibleItems(20)
        self._digits = _ClosedByDigit(self, self.hidePopup)
        self.offer(options, current)

    def offer(self, options: Iterable[tuple[Any, object]], current: Any = None) -> None:
        """Replace the options, without a signal."""
        listed = list(options)
        self._values = [value for value, _text in listed]
        blocked = self.blockSignals(True)
        self.clear()
        self.addItems([say(text) for _value, text in listed])
        self.choose(current)
        self.blockSignals(blocked)

    def make_headings(self, places: Iterable[int]) -> None:
        """These options only name the ones below them."""
        model = self.model()
        assert isinstance(model, QStandardItemModel)
        for item in map(model.item, places):
            font = item.font()
            font.setBold(True)
            item.setFont(font)
            item.setEnabled(False)

    def fitted(self) -> "Choice":
        """As wide as its longest option."""
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        return self

    def choose(self, value: Any) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else 0)

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()] if self._values else None

    def on_change(self, action: Action) -> None:
        self.currentIndexChanged.connect(guarded(self, action))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(900, self.view().sizeHintForColumn(0) + 24))
        super().showPopup()
        self.view().installEventFilter(self._digits)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.text().isdigit():  # A scanner's digits must not pick an option.
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class _ClosedByDigit(QObject):
    """A digit closes a pop-up list and goes on to the window, or a scan's Enter would pick an item."""

    def __init__(self, parent: QObject, close: Action) -> None:
        super().__init__(parent)
        self._close = close

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (
            isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.text().isdigit()
        ):
            return False
        self._close()
        if (focus := QApplication.focusWidget()) and focus is not watched:
            QApplication.sendEvent(focus, event)
        return True
