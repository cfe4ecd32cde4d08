"""A gauge's stream of bytes as lines, and a line as a reading."""

import re
from decimal import Decimal

from formular.errors import Refusal
from formular.text import _, unit_name

MAX_LINE = 200
#: A line that pauses for this long is broken, and must not be joined to the next.
STALL_SECONDS = 1.0

_LINE = re.compile(
    # A channel or a label; E is for errors.
    r"(?:\d{1,3}A(?=[+-])|\d (?=[+-])|(?:\d{1,3} +)?MW|[A-DF-Z] *[:=])? *"
    r"(?P<sign>[+-]?) *(?P<digits>\d{1,12}(?:[.,]\d{1,9})?) *(?P<unit>[^\d\s.,+=<>-][^\d\s]*)?"
    r"(?: [=<>]){0,2}",  # the gauge's own verdicts
    re.ASCII,
)
#: STX and ETX, which some gauges put around a line.
_FRAMING = b"\x02\x03"
_INCHES = ("in", "inch", "inches", "i", '"')


def parse_line(line: str, unit: str = "mm") -> str:
    """The line's one number as decimal text, with the gauge's own resolution."""
    text = line.strip()
    match = _LINE.fullmatch(text)
    # Multiplexers send their errors as bare whole numbers.
    if not match or text.isdecimal():
        raise unreadable(line)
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


def unreadable(line: str) -> Refusal:
    shown = "".join(letter if letter.isprintable() else "\ufffd" for letter in line[:40])
    return Refusal(
        _(
            "The gauge sent “{line}”, which is not one reading. Send it again, or check the speed and"
            " the framing against its manual",
            line=shown,
        )
    )
