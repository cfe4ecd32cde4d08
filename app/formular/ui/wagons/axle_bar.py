"""What can be done with the current axle of the drawing."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from formular.text import _
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import Action, ElidedLabel, button, menu_button, row
from formular.ui.passports import actions as part_actions
from formular.ui.wagons import actions
from formular.workshop.ledger.component import Component
from formular.workshop.wagons import mounting, wheelsets
from formular.workshop.wagons.wagon import Wagon


class AxleBar(QWidget):
    _wagon: Wagon

    def __init__(self, context: Context, choose: Callable[[], object]) -> None:
        super().__init__()
        self._context, self._axle, self._move = context, 1, ""
        self.hint = ElidedLabel("muted")
        self.choose = button(tr("From stock"), choose)
        self.found = button(
            tr("Came with the wagon…"), lambda: actions.note_found(context, self._wagon, self._axle)
        )
        self.place = menu_button(tr("Already under it"), self._unplaced)
        self.measure = button(
            tr("Measure"), lambda: part_actions.inspect(context, self._part.code, wheelsets.IN_SERVICE)
        )
        self.passport = button(tr("Passport"), lambda: context.go("component", self._part.code))
        self.out = button(tr("Roll out…"), lambda: actions.roll_out(context, self._wagon, self._part))
        self.undo = button(tr("Undo…"), lambda: part_actions.annul(context, self._move))
        self.undo.setToolTip(tr("Annul a rolling-in or a rolling-out that was recorded by mistake"))
        self._buttons = (
            self.place,
            self.choose,
            self.found,
            self.measure,
            self.passport,
            self.out,
            self.undo,
        )
        self.setLayout(row((self.hint, 1), *self._buttons))

    def show_axle(self, carrier: Wagon, axle: int) -> None:
        self._wagon, self._axle = carrier, axle
        there, open_ = carrier.axles[axle - 1], bool(carrier.repair)
        stays = bool(there) and carrier.stays(self._part)
        self._move = mounting.last_move(self._context.depot, carrier, axle)
        offered = (
            not there and carrier.unplaced,
            not there and open_,
            not there,
            stays and open_,
            there,
            there,
            self._move,
        )
        for each, shown in zip(self._buttons, offered, strict=True):
            each.setVisible(bool(shown))
            each.setEnabled(bool(shown))
        if not open_:
            self.hint.show_text(_("Axle {number}", number=axle))
        elif there:
            self.hint.show_text(_("Axle {number}: scan its wheelset's tag to roll it out", number=axle))
        else:
            self.hint.show_text(_("Axle {number}: scan a wheelset's tag to roll it in", number=axle))

    def press_first(self) -> None:
        next(each for each in self._buttons if each.isEnabled()).click()

    @property
    def _part(self) -> Component:
        return self._wagon.axles[self._axle - 1][-1]

    def _unplaced(self) -> list[tuple[object, Action]]:
        return [(each.number, partial(self._place, each.code)) for each in self._wagon.unplaced]

    def _place(self, code: str) -> None:
        mounting.note_found(self._context.depot, self._wagon.code, self._axle, {"number": code})
        self._context.changed.emit()
