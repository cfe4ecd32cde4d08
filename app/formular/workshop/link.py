"""How this workstation stands with the depot's hub."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from pathlib import Path

import msgspec

from formular.errors import Refusal
from formular.store import outbox
from formular.store.database import companion
from formular.text import BLANK, Text, _, join
from formular.workshop.ledger.depot import Depot
from formular.workshop.reminder import NOTICE_DAYS

#: An idle workstation stores the time of catching up only so often.
STAMP_EVERY = timedelta(minutes=1)
_STALE, _NOTICES = 2 * STAMP_EVERY, 20


class Aside(msgspec.Struct, frozen=True):
    """A row of the hub that could not be taken in. It is tried again."""

    seq: int
    #: The entry's id and subject, as far as they can be read.
    id: str
    subject: str
    account: str
    reason: Text
    day: date
    #: Another protocol has its id.
    twice: bool = False


class Notice(msgspec.Struct, frozen=True):
    """What the exchange came across. Today shows it for a month."""

    text: Text
    day: date
    #: The code of the part that it is about, and whether it lasts only while that part has a twin.
    part: str = ""
    twin: bool = False


class Link(msgspec.Struct, frozen=True, omit_defaults=True):
    #: Without the password: as a URL, and for people.
    address: str
    name: str
    #: The ids of the depot, and of the hub that the next four fields speak of.
    depot: str = ""
    hub: str = ""
    #: How far the hub's chain is read: a row's number and its hash.
    place: tuple[int, bytes] = (0, b"")
    #: The series of protocol numbers that the hub has granted, with the workstation.
    granted: str = ""
    aside: tuple[Aside, ...] = ()
    #: Its chain was found broken, and is checked whole before anything more is exchanged.
    broken: bool = False
    caught_up: datetime | None = None
    #: Why the last attempt failed.
    trouble: Text = BLANK
    notices: tuple[Notice, ...] = ()
    #: By how many minutes the two clocks differ, if that matters.
    clock_off: int = 0
    encrypted: bool = False
    #: The account can do more than read and append.
    overpowered: bool = False


def link_of(depot: Depot) -> Link | None:
    return depot.setting(outbox.LINK, Link, None)


def secret_file(database: Path) -> Path:
    """Holds the hub's address with the password, which must stay out of backups. Leaving empties it."""
    return companion(database, ".hub")


def is_linked(depot: Depot) -> bool:
    return outbox.is_kept(depot.db) or _has_secret(depot.path)


def required(depot: Depot) -> Link:
    if (link := link_of(depot)) is None:
        raise Refusal(_("No hub is set on this workstation."))
    return link


def update(depot: Depot, /, **changes: object) -> None:
    """It writes only if something differs."""
    link = required(depot)
    if msgspec.structs.replace(link, **changes) != link:
        with depot.transaction():
            depot.set_setting(outbox.LINK, msgspec.structs.replace(required(depot), **changes))


def after_restore(copy: Depot, database: Path) -> None:
    """The copy is about to take the database's place. It is behind, and must not undo a leaving."""
    if secret_file(database).exists() and not _has_secret(database):
        outbox.abolish(copy.db)
    elif link_of(copy):
        update(copy, caught_up=None)


def caution(depot: Depot) -> Text | None:
    """For whoever relies on what this workstation says is fit."""
    link = link_of(depot)
    heard = link.caught_up if link else None
    if not is_linked(depot) or (link and heard and not link.trouble and abs(depot.clock() - heard) < _STALE):
        return None
    lead = (
        _("This workstation has not heard from the hub since {moment}.", moment=heard)
        if heard
        else _("This workstation has not yet caught up with the hub.")
    )
    return join([lead, _("It may not know of a failure found elsewhere.")], " ")


def notice(depot: Depot, new: Iterable[Notice]) -> None:
    with depot.transaction():
        recent = [
            each for each in dict.fromkeys([*required(depot).notices, *new]) if is_recent(depot, each.day)
        ]
        update(depot, notices=tuple(recent[-_NOTICES:]))


def rewound_words() -> Text:
    return _(
        "The hub had lost or changed entries that this workstation had read. It was sent them again. "
        "Unless the server was restored from a backup, tell the administrator."
    )


def is_recent(depot: Depot, day: date) -> bool:
    return (depot.today() - day).days <= NOTICE_DAYS


def _has_secret(database: Path) -> bool:
    path = secret_file(database)
    return path.exists() and path.stat().st_size > 0
