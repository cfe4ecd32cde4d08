"""The lines that the hub puts on Today."""

from collections.abc import Iterator

from formular.store import components, outbox
from formular.text import _, join
from formular.workshop.ledger import numbers
from formular.workshop.ledger.depot import Depot
from formular.workshop.link import Notice, caution, is_recent, link_of
from formular.workshop.reminder import Reminder


def reminders(depot: Depot) -> Iterator[Reminder]:
    link, opens = link_of(depot), ("hub",)
    if link and link.trouble:
        text = join([link.trouble, _("Entries to send: {count}.", count=outbox.count(depot.db))], " ")
        yield Reminder("hub", text, opens, link.caught_up and link.caught_up.date(), overdue=True)
    elif behind := caution(depot):
        yield Reminder("hub", behind, opens)
    if not link:
        return
    if link.clock_off:
        text = _(
            "This computer's clock and the hub's differ by {minutes} min. Put the wrong one right.",
            minutes=link.clock_off,
        )
        yield Reminder("clock", text, opens, overdue=True)
    for each in link.notices:
        if is_recent(depot, each.day) and not _has_passed(depot, each):
            yield Reminder(
                "conflict" if each.part else "hub",
                each.text,
                ("component", each.part) if each.part else opens,
                each.day,
            )
    # One that is about a known part has put that part in doubt.
    unknown = (each for each in link.aside if not components.get(depot.db, each.subject))
    if aside := [each for each in unknown if is_recent(depot, each.day)]:
        text = _("Entries of the hub that could not be taken in: {count}", count=len(aside))
        yield Reminder("hub", text, opens, aside[-1].day, overdue=True)


def _has_passed(depot: Depot, notice: Notice) -> bool:
    row = components.get(depot.db, notice.part) if notice.twin else None
    return bool(row and len(numbers.twins(depot.db, row.kind, row.number)) < 2)
