"""The whole sheet: every reading, right and left side by side, with its limit and last time's value.

The cell in hand mirrors the step's field, which keeps the keyboard. So a click on a cell and typing fill it.
"""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QListWidget, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from formular.rules.checklist import Step, without_side
from formular.rules.limits import UNBOUNDED, Bounds
from formular.text import Language, _, join
from formular.ui.common.i18n import language, say, tr
from formular.ui.common.theme import ICONS, Tone, colour
from formular.ui.inspection.code_list import as_typed
from formular.workshop.inspections.inspection import Inspection

_INDENT, _PAD, _HEAD = 20, 3, 22
_WRAP = int(Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignVCenter)
_HEADINGS = (_("sheet|Right"), _("sheet|Left"), _("Norm"), _("sheet|Last time"))
#: The widths of those columns. The last ones give way, so that the titles keep `_TITLES`.
_WIDTHS, _TITLES = (58, 58, 92, 84), 130
_NARROW = (36, 36)
_GRAVITY: tuple[Tone, ...] = ("fail", "warn", "info", "muted", "pass")


class Cell(NamedTuple):
    #: Its step's; blank for the summary.
    key: str
    text: str
    tone: Tone


class Line(NamedTuple):
    title: str
    #: The right side and the left, or one cell across both.
    cells: tuple[Cell, ...]
    #: Two where the sides differ.
    bounds: tuple[Bounds, ...] = ()
    last: tuple[tuple[Decimal, ...], ...] = ()

    @property
    def tone(self) -> Tone:
        return min((cell.tone for cell in self.cells), key=_GRAVITY.index)


def lines_of(inspection: Inspection) -> Iterator[Line]:
    families, spoken = dict[str, list[Step]](), language()
    for step in inspection.judgement.steps:
        paired = step.side in ("right", "left")
        families.setdefault(step.family if paired else step.key, []).append(step)
    for steps in families.values():
        title = steps[0].question
        steps.sort(key=lambda step: step.side == "left")
        taken = (each for step in steps for each in inspection.readings.get(step.key, {}).values())
        sizes = (
            []
            if any(each.carried for each in taken)
            else [inspection.last_time.sizes.get(step.key) for step in steps]
        )
        yield Line(
            (without_side(title) if len(steps) > 1 else title)(spoken),
            tuple(Cell(step.key, _read(inspection, step, spoken), _tone(inspection, step)) for step in steps),
            tuple(dict.fromkeys(_bounds(inspection, step) for step in steps)),
            tuple(size.values if size else () for size in sizes) if any(sizes) else (),
        )
    yield Line(tr("Summary and signature"), (Cell("", "", "info"),))


def _tone(inspection: Inspection, step: Step) -> Tone:
    outcomes = [inspection.outcomes[check.key] for check in step.checks]
    statuses = [outcome.status for outcome in outcomes]
    if "fail" in statuses:
        return "fail"
    if "no-limit" in statuses or any(outcome.near_limit for outcome in outcomes):
        return "warn"
    if inspection.judgement.is_done(step):
        return "pass"
    return "info" if step.key in inspection.readings else "muted"


def _read(inspection: Inspection, step: Step, spoken: Language) -> str:
    values = [each.value for each in inspection.readings.get(step.key, {}).values()]
    if step.numeric:
        return _span(tuple(map(str, values)), spoken)
    return "; ".join(
        as_typed(step, each) if step.kind == "set" else step.describe(each)(spoken) for each in values
    )


@lru_cache(maxsize=512)
def _span(readings: tuple[str, ...], spoken: Language) -> str:
    ends = (pick(map(Decimal, readings)) for pick in (min, max) if readings)
    return join(dict.fromkeys(ends), "…")(spoken)


def _bounds(inspection: Inspection, step: Step) -> Bounds:
    """Of a check on the readings themselves: a limit on their spread would mislead here."""
    sized = (each for each in step.checks if not each.rule and each.reduce in ("each", "mean", "min", "max"))
    found = (inspection.outcomes[check.key] for check in sized)
    return next((each.bounds for each in found if each.bounds.edges), UNBOUNDED)


@lru_cache(maxsize=4)
def _columns(room: int) -> list[tuple[int, int]]:
    """The start and width of the title's, and of as many of the others as there is room for."""
    widths = _WIDTHS[: sum(end <= room - _INDENT - _TITLES for end in accumulate(_WIDTHS))]
    widths = widths if len(widths) > 1 else _NARROW
    widths = (room - _INDENT - sum(widths), *widths)
    return list(zip(accumulate(widths, initial=_INDENT), widths, strict=False))


