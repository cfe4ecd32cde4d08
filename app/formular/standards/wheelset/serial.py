"""The serial wheelsets of annex А, which 4.3.11 and 4.3.12 exempt from the strength margins."""

from formular.rules.outcome import Status
from formular.rules.working import Working
from formular.text import _

#: The greatest load in kN and speed in km/h: table А.1, then the raised loads of 10.1.
_DUTIES = ((166.7, 200), (176.5, 160), (186.3, 130), (245.2, 120), (264.8, 90))
#: Table А.1 is for wheels of 957 mm: their radius in m, from worn out to the largest new one.
WHEEL_RADII = (0.42, 0.482)
#: Its axles are solid, and no thinner than this in m: at the journal, and elsewhere (the RD, table 12.1).
THINNEST_JOURNAL, THINNEST_BODY = 0.13, 0.16


def covers(load_kn: float, speed_kmh: float) -> bool:
    """Whether any serial wheelset may carry this load at this speed."""
    return any(load_kn <= load and speed_kmh <= speed for load, speed in _DUTIES)


def exemption(serial_design: bool, working: Working) -> Status | None:
    """The status that stands in place of every criterion's own; the report's conclusion then says why."""
    if not serial_design:
        return None
    working.conclusion = _(
        "4.3.11 and 4.3.12 do not apply to a serial wheelset of annex А: the margins are "
        "shown, and none is judged."
    )
    return "not-applicable"
