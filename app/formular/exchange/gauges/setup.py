"""How each of this workstation's gauges is connected."""

import re
from collections.abc import Sequence
from typing import Literal

from msgspec import Struct

from formular.errors import InputError
from formular.text import _
from formular.workshop.ledger.depot import Depot

BAUD_RATES = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)
#: Data bits, parity and stop bits.
FRAMINGS = tuple(f"{bits}{parity}{stop}" for bits in "87" for parity in "NEO" for stop in "12")
#: When a reading comes: at the gauge's button, all the time, or also in answer to a text or a dip of DTR.
Mode = Literal["button", "stream", "text", "dtr"]

_DEVICE = re.compile(r"(\\\\\.\\)?(?i:COM)\d{1,3}|(/[^/\0]+)+")


class Gauge(Struct, frozen=True, kw_only=True):
    port: str = ""
    #: The id of the instrument that its readings are recorded with. Without one it answers any step.
    instrument: str = ""
    baud: int = 9600
    framing: str = "8N1"
    mode: Mode = "button"
    #: Sent with a CR after it.
    request: str = ""
    #: Some cables draw their power from these lines.
    dtr: bool = True
    rts: bool = True

    def check(self) -> None:
        if not _DEVICE.fullmatch(self.port):
            raise InputError(
                "port",
                _("“{value}” is not a port's name, such as COM3 or /dev/ttyUSB0", value=self.port[:60]),
            )
        if not 300 <= self.baud <= 1_000_000:
            raise InputError("baud", _("{value} is not a port's speed, such as 9600", value=self.baud))
        if self.mode == "text" and not (self.request and self.request.isascii()):
            raise InputError("request", _("give the gauge's command in Latin letters, such as ?"))


#: From the makers' manuals, which docs/administration.en.md names. None has met a real gauge.
PRESETS = {
    "Sylvac Opto-RS simplex": Gauge(baud=4800, framing="7E2", mode="dtr"),
    "Sylvac Opto-RS duplex": Gauge(baud=4800, framing="7E2", mode="text", request="?", rts=False),
    "Mahr Millimar C1202": Gauge(baud=9600, framing="7E2", mode="text", request="M1?"),
    "Mitutoyo QM-Height (USB)": Gauge(baud=9600, framing="8N1"),
}


def gauges(depot: Depot) -> list[Gauge]:
    port, baud = depot.setting("gauge", tuple[str, int], ("", 9600))  # Release 1 kept a single one.
    return depot.setting("gauges", list[Gauge], [Gauge(port=port, baud=baud)] if port else [])


def save_gauges(depot: Depot, listed: Sequence[Gauge]) -> None:
    for at, gauge in enumerate(listed):
        gauge.check()
        if any(gauge.port.casefold() == other.port.casefold() for other in listed[:at]):
            raise InputError("port", _("another gauge is on this port"))
    depot.set_setting("gauges", listed)
