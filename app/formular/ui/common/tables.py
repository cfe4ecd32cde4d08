"""A list of rows under columns: paged from the database, opened by Enter, and exportable."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QPushButton, QTableView

from formular.errors import Refusal
from formular.text import _
from formular.ui.common.context import Context
from formular.ui.common.files import SPREADSHEETS, ask_save_path
from formular.ui.common.i18n import say, tr
from formular.ui.common.table_export import export_rows
from formular.ui.common.table_model import Column, Delegate, Model
from formular.ui.common.tasks import Reader, run_brief_task
from formular.ui.common.theme import colour
from formular.ui.common.turns import in_turns
from formular.ui.common.widgets import Action, button, guarded
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress

__all__ = ["PAGE", "Column", "Table"]

PAGE = 100
#: Freeing more rows than this at once would hold the window.
_MANY = 5000
#: Below this a shared column stops shrinking, and the table scrolls sideways.
_LEAST_SHARE = 170
_Row = TypeVar("_Row")
_Fetch = Callable[[Depot, int, int], Sequence[_Row]]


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
        identity: Callable[[_Row], Hashable] | None = None,
    ) -> None:
        """`empty` says what to do when there are no rows. `wrap` lets a short list's rows grow.

        With `identity`, keeping the place means keeping the same rows chosen, wherever they now stand.
        """
        super().__init__()
        self.empty = empty
        self._context, self._opened, self._identity = context, opened, identity
        self._fetch: _Fetch[_Row] = lambda _depot, _offset, _limit: []
        self._reader = Reader(context)
        self._read: Callable[[Callable[[Depot], Any], Callable[[Any], object]], object] = self._reader.read
        #: While the first page is being read, what waits for it.
        self._waiting: list[Action] | None = None
        self._model = Model(columns, self)
        #: Of wrapped rows, as the columns now stand. Qt would measure them all several times over.
        self._heights: dict[int, int] = {}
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
        # Or each painting of the header would look at every selected row.
        header.setSelectionModel(QItemSelectionModel(self._model, self))
        self.setItemDelegate(Delegate(self._model))
        self.set_columns(columns)
        if wrap:
            self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
            header.sectionResized.connect(self._measure_again)
            self._model.modelAboutToBeReset.connect(self._heights.clear)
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
            self.setColumnHidden(place, each.hidden)
            self.setColumnWidth(place, each.width or _LEAST_SHARE)
        self._share_width()

    def fit_rows(self, most: int) -> None:
        """Be as tall as the rows, up to so many."""
        rows = min(most, len(self.rows)) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + 2 * self.frameWidth())

    def show_rows(self, rows: Sequence[_Row], keep_place: bool = False) -> None:
        self._reader.stop()
        self._read = lambda work, show: show(work(self._context.depot))
        self._begin(
            lambda _depot, offset, limit: rows[offset : None if limit < 0 else offset + limit], keep_place
        )

    def show_pages(self, fetch: _Fetch[_Row], keep_place: bool = False) -> None:
        """`fetch` takes a depot, an offset and a limit, where -1 is no limit. It runs off the UI thread.

        The rows may come later: see `when_read`. Until then the old ones stay only if the place is kept.
        """
        self._read = self._reader.read
        self._begin(fetch, keep_place)
        if self._reader.busy and not keep_place:
            self._lay([], False)

    def _begin(self, fetch: _Fetch[_Row], keep_place: bool) -> None:
        ends = (span.stop for span in self._spans())
        limit = PAGE + keep_place * max(0, self.currentIndex().row(), self.rowAt(0), *ends)

        def show(rows: Sequence[_Row]) -> None:
            waiting, self._waiting = self._waiting or [], None
            self._lay(rows, keep_place, more=len(rows) == limit)
            for action in waiting:
                action()

        self._fetch, self._waiting, self._model.more = fetch, [], None
        self._read(lambda depot: fetch(depot, 0, limit), show)

    def give_up(self) -> None:
        """The user has cancelled the reading, so the old rows would mislead."""
        self.empty = tr("The reading was cancelled. F5 begins it again.")
        self.show_rows([])

    def reword(self) -> None:
        """The rows are the same, and their columns would now say something else."""
        self._model.forget()
        self._heights.clear()
        self.viewport().update()

    def when_read(self, action: Action) -> None:
        """Once the rows last asked for are there; never, if others are asked for first."""
        if self._waiting is None:
            action()
        else:
            self._waiting.append(action)

    def _lay(self, rows: Sequence[_Row], keep_place: bool, more: bool = False) -> None:
        place, bar = max(0, self.currentIndex().row()) if keep_place else 0, self.verticalScrollBar()
        # Matching a whole register row by row would hold the window.
        all_again = keep_place and len(self.rows) > _MANY and self._spans() == [range(len(self.rows))]
        identity = self._identity if keep_place and not all_again else None
        chosen = set(map(identity, self.selected())) if identity else set()
        scroll = bar.value()
        if len(old := self.rows) > _MANY:
            parts = (old[at : at + _MANY] for at in range(0, len(old), _MANY))
            in_turns(self, *(each.clear for each in parts))
        self._model.beginResetModel()
        self._model.rows = list(rows)
        self._model.more = self._read_on if more else None
        self._model.endResetModel()
        places = [at for at, each in enumerate(rows) if identity(each) in chosen] if identity else []
        self.selectRow(places[0] if places else min(place, len(rows) - 1))
        if places[1:] and self.selectionMode() == self.SelectionMode.ExtendedSelection:
            self._select(places)
        if all_again:
            super().selectAll()
        if places or all_again:
            self.updateGeometries()
            bar.setValue(scroll)

    def _select(self, places: list[int]) -> None:
        """By runs: row by row, a whole register would take minutes."""
        selection, among = QItemSelection(), set(places)
        firsts, lasts = ([at for at in places if at + step not in among] for step in (-1, 1))
        for first, last in zip(firsts, lasts, strict=True):
            selection.select(self._model.index(first, 0), self._model.index(last, 0))
        flags = QItemSelectionModel.SelectionFlag
        self.selectionModel().select(selection, flags.ClearAndSelect | flags.Rows)

    def _read_on(self, limit: int = PAGE, then: Action = bool) -> None:
        fetch, offset = self._fetch, len(self.rows)

        def show(rows: Sequence[_Row]) -> None:
            self._model.extend(rows)
            self._model.more = self._read_on if len(rows) == limit else None
            then()

        self._model.more = None
        self._read(lambda depot: fetch(depot, offset, limit), show)

    def current(self) -> _Row | None:
        return self.rows[self.currentIndex().row()] if self.currentIndex().isValid() else None

    def selected(self) -> list[_Row]:
        rows = self.rows
        return [rows[at] for at in sorted(set().union(*self._spans()))]

    def _spans(self) -> list[range]:
        spans = self.selectionModel().selection()
        return [range(span.top(), span.bottom() + 1) for span in map(spans.at, range(spans.count()))]

    def select_where(self, test: Callable[[_Row], bool]) -> None:
        def select() -> None:
            self.selectRow(next((at for at, row in enumerate(self.rows) if test(row)), 0))

        self.when_read(lambda: self._read_on(-1, select) if self._is_partial else select())

    @property
    def _is_partial(self) -> bool:
        return bool(self._model.more) or self._reader.busy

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
        if not (self.rows or self._reader.busy):
            raise Refusal(_("There is nothing in the list to export yet."))
        if path := ask_save_path(self, tr("Export the list"), name, SPREADSHEETS):
            fetch = self._fetch
            export_rows(self._context, path, self._model.columns, lambda depot: fetch(depot, 0, -1))

    def sizeHintForRow(self, row: int) -> int:
        if row not in self._heights:
            self._heights[row] = super().sizeHintForRow(row)
        return self._heights[row]

    def _measure_again(self) -> None:
        self._heights.clear()
        self.scheduleDelayedItemsLayout()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.StyleChange):
            self._measure_again()
        super().changeEvent(event)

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
        self.when_read(self._context.unless_moved(self._select_all))

    def _select_all(self) -> None:
        """The rest is read behind a dialog, so that nothing is done to only a part of what was meant."""
        fetch, offset, select = self._fetch, len(self.rows), super().selectAll

        def work(depot: Depot, progress: Progress) -> Sequence[_Row]:
            rest = fetch(depot, offset, -1)
            progress(1, 1)
            return rest

        def show(rest: Sequence[_Row]) -> None:
            if fetch is self._fetch:
                self._reader.stop()
                self._model.more = None
                self._model.extend(rest[len(self.rows) - offset :])
                select()

        if self._is_partial:
            run_brief_task(self._context, tr("Reading…"), work, show)
        else:
            select()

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
                words = tr("Reading…") if self._reader.busy else say(self.empty)
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, words)

    def _rule_groups(self) -> None:
        last = self.rowAt(self.viewport().height())
        with QPainter(self.viewport()) as painter:
            painter.setPen(colour("line"))
            for at in range(max(1, self.rowAt(0)), len(self.rows) if last < 0 else last + 1):
                if self._model.index(at, 0).data():
                    y = self.rowViewportPosition(at)
                    painter.drawLine(0, y, self.viewport().width(), y)
