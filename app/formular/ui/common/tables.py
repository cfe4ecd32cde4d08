"""A list of rows under columns: paged from the database, opened by Enter, and exportable."""

import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QPushButton, QStyledItemDelegate, QTableView

from formular.ui.common.context import Context
from formular.ui.common.files import SPREADSHEETS, ask_save_path
from formular.ui.common.i18n import language, say, tr
from formular.ui.common.tasks import run_task
from formular.ui.common.theme import ICONS, Tone, colour
from formular.ui.common.widgets import button, guarded
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress

PAGE = 100
#: Below this a shared column stops shrinking, and the table scrolls sideways.
_LEAST_SHARE = 170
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


class _Model(QAbstractTableModel):
    def __init__(self, columns: Sequence[Column[Any]], parent: QTableView) -> None:
        super().__init__(parent)
        self.columns = columns
        self.rows: list[Any] = []
        self.more: Callable[[int, int], Sequence[Any]] | None = None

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
        column, row = self.columns[index.column()], self.rows[index.row()]
        tone = column.tone(row) if column.tone else ""
        if role == _FOREGROUND:
            return colour(tone) if tone else None
        text = say(column.value(row))
        if column.groups and index.row() and say(column.value(self.rows[index.row() - 1])) == text:
            return None
        if role == _TOOLTIP:
            return f"<qt>{html.escape(text)}</qt>" if len(text) > 20 else None
        return f"{ICONS[tone]} {text}" if tone and text else text

    def canFetchMore(self, parent: _Index = _TOP) -> bool:
        return self.more is not None

    def fetchMore(self, parent: _Index = _TOP, limit: int = PAGE) -> None:
        fetched = self.more(len(self.rows), limit) if self.more else []
        if len(fetched) != limit:
            self.more = None
        if fetched:
            self.beginInsertRows(_TOP, len(self.rows), len(self.rows) + len(fetched) - 1)
            self.rows += fetched
            self.endInsertRows()


_FOREGROUND, _TOOLTIP = int(Qt.ItemDataRole.ForegroundRole), int(Qt.ItemDataRole.ToolTipRole)
_SERVED = {int(Qt.ItemDataRole.DisplayRole), _FOREGROUND, _TOOLTIP}


class _Toned(QStyledItemDelegate):
    """A state keeps its colour in the selected row."""

    def initStyleOption(self, option: Any, index: _Index) -> None:
        super().initStyleOption(option, index)
        option.palette.setBrush(QPalette.ColorRole.HighlightedText, option.palette.text())


class _Grouping(QStyledItemDelegate):
    def initStyleOption(self, option: Any, index: _Index) -> None:
        super().initStyleOption(option, index)
        font = option.font
        font.setBold(True)
        option.font = font


