"""The append-only, hash-chained ledger."""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from hashlib import sha256
from typing import NamedTuple

from formular.store import settings
from formular.store.database import Damaged, Database
from formular.text import _

#: The setting that holds the last entry's place and hash, so that a cut-off end is noticed.
HEAD = "ledger-head"
_DEFLATE_FROM = 600


class Link(NamedTuple):
    """A row as it is stored."""

    seq: int
    id: str
    kind: str
    subject: str
    tick: int
    hash: bytes
    packed: bytes


def chain(previous: bytes, content: bytes) -> bytes:
    return sha256(previous + sha256(content).digest()).digest()


def head(db: Database) -> tuple[int, bytes]:
    try:
        return settings.get_strictly(db, HEAD, tuple[int, bytes], (0, b""))
    except settings.GARBLED as error:
        raise unreadable() from error


def append(db: Database, id: str, kind: str, subject: str, tick: int, content: bytes) -> None:
    """Call inside a transaction."""
    append_many(db, [(id, kind, subject, tick, content)], deflate=True)


def append_many(
    db: Database, additions: Iterable[tuple[str, str, str, int, bytes]], *, deflate: bool
) -> None:
    """Each addition is what `append` takes. An import of thousands is quicker without deflating."""
    seq, link = head(db)
    if seq < (db.value("SELECT max(seq) FROM ledger") or 0):
        raise unreadable()
    rows = []
    for *columns, content in additions:
        seq, link = seq + 1, chain(link, content)
        packed = zlib.compress(content) if deflate and len(content) >= _DEFLATE_FROM else content
        rows.append((seq, link, *columns, packed))
    db.run_many(
        "INSERT INTO ledger (seq, hash, id, kind, subject, tick, content) VALUES (?, ?, ?, ?, ?, ?, ?)", rows
    )
    settings.put(db, HEAD, (seq, link))


def unpack(packed: bytes) -> bytes:
    try:
        return packed if packed.startswith(b"{") else zlib.decompress(packed)
    except zlib.error as error:
        raise unreadable() from error


def unreadable() -> Damaged:
    return Damaged(_("A record in the database cannot be read. Verify the database and restore a backup."))


def last_tick(db: Database, subject: str) -> int:
    return db.value("SELECT max(tick) FROM ledger WHERE subject = ?", subject) or 0


def last_hash(db: Database, kind: str) -> bytes:
    """Changes whenever an entry of this kind is added."""
    return db.value("SELECT hash FROM ledger WHERE kind = ? ORDER BY seq DESC LIMIT 1", kind) or b""


def subjects_since(db: Database, kind: str, seq: int) -> set[str]:
    return {each for (each,) in db.rows("SELECT subject FROM ledger WHERE kind = ? AND seq > ?", kind, seq)}


def get(db: Database, id: str) -> bytes | None:
    packed = db.value("SELECT content FROM ledger WHERE id = ?", id)
    return None if packed is None else unpack(packed)


def about(db: Database, subject: str, kinds: Sequence[str] = ()) -> list[bytes]:
    """A subject's entries in the order in which they happened."""
    only = f"AND kind IN ({', '.join('?' * len(kinds))})" if kinds else ""
    rows = db.rows(f"SELECT content FROM ledger WHERE subject = ? {only} ORDER BY tick, id", subject, *kinds)
    return [unpack(packed) for (packed,) in rows]


def of_kind(db: Database, kind: str, since: int = 0) -> list[bytes]:
    """From that tick on."""
    rows = db.rows("SELECT content FROM ledger WHERE kind = ? AND tick >= ? ORDER BY tick, id", kind, since)
    return [unpack(packed) for (packed,) in rows]


def subjects_naming(db: Database, kind: str, text: str) -> set[str]:
    """Those with an entry of a kind that holds a text. It reads every such entry."""
    rows = db.run("SELECT subject, content FROM ledger WHERE kind = ?", kind)
    return {subject for subject, packed in rows if text.encode() in unpack(packed)}


def subjects_with(db: Database, kind: str, least: int) -> list[str]:
    """Those that have at least so many entries of a kind."""
    sql = "SELECT subject FROM ledger WHERE kind = ? GROUP BY subject HAVING count(*) >= ?"
    return [subject for (subject,) in db.rows(sql, kind, least)]


def newest(db: Database, kind: str, offset: int, limit: int) -> list[bytes]:
    """A page of the audit trail; a blank kind means all."""
    only, values = ("WHERE kind = ?", [kind]) if kind else ("", [])
    rows = db.rows(
        f"SELECT content FROM ledger {only} ORDER BY seq DESC LIMIT ? OFFSET ?", *values, limit, offset
    )
    return [unpack(packed) for (packed,) in rows]


def links(db: Database) -> Iterator[Link]:
    with db.explained():
        yield from map(
            Link._make, db.run("SELECT seq, id, kind, subject, tick, hash, content FROM ledger ORDER BY seq")
        )
