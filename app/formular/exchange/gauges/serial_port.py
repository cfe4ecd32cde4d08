"""Readings from a gauge that sends lines of text to a serial port."""

import math
import sys
import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Literal

from formular.errors import Refusal
from formular.exchange.gauges.lines import Lines, parse_line, unreadable
from formular.exchange.gauges.setup import Gauge
from formular.text import Text, _

if TYPE_CHECKING:
    from serial import Serial

# pyserial raises ValueError for a speed that the driver lacks, and lets termios errors through.
if sys.platform == "win32":
    _PORT_ERRORS = (OSError, ValueError)
else:
    import termios

    _PORT_ERRORS = (OSError, ValueError, termios.error)

#: `rejected` reports one line, and `silent` one request; the gauge stays connected.
State = Literal["connected", "disconnected", "rejected", "silent"]

#: A port that is silent for this long is not in the middle of a line.
QUIET_SECONDS = 0.1
#: A press of a gauge's button is a line with this much silence before it and after it.
APART_SECONDS, SETTLE_SECONDS = 1.2, 0.25
ANSWER_SECONDS = 2.0
#: Opto-RS asks for at least 0.11 s.
PULSE_SECONDS = 0.15
RETRY_SECONDS = 0.5


def ports() -> list[str]:
    """The names of this computer's serial ports."""
    from serial.tools.list_ports import comports

    return [port.device for port in sorted(comports())]


class Pace:
    """Tells the readings that the technician meant from those that a gauge sends of itself.

    `on_value` gets each reading, and whether it was meant.
    """

    def __init__(
        self, on_value: Callable[[str, bool], object], *, streams: bool, heard: float = -math.inf
    ) -> None:
        self._on_value, self._streams, self._heard = on_value, streams, heard
        self._held = ""
        self._asked: float | None = None

    def ask(self, now: float) -> None:
        """The next line is meant, however it comes."""
        self._held, self._asked = "", now

    def hear(self, reading: str, now: float) -> None:
        """A blank reading is a line that could not be read."""
        asked, alone = self._asked is not None, not self._streams and now - self._heard >= APART_SECONDS
        self._heard, self._asked = now, None
        self._held = reading if alone and not asked else ""
        if reading and not self._held:
            self._on_value(reading, asked)

    def wait(self, now: float) -> bool:
        """Time has passed. True, once, if a request has gone unanswered."""
        if self._held and now - self._heard >= SETTLE_SECONDS:
            held, self._held = self._held, ""
            self._on_value(held, True)
        if self._asked is None or now - self._asked < ANSWER_SECONDS:
            return False
        self._asked = None
        return True


class SerialGauge:
    """Listens on a thread of its own, from which both callbacks are called. It writes only when asked."""

    def __init__(
        self,
        gauge: Gauge,
        on_value: Callable[[str, bool], object],
        on_state: Callable[[State, Text], object],
        *,
        unit: str = "mm",
    ) -> None:
        gauge.check()
        self.gauge = gauge
        #: A line that names another unit is rejected. It may be changed while the gauge listens.
        self.unit = unit
        self._on_value = on_value
        self._on_state = on_state
        self._asking, self._stopping = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._run, name="gauge", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def ask(self) -> None:
        """Request a reading or, of a gauge that takes no request, take its next line."""
        self._asking.set()

    def stop(self, *, wait: bool = True) -> None:
        """Close the port. With `wait`, no callback comes after this returns."""
        self._stopping.set()
        if wait:
            self._thread.join()

    def _run(self) -> None:
        reported = False
        while not self._stopping.is_set():
            try:
                with self._port() as port:
                    reported = False
                    self._listen(port)
            except _PORT_ERRORS:
                if not reported:
                    message = _(
                        "No gauge on {port}: check the cable, and that no other program uses the port",
                        port=self.gauge.port,
                    )
                    self._on_state("disconnected", message)
                reported = True
                self._stopping.wait(RETRY_SECONDS)

    def _port(self) -> "Serial":
        """Not yet open, so that the control lines are right from the first moment."""
        from serial import Serial

        gauge, (bits, parity, stop) = self.gauge, tuple(self.gauge.framing)
        port = Serial(None, gauge.baud, int(bits), parity, int(stop), QUIET_SECONDS, exclusive=True)
        port.port, port.dtr, port.rts = gauge.port, gauge.dtr, gauge.rts
        return port

    def _listen(self, port: "Serial") -> None:
        # A gauge that sends at the press of a button starts with a whole line; one that streams may not.
        chunk = port.read(1) or port.read(1)
        lines, heard = Lines(midway=bool(chunk)), time.monotonic() if chunk else -math.inf
        pace = Pace(self._on_value, streams=self.gauge.mode == "stream", heard=heard)
        self._asking.clear()  # A request made while the cable was out is stale.
        self._on_state("connected", _("Gauge connected on {port}", port=self.gauge.port))
        while not self._stopping.is_set():
            for line, whole in lines.feed(chunk, time.monotonic()):
                pace.hear(self._reading(line, whole), time.monotonic())
            if pace.wait(time.monotonic()):
                self._on_state("silent", _("The gauge on {port} sent nothing", port=self.gauge.port))
            if self._asking.is_set():
                self._asking.clear()
                pace.ask(time.monotonic())
                self._request(port)
            chunk = port.read(port.in_waiting or 1)

    def _request(self, port: "Serial") -> None:
        if self.gauge.mode == "text":
            port.write(f"{self.gauge.request}\r".encode())
        elif self.gauge.mode == "dtr":
            port.dtr = not self.gauge.dtr
            time.sleep(PULSE_SECONDS)
            port.dtr = self.gauge.dtr

    def _reading(self, line: str, whole: bool) -> str:
        try:
            if not whole:
                raise unreadable(line)
            return parse_line(line, self.unit)
        except Refusal as refusal:
            self._on_state("rejected", refusal.message)
            return ""
