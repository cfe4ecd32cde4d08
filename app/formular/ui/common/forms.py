"""A form built from field definitions: passports, calculations and dialogs all use it."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QGroupBox, QScrollArea, QWidget

from formular.errors import InputError, Refusal
from formular.rules.calculation import FormSection
from formular.rules.conditions import may_hold
from formular.rules.fields import Field, is_blank, parse_value
from formular.text import Text, _, join
from formular.ui.common.editors import ChoiceEditor, Editor, FigureEditor, FileEditor, FlagEditor, LineEditor
from formular.ui.common.table_editor import TableEditor
from formular.ui.common.widgets import Badge, button, column, holder, label, literal, row, symbol_label


class Form(QObject):
    """Holds the editors. `sheet` lays some or all of them out, so one form can span several pages."""

    changed = Signal()

    def __init__(self, fields: Sequence[Field], parent: QObject) -> None:
        super().__init__(parent)
        self.editors = {field.key: make_editor(field) for field in fields}
        self._rows: dict[str, list[QWidget]] = {}
        self._sections: list[Section] = []
        self._hidden: set[str] = set()
        self._filling = False
        for editor in self.editors.values():
            editor.changed.connect(self._on_change)
        self.reset()
        self._blank = {key: editor.value() for key, editor in self.editors.items()}

    def sheet(self, keys: Iterable[str] | None = None, shares: tuple[int, int] = (1, 1)) -> QWidget:
        """`shares` divides the width between the captions and the editors."""
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(5)
        for place, share in enumerate(shares):
            grid.setColumnStretch(place, share)
        made = holder(column(grid, 1))
        for at, key in enumerate(self.editors if keys is None else keys):
            editor = self.editors[key]
            field = editor.field
            caption = holder(
                column(symbol_label(join([field.caption, "*" * field.required], "\u00a0")), spacing=0)
            )
            if field.hint and (lines := caption.layout()):
                lines.addWidget(symbol_label(field.hint, "small"))
            if field.kind in ("group", "table"):
                box = QGroupBox(literal(field.title))
                box.setLayout(column(*([symbol_label(field.hint, "small")] if field.hint else []), editor))
                grid.addWidget(box, at, 0, 1, 2)
                self._rows[key] = [box]
            else:
                grid.addWidget(caption, at, 0)
                grid.addWidget(editor, at, 1, Qt.AlignmentFlag.AlignVCenter)
                self._rows[key] = [caption, editor]
        self._apply_conditions()
        return made

    def in_sections(self, sections: Sequence[FormSection], shares: tuple[int, int] = (1, 1)) -> QWidget:
        """All the fields: first those that no section names, then each section under its heading."""
        named = {key for section in sections for key in section.keys}
        loose = [key for key in self.editors if key not in named]
        first = [self.sheet(loose, shares)] if loose else []
        self._sections = [Section(each, self.sheet(each.keys, shares)) for each in sections]
        made = holder(column(*first, *self._sections, 1, spacing=12))
        self._apply_conditions()
        return made

    def values(self) -> dict[str, Any]:
        """As typed, with None for a blank. Hidden and composed fields are left out."""
        return {
            key: editor.value()
            for key, editor in self.editors.items()
            if key not in self._hidden and not editor.field.composed
        }

    def fill(self, values: Mapping[str, Any]) -> None:
        """Set the given fields and leave the others."""
        self._filling = True
        try:
            for key, value in values.items():
                editor = self.editors.get(key)
                if isinstance(editor, GroupEditor) and value:
                    editor.form.fill(value)
                elif editor:
                    editor.set_value(value)
        finally:
            self._filling = False
        self._on_change()

    def reset(self, values: Mapping[str, Any] | None = None) -> None:
        """Back to the defaults, and then to the given values."""
        self.fill({key: editor.field.default for key, editor in self.editors.items()})
        if values:
            self.fill(values)

    def explain(self, refusal: Refusal) -> Text:
        """A refusal with its field named as the form names it."""
        if not isinstance(refusal, InputError):
            return refusal.message
        names = []
        fields: Sequence[Field] = [editor.field for editor in self.editors.values()]
        for part in refusal.key.split("."):
            if found := next((field for field in fields if field.key == part), None):
                names.append(found.title)
                fields = found.fields
            elif part.isdigit():
                names.append(_("No. {number}", number=int(part) + 1))
        return join([join(names, ", "), refusal.reason], ": ")

    def show_refusal(self, refusal: Refusal, problem: Badge) -> None:
        """Say it there, and go to the field at fault."""
        problem.tell(self.explain(refusal), "fail")
        self.focus(self.editor_at_fault(refusal))

    def editor_at_fault(self, refusal: Refusal) -> Editor | None:
        return self.editors.get(refusal.key.partition(".")[0]) if isinstance(refusal, InputError) else None

    def reveal(self, editor: Editor | None) -> None:
        for section in self._sections:
            if editor and editor.field.key in section.keys:
                section.unfold()

    def focus(self, editor: Editor | None) -> None:
        if editor:
            self.reveal(editor)
            editor.setFocus(Qt.FocusReason.TabFocusReason)
            parent = editor.parentWidget()
            while parent and not isinstance(parent, QScrollArea):
                parent = parent.parentWidget()
            if isinstance(parent, QScrollArea):
                parent.ensureWidgetVisible(editor)

    def _on_change(self) -> None:
        if not self._filling:
            self._apply_conditions()
            self.changed.emit()

    def _apply_conditions(self) -> None:
        facts = {}
        for key, editor in self.editors.items():
            if editor.field.kind not in ("group", "table") and not is_blank(value := editor.value()):
                with suppress(InputError):
                    facts[key] = parse_value(editor.field, value, key)
        self._hidden = {key for key, editor in self.editors.items() if not may_hold(editor.field.when, facts)}
        for key, widgets in self._rows.items():
            for widget in widgets:
                if widget.isHidden() != (key in self._hidden):
                    widget.setHidden(key in self._hidden)
        for section in self._sections:
            shown = [key for key in section.keys if key not in self._hidden]
            section.setHidden(not shown)
            # What takes part in the result must not be out of sight.
            if any(self.editors[key].value() != self._blank[key] for key in shown):
                section.unfold()


class Section(QWidget):
    """Fields under a heading. That of a rare section is a button, which shows and hides them."""

    def __init__(self, definition: FormSection, body: QWidget) -> None:
        super().__init__()
        self.keys, self.body = definition.keys, body
        self._title = definition.title
        self.toggle = button("", lambda: self.unfold(body.isHidden()), "link") if definition.rare else None
        self.setLayout(column(self.toggle or label(definition.title, "heading", wrap=True), body, spacing=4))
        self.unfold(not definition.rare)

    def unfold(self, unfolded: bool = True) -> None:
        self.body.setHidden(not unfolded)
        if self.toggle:
            self.toggle.setText(literal(join(["▾" if unfolded else "▸", self._title], " ")))


class GroupEditor(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.form = Form(field.fields, self)
        self._untouched = self.form.values()
        self.form.changed.connect(self.changed)
        self.setLayout(row(self.form.sheet(shares=(3, 2))))
        self.setFocusProxy(next(iter(self.form.editors.values())))

    def value(self) -> Any:
        values = self.form.values()
        return values if self.field.required or values != self._untouched else None

    def set_value(self, value: Any) -> None:
        self.form.reset(value)


def make_editor(field: Field) -> Editor:
    if field.kind == "flag":
        return ChoiceEditor(field) if field.default is None else FlagEditor(field)
    editors = {
        "choice": ChoiceEditor,
        "figure": FigureEditor,
        "file": FileEditor,
        "group": GroupEditor,
        "table": TableEditor,
    }
    return editors.get(field.kind, LineEditor)(field)
