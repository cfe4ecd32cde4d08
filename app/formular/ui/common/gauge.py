"""The gauge on a serial port, for the inspection screen."""

from PySide6.QtCore import QObject, Signal

from formular.errors import Refusal
from formular.exchange.gauges.serial_port import SerialGauge, State
from formular.text import Text
from formular.ui.common.i18n import say
from formular.workshop.ledger.depot import Depot

#: The setting with the port's name and speed.
GAUGE = "gauge"


def gauge_setting(depot: Depot) -> tuple[str, int]:
    return depot.setting(GAUGE, tuple[str, int], ("", 9600))


class GaugeLink(QObject):
    """Carries the gauge's thread over to the window's."""

    read = Signal(str)
    #: Words and their tone.
    told = Signal(str, str)
    _heard = Signal(str)
    _stated = Signal(str, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._gauge: SerialGauge | None = None
        self._unit = "mm"
        self._heard.connect(self._pass_on)
        self._stated.connect(self._tell)

    def connect_to(self, depot: Depot) -> None:
        self.release()
        port, baud = gauge_setting(depot)
        if port:
            try:
                self._gauge = SerialGauge(port, baud, self._heard.emit, self._stated.emit, unit=self._unit)
            except Refusal as refusal:
                self.told.emit(say(refusal.message), "fail")
            else:
                self._gauge.start()

    def release(self) -> None:
        if self._gauge:
            self._gauge.stop()
        self._gauge = None
        self.told.emit("", "")

    def expect(self, unit: str) -> None:
        self._unit = unit
        if self._gauge:
            self._gauge.unit = unit

    def _pass_on(self, reading: str) -> None:
        if self._gauge:
            self.read.emit(reading)

    def _tell(self, state: State, words: Text) -> None:
        if self._gauge:
            self.told.emit(say(words), "pass" if state == "connected" else "warn")
