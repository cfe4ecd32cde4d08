"""A clock that has fallen behind this workstation's own entries misjudges lives and certificates."""

from formular.errors import Refusal
from formular.rules.fields import required_text
from formular.text import Text, _, join
from formular.workshop.ledger.depot import CLOCK_MARK, DATA, Depot, clock_warning
from formular.workshop.ledger.entries import Noted
from formular.workshop.people import Approval


def warning(depot: Depot) -> Text | None:
    return clock_warning(depot.db, depot.clock())


def refuse_if_behind(depot: Depot) -> None:
    if behind := warning(depot):
        raise Refusal(behind)


def confirm(depot: Depot, reason: str, approval: Approval) -> None:
    """An inspector says that the clock is right now, and was wrong before."""
    by, now = approval.acting_as("inspector"), depot.clock()
    text = _("The clock was confirmed at {now}, though behind earlier entries", now=now)
    with depot.transaction():
        depot.write(DATA, Noted(text=join([text, required_text(reason, "reason")], ": ")), by=by)
        depot.set_setting(CLOCK_MARK, now)
