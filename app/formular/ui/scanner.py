"""Catches a scanned code wherever the focus is, and takes its digits back out of the field.

The same watch on the focus makes the number pad type its digits with NumLock off.
"""

import sys
from collections import deque
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from formular.workshop.ledger import codes

_PRESSES = (QEvent.Type.KeyPress, QEvent.Type.MouseButtonPress)
_ENDINGS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab)
_MODIFIERS = (Qt.Key.Key_Shift, Qt.Key.Key_NumLock, Qt.Key.Key_CapsLock)
#: What the pad's keys send with NumLock off. Qt tells them from the arrows and the keys above those.
_UNLOCKED = {
    Qt.Key[f"Key_{name}"]: letter
    for name, letter in zip(
        ("Insert", "End", "Down", "PageDown", "Left", "Clear", "Right", "Home", "Up", "PageUp", "Delete"),
        "0123456789,",
        strict=True,
    )
    if sys.platform != "darwin"  # There is no NumLock there, and the arrows count as the pad's.
}


class _Stroke(NamedTuple):
    digit: str
    #: The field as it was before the digit went in.
    text: str
    modified: bool


class Scanner(QObject):
    """A scanner types digits and Enter. A code is longer than any reading or PIN, so speed plays no part."""

    scanned = Signal(str)
    #: A key or a mouse button, in the widget that has the focus.
    pressed = Signal()

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._strokes: deque[_Stroke] = deque(maxlen=max(codes.LENGTHS))
        window.installEventFilter(self)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        # Only the widget with the focus is watched: a filter on the whole application slows all drawing.
        application.focusChanged.connect(self._follow)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() not in _PRESSES or watched is not (QApplication.focusWidget() or self._window):
            return False
        self.pressed.emit()
        if not isinstance(event, QKeyEvent):
            return False
        line = watched if isinstance(watched, QLineEdit) else None
        pad = Qt.KeyboardModifier.KeypadModifier
        if line and event.modifiers() == pad and (letter := _UNLOCKED.get(Qt.Key(event.key()))):
            QApplication.sendEvent(line, QKeyEvent(event.type(), ord(letter), pad, letter))
            return True
        if event.text().isdigit():
            self._strokes.append(
                _Stroke(event.text(), line.text() if line else "", bool(line and line.isModified()))
            )
        elif event.key() not in _MODIFIERS:
            strokes = list(self._strokes)
            self._strokes.clear()
            return event.key() in _ENDINGS and self._take(strokes, line)
        return False

    def _take(self, strokes: list[_Stroke], line: QLineEdit | None) -> bool:
        for length in sorted(codes.LENGTHS, reverse=True):
            code = "".join(stroke.digit for stroke in strokes[-length:])
            if len(code) == length and codes.target_of(code):
                if line:
                    line.setText(strokes[-length].text)
                    line.setModified(strokes[-length].modified)
                    line.selectAll()
                self.scanned.emit(code)
                return True
        return False

    def _follow(self, old: QWidget | None, new: QWidget | None) -> None:
        self._strokes.clear()
        if old and old is not self._window:
            old.removeEventFilter(self)
        if new and self._window.isVisible():
            new.installEventFilter(self)
