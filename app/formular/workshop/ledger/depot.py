"""A depot: its database, its clock, and the person at the keyboard."""

import os
import secrets
from collections.abc import Callable
from contextlib import AbstractContextManager
from datetime import date, datetime, timedelta
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Self, TypeVar, cast

import msgspec
from platformdirs import user_data_path

from formular.errors import Refusal, cause_of
from formular.store import ledger, settings
from formular.store.database import Database
from formular.store.schema import open_database
from formular.text import Text, _
from formular.workshop.ledger import knowledge, numbers
from formular.workshop.ledger.entries import Body, Entry, Event, ShopSet
from formular.workshop.ledger.record import Author, Shop

#: The subjects of entries about the data as a whole, and about the shop.
DATA, SHOP = "data", "shop"
#: Settings: the latest time at which this workstation wrote an entry; that a migration outdated the lists.
CLOCK_MARK, OUTDATED = "clock-mark", "lists-outdated"
_Moment = Annotated[datetime, msgspec.Meta(tz=True)]
#: The setting that marks a sample depot.
SAMPLE = "sample"
#: A clock that is set right by less than this has not fallen behind.
_CLOCK_SLACK = timedelta(minutes=10)
_E = TypeVar("_E", bound=Event)
_T = TypeVar("_T")


def data_folder() -> Path:
    return Path(os.environ.get("FORMULAR_HOME") or user_data_path("Formular", appauthor=False))


def default_path(demo: bool = False) -> Path:
    return data_folder() / ("sample.db" if demo else "formular.db")


def local_now() -> datetime:
    return datetime.now().astimezone()


def local_stamp(moment: datetime) -> str:
    """Wall-clock time where it happened: a day never shifts with the reader's time zone."""
    return moment.replace(tzinfo=None).isoformat(timespec="seconds")


def clock_warning(db: Database, now: datetime) -> Text | None:
    mark = settings.get(db, CLOCK_MARK, _Moment, now)
    if now >= mark - _CLOCK_SLACK:
        return None
    return _(
        "The clock shows {now}, but this workstation has already written an entry at {mark}. "
        "Put the clock right, or have an inspector confirm it.",
        now=now,
        mark=mark.astimezone(now.tzinfo),
    )


class Depot:
    """For one thread. Another thread opens its own with `reopen`."""

    def __init__(self, path: Path, clock: Callable[[], datetime] = local_now) -> None:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise Refusal(_("Cannot write {path}: {cause}", path=path, cause=cause_of(error))) from error
        self.path = path
        self.db = open_database(path)
        self.clock = clock
        self.author = Author()
        self._versions: dict[type[Event], tuple[bytes, list[Any]]] = {}
        if numbers.are_outdated(self.db):
            numbers.respell(self.db)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()

    def close(self) -> None:
        self.db.close()

    def reopen(self) -> "Depot":
        twin = Depot(self.path, self.clock)
        twin.author, twin._versions = self.author, self._versions
        return twin

    def transaction(self) -> AbstractContextManager[None]:
        return self.db.transaction()

    def today(self) -> date:
        return self.clock().date()

    def latest_day(self) -> date:
        """Today, or the day that the clock has fallen back from: a life that has ended stays ended."""
        now = self.clock()
        return max(now, self.setting(CLOCK_MARK, _Moment, now)).astimezone(now.tzinfo).date()

    def _mark_clock(self, now: datetime) -> None:
        mark: datetime | None = self.setting(CLOCK_MARK, _Moment, None)
        if mark is None or mark < now:
            self.set_setting(CLOCK_MARK, now)

    def write(
        self, subject: str, event: _E, *, by: Author | None = None, id: str = "", after: tuple[str, ...] = ()
    ) -> Entry[_E]:
        """Add an entry to the ledger. For a component use `history.write`, which keeps the register true."""
        with self.transaction():
            now = self.clock()
            tick = max(int(now.timestamp() * 1e6), ledger.last_tick(self.db, subject) + 1)
            entry = Entry(
                id=id or secrets.token_hex(16),
                subject=subject,
                tick=tick,
                at=now.replace(microsecond=0),
                by=by or self.author,
                event=event,
                after=after,
            )
            self._mark_clock(entry.at)
            ledger.append(self.db, entry.id, event.tag(), subject, tick, msgspec.json.encode(entry))
        return entry

    def write_version(self, subject: str, event: _E, *, by: Author | None = None) -> Entry[_E]:
        """A new version of one of the depot's own: it names those that it replaces."""
        with self.transaction():
            earlier = [each for each in self.versions(type(event)) if each.subject == subject]
            return self.write(subject, event, by=by, after=knowledge.latest(earlier) or knowledge.FIRST)

    def entry(self, id: str) -> Entry[Body] | None:
        content = ledger.get(self.db, id)
        return None if content is None else decode_entry(content)

    def entries(self, subject: str, *types: type[Event]) -> list[Entry[Body]]:
        """A subject's entries, oldest first; of the given types, or all."""
        return list(map(decode_entry, ledger.about(self.db, subject, [each.tag() for each in types])))

    def versions(self, type: type[_E]) -> list[Entry[_E]]:
        """Every entry of a type, as `knowledge.ranked` orders them. For the depot's short lists."""
        mark, known = ledger.last_hash(self.db, type.tag()), self._versions.get(type)
        if known is None or known[0] != mark:  # Its twins on other threads share what is kept.
            entries = knowledge.ranked(list(map(decode_entry, ledger.of_kind(self.db, type.tag()))))
            known = self._versions[type] = mark, entries
        return cast("list[Entry[_E]]", known[1])

    def current(self, type: type[_E]) -> list[Entry[_E]]:
        """The last entry of a type for each subject."""
        return list({entry.subject: entry for entry in self.versions(type)}.values())

    def setting(self, key: str, type: Any, default: _T) -> _T:
        return settings.get(self.db, key, type, default)

    def set_setting(self, key: str, value: object) -> None:
        settings.put(self.db, key, value)

    @property
    def is_sample(self) -> bool:
        return self.setting(SAMPLE, bool, False)

    @property
    def shop(self) -> Shop:
        versions = self.versions(ShopSet)
        return versions[-1].event.shop if versions else Shop()


@cache
def _decoder() -> "msgspec.json.Decoder[Entry[Body]]":
    return msgspec.json.Decoder(Entry[Body])


def decode_entry(content: bytes) -> Entry[Body]:
    try:
        return _decoder().decode(content)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise ledger.unreadable() from error
