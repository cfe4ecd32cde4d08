"""Leads each gauge's readings to the step that it serves, and says why where one is not taken."""

from decimal import Decimal

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication

from formular.exchange.gauges.serial_port import State
from formular.exchange.gauges.setup import Gauge, gauges
from formular.text import BLANK, Text, _, join
from formular.ui.common.context import Context
from formular.ui.common.gauge import GaugeLink
from formular.ui.common.i18n import say
from formular.ui.common.widgets import Badge
from formular.ui.inspection.workbench import Workbench
from formular.workshop.ledger.record import Instrument
from formular.workshop.norms import instruments


class GaugeFeed(QObject):
    def __init__(self, context: Context, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._context, self._bench, self._grid = context, workbench, workbench.panel.grid
        self.badge = Badge()
        self._instruments: dict[str, Instrument] = {}
        self._connected: set[Gauge] = set()
        self._link = GaugeLink(self)
        self._link.read.connect(self._take)
        self._link.stated.connect(self._state)
        self._grid.moved.connect(self._follow_step)
        self._grid.commanded.connect(self._command)

    def start(self) -> None:
        self._instruments = instruments.everything(self._context.depot)
        self._link.connect_to(gauges(self._context.depot))

    def stop(self) -> None:
        self._link.release()
        self._connected.clear()
        self.badge.tell("", "")

    def _follow_step(self) -> None:
        self._link.expect(self._grid.step.unit or "mm")
        self._show_ports()

    def _command(self, command: str) -> None:
        """The key that works the stopwatch on a timed step reads the gauge on any other."""
        if command != "timer" or self._grid.step.timer or not self._link.gauges:
            return
        able = [each for each in self._link.gauges if each in self._connected and not self._obstacle(each)]
        if able:
            chosen = self._grid.instrument
            self._link.ask(min(able, key=lambda each: (each.instrument != chosen, not each.instrument)))
        else:
            self._object(_("No connected gauge serves this step."))

    def _take(self, gauge: Gauge, reading: str, meant: bool) -> None:
        obstacle, value = self._obstacle(gauge), Decimal(reading)
        if meant and obstacle:
            self._object(_("{value} from the gauge was not taken: {reason}.", value=value, reason=obstacle))
        elif meant:
            self._show_ports()
            self._bench.panel.take_from_gauge(reading, gauge.instrument)
        elif not obstacle:
            self.badge.tell(_("{value} on the gauge: / or F8 takes it", value=value), "info")

    def _obstacle(self, gauge: Gauge) -> Text:
        step, tied = self._bench.step, self._instruments.get(gauge.instrument)
        if not step or not self._bench.isVisible() or QApplication.activeModalWidget():
            return _("no step is waiting for a reading")
        if not (step.numeric and self._grid.current) or self._grid.current.line.isReadOnly():
            return _("this step takes no measurement")
        if tied and step.instrument not in ("", tied.kind) and tied.id != self._grid.instrument:
            return _(
                "this step is not measured with {instrument}; F4 can name it", instrument=tied.describe()
            )
        return BLANK

    def _state(self, gauge: Gauge, state: State, words: Text) -> None:
        if state == "connected":
            self._connected.add(gauge)
        elif state == "disconnected":
            self._connected.discard(gauge)
            self._context.notify(words, "warn")
        else:
            self._object(words)
        self._show_ports()

    def _show_ports(self) -> None:
        if listed := self._link.gauges:
            lost = [each for each in listed if each not in self._connected]
            names = join((each.port.rpartition("/")[2] for each in lost or listed), ", ")
            words = _("No gauge: {ports}", ports=names) if lost else _("Gauges: {ports} (F8)", ports=names)
            self.badge.tell(words, "warn" if lost else "pass")

    def _object(self, words: Text) -> None:
        if not (self._bench.step and self._bench.isVisible()):
            self._context.notify(words, "warn")
        elif say(words) in self._grid.message.text():
            return  # A stream of unreadable lines must not beep without end.
        else:
            self._grid.message.tell(words, "warn")
        QApplication.beep()
