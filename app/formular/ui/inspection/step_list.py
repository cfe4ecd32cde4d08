"""The steps with their states, and the summary as the last line."""

from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QListWidget, QStyledItemDelegate, QStyleOptionViewItem

from formular.rules.checklist import Step
from formular.ui.common.i18n import language, tr
from formular.ui.common.theme import ICONS, Tone, colour
from formular.workshop.inspections.inspection import Inspection

_INDENT, _PAD, _WRAP = 26, 5, int(Qt.TextFlag.TextWordWrap)


class StepLine(NamedTuple):
    key: str
    title: str
    tone: Tone


def step_tone(inspection: Inspection, step: Step) -> Tone:
    if inspection.fails_at(step):
        return "fail"
    outcomes = [inspection.judgement.outcomes[check.key] for check in step.checks]
    if any(outcome.status == "no-limit" or outcome.near_limit for outcome in outcomes):
        return "warn"
    return (
        "pass"
        if inspection.judgement.is_done(step)
        else "info"
        if step.key in inspection.readings
        else "muted"
    )


class _Line(QStyledItemDelegate):
    """The state's icon, and beside it the title, wrapped."""

    def __init__(self, steps: "StepList") -> None:
        super().__init__(steps)
        self._steps = steps

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        steps = self._steps
        room = QRect(0, 0, steps.viewport().width() - _INDENT - _PAD, 1000)
        return QSize(
            1,
            steps.fontMetrics().boundingRect(room, _WRAP, steps.lines[index.row()].title).height() + 2 * _PAD,
        )

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        line, area = self._steps.lines[index.row()], self._steps.visualRect(index)
        if index.row() == self._steps.currentRow():
            painter.fillRect(area, colour("selected"))
        painter.setPen(colour(line.tone))
        painter.drawText(area.adjusted(_PAD + 2, _PAD, 0, 0), 0, ICONS[line.tone])
        painter.setPen(colour("fail" if line.tone == "fail" else "text"))
        painter.drawText(area.adjusted(_INDENT, _PAD, -_PAD, 0), _WRAP, line.title)


class StepList(QListWidget):
    #: The key of a step, or blank for the summary.
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[StepLine] = []
        self.setItemDelegate(_Line(self))
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setWordWrap(True)
        self.setMinimumWidth(150)
        self.setMaximumWidth(320)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.clicked.connect(lambda index: self.chosen.emit(self.lines[index.row()].key))

    def show_steps(self, inspection: Inspection, current: str) -> None:
        old = self.lines
        spoken = language()
        lines = [
            StepLine(step.key, step.question(spoken), step_tone(inspection, step))
            for step in inspection.judgement.steps
        ]
        lines.append(StepLine("", tr("Summary and signature"), "info"))
        if [line.title for line in lines] != [line.title for line in old]:
            self.clear()
            self.lines = lines
            self.addItems([line.title for line in lines])
        else:
            self.lines = lines
            for at in (at for at, line in enumerate(lines) if line != old[at]):
                self.viewport().update(self.visualItemRect(self.item(at)))
        place = [line.key for line in lines].index(current)
        if place != self.currentRow():
            self.scrollToItem(self.item(min(place + 2, len(lines) - 1)))
            self.setCurrentRow(place)
