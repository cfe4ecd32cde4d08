"""The fields of one step, and what Enter does in them."""

from contextlib import suppress
from decimal import Decimal
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QGridLayout, QLabel, QVBoxLayout, QWidget

from formular.errors import InputError, Refusal
from formular.rules.checklist import Step
from formular.rules.conditions import Value
from formular.rules.fields import parse_value
from formular.rules.outcome import STATUSES
from formular.rules.quantities import parse_number
from formular.rules.sheet import most_readings
from formular.text import BLANK, Text, _, join, unit_name
from formular.ui.common.i18n import say, tr
from formular.ui.common.theme import TONES
from formular.ui.common.widgets import column, notice
from formular.ui.inspection import code_list
from formular.ui.inspection.reading_field import ReadingField
from formular.workshop.inspections.inspection import Inspection


def options_of(step: Step) -> dict[str, tuple[str | bool, Text]]:
    """The answers of a step that has a fixed set, by the digit that picks each."""
    if step.kind == "flag":
        answers = {"1": not step.defect, "0": bool(step.defect)}
        return {digit: (value, step.describe(value)) for digit, value in answers.items()}
    return {str(number): pair for number, pair in enumerate(step.choices.items(), 1) if step.kind != "set"}


def value_of(step: Step, typed: str) -> Value:
    """What the keys mean under the question as it is asked."""
    if typed in (options := options_of(step)):
        return options[typed][0]
    if step.kind == "set":
        keys, rest = code_list.split(step, typed)
        if rest:
            raise InputError(step.key, _("“{value}” is not in the list", value=rest[:40]))
        typed = " ".join(keys)
    if step.defect:
        return typed != say(step.describe(False)) and not parse_value(step, typed, step.key)
    value: Value = parse_value(step, typed, step.key)
    return value


