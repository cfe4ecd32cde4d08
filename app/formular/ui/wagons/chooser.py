"""The stock as one wagon sees it: the set on offer, and why each other wheelset does or does not fit."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache

from PySide6.QtWidgets import QWidget

from formular.rules.outcome import Outcome
from formular.standards.wagon.choosing import Offer, describe_needs
from formular.standards.wagon.wording import objections
from formular.text import Text, _, join
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import button, column, notice, row
from formular.ui.wagons.stock import size_columns
from formular.workshop.wagons import mounting, standing
from formular.workshop.wagons.stock import Item
from formular.workshop.wagons.wagon import Wagon

#: The numbers of more wheelsets than this would push the table off a small screen.
_NAMED = 2


class Chooser(QWidget):
    wagon: Wagon
    offer: Offer
    #: By code, where the offer puts each wheelset.
    axles: dict[str, int]

    def __init__(self, context: Context, roll_in: Callable[[str], object]) -> None:
        super().__init__()
        self._context = context
        self._judged: Callable[[str], list[Outcome]] = lambda _code: []
        self.advice = notice()
        self.apply = button(tr("Roll in this set"), self._apply, "primary")
        columns = [*size_columns(), Column(tr("On this axle"), self._verdict, tone=self._tone)]
        self.table = Table(
            context,
            columns,
            opened=lambda each: roll_in(each.known.wheelset.code),
        )
        self.setLayout(column(row((self.advice, 1), self.apply), (self.table, 1), margin=0))
        self.setContentsMargins(0, 8, 0, 0)

    def hasHeightForWidth(self) -> bool:
        """The table gives way to the advice."""
        return False

    def withdraw(self) -> None:
        """Until the stock has been read again, nothing is on offer."""
        self.apply.hide()
        self.advice.tell("")
        self.table.empty = tr("Reading…")
        self.table.show_rows([])

    def show_stock(self, carrier: Wagon, listed: Sequence[Item], offer: Offer) -> None:
        self.wagon, self.offer = carrier, offer
        self.axles = {each.code: number for number, each in enumerate(offer.placed, 1) if each}
        self.table.empty = tr("No fit wheelset is in stock.")
        norms = carrier.norms
        self._items = [
            each
            for each in listed
            if each.shelf == "fit" or standing.may_roll_in(norms, each.known, norms.day)
        ]
        self._fitting = {each.known.wheelset.code for each in self._items if norms.fits(each.known.wheelset)}
        changes = {
            number: _("axle {number} — {wheelset}", number=number, wheelset=wanted.number)
            for number, (there, wanted) in enumerate(zip(carrier.placed, self.offer.placed, strict=True), 1)
            if wanted and wanted != there
        }
        unmeasured = [
            number
            for number, there in enumerate(carrier.axles, 1)
            if there and standing.status_of(standing.of_axle(carrier, number)) == "missing"
        ]
        hint = unmeasured and _(
            "Not yet measured, and might stay: axle {axles}.", axles=join(unmeasured, ", ")
        )
        if not self.offer.whole:
            self.advice.tell(join([describe_needs(norms, self.offer), hint or ""], " "), "warn")
        elif changes:
            brief = _("axles {axles}, as drawn", axles=join(changes, ", "))
            named = join(changes.values()) if len(changes) <= _NAMED else brief
            self.advice.tell(join([_("Roll in: {changes}.", changes=named), hint or ""], " "), "info")
        else:
            self.advice.tell(_("All its wheelsets can stay."), "pass")
        self.apply.setVisible(self.offer.whole and bool(changes))

    def show_axle(self, number: int) -> None:
        """Those on offer come first; then those that fit the wagon, the nearest in diameter to this bogie."""
        known = {each.known.wheelset.code: each.known for each in self._items}
        judge = mounting.judge_for(self.wagon, number)
        self._judged = cache(lambda code: judge(known[code]))
        bogie = next(each for each in self.wagon.norms.bogies if number - 1 in each)
        wheels = [size for at in bogie if (each := self.offer.placed[at]) for size in each.diameters]
        middle = (min(wheels, default=Decimal(0)) + max(wheels, default=0)) / 2

        def order(item: Item) -> tuple[bool, bool, bool, Decimal]:
            wheelset, axle = item.known.wheelset, self.axles.get(item.known.wheelset.code)
            gap = abs(max(wheelset.diameters, default=0) - middle)
            return axle != number, not axle, wheelset.code not in self._fitting, gap

        self.table.show_rows(sorted(self._items, key=order))

    def _objections(self, item: Item) -> list[Outcome]:
        return [each for each in self._judged(item.known.wheelset.code) if each.status != "pass"]

    def _verdict(self, item: Item) -> Text:
        if axle := self.axles.get(item.known.wheelset.code):
            return _("offered for axle {number}", number=axle)
        return join(objections(self._objections(item))) or _("fits")

    def _tone(self, item: Item) -> Tone:
        if self.axles.get(item.known.wheelset.code):
            return "info"
        status = standing.status_of(self._objections(item))
        return "pass" if status == "pass" else "fail" if status == "fail" else "warn"

    def _apply(self) -> None:
        mounting.exchange(self._context.depot, self.wagon, self.offer.placed)
        self._context.changed.emit()
