"""The instrument that a step's readings are taken with."""

from PySide6.QtCore import Qt

from formular.ui.common.i18n import tr
from formular.ui.common.widgets import Choice
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Instrument
from formular.workshop.norms import instruments


class InstrumentChoice(Choice):
    """Holds only the chosen one until it is opened."""

    def __init__(self) -> None:
        super().__init__()
        self._kind = ""
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # The focus stays in the reading.

    def show_chosen(self, depot: Depot, kind: str, id: str) -> None:
        self._depot, self._kind = depot, kind
        self._offer([instruments.everything(depot)[id]] if id else [], id)

    def showPopup(self) -> None:
        """Those of the step's kind come first."""
        usable = [
            each
            for each in instruments.by_name(self._depot)
            if each.state == "in-use" or each.id == self.value
        ]
        self._offer(sorted(usable, key=lambda each: each.kind != self._kind), self.value)
        super().showPopup()

    def _offer(self, listed: list[Instrument], chosen: str) -> None:
        self.offer(
            [("", tr("not named (F4 to choose)")), *((each.id, each.describe()) for each in listed)], chosen
        )
