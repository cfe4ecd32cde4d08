"""The editor for a field that is a table."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QPushButton, QTableWidget, QTableWidgetItem

from formular.exchange.inputs import load_field
from formular.rules.fields import Field
from formular.ui.common.editors import ChoiceEditor, Editor, typed_form
from formular.ui.common.files import TABLES, ask_open_path
from formular.ui.common.i18n import say, tr
from formular.ui.common.widgets import button, column, row

VISIBLE_ROWS = 7


class TableEditor(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.grid = QTableWidget(0, len(field.fields))
        self.grid.setHorizontalHeaderLabels([say(each.caption).replace("_", "") for each in field.fields])
        header = self.grid.horizontalHeader()
        header.setDefaultAlignment(
            Qt.AlignmentFlag.AlignCenter | Qt.AlignmentFlag(Qt.TextFlag.TextWordWrap.value)
        )
        header.setDefaultSectionSize(130)
        header.setFixedHeight(64)
        header.setStretchLastSection(True)
        self.grid.setTabKeyNavigation(False)
        self.grid.itemChanged.connect(self.changed)
        self._paste = QShortcut(
            QKeySequence.StandardKey.Paste, self.grid, self.paste, context=Qt.ShortcutContext.WidgetShortcut
        )
        buttons = row(
            button(tr("Add a row"), self.add_row),
            button(tr("Remove"), self.remove_rows),
            button(tr("From a file…"), self.ask),
            1,
        )
        self.setLayout(column(self.grid, buttons, spacing=4))
        self.setFocusProxy(self.grid)
        self._fit()

    def value(self) -> Any:
        rows = [self._row(at) for at in range(self.grid.rowCount())]
        untouched = {each.key: each.default for each in self.field.fields}
        return [
            cells
            for cells in rows
            if any(value not in (None, untouched[key]) for key, value in cells.items())
        ] or None

    def set_value(self, value: Any) -> None:
        self.grid.setRowCount(0)
        blocked = self.blockSignals(True)
        for cells in value or ():
            self._append(cells)
        self.blockSignals(blocked)
        self._fit()

    def lock(self) -> None:
        """It can still be scrolled and read."""
        self.grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        for child in (*self.findChildren(Editor), *self.findChildren(QPushButton)):
            child.setEnabled(False)
        self._paste.setEnabled(False)

    def add_row(self) -> None:
        self._append({})
        self.grid.setCurrentCell(self.grid.rowCount() - 1, 0)
        self.grid.setFocus()
        self._fit()

    def remove_rows(self) -> None:
        chosen = {index.row() for index in self.grid.selectedIndexes()} or {self.grid.rowCount() - 1}
        for at in sorted(chosen, reverse=True):
            self.grid.removeRow(at)
        self._fit()

    def ask(self) -> None:
        if path := ask_open_path(self, self.field.title, TABLES):
            self.set_value(load_field(self.field, path))

    def paste(self) -> None:
        """Rows copied from a spreadsheet go in place of the current row and those after it."""
        keys = [each.key for each in self.field.fields]
        pasted = [
            dict(zip(keys, line.split("\t"), strict=False))
            for line in QApplication.clipboard().text().splitlines()
        ]
        kept = [self._row(at) for at in range(max(0, self.grid.currentRow()))]
        self.set_value(kept + pasted)

    def _append(self, cells: dict[str, Any]) -> None:
        at = self.grid.rowCount()
        self.grid.insertRow(at)
        for place, each in enumerate(self.field.fields):
            if each.kind in ("choice", "flag"):
                editor = ChoiceEditor(each)
                editor.choice.setMinimumContentsLength(3)
                editor.set_value(cells.get(each.key))
                editor.changed.connect(self.changed)
                self.grid.setCellWidget(at, place, editor)
            else:
                self.grid.setItem(at, place, QTableWidgetItem(typed_form(each, cells.get(each.key))))

    def _row(self, at: int) -> dict[str, Any]:
        cells = {}
        for place, each in enumerate(self.field.fields):
            editor, item = self.grid.cellWidget(at, place), self.grid.item(at, place)
            cells[each.key] = (
                editor.value() if isinstance(editor, Editor) else (item and item.text().strip()) or None
            )
        return cells

    def _fit(self) -> None:
        rows = min(VISIBLE_ROWS, max(1, self.grid.rowCount()))
        self.grid.setFixedHeight(64 + 20 + rows * self.grid.verticalHeader().defaultSectionSize())
        self.changed.emit()
