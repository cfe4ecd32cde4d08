"""Open inspections and their readings."""

from typing import NamedTuple

from formular.store.database import Database


class Draft(NamedTuple):
    inspection: str
    #: Blobs: the checklist and the depot's limits that it is judged by.
    definition: str
    limits: str
    started: str
    #: The failed inspection that this one repeats.
    follows: str = ""
    #: Where the technician is.
    step: str = ""
    particulars: bytes = b"{}"


_COLUMNS = ", ".join(Draft._fields)


def put(db: Database, draft: Draft) -> None:
    db.run(
        f"INSERT INTO drafts ({_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?) "
        "ON CONFLICT DO UPDATE SET (limits, step, particulars) = (?3, ?6, ?7)",
        *draft,
    )


def get(db: Database, inspection: str) -> Draft | None:
    rows = db.rows(f"SELECT {_COLUMNS} FROM drafts WHERE inspection = ?", inspection)
    return Draft._make(rows[0]) if rows else None


def open_ids(db: Database) -> list[str]:
    return [id for (id,) in db.rows("SELECT inspection FROM drafts")]


def close(db: Database, inspection: str) -> None:
    """Once its readings are in the ledger."""
    db.run("DELETE FROM drafts WHERE inspection = ?", inspection)


def readings(db: Database, inspection: str) -> list[tuple[str, int, bytes]]:
    return db.rows("SELECT step, position, reading FROM readings WHERE inspection = ?", inspection)


def put_reading(db: Database, inspection: str, step: str, position: int, reading: bytes | None) -> None:
    if reading is None:
        db.run(
            "DELETE FROM readings WHERE (inspection, step, position) = (?, ?, ?)", inspection, step, position
        )
    else:
        db.run("INSERT OR REPLACE INTO readings VALUES (?, ?, ?, ?)", inspection, step, position, reading)
