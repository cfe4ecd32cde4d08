"""Working the real window as a user does: keys go to whatever has the focus."""

from PySide6.QtCore import QAbstractEventDispatcher, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QLabel

from formular.ui.inspection.code_list import as_typed
from formular.ui.inspection.readings_grid import options_of
from tests.support.depot import PIN

Key = Qt.Key
PAD = Qt.KeyboardModifier.KeypadModifier
_PLAIN = Qt.KeyboardModifier.NoModifier
_PAD_KEYS = {
    "\n": Key.Key_Enter,
    ",": Key.Key_Comma,
    ".": Key.Key_Period,
    "-": Key.Key_Minus,
    "+": Key.Key_Plus,
    "*": Key.Key_Asterisk,
    "/": Key.Key_Slash,
} | {str(digit): Key(Key.Key_0.value + digit) for digit in range(10)}


def settle():
    """Let Qt catch up. With no window manager, nothing else gives the focus back when a dialog closes."""
    for _ in range(3):
        QApplication.processEvents()
        if not QApplication.activeWindow() or not QApplication.activeWindow().isVisible():
            shown = [each for each in QApplication.topLevelWidgets() if each.isVisible()]
            if front := QApplication.activeModalWidget() or next(iter(shown), None):
                front.activateWindow()


def when_blocked(answer):
    """Call `answer` inside the `exec` of the next dialog.

    Closing a dialog tells its loop to wake, and `settle` then uses that up. On Windows the loop would
    sleep until the next message, and offscreen none comes.
    """

    def answered():
        settle()
        answer()
        QAbstractEventDispatcher.instance().interrupt()

    QTimer.singleShot(0, answered)


def target():
    popup, focus = QApplication.activePopupWidget(), QApplication.focusWidget()
    return popup if popup and not (focus and popup.isAncestorOf(focus)) else focus


def press(*keys, modifier=_PLAIN):
    for key in keys:
        QTest.keyClick(target(), key, modifier)
        settle()


def write(text):
    """Type any text; a tab or a line end presses that key."""
    for letter in text:
        if letter in "\t\n":
            press(Key.Key_Tab if letter == "\t" else Key.Key_Return)
        else:
            # Not sendKeyEvent: PySide 6.9 hands it only the first byte of a Russian letter.
            typed_in = target()
            for down in (True, False):
                QTest.simulateEvent(typed_in, down, Key.Key_unknown.value, _PLAIN, letter, False)
    settle()


def pad(text):
    """Type on the number pad alone; any other key is an error."""
    for letter in text:
        QTest.keyClick(target(), _PAD_KEYS[letter], PAD)
        if letter in "\n+*":
            settle()


def tab_to(widget):
    for _ in range(150):
        focus = QApplication.focusWidget()
        if focus is widget or widget.isAncestorOf(focus):
            return
        press(Key.Key_Tab)
    raise AssertionError(f"Tab never reaches {widget}")


def pick(menu_button, words):
    """Open a button's menu by keyboard and choose the first item that has these words."""
    tab_to(menu_button)
    menu = menu_button.menu()
    menu.popup(
        menu_button.mapToGlobal(menu_button.rect().bottomLeft())
    )  # Space would block in the menu's own loop.
    settle()
    for _ in menu.actions():
        if words in menu.activeAction().text():
            press(Key.Key_Return)
            return
        press(Key.Key_Down)
    raise AssertionError(f"{words} is not among {[action.text() for action in menu.actions()]}")


def dialog():
    """The dialog on top, or None."""
    settle()
    shown = [
        each for each in QApplication.topLevelWidgets() if isinstance(each, QDialog) and each.isVisible()
    ]
    return QApplication.activeModalWidget() or (shown[-1] if shown else None)


def submit(pin=PIN, **values):
    """Fill the form dialog on top, give the PIN if it asks for one, and press Enter."""
    opened = dialog()
    opened.form.fill(values)
    if getattr(opened, "pin_box", None) and opened.pin_box.isVisible():
        tab_to(opened.pin_box.pin)
        write(pin)
    else:
        tab_to(opened.ok)
    write("\n")
    return dialog()


def words(widget):
    """All that the labels and buttons in view say."""
    shown = (*widget.findChildren(QLabel), *widget.findChildren(QAbstractButton))
    return "\n".join(each.text() for each in shown if each.isVisible())


def cells(table):
    model = table.model()
    return [
        [model.index(row, column).data() for column in range(model.columnCount())]
        for row in range(model.rowCount())
    ]


def walk(window, readings_for):
    """Answer every step that is asked, on the pad where the step allows. Returns the keys of those steps."""
    bench, asked = window.page.workbench, []
    while step := bench.step:
        assert step.key not in asked, f"stuck at {step.key}: {bench.panel.grid.message.text()}"
        asked.append(step.key)
        digits = {value: digit for digit, (value, _) in options_of(step).items()}
        for value in (values := readings_for(step)):
            if step.kind == "set":
                pad(
                    as_typed(step, value if isinstance(value, str) else " ".join(value))
                    .replace("нет", "0")
                    .replace(" ", "-")
                    + "\n"
                )
            elif step.kind == "text":
                write(f"{value}\n")
            else:
                pad((digits[value] if digits else str(value).replace(".", ",")) + "\n")
        if step.more is True or not values:
            pad("\n")
    return asked


def fill_blanks(typed, document="Приказ по депо (образец)"):
    """Work the table of blanks from its first row. By family: `+`, `-`, or the bounds, as `126\\n136`."""
    for each in dialog().rows:
        write(typed.get(each.blank.check.family, "") + "\n")
    write(f"{document}\n{PIN}\n")
    return dialog()
