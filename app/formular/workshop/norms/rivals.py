"""Limits, instruments, people and the like that two workstations changed, not knowing of each other."""

from collections.abc import Iterator

from formular.text import _, join
from formular.workshop import people
from formular.workshop.ledger import entries as e
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.knowledge import by_subject, rivals
from formular.workshop.ledger.narration import HEADINGS, tell
from formular.workshop.reminder import Reminder

#: The place where each is changed.
_PLACES: dict[type[e.Event], str] = {
    e.LimitSet: "limits",
    e.ChecklistSet: "limits",
    e.InstrumentSet: "instruments",
    e.IntervalSet: "lots",
    e.PersonSet: "people",
    e.ShopSet: "settings",
}


def reminders(depot: Depot) -> Iterator[Reminder]:
    """The more cautious version stands, or else the later. The line stays until someone saves another."""
    for type, place in _PLACES.items():
        for versions in by_subject(depot.versions(type)).values():
            *others, last = rivals(sorted(versions, key=lambda each: (each.tick, each.id)))
            if overruled := [tell(each.event) for each in others if _substance(each) != _substance(last)]:
                text = _(
                    "{what}: changed on two workstations; save the right one again. "
                    "“{stands}” stands, not “{other}”.",
                    what=HEADINGS[type],
                    stands=tell(last.event),
                    other=join(overruled, " / "),
                )
                yield Reminder("conflict", text, (place,), last.at.date(), overdue=True)
    if people.everyone(depot) and not people.active(depot, *people.MANAGERS):
        text = _(
            "No inspector or metrologist is left. `formular reset-pin NAME` makes that person an inspector."
        )
        yield Reminder("conflict", text, ("people",), overdue=True)


def _substance(entry: e.Entry[e.Event]) -> list[object]:
    event = entry.event
    return [getattr(event, name) for name in event.__struct_fields__ if name != "reason"]
