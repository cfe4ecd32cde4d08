"""What a table's cells say, and how they are painted."""

import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView

from formular.ui.common.i18n import say
from formular.ui.common.theme import ICONS, Tone, colour
from formular.ui.common.widgets import Action

_Row = TypeVar("_Row")
_Index = QModelIndex | QPersistentModelIndex
_TOP = QModelIndex()


@dataclass(frozen=True)
class Column(Generic[_Row]):
    title: object
    #: Text, a number or a date. An export calls it on another thread, so it must not use the depot.
    value: Callable[[_Row], object]
    #: 0 shares the width that is left.
    width: int = 0
    tone: Callable[[_Row], Tone] | None = None
    #: It is only exported.
    hidden: bool = False
    #: Its value heads a group of rows, and is shown once.
    groups: bool = False


class Model(QAbstractTableModel):
    def __init__(self, columns: Sequence[Column[Any]], parent: QTableView) -> None:
        super().__init__(parent)
        self.columns = columns
        self.rows: list[Any] = []
        #: Asks for the next page.
        self.more: Action | None = None
        self._cells: dict[tuple[int, int], tuple[str | None, Tone]] = {}
        self.modelAboutToBeReset.connect(self.forget)

    def rowCount(self, parent: _Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _TOP) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        wanted = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return say(self.columns[section].title) if wanted else None

    def data(self, index: _Index, role: int = 0) -> Any:
        if role not in _SERVED:
            return None
        text, tone = self.cell(index.row(), index.column())
        if role == _FOREGROUND:
            return colour(tone) if tone else None
        if role == _TOOLTIP:
            return f"<qt>{html.escape(text)}</qt>" if text and len(text) > 20 else None
        return text

    def cell(self, at: int, place: int) -> tuple[str | None, Tone]:
        """Worded once: Qt asks again at each painting and measuring."""
        if (at, place) not in self._cells:
            column, row = self.columns[place], self.rows[at]
            text, tone = say(column.value(row)), column.tone(row) if column.tone else ""
            repeats = column.groups and at and say(column.value(self.rows[at - 1])) == text
            shown = f"{ICONS[tone]} {text}" if tone and text else text
            self._cells[at, place] = None if repeats else shown, tone
        return self._cells[at, place]

    def forget(self) -> None:
        self._cells.clear()

    def canFetchMore(self, parent: _Index = _TOP) -> bool:
        return self.more is not None

    def fetchMore(self, parent: _Index = _TOP) -> None:
        if self.more:
            self.more()

    def extend(self, rows: Sequence[Any]) -> None:
        if rows:
            self.beginInsertRows(_TOP, len(self.rows), len(self.rows) + len(rows) - 1)
            self.rows += rows
            self.endInsertRows()


_FOREGROUND, _TOOLTIP = int(Qt.ItemDataRole.ForegroundRole), int(Qt.ItemDataRole.ToolTipRole)
_SERVED = {int(Qt.ItemDataRole.DisplayRole), _FOREGROUND, _TOOLTIP}
_HAS_TEXT = QStyleOptionViewItem.ViewItemFeature.HasDisplay


class Delegate(QStyledItemDelegate):
    """Asks the model once for a cell, where Qt's own would ask seven times."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._model = model

    def initStyleOption(self, option: Any, index: _Index) -> None:
        place = index.column()
        text, tone = self._model.cell(index.row(), place)
        option.text = (text or "").replace("\n", "\u2028")
        option.features |= _HAS_TEXT
        if tone:  # A state keeps its colour in the selected row.
            for role in (QPalette.ColorRole.Text, QPalette.ColorRole.HighlightedText):
                option.palette.setColor(role, colour(tone))
        if self._model.columns[place].groups:
            font = option.font
            font.setBold(True)
            option.font = font
