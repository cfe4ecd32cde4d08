"""Readings from a gauge that sends lines of text to a serial port."""

import re
import sys
import threading
import time
from collections.abc import Callable
from decimal import Decimal
from typing import TYPE_CHECKING, Literal

from formular.errors import InputError, Refusal
from formular.text import Text, _, unit_name

if TYPE_CHECKING:
    from serial import Serial

# pyserial raises ValueError for a speed that the driver lacks, and lets termios errors through.
if sys.platform == "win32":
    _PORT_ERRORS = (OSError, ValueError)
else:
    import termios

    _PORT_ERRORS = (OSError, ValueError, termios.error)

#: `rejected` reports one line; the gauge stays connected.
State = Literal["connected", "disconnected", "rejected"]

BAUD_RATES = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)
MAX_LINE = 200
#: A port that is silent for this long after opening is not in the middle of a line.
QUIET_SECONDS = 0.2
#: A line that pauses for this long is broken, and must not be joined to the next.
STALL_SECONDS = 1.0
RETRY_SECONDS = 0.5

_DEVICE = re.compile(r"(\\\\\.\\)?(?i:COM)\d{1,3}|(/[^/\0]+)+")
_LINE = re.compile(
    r"(?:\d{1,3}A(?=[+-])|(?:\d{1,3} +)?MW|[A-DF-Z] *[:=])? *"  # a channel or a label; E is for errors
    r"(?P<sign>[+-]?) *(?P<digits>\d{1,12}(?:[.,]\d{1,9})?) *(?P<unit>[^\d\s.,+-][^\d\s]*)?",
    re.ASCII,
)
#: STX and ETX, which some gauges put around a line.
_FRAMING = b"\x02\x03"
_INCHES = ("in", "inch", "inches", "i", '"')


def ports() -> list[str]:
    """The names of this computer's serial ports."""
    from serial.tools.list_ports import comports

    return [port.device for port in sorted(comports())]


def parse_line(line: str, unit: str = "mm") -> str:
    """The line's one number as decimal text, with the gauge's own resolution."""
    text = line.strip()
    match = _LINE.fullmatch(text)
    # Multiplexers send their errors as bare whole numbers.
    if not match or text.isdecimal():
        raise _unreadable(line)
    sent = match["unit"]
    if sent and sent.casefold() not in (unit.casefold(), unit_name(unit).ru.casefold()):
        if sent.casefold() in _INCHES:
            message = _(
                "The gauge sent inches: “{line}”. Switch it to {unit}", line=text, unit=unit_name(unit)
            )
        else:
            message = _("The gauge sent “{line}”, which is not in {unit}", line=text, unit=unit_name(unit))
        raise Refusal(message)
    number = Decimal(match["digits"].replace(",", "."))
    return f"-{number:f}" if match["sign"] == "-" and number else f"{number:f}"


class SerialGauge:
    """Listens on a thread of its own, from which both callbacks are called. It never writes to the port."""

    def __init__(
        self,
        port: str,
        baud: int,
        on_reading: Callable[[str], object],
        on_state: Callable[[State, Text], object],
        *,
        unit: str = "mm",
    ) -> None:
        if not _DEVICE.fullmatch(port):
            raise InputError(
                "port", _("“{value}” is not a port's name, such as COM3 or /dev/ttyUSB0", value=port[:60])
            )
        if not 300 <= baud <= 1_000_000:
            raise InputError("baud", _("{value} is not a port's speed, such as 9600", value=baud))
        self.port = port
        self.baud = baud
        #: A line that names another unit is rejected. It may be changed while the gauge listens.
        self.unit = unit
        self._on_reading = on_reading
        self._on_state = on_state
        self._stopping = threading.Event()
        self._thread: threading.Thread | None = None

    def start(self) -> None:
        if self._thread is None:
            self._stopping = threading.Event()
            self._thread = threading.Thread(
                target=self._run, args=[self._stopping], name="gauge", daemon=True
            )
            self._thread.start()

    def stop(self) -> None:
        """Close the port. No callback comes after this returns."""
        thread, self._thread = self._thread, None
        self._stopping.set()
        if thread and thread is not threading.current_thread():
            thread.join()

    def _run(self, stopping: threading.Event) -> None:
        from serial import Serial

        reported = False
        while not stopping.is_set():
            try:
                with Serial(self.port, self.baud, timeout=QUIET_SECONDS, exclusive=True) as port:
                    reported = False
                    self._listen(port, stopping)
            except _PORT_ERRORS:
                if not reported and not stopping.is_set():
                    message = _(
                        "No gauge on {port}: check the cable, and that no other program uses the port",
                        port=self.port,
                    )
                    self._on_state("disconnected", message)
                reported = True
                stopping.wait(RETRY_SECONDS)

    def _listen(self, port: "Serial", stopping: threading.Event) -> None:
        # A gauge that sends at the press of a button starts with a whole line; one that streams may not.
        chunk = port.read(1)
        lines = Lines(midway=bool(chunk))
        self._on_state("connected", _("Gauge connected on {port}", port=self.port))
        while not stopping.is_set():
            for line, whole in lines.feed(chunk, time.monotonic()):
                if not stopping.is_set():
                    self._deliver(line, whole)
            chunk = port.read(port.in_waiting or 1)

    def _deliver(self, line: str, whole: bool) -> None:
        try:
            if not whole:
                raise _unreadable(line)
            reading = parse_line(line, self.unit)
        except Refusal as refusal:
            self._on_state("rejected", refusal.message)
        else:
            self._on_reading(reading)


class Lines:
    """Cuts a stream into lines, each with whether it arrived whole."""

    def __init__(self, *, midway: bool) -> None:
        self._pending = b""
        self._partial = midway
        self._broken = False
        self._heard = 0.0

    def feed(self, chunk: bytes, now: float) -> list[tuple[str, bool]]:
        """An empty chunk is a silence."""
        if not chunk:
            return self._break() if self._pending.strip() and now - self._heard > STALL_SECONDS else []
        self._heard = now
        *ended, self._pending = re.split(rb"[\r\n]", self._pending + chunk.translate(None, _FRAMING))
        lines = []
        for line in ended:
            if line.strip() and not self._partial:
                lines.append((line.decode(errors="replace"), not self._broken and len(line) <= MAX_LINE))
            self._partial = self._broken = False
        return lines + self._break() if len(self._pending) > MAX_LINE else lines

    def _break(self) -> list[tuple[str, bool]]:
        """Give up the unfinished line; what comes before the next line end may be its tail."""
        line, self._pending = self._pending, b""
        self._partial, self._broken = False, True
        return [(line.decode(errors="replace"), False)]


def _unreadable(line: str) -> Refusal:
    shown = "".join(letter if letter.isprintable() else "\ufffd" for letter in line[:40])
    return Refusal(
        _(
            "The gauge sent “{line}”, which is not one reading. Send it again, or check the port's speed",
            line=shown,
        )
    )
