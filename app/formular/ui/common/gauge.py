"""The gauges on serial ports, for a screen that takes their readings."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject, Signal

from formular.exchange.gauges.serial_port import SerialGauge, State
from formular.exchange.gauges.setup import Gauge
from formular.text import Text


class GaugeLink(QObject):
    """Carries the gauges' threads over to the window's."""

    #: A gauge, its reading, and whether the technician meant it or the gauge is only streaming.
    read = Signal(object, str, bool)
    #: A gauge, its `State` and the words for it.
    stated = Signal(object, str, object)
    _heard = Signal(object, str, bool)
    _told = Signal(object, str, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._ports: dict[Gauge, SerialGauge] = {}
        self._unit = "mm"
        self._heard.connect(self._pass_on)
        self._told.connect(self._tell)

    @property
    def gauges(self) -> list[Gauge]:
        return list(self._ports)

    def connect_to(self, gauges: Sequence[Gauge]) -> None:
        self.release()
        for gauge in gauges:
            self._ports[gauge] = SerialGauge(
                gauge, partial(self._heard.emit, gauge), partial(self._told.emit, gauge), unit=self._unit
            )
            self._ports[gauge].start()

    def release(self) -> None:
        for wait in (False, True):  # They close side by side.
            for port in self._ports.values():
                port.stop(wait=wait)
        self._ports = {}

    def expect(self, unit: str) -> None:
        self._unit = unit
        for port in self._ports.values():
            port.unit = unit

    def ask(self, gauge: Gauge) -> None:
        self._ports[gauge].ask()

    def _pass_on(self, gauge: Gauge, reading: str, meant: bool) -> None:
        if gauge in self._ports:
            self.read.emit(gauge, reading, meant)

    def _tell(self, gauge: Gauge, state: State, words: Text) -> None:
        if gauge in self._ports:
            self.stated.emit(gauge, state, words)
