"""Reading a database that may be damaged, to verify it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from operator import methodcaller
from typing import Literal

from formular.store import schema
from formular.store.database import Damaged, Database
from formular.store.ledger import Link

#: What a query raises on broken pages, and on tables that are not as the migrations left them.
UNREADABLE = (Damaged, RuntimeError)
_LINKS = (
    "SELECT seq, id, kind, subject, tick, CAST(ifnull(hash, '') AS BLOB), CAST(ifnull(content, '') AS BLOB) "
    "FROM ledger"
)
_BATCH = 200
_MOST_BROKEN_BATCHES = 50


@contextmanager
def leniently(db: Database) -> Iterator[None]:
    """One state of the database, in which broken text is read rather than refused."""
    db.connection.text_factory = methodcaller("decode", errors="replace")
    db.run("BEGIN")
    try:
        yield
    finally:
        db.connection.text_factory = str
        db.connection.rollback()


def is_in_use(db: Database) -> bool:
    """A backup is not, until the program opens it as a depot."""
    return bool(db.value("PRAGMA journal_mode") == "wal")


def size(db: Database) -> int:
    """The bytes that a copy takes."""
    return int(db.value("PRAGMA page_count") * db.value("PRAGMA page_size"))


def faults(db: Database) -> list[str]:
    """What SQLite finds wrong with the file's structure, in its own words."""
    lines = (line for (text,) in db.rows("PRAGMA integrity_check(5)") for line in text.splitlines())
    return [line for line in lines if line != "ok" and not line.startswith("***")]


def orphans(db: Database) -> dict[str, int]:
    """By table, how many rows refer to a row that is not there."""
    return dict(db.rows('SELECT "table", count(*) FROM pragma_foreign_key_check GROUP BY 1'))


def reshaped(db: Database, type: str) -> list[str]:
    """The names of the tables, indexes or triggers that were dropped or altered, and of added triggers."""
    with db.explained():
        own, found = schema.own_shape(), schema.shape(db.connection)
    keys = own | found if type == "trigger" else own
    return sorted(key[1] for key in keys if key[0] == type and own.get(key) != found.get(key))


def reset(db: Database, type: Literal["index", "trigger"]) -> None:
    own = schema.own_shape()
    for name in reshaped(db, type):
        quoted = name.replace('"', '""')
        db.run(f'DROP {type} IF EXISTS "{quoted}"')
        if (type, name) in own:
            db.run(own[type, name])


def readable_links(db: Database, after: int | None = None) -> Iterator[Link]:
    """The ledger in order, without the rows that lie on broken pages."""
    db.rows(f"{_LINKS} LIMIT 0")  # With a broken schema, trying row after row is a waste.
    last, broken = -(2**63) if after is None else after, 0
    while broken < _MOST_BROKEN_BATCHES:
        try:
            rows = db.rows(f"{_LINKS} WHERE seq > ? ORDER BY seq LIMIT {_BATCH}", last)
            if not rows or rows[-1][0] <= last:
                return
            last = rows[-1][0]
        except Damaged:
            first = max(last, 0) + 1
            rows, last = [], min(first + _BATCH, 2**63) - 1
            for seq in range(first, last + 1):
                with suppress(Damaged):
                    rows += db.rows(f"{_LINKS} WHERE seq = ?", seq)
        broken = 0 if rows else broken + 1
        yield from map(Link._make, rows)


def hash_at(db: Database, seq: int) -> bytes:
    return db.value("SELECT hash FROM ledger WHERE seq = ?", seq) or b""


def blob_names(db: Database) -> list[tuple[str]]:
    """In the order of their storing."""
    return db.rows("SELECT digest FROM blobs ORDER BY rowid")


def blob_states(db: Database) -> Iterator[tuple[str, bool]]:
    """Each digest, and whether its content still has it. One blob is in memory at a time."""
    for (digest,) in db.rows("SELECT digest FROM blobs"):
        try:
            content = db.value("SELECT content FROM blobs WHERE digest = ?", digest)
        except Damaged:
            content = None
        yield digest, isinstance(content, bytes) and sha256(content).hexdigest() == digest


def open_inspections(db: Database) -> list[str]:
    """All that any table takes for one, and the ledger has not closed."""
    rows = db.rows(
        "SELECT id FROM (SELECT id FROM inspections WHERE status IN ('open', 'ready') "
        "UNION SELECT inspection FROM drafts UNION SELECT inspection FROM readings) AS open "
        "WHERE NOT EXISTS (SELECT 1 FROM ledger WHERE ledger.id = open.id)"
    )
    return [id for (id,) in rows]
