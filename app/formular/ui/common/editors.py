"""The editor for each plain kind of field. An editor gives what was typed; parsing is the rules' job."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from formular.errors import InputError
from formular.exchange.inputs import load_field
from formular.rules.fields import Field, describe_value, is_blank, parse_value
from formular.rules.limits import Figure
from formular.rules.table import SourceFile
from formular.ui.common.files import TABLES, ask_open_path
from formular.ui.common.i18n import say, tr
from formular.ui.common.widgets import Choice, button, column, label, row


class Editor(QWidget):
    changed = Signal()

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.field = field

    def value(self) -> Any:
        """None when blank."""
        raise NotImplementedError

    def set_value(self, value: Any) -> None:
        raise NotImplementedError

    def lock(self) -> None:
        self.setEnabled(False)

    def hold(self, widget: QWidget) -> None:
        self.setLayout(row(widget))
        self.setFocusProxy(widget)
        widget.setAccessibleName(say(self.field.caption))


def typed_form(field: Field, value: object) -> str:
    """A value as a user would have typed it."""
    if is_blank(value):
        return ""
    with suppress(InputError):
        return say(describe_value(field, parse_value(field, value, field.key)))
    return str(value)


class LineEditor(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.line = QLineEdit()
        self.line.setReadOnly(field.composed)
        self.line.textChanged.connect(self.changed)
        if field.kind == "date":
            self.line.setPlaceholderText(tr("dd.mm.yyyy"))
        elif field.kind == "numbers":
            self.line.setPlaceholderText(tr("numbers, with ; between them"))
        self.hold(self.line)

    def value(self) -> Any:
        text = self.line.text().strip()
        if text and self.field.kind == "numbers":
            return text.strip("; ").split(";" if ";" in text else None)
        return text or None

    def set_value(self, value: Any) -> None:
        self.line.setText(typed_form(self.field, value))
        self.line.setCursorPosition(0)


class ChoiceEditor(Editor):
    """For a choice, and for a yes-or-no that may stay unanswered."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        answers = [(True, say(True)), (False, say(False))]
        options: list[tuple[Any, object]] = [*field.choices.items()] or [*answers]
        self.choice = Choice(options if field.default is not None else [(None, ""), *options])
        self.choice.currentIndexChanged.connect(self.changed)
        self.hold(self.choice)

    def value(self) -> Any:
        return self.choice.value

    def set_value(self, value: Any) -> None:
        value = self.field.default if is_blank(value) else value
        self.choice.choose(None if value is None else parse_value(self.field, value, self.field.key))


class FlagEditor(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.box = QCheckBox()
        self.box.toggled.connect(self.changed)
        self.hold(self.box)

    def value(self) -> Any:
        return self.box.isChecked()

    def set_value(self, value: Any) -> None:
        self.box.setChecked(bool(self.field.default if value is None else value))


class FigureEditor(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.lines = {key: QLineEdit() for key in ("min", "max", "source")}
        hints = (tr("from"), tr("to"), tr("document and clause"))
        for line, hint in zip(self.lines.values(), hints, strict=True):
            line.setPlaceholderText(hint)
            line.textChanged.connect(self.changed)
        self.setLayout(
            row((self.lines["min"], 1), (self.lines["max"], 1), (self.lines["source"], 3), spacing=4)
        )
        self.setFocusProxy(self.lines["min"])

    def value(self) -> Any:
        typed = {key: line.text().strip() for key, line in self.lines.items()}
        return typed if any(typed.values()) else None

    def set_value(self, value: Figure | Mapping[str, object] | None) -> None:
        for key, line in self.lines.items():
            line.setText(say(value.get(key) if isinstance(value, Mapping) else getattr(value, key, None)))


class FileEditor(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._source: SourceFile | None = None
        self.name = label(role="small", wrap=True)
        self.button = button(tr("Choose a file…"), self.ask)
        self.setLayout(column(self.button, self.name, spacing=2))
        self.setFocusProxy(self.button)

    def ask(self) -> None:
        if path := ask_open_path(self, self.field.title, TABLES):
            self.load(path)

    def load(self, path: Path) -> None:
        self.set_value(load_field(self.field, path))

    def value(self) -> Any:
        return self._source

    def set_value(self, value: Any) -> None:
        self._source = value if isinstance(value, SourceFile) else None
        self.name.setText(self._source.name if self._source else "")
        self.changed.emit()
