"""The controls that the previews and the settings share."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QValidator, QWheelEvent
from PySide6.QtWidgets import QDoubleSpinBox, QLineEdit, QWidget

from formular.documents.settings import ROLL_SIZES, SHEET, SMALLEST_TAG, TagLayout
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import Action, Choice, label, row


class Number(QDoubleSpinBox):
    """Changes when the typing ends, and never by the mouse wheel."""

    def __init__(self, name: str, span: tuple[float, float], value: float, decimals: int = 1) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setToolTip(name)
        self.setDecimals(decimals)
        self.setRange(*span)
        self.setValue(value)
        self.setKeyboardTracking(False)
        self.setButtonSymbols(QDoubleSpinBox.ButtonSymbols.NoButtons)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setFixedWidth(70)

    def validate(self, input: str, pos: int) -> tuple[QValidator.State, str, int]:
        """A point and a comma both part the decimals."""
        point = self.locale().decimalPoint()
        return super().validate(input.replace(",", point).replace(".", point), pos)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Line(QLineEdit):
    def __init__(self, name: str, text: str = "") -> None:
        super().__init__(text)
        self.setAccessibleName(name)
        self.setFixedWidth(150)
        self._applied = text

    def apply(self, text: str) -> None:
        """Set it without calling `on_change`."""
        self._applied = text
        self.setText(text)

    def on_change(self, action: Action) -> None:
        """When the typing ends with another text than before."""

        def finished() -> None:
            if self.text() != self._applied:
                self._applied = self.text()
                action()

        self.editingFinished.connect(finished)


class LayoutBox(QWidget):
    """The size of a tag, and whether it goes on a roll or on sheets."""

    changed = Signal()

    def __init__(self, layout: TagLayout) -> None:
        super().__init__()
        size = layout.width, layout.height
        stock = [(each, tr("{width}×{height} mm", width=each[0], height=each[1])) for each in ROLL_SIZES]
        own = (None, tr("Own size, mm"))
        self.preset = Choice([*stock, own], size if size in ROLL_SIZES else None).fitted()
        self.preset.setAccessibleName(tr("Size of a tag"))
        self.across = Number(tr("Width, mm"), (SMALLEST_TAG[0], SHEET[0]), layout.width)
        self.down = Number(tr("Height, mm"), (SMALLEST_TAG[1], SHEET[1]), layout.height)
        self.stock = Choice([(False, tr("On a roll")), (True, tr("On A4 sheets"))], layout.sheet).fitted()
        self.gap = Number(tr("Gap, mm"), (0, 30), layout.gap)
        self._own: list[QWidget] = [self.across, label("×"), self.down]
        self._sheet: list[QWidget] = [label(self.gap.accessibleName()), self.gap]
        self.setLayout(row(self.preset, *self._own, self.stock, *self._sheet))
        for choice in (self.preset, self.stock):
            choice.on_change(self._change)
        for number in (self.across, self.down, self.gap):
            number.valueChanged.connect(self._change)
        self._reveal()

    @property
    def value(self) -> TagLayout:
        width, height = self.preset.value or (self.across.value(), self.down.value())
        return TagLayout(width, height, self.stock.value, self.gap.value())

    def _change(self) -> None:
        self._reveal()
        self.changed.emit()

    def _reveal(self) -> None:
        set_visible(self._own, self.preset.value is None)
        set_visible(self._sheet, self.stock.value)


def set_visible(widgets: Iterable[QWidget], visible: bool) -> None:
    for widget in widgets:
        widget.setVisible(visible)