class Sheet(QListWidget):
    #: The key of a step, or blank for the summary.
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[Line] = []
        self.current = ""
        #: What the current step's field holds while it differs from the stored reading.
        self.typed = ""
        self._head = _Head(self)
        self.setItemDelegate(_Row(self))
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)  # Then a scroll paints one row.
        self.setViewportMargins(0, _HEAD, 0, 0)
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setWordWrap(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)

    def show_steps(self, inspection: Inspection, current: str) -> None:
        old, lines = self.lines, list(lines_of(inspection))
        self.current = current
        if [line.title for line in lines] != [line.title for line in old]:
            self.clear()
            self.lines = lines
            self.addItems([line.title for line in lines])
        else:
            self.lines = lines
            for at in (at for at, line in enumerate(self.lines) if line != old[at]):
                self.update(self.model().index(at, 0))
        place = next(
            at for at, line in enumerate(self.lines) if any(each.key == current for each in line.cells)
        )
        if place != self.currentRow():
            self.scrollToItem(self.item(min(place + 2, len(self.lines) - 1)))
            self.setCurrentRow(place)
        self.update(self.currentIndex())

    def show_typed(self, typed: str) -> None:
        if typed != self.typed:
            self.typed = typed
            self.update(self.currentIndex())

    def columns(self, area: QRect) -> list[QRect]:
        top, height = area.top(), area.height()
        return [QRect(x, top, width, height) for x, width in _columns(self.viewport().width())]

    def cell_areas(self, row: int) -> list[QRect]:
        _title, right, left, *_rest = self.columns(self.visualItemRect(self.item(row)))
        return [right, left] if len(self.lines[row].cells) > 1 else [right.united(left)]

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), colour("surface"))
        super().paintEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if (row := self.indexAt(point).row()) >= 0:
            self.chosen.emit(self.lines[row].cells[-1 if self.cell_areas(row)[-1].contains(point) else 0].key)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """A drag must not move the highlight off the step in hand."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._head.setGeometry(self.viewport().x(), self.frameWidth(), self.viewport().width(), _HEAD)


class _Head(QWidget):
    def __init__(self, sheet: Sheet) -> None:
        super().__init__(sheet)
        self._sheet = sheet

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour("muted_ground"))
            painter.setPen(colour("muted"))
            for area, heading in zip(self._sheet.columns(self.rect())[1:], _HEADINGS, strict=False):
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter, say(heading))


class _Row(QStyledItemDelegate):
    def __init__(self, sheet: Sheet) -> None:
        super().__init__(sheet)
        self._sheet = sheet
        self._heights: dict[tuple[str, int], int] = {}

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        sheet = self._sheet
        title, width = key = sheet.lines[index.row()].title, _columns(sheet.viewport().width())[0][1]
        if key not in self._heights:
            self._heights[key] = sheet.fontMetrics().boundingRect(0, 0, width, 1000, _WRAP, title).height()
        return QSize(1, self._heights[key] + 2 * _PAD + 2)

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        sheet = self._sheet
        line, area = sheet.lines[index.row()], sheet.visualRect(index)
        title, _right, _left, *rest = sheet.columns(area)
        if index.row() == sheet.currentRow() or index.row() % 2:
            painter.fillRect(area, colour("selected" if index.row() == sheet.currentRow() else "stripe"))
        painter.setPen(colour(line.tone))
        painter.drawText(area.adjusted(_PAD + 1, 0, 0, 0), _WRAP, ICONS[line.tone])
        painter.setPen(colour("fail" if line.tone == "fail" else "text"))
        painter.drawText(title, _WRAP, line.title)
        for cell, box in zip(line.cells, sheet.cell_areas(index.row()), strict=True):
            self._paint_cell(painter, cell, box.adjusted(1, 2, -2, -3))
        painter.setPen(colour("muted"))
        last = " / ".join(_span(tuple(map(str, values)), language()) or "—" for values in line.last)
        shown = line.bounds
        if len(shown) > 1 and index.row() == sheet.currentRow():  # Both are hard to read.
            shown = (shown[sheet.current == line.cells[1].key],)
        norm = " / ".join(say(each.describe()) for each in shown).replace(" … ", "…")
        for box, text in zip(rest, (norm, last), strict=False):
            self._write(painter, box, text)

    def _paint_cell(self, painter: QPainter, cell: Cell, box: QRect) -> None:
        in_hand = bool(cell.key) and cell.key == self._sheet.current
        typed = self._sheet.typed if in_hand else ""
        marked = cell.tone in ("fail", "warn") and cell.text and not typed
        if marked or in_hand:
            painter.fillRect(box, colour(f"{cell.tone}_ground" if marked else "surface"))
        if in_hand:
            painter.setPen(colour("accent"))
            painter.drawRect(box)
        painter.setPen(colour(cell.tone if marked else "text"))
        self._write(painter, box, typed or cell.text)

    def _write(self, painter: QPainter, box: QRect, text: str) -> None:
        """Smaller where it must be: half a number is worse than a small one."""
        if not text:
            return
        if (width := painter.fontMetrics().horizontalAdvance(text)) <= box.width():
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
            return
        font = self._sheet.font()
        font.setPixelSize(max(10, font.pixelSize() * box.width() // width))
        painter.setFont(font)
        shown = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, box.width())
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, shown)
        painter.setFont(self._sheet.font())
