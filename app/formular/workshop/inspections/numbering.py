"""Protocol numbers. Each workstation numbers without gaps in a series of its own."""

import os
import platform
import secrets
from hashlib import sha256
from itertools import count

from formular.store import inspections, outbox
from formular.workshop.ledger.depot import Depot

_SERIES, _DRAWN_BY = "protocol-series", "protocol-series-of"
#: A series has 5 digits. On a hub, which grants those, one that is drawn without asking has 9.
SHORT, _UNASKED = 5, 9


def next_number(depot: Depot) -> str:
    prefix = f"{series(depot, _UNASKED if outbox.is_kept(depot.db) else SHORT)}-"
    last = inspections.last_number(depot.db, prefix).removeprefix(prefix)
    return f"{prefix}{int(last or 0) + 1:06}"


def series(depot: Depot, digits: int) -> str:
    """This workstation's, drawn now if it has none. A copied database does not go on with the old one."""
    own, here = depot.setting(_SERIES, str, ""), workstation(depot)
    if own and depot.setting(_DRAWN_BY, str, "") == here:
        return own
    with depot.transaction():
        own = depot.setting(_SERIES, str, "")
        drawn_by = depot.setting(_DRAWN_BY, str, "")  # Release 1 did not note it.
        if not own or drawn_by not in ("", here):
            least = 10 ** (digits - 1)
            drawn = (str(least + secrets.randbelow(9 * least)) for _attempt in count())
            own = next(each for each in drawn if not inspections.last_number(depot.db, f"{each}-"))
            depot.set_setting(_SERIES, own)
        depot.set_setting(_DRAWN_BY, here)
    return own


def give_up_series(depot: Depot) -> None:
    depot.set_setting(_SERIES, "")


def workstation(depot: Depot) -> str:
    """Differs between two computers, and between two files on one."""
    place = os.path.normcase(depot.path.resolve())
    return sha256(os.fsencode(f"{platform.node()} {place}")).hexdigest()[:32]
