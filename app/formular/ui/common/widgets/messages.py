"""Showing the refusal that an action ends in."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QMessageBox,
    QWidget,
)

from formular.errors import Refusal
from formular.ui.common.i18n import say, tr

Action = Callable[[], object]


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
    box = QMessageBox(icon, tr("Formular"), say(text), QMessageBox.StandardButton.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box
