"""Limits, instruments, people and the like that two workstations changed, not knowing of each other."""

from collections import defaultdict
from collections.abc import Iterator

from formular.text import _, join
from formular.workshop.ledger import entries as e
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.knowledge import Knowledge, latest, unsuperseded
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
    """The later version stands. The line stays until someone saves another."""
    for type, place in _PLACES.items():
        subjects = defaultdict(list)
        for entry in depot.versions(type):
            subjects[entry.subject].append(entry)
        for versions in (each for each in subjects.values() if len(latest(each)) > 1):
            *others, last = unsuperseded(versions, Knowledge(versions))
            if overruled := [tell(each.event) for each in others if _substance(each) != _substance(last)]:
                text = _(
                    "{what} was changed on two workstations. “{stands}” stands, not “{other}”. "
                    "Save the right one again.",
                    what=HEADINGS[type],
                    stands=tell(last.event),
                    other=join(overruled, " / "),
                )
                yield Reminder("conflict", text, (place,), last.at.date(), overdue=True)


def _substance(entry: e.Entry[e.Event]) -> list[object]:
    event = entry.event
    return [getattr(event, name) for name in event.__struct_fields__ if name != "reason"]
