"""Small building blocks. Every label made here shows its text as typed, never as markup."""

import html
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Literal, TypeVar

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from formular.documents.formulas import runs
from formular.errors import Refusal
from formular.ui.i18n import say
from formular.ui.theme import ICONS, Tone

Action = Callable[[], object]
#: In a row or a column, a number is a stretch, and a pair is a member with its stretch.
Member = QWidget | QLayout | int | tuple[QWidget | QLayout, int]
_Box = TypeVar("_Box", bound=QBoxLayout)


def label(
    text: object = "",
    role: Literal["", "title", "heading", "strong", "muted", "small"] = "",
    wrap: bool = False,
) -> QLabel:
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(say(text))
    made.setProperty("role", role)
    made.setWordWrap(wrap)
    return made


def scripted(text: object) -> str:
    """Escaped rich text in which a symbol's `_` starts a subscript and `^` a power."""
    tags = ((run.text, "sup" if run.rise > 0 else "sub" if run.rise else "span") for run in runs(say(text)))
    return "".join(f"<{tag}>{html.escape(words)}</{tag}>" for words, tag in tags)


def symbol_label(text: object, role: Literal["", "small"] = "") -> QLabel:
    """For a definition's own words, which may name symbols such as `k_h`."""
    made = label(text, role, wrap=True)
    if "_" in made.text() or "^" in made.text():
        made.setTextFormat(Qt.TextFormat.RichText)
        made.setText(scripted(text))
    return made


class ElidedLabel(QLabel):
    """One line that is cut short rather than widen the window."""

    def __init__(self, role: Literal["title", "heading", "muted"]) -> None:
        super().__init__()
        self.whole = ""
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def show_text(self, text: object) -> None:
        self.whole = say(text)
        self.ensurePolished()
        self.setText(self.fontMetrics().elidedText(self.whole, Qt.TextElideMode.ElideRight, self.width()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_text(self.whole)


class Badge(QLabel):
    """A state in an icon, words and colour; hidden while it has none. A notice is a badge that wraps."""

    def __init__(self, text: object = "", tone: Tone = "info", notice: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", "notice" if notice else "badge")
        self.setWordWrap(notice)
        if not notice:
            self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.tell(text, tone)

    def tell(self, text: object, tone: Tone = "info") -> None:
        words = say(text)
        self.setText(f"{ICONS[tone]} {words}" if words else "")
        self.setProperty("filled", tone)
        set_tone(self, tone)
        if self.parent() or not words:  # Showing a widget that has no parent would open a window.
            self.setVisible(bool(words))


def notice(text: object = "", tone: Tone = "info") -> Badge:
    return Badge(text, tone, notice=True)


def set_tone(widget: QWidget, tone: Tone) -> None:
    if widget.property("tone") != tone:
        widget.setProperty("tone", tone)
        widget.style().polish(widget)
        widget.update()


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


def literal(text: object) -> str:
    """For buttons, tabs and menus, where Qt takes an ampersand for a shortcut."""
    return say(text).replace("&", "&&")


def guarded(widget: QWidget, action: Action) -> Callable[..., None]:
    def run(*_signal_arguments: object) -> None:
        with refusals_shown(widget.window()):
            action()

    return run


@contextmanager
def refusals_shown(parent: QWidget | None) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        message_box(parent, refusal.message).open()


def message_box(
    parent: QWidget | None, text: object, icon: QMessageBox.Icon = QMessageBox.Icon.Warning
) -> QMessageBox:
    box = QMessageBox(icon, "", say(text), QMessageBox.StandardButton.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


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