class Option(QLabel):
    """An answer to click. Unlike a button it wraps, and leaves the focus in the field."""

    clicked = Signal()

    def __init__(self, text: Text) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, text=say(text), wordWrap=True)
        self.setProperty("role", "option")
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The second click of a pair must not answer the next step."""


class ReadingsGrid(QWidget):
    #: A reading was stored; True when the technician is through with the step.
    entered = Signal(bool)
    #: The focus or the typed text has changed.
    moved = Signal()
    commanded = Signal(str)
    #: A reading was refused or queried.
    objected = Signal()

    inspection: Inspection
    step: Step

    def __init__(self) -> None:
        super().__init__()
        self.instrument = ""
        self.position = 0
        self.fields: list[ReadingField] = []
        self.message = notice()
        self.codes = code_list.CodeList()
        self.codes.retyped.connect(self._retyped)
        self.moved.connect(self._show_codes)
        self._pool: list[ReadingField] = []
        self._queried = ""
        self._grid = QGridLayout()
        self._options = QVBoxLayout()
        self._options.setSpacing(4)
        self.setLayout(column(self._grid, self._options, self.message, 1, spacing=4))

    @property
    def current(self) -> ReadingField | None:
        return self.fields[self.position] if self.position < len(self.fields) else None

    def show_step(self, inspection: Inspection, step: Step) -> None:
        self.inspection, self.step = inspection, step
        self._lay_out()
        for field in self.fields:
            self._show_stored(field)
        while item := self._options.takeAt(0):
            if old := item.widget():
                old.hide()
                old.deleteLater()
        analysed = any(field.line.isReadOnly() for field in self.fields)
        for digit, (_value, name) in () if analysed else options_of(step).items():
            option = Option(join([digit, name], " — "))
            option.clicked.connect(partial(self.take, digit))
            self._options.addWidget(option)
        self._say("")
        self.codes.setVisible(step.kind == "set")
        self._show_codes()
        self.position = next(
            (each.position for each in self.fields[: inspection.basis.count(step)] if not each.stored), 0
        )

    def take_focus(self) -> None:
        if self.current:
            self.current.take_focus()

    def take(self, text: str) -> None:
        """Enter a value that did not come from the keys: a gauge's, or a clicked answer."""
        if self.current and not self.current.line.isReadOnly():
            self.current.line.setText(text)
            self.commit(self.current)

    def numbers(self) -> list[Decimal]:
        """The values in the fields, the one being typed included."""
        found = []
        for field in self.fields if self.step.numeric else ():
            with suppress(InputError):
                found.append(parse_number("", field.line.text()))
        return found

    def typed(self) -> str:
        """What the field in hand holds that is not stored."""
        field = self.current
        return field.line.text() if field and field.line.text().strip() != field.stored else ""

    def unsaved(self) -> list[ReadingField]:
        return [each for each in self.fields if each.line.text().strip() != (each.stored or each.offered)]

    def store_typed(self) -> bool:
        """Save every field that was typed in. False at the first that is refused or queried."""
        return all(map(self._store, self.unsaved()))

    def commit(self, field: ReadingField) -> None:
        """Go field by field; the last gap ends the step or, where more are expected, an empty Enter does."""
        if self.step.kind == "set" and self.codes.take_current():
            return
        done, field.offered = self.inspection.judgement.is_done(self.step), ""
        blank = not (field.stored or field.line.text().strip())
        if blank and not (done or self.inspection.awaits(self.step)):
            self.entered.emit(True)  # It may be left empty.
            return
        if not self.store_typed() or (
            blank and field.position < (self.inspection.basis.count(self.step) or 0)
        ):
            return  # A spare Enter must not shift the readings that follow.
        later = self.fields[field.position + 1 :]
        filled = not done and self.inspection.judgement.is_done(self.step)
        through = not later or (filled and self.step.more is not True)
        if not through:
            later[0].take_focus()
        self.entered.emit(through)

    def _store(self, field: ReadingField) -> bool:
        """Save what is typed in a field, unless it is refused or must first be confirmed."""
        step, typed = self.step, field.line.text().strip()
        retyped = typed == self._queried and field.line.isModified()
        try:
            value = value_of(step, typed) if typed else None
            if isinstance(value, str) and not retyped and (doubt := self._doubt(value)):
                self._queried = typed
                return self._object(
                    field, join([doubt, _("Correct it or, if it is right, type it once more.")], " ")
                )
            self.inspection.enter(step, field.position, value, self.instrument)
        except Refusal as refusal:
            cause = refusal.reason if isinstance(refusal, InputError) else refusal.message
            return self._object(field, join([step.question, cause], ": "))
        self._say("")
        known = len(self.fields)
        self._lay_out()
        for each in self.fields:
            if each is field or each.position >= known:
                self._show_stored(each)
        return True

    def _doubt(self, value: str) -> Text:
        step = self.step
        if value == self.inspection.offered(step):
            return BLANK
        if step.is_plausible(value):
            return self.inspection.doubt(step, value, self.instrument)
        usual = join([step.plausible.describe(), unit_name(step.unit)], " ")
        return _("{value} is far from the usual {range}.", value=Decimal(value), range=usual)

    def _object(self, field: ReadingField, message: Text) -> bool:
        QApplication.beep()
        self.message.tell(message, "warn")
        field.tell(tr("not saved"), "warn")
        field.line.setModified(False)
        field.take_focus()
        self.objected.emit()
        return False

    def _say(self, message: str) -> None:
        self._queried = ""
        self.message.tell(message)

    def _lay_out(self) -> None:
        step, basis = self.step, self.inspection.basis
        count = max(basis.count(step) or 0, max(self.inspection.readings.get(step.key, {}), default=-1) + 1)
        if step.more and self.inspection.judgement.is_done(step):
            count = min(count + 1, most_readings(basis, step))
        while len(self._pool) < count:
            self._pool.append(self._new_field(len(self._pool)))
        across = 1 if count == 1 or step.kind in ("choice", "text") else 2 if count in (2, 4, 6) else 3
        for field in self._pool:
            if field.position < count:
                self._grid.addWidget(field, *divmod(field.position, across))
            field.setVisible(field.position < count)
        self.fields = self._pool[:count]

    def _new_field(self, position: int) -> ReadingField:
        field = ReadingField(position)
        field.line.returnPressed.connect(partial(self.commit, field))
        field.line.focused.connect(partial(self._focus_moved, position))
        field.line.textEdited.connect(partial(self._edited, field))
        field.line.commanded.connect(self._command)
        return field

    def _edited(self, field: ReadingField, _text: str) -> None:
        """The stored reading's verdict must not stand beside other digits."""
        self.moved.emit()
        searching = self.step.kind == "set" and self.codes.currentRow() >= 0
        field.tell(tr("Enter picks the lit line") if searching else tr("Enter saves it"), "")

    def _retyped(self, text: str) -> None:
        field = self.fields[0]
        field.line.setText(text)
        field.line.setModified(True)
        self._edited(field, text)

    def _show_codes(self) -> None:
        if self.step.kind == "set":
            self.codes.follow(self.step, self.fields[0].line.text())

    def _focus_moved(self, position: int) -> None:
        self.position = position
        self.moved.emit()

    def _command(self, command: str) -> None:
        if (
            self.step.kind == "set"
            and command in ("up", "down")
            and self.codes.move_by(1 if command == "down" else -1)
        ):
            return
        target = self.position + {"up": -1, "back": -1, "down": 1}.get(command, len(self.fields))
        if command != "timer" and not self.store_typed():
            return
        if 0 <= target < len(self.fields):
            self.fields[target].take_focus()
            self.entered.emit(False)
        else:
            self.commanded.emit({"up": "back", "down": "next"}.get(command, command))

    def _show_stored(self, field: ReadingField) -> None:
        step, inspection = self.step, self.inspection
        reading = inspection.readings.get(step.key, {}).get(field.position)
        name = step.point(field.position) if len(self.fields) > 1 or step.more else ""
        needed = (
            (inspection.basis.count(step) or 0)
            if step.ask == "always" or step.key in inspection.readings
            else 0
        )
        optional = _("optional") if field.position >= needed else ""
        taken = _("from this repair's records") if reading and reading.carried else ""
        caption = join([name, unit_name(step.unit), optional, taken], ", ")
        field.show_reading(step, caption, reading, inspection.offered(step))
        status = inspection.judgement.status_of_reading(step, reading.value) if reading else None
        if status:
            field.tell(STATUSES[status], TONES[status])
        else:
            spare = (
                tr("As on record. Check it, and press Enter")
                if field.offered
                else tr("Enter goes on")
                if optional
                else ""
            )
            field.tell(tr("saved") if reading else spare, "info" if reading else "")
