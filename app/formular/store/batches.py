"""Adding entries to the ledger by the thousand, as an import does."""

from collections.abc import Iterable

from formular.store import ledger, settings
from formular.store.database import Database

#: An entry's id, kind, subject, tick and content.
Addition = tuple[str, str, str, int, bytes]


def append(db: Database, additions: Iterable[Addition]) -> None:
    """As `ledger.append` for each, but it moves the head once and deflates nothing."""
    seq, link = ledger.head(db)
    if seq < (db.value("SELECT max(seq) FROM ledger") or 0):
        raise ledger.unreadable()
    rows = []
    for addition in additions:
        seq, link = seq + 1, ledger.chain(link, addition[-1])
        rows.append((seq, link, *addition))
    db.run_many(
        "INSERT INTO ledger (seq, hash, id, kind, subject, tick, content) VALUES (?, ?, ?, ?, ?, ?, ?)", rows
    )
    settings.put(db, ledger.HEAD, (seq, link))
