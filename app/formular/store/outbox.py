"""The entries that the hub has not been seen to hold. A trigger adds each new one while a hub is set."""

from collections.abc import Iterable
from typing import NamedTuple

from formular.store import ledger
from formular.store.database import Database

#: The setting that holds the link to the hub.
LINK = "hub"


class Waiting(NamedTuple):
    seq: int
    kind: str
    packed: bytes
    content: bytes


def is_kept(db: Database) -> bool:
    return db.value("SELECT 1 FROM settings WHERE key = ?", LINK) is not None


def fill(db: Database) -> None:
    db.run("INSERT OR IGNORE INTO outbox SELECT seq FROM ledger")


def abolish(db: Database) -> None:
    db.run("DELETE FROM settings WHERE key = ?", LINK)
    db.run("DELETE FROM outbox")


def count(db: Database) -> int:
    return int(db.value("SELECT count(*) FROM outbox"))


def oldest(db: Database, limit: int) -> list[Waiting]:
    """One that no longer matches its hash is refused: the hub must not spread it."""
    rows = db.rows(
        "SELECT seq, kind, content, hash, (SELECT hash FROM ledger b WHERE b.seq = a.seq - 1) "
        "FROM outbox CROSS JOIN ledger a USING (seq) ORDER BY outbox.seq LIMIT ?",
        limit,
    )
    found = []
    for seq, kind, packed, link, previous in rows:
        content = ledger.unpack(packed)
        if ledger.chain(previous or b"", content) != link:
            raise ledger.unreadable()
        found.append(Waiting(seq, kind, packed, content))
    return found


def strike(db: Database, ids: Iterable[str]) -> None:
    db.run_many("DELETE FROM outbox WHERE seq = (SELECT seq FROM ledger WHERE id = ?)", [(id,) for id in ids])
