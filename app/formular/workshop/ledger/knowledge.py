"""Which of a component's entries were known where another was written. No clock has a say in it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeVar

from formular.workshop.ledger.entries import Entry, Event

_E = TypeVar("_E", bound=Event)
#: The `after` of the first version of a limit, a person or an instrument: it knew of no other.
FIRST = ("",)


class Knowledge:
    """An entry knows those that its `after` names, and all that they knew.

    Release 1 wrote no `after`. Its entries are taken to know each other in the order of their ticks.
    """

    def __init__(self, entries: Sequence[Entry[Event]]) -> None:
        self._place = {entry.id: place for place, entry in enumerate(entries)}
        #: By id, a bit for each entry known.
        self._known: dict[str, int] = {}
        unlinked = 0
        for place, entry in enumerate(entries):
            known = 0 if entry.after else unlinked
            for id in filter(self._known.__contains__, entry.after):
                known |= self._known[id] | 1 << self._place[id]
            self._known[entry.id] = known
            unlinked |= (not entry.after) << place

    def __call__(self, later: Entry[Event], earlier: Entry[Event]) -> bool:
        return bool(self._known[later.id] >> self._place[earlier.id] & 1)


def unsuperseded(entries: Sequence[Entry[_E]], knows: Knowledge) -> list[Entry[_E]]:
    """Those that no other of them knew. Several are rivals."""
    return [each for each in entries if not any(knows(other, each) for other in entries)]


def latest(entries: Sequence[Entry[Event]]) -> tuple[str, ...]:
    """The `after` of the next entry: the ids that no entry names yet."""
    named = {id for entry in entries for id in entry.after}
    return tuple(entry.id for entry in entries if entry.id not in named)


def rivals(versions: Sequence[Entry[_E]]) -> list[Entry[_E]]:
    """Of one subject's versions, oldest first, those that none has replaced. The last stands."""
    last = unsuperseded(versions, Knowledge(versions)) if latest(versions)[1:] else versions[-1:]
    return sorted(last, key=lambda each: each.event.caution)


def by_subject(entries: Iterable[Entry[_E]]) -> dict[str, list[Entry[_E]]]:
    found = defaultdict(list)
    for entry in entries:
        found[entry.subject].append(entry)
    return found


def ranked(versions: Sequence[Entry[_E]]) -> list[Entry[_E]]:
    """Oldest first, but each subject's last is the one that stands."""
    winners = [(rivals(each)[-1], each[-1]) for each in by_subject(versions).values() if each[1:]]
    moved = {winner.id: winner for winner, newest in winners if winner is not newest}
    return [*(each for each in versions if each.id not in moved), *moved.values()]