class Table(QTableView, Generic[_Row]):
    def __init__(
        self,
        context: Context,
        columns: Sequence[Column[_Row]],
        *,
        empty: object = "",
        opened: Callable[[_Row], object] | None = None,
        many: bool = False,
        wrap: bool = False,
    ) -> None:
        """`empty` says what to do when there are no rows. `wrap` lets a short list's rows grow."""
        super().__init__()
        self.empty = empty
        self._context, self._opened = context, opened
        self._fetch: Callable[[Depot, int, int], Sequence[_Row]] = lambda _depot, _offset, _limit: []
        self._model = _Model(columns, self)
        self.setModel(self._model)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(
            self.SelectionMode.ExtendedSelection if many else self.SelectionMode.SingleSelection
        )
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setWordWrap(wrap)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(28)
        self.verticalHeader().setMinimumSectionSize(28)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setMinimumSectionSize(50)
        self._toned, self._grouping = _Toned(self), _Grouping(self)
        self.set_columns(columns)
        if wrap:
            self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
            header.sectionResized.connect(self.scheduleDelayedItemsLayout)
        self.doubleClicked.connect(guarded(self, self.open_current))

    @property
    def rows(self) -> list[_Row]:
        """Those loaded so far."""
        return self._model.rows

    def set_columns(self, columns: Sequence[Column[_Row]]) -> None:
        self._model.beginResetModel()
        self._model.columns = columns
        self._model.endResetModel()
        self.setAlternatingRowColors(not any(each.groups for each in columns))
        for place, each in enumerate(columns):
            self.setItemDelegateForColumn(place, self._grouping if each.groups else self._toned)
            self.setColumnHidden(place, each.hidden)
            self.setColumnWidth(place, each.width or _LEAST_SHARE)
        self._share_width()

    def fit_rows(self, most: int) -> None:
        """Be as tall as the rows, up to so many."""
        rows = min(most, len(self.rows)) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + 2 * self.frameWidth())

    def show_rows(self, rows: Sequence[_Row], keep_place: bool = False) -> None:
        self.show_pages(
            lambda _depot, offset, limit: rows[offset : None if limit < 0 else offset + limit], keep_place
        )

    def show_pages(
        self, fetch: Callable[[Depot, int, int], Sequence[_Row]], keep_place: bool = False
    ) -> None:
        """`fetch` takes a depot, an offset and a limit, where -1 is no limit."""
        place = max(0, self.currentIndex().row()) if keep_place else 0
        first = list(fetch(self._context.depot, 0, place + PAGE))
        self._fetch = fetch
        self._model.beginResetModel()
        self._model.rows = first
        self._model.more = (
            (lambda offset, limit: fetch(self._context.depot, offset, limit))
            if len(first) == place + PAGE
            else None
        )
        self._model.endResetModel()
        self.selectRow(min(place, len(first) - 1))

    def current(self) -> _Row | None:
        return self.rows[self.currentIndex().row()] if self.currentIndex().isValid() else None

    def selected(self) -> list[_Row]:
        places = {index.row() for index in self.selectionModel().selectedRows()}
        return [self.rows[at] for at in sorted(places)]

    def select_where(self, test: Callable[[_Row], bool]) -> None:
        self._model.fetchMore(limit=-1)
        self.selectRow(next((at for at, each in enumerate(self.rows) if test(each)), 0))

    def on_move(self, action: Callable[[], object]) -> None:
        """Call `action` when the current row changes or the rows are replaced."""
        self.selectionModel().currentRowChanged.connect(guarded(self, action))
        self._model.modelReset.connect(guarded(self, action))

    def open_current(self) -> None:
        if self._opened and (row := self.current()) is not None:
            self._opened(row)

    def export_button(self, name: str) -> QPushButton:
        return button(tr("To Excel…"), lambda: self.export(name))

    def export(self, name: str) -> None:
        """The whole list, not only the rows in view."""
        path = ask_save_path(self, tr("Export the list"), name, SPREADSHEETS)
        if not path:
            return
        columns, fetch, spoken = self._model.columns, self._fetch, language()

        def write(depot: Depot, progress: Progress) -> None:
            from formular.exchange.tables.spreadsheets import write_table

            rows = fetch(depot, 0, -1)

            def cells(at: int) -> list[Any]:
                progress(at, len(rows))
                return [each.value(rows[at]) for each in columns]

            write_table(path, [say(each.title) for each in columns], map(cells, range(len(rows))), spoken)

        run_task(
            self._context,
            tr("Export the list"),
            write,
            lambda _none: self._context.notify(tr("Saved: {path}", path=path)),
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_width()
        super().resizeEvent(event)

    def _share_width(self) -> None:
        shared = [place for place, each in enumerate(self._model.columns) if not (each.width or each.hidden)]
        left = self.viewport().width() - sum(
            self.columnWidth(place) for place, each in enumerate(self._model.columns) if each.width
        )
        for place in shared:
            self.setColumnWidth(place, max(_LEAST_SHARE, left // len(shared)))

    def selectAll(self) -> None:
        self._model.fetchMore(limit=-1)
        super().selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._opened and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            guarded(self, self.open_current)()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._model.columns[0].groups:
            self._rule_groups()
        if not self.rows:
            with QPainter(self.viewport()) as painter:
                painter.setPen(colour("muted"))
                area = self.viewport().rect().adjusted(40, 0, -40, 0)
                painter.drawText(
                    area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, say(self.empty)
                )

    def _rule_groups(self) -> None:
        last = self.rowAt(self.viewport().height())
        with QPainter(self.viewport()) as painter:
            painter.setPen(colour("line"))
            for at in range(max(1, self.rowAt(0)), len(self.rows) if last < 0 else last + 1):
                if self._model.index(at, 0).data():
                    y = self.rowViewportPosition(at)
                    painter.drawLine(0, y, self.viewport().width(), y)
