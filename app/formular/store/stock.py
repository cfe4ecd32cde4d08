"""Short summaries of parts, so that a whole stock can be sifted without reading its ledger.

Any new entry of a part drops its summary. Nothing is decided on a summary alone.
"""

from formular.store.components import WITHDRAWN, State
from formular.store.database import Database


def summaries(db: Database, kind: str) -> list[tuple[str, State, str, str, float | None, bytes | None]]:
    """Of the parts that are not mounted: code, state, owner, type, first size, and any summary."""
    return db.rows(
        "SELECT code, state, owner, type, size_1, summary FROM components "
        "LEFT JOIN summaries ON component = code "
        "WHERE kind = ? AND place = '' AND folded != ?",
        kind,
        WITHDRAWN.key,
    )


def count_unsummarised(db: Database, kind: str) -> int:
    """Without the scrapped, which no index finds."""
    return int(
        db.value(
            "SELECT count(*) FROM components INDEXED BY components_stock "
            "WHERE kind = ? AND place = '' AND state != 'scrapped' AND folded != ? "
            "AND code NOT IN (SELECT component FROM summaries)",
            kind,
            WITHDRAWN.key,
        )
    )


def put(db: Database, code: str, summary: bytes) -> None:
    db.run("INSERT OR REPLACE INTO summaries VALUES (?, ?)", code, summary)


def forget(db: Database) -> None:
    db.run("DELETE FROM summaries")
