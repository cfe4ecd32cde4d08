"""How this workstation stands with the depot's hub, and the lines that this puts on Today."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from pathlib import Path

import msgspec

from formular.errors import Refusal
from formular.store import components, outbox
from formular.store.database import companion
from formular.text import BLANK, Text, _, join
from formular.workshop.ledger.component import NOTICE_DAYS
from formular.workshop.ledger.depot import Depot
from formular.workshop.reminder import Reminder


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
    #: The day on which the hub was found to have lost rows.
    rewound: date | None = None
    encrypted: bool = False
    #: The account can do more than read and append.
    overpowered: bool = False


def link_of(depot: Depot) -> Link | None:
    return depot.setting(outbox.LINK, Link, None)


def secret_file(database: Path) -> Path:
    """Holds the hub's address with the password, which must stay out of the database and its backups."""
    return companion(database, ".hub")


def is_linked(depot: Depot) -> bool:
    return outbox.is_kept(depot.db) or secret_file(depot.path).exists()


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


def caution(depot: Depot) -> Text | None:
    """For whoever signs that something is fit."""
    link = link_of(depot)
    if not (link and link.trouble):
        return None
    return _(
        "This workstation has not heard from the hub since {moment}, "
        "and may not know of a failure found elsewhere.",
        moment=link.caught_up or "—",
    )


def was_lately_rewound(depot: Depot, link: Link) -> bool:
    return bool(link.rewound and (depot.today() - link.rewound).days <= NOTICE_DAYS)


def rewound_words() -> Text:
    return _(
        "The hub had lost or changed entries that this workstation had read. It was sent them again. "
        "Unless the server was restored from a backup, tell the administrator."
    )


def reminders(depot: Depot) -> Iterator[Reminder]:
    if not (link := link_of(depot)):
        return
    since, opens = depot.today() - timedelta(days=NOTICE_DAYS), ("hub",)
    if link.trouble:
        text = join([link.trouble, _("Entries to send: {count}.", count=outbox.count(depot.db))], " ")
        yield Reminder("hub", text, opens, link.caught_up and link.caught_up.date(), overdue=True)
    if was_lately_rewound(depot, link):
        yield Reminder("hub", rewound_words(), opens, link.rewound)
    # One that is about a known part has put that part in doubt.
    if aside := [
        each for each in link.aside if each.day >= since and not components.get(depot.db, each.subject)
    ]:
        text = _("Entries of the hub that could not be taken in: {count}", count=len(aside))
        yield Reminder("hub", text, opens, aside[-1].day, overdue=True)
