"""What a journal is made of: a period, the records in it, and lines under columns."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from formular.errors import InputError
from formular.exchange.tables.spreadsheets import Cell
from formular.store import components, inspections, ledger
from formular.text import BLANK, Text, _, join
from formular.workshop.ledger.depot import Depot, decode_entry
from formular.workshop.ledger.entries import Entry, Event, Signed
from formular.workshop.ledger.record import Author, Record
from formular.workshop.progress import Progress

_DAY = timedelta(days=1)
_HOUR = r"([01]?\d|2[0-3])(?:[:.]([0-5]\d))?"
_SHIFT = re.compile(rf"{_HOUR}\s*[-–—]\s*{_HOUR}")


@dataclass(frozen=True)
class Period:
    """Both days belong to it. A shift begins on those days, and may end on the next."""

    first: date
    last: date
    shift: tuple[time, time] | None = None

    def __post_init__(self) -> None:
        if self.first > self.last:
            raise InputError("from", _("the period begins after it ends"))

    def holds(self, moment: datetime) -> bool:
        """By the clock of the workstation that wrote it."""
        begins, ends = self.shift or (time(), time())
        day = moment.date() - _DAY * (moment.time() < begins)
        start, end = datetime.combine(day, begins), datetime.combine(day + _DAY * (ends <= begins), ends)
        return self.first <= day <= self.last and start <= moment.replace(tzinfo=None) < end

    def describe(self) -> Text:
        days = _("from {first} to {last}", first=self.first, last=self.last)
        hours = self.shift and _("shift {hours}", hours="{:%H:%M}–{:%H:%M}".format(*self.shift))
        return join([self.first if self.first == self.last else days, hours], ", ")


def parse_shift(key: str, typed: str) -> tuple[time, time] | None:
    """None for a blank."""
    if not typed.strip():
        return None
    if not (found := _SHIFT.fullmatch(typed.strip())):
        raise InputError(key, _("write the hours of the shift, such as 20:00-08:00"))
    hour, minute, last_hour, last_minute = (int(each or 0) for each in found.groups())
    return time(hour, minute), time(last_hour, last_minute)


class Column(NamedTuple):
    heading: Text
    #: Of the page's width.
    share: int
    #: A journal too wide for one table is printed in parts. A column of no part is in each.
    part: Text = BLANK


class Lines(NamedTuple):
    columns: Sequence[Column]
    rows: list[list[Cell]]
    notes: Sequence[Text] = ()
    #: Who signs, and as what, where that is not the journal's keeper.
    signers: Sequence[tuple[Text, Author]] = ()
    #: The lines are entries, to be numbered and counted.
    numbered: bool = True


def signed(depot: Depot, checklists: Iterable[str], period: Period, progress: Progress) -> Iterator[Record]:
    """The records signed in the period and not annulled, oldest first."""
    last = period.last + _DAY if period.shift and period.last < date.max - 2 * _DAY else period.last
    queries = (
        inspections.Query(checklist=key, status="signed", first=period.first, last=last) for key in checklists
    )
    found = [row for query in queries for row in inspections.find(depot.db, query)]
    rows = [row for row in found if period.holds(datetime.fromisoformat(row.at))]
    for done, row in enumerate(sorted(rows, key=lambda each: (each.at, each.number))):
        progress(done, len(rows))
        if (entry := depot.entry(row.id)) and isinstance(entry.event, Signed):
            yield entry.event.record


def entries(depot: Depot, period: Period, *types: type[Event]) -> Iterator[Entry[Event]]:
    """Those of the period's days, annulled or not."""
    # A tick is never earlier than its entry, in any time zone.
    since = (period.first - date(1970, 1, 2)).days * _DAY // timedelta(microseconds=1)
    for each in types:
        for entry in map(decode_entry, ledger.of_kind(depot.db, each.tag(), since)):
            if period.first <= entry.at.date() <= period.last:
                yield entry


def touched(depot: Depot, kind: str, period: Period, *types: type[Event]) -> list[str]:
    """The codes of the parts with an inspection signed in the period, or an entry of such a type."""
    query = inspections.Query(kind=kind, status="signed", first=period.first, last=period.last)
    codes = {row.component for row in inspections.find(depot.db, query)}
    others = {entry.subject for entry in entries(depot, period, *types)} - codes
    return sorted(
        codes | {code for code in others if (row := components.get(depot.db, code)) and row.kind == kind}
    )
