"""The large field for one reading."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QLineEdit, QWidget

from formular.rules.checklist import Step
from formular.rules.conditions import Value
from formular.rules.fields import picked
from formular.text import BLANK, _
from formular.ui.common.i18n import language, say
from formular.ui.common.theme import ICONS, Tone, colour
from formular.ui.common.widgets import column, label
from formular.ui.inspection.code_list import as_typed
from formular.workshop.ledger.record import Reading

#: The number pad's operators move about; in a text step they are typed like any other key.
COMMANDS = {Qt.Key.Key_Plus: "next", Qt.Key.Key_Asterisk: "back", Qt.Key.Key_Slash: "timer"}
ARROWS = {
    Qt.Key.Key_PageDown: "next",
    Qt.Key.Key_PageUp: "back",
    Qt.Key.Key_Down: "down",
    Qt.Key.Key_Up: "up",
    Qt.Key.Key_F8: "timer",
}
#: A gauge that types presses keys, not letters: its decimal mark as the other keyboard layout shows it.
_MARKS = dict.fromkeys("юЮ/", ".") | dict.fromkeys("бБ?", ",")
_HINTS = {
    "flag": _("1 or 0, Enter"),
    "choice": _("number, Enter"),
    "set": _("code, name or 0"),
    "date": _("dd.mm.yyyy"),
}


class ReadingLine(QLineEdit):
    commanded = Signal(str)
    focused = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.takes_text = self.takes_date = False
        self.setProperty("role", "reading")
        self.tone: Tone = ""

    def event(self, event: QEvent) -> bool:
        # Tab must not leave a typed value behind unsaved.
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and event.key() == Qt.Key.Key_Tab
            and self.isModified()
        ):
            self.returnPressed.emit()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        # A gauge that types sends its sign from the main keys, so a plus counts only from the pad.
        from_pad = bool(event.modifiers() & Qt.KeyboardModifier.KeypadModifier)
        operator = key in COMMANDS and (from_pad or not (self.takes_text or key == Qt.Key.Key_Plus))
        mark = None if (from_pad and not self.takes_date) or self.takes_text else _MARKS.get(event.text())
        if mark and (not operator or (self.isModified() and self.text() and not self.hasSelectedText())):
            self.insert(mark)
        elif operator or key in ARROWS:
            self.commanded.emit((COMMANDS | ARROWS)[key])
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        """The ground is painted here, because a change of style would lay the whole screen out again."""
        with QPainter(self) as painter:
            ground = f"{self.tone}_ground" if self.tone in ("pass", "fail", "warn") else "surface"
            painter.fillRect(self.rect().adjusted(1, 1, -1, -1), colour(ground))
        super().paintEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.focused.emit()


class ReadingField(QWidget):
    def __init__(self, position: int) -> None:
        super().__init__()
        self.position = position
        #: The stored reading as it is shown.
        self.stored = ""
        #: What the history offers in an empty field. Only Enter takes it.
        self.offered = ""
        self._grows = False
        self.caption = label(role="small")
        self.line = ReadingLine()
        self.verdict = label()
        self.setLayout(column(self.caption, self.line, self.verdict, spacing=1))

    def show_reading(
        self, step: Step, caption: object, reading: Reading | None, offered: Value | None = None
    ) -> None:
        self.stored = "" if reading is None else _shown(step, reading.value)
        self.offered = "" if offered is None else _shown(step, offered)
        self._grows = bool(step.kind == "set" and reading and picked(reading.value))
        self.caption.setText(say(caption))
        self.line.setAccessibleName(f"{say(step.question)}, {say(caption)}")
        self.line.setPlaceholderText(
            (_("mm.yyyy") if step.stamped else _HINTS.get(step.kind, BLANK))(language())
        )
        self.line.takes_text = step.kind in ("text", "set")
        self.line.takes_date = step.kind == "date"
        self.line.setReadOnly(
            bool(reading and (reading.run or (reading.carried and step.settled is not None)))
        )
        self.line.setText(self.stored or self.offered)
        self.line.setCursorPosition(0)

    def tell(self, words: object, tone: Tone) -> None:
        self.verdict.setText(f"{ICONS[tone]} {say(words)}")
        palette = self.verdict.palette()
        palette.setColor(QPalette.ColorRole.WindowText, colour(tone or "muted"))
        self.verdict.setPalette(palette)
        if self.line.tone != tone:
            self.line.tone = tone
            self.line.update()

    def take_focus(self) -> None:
        self.line.setFocus(Qt.FocusReason.OtherFocusReason)
        if self._grows:  # What is typed joins what was picked.
            self.line.setText(f"{self.line.text().strip()} ")
        else:
            self.line.selectAll()


def _shown(step: Step, value: Value) -> str:
    return as_typed(step, value) if step.kind == "set" else say(step.describe(value))
