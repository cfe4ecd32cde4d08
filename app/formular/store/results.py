"""Measured values and failures across signed inspections. Annulled ones never count."""

from datetime import date, timedelta
from typing import NamedTuple

from formular.store.database import Database

_SIGNED = "i.status = 'signed' AND i.at >= ? AND i.at < ?"


class Result(NamedTuple):
    inspection: str
    at: str
    key: str
    value: float
    failed: bool


class Failures(NamedTuple):
    checklist: str
    family: str
    inspections: int
    #: The id of the last of them.
    latest: str


def is_measured(db: Database, family: str) -> bool:
    """Whether any checklist's standing record has a value of this family."""
    sql = (
        "SELECT 1 FROM results CROSS JOIN inspections ON seq = inspection "
        "WHERE family = ? AND value IS NOT NULL AND status = 'signed' LIMIT 1"
    )
    return bool(db.value(sql, family))


def values(db: Database, checklist: str, family: str, first: date, last: date) -> list[Result]:
    """Oldest first."""
    rows = db.rows(
        "SELECT i.id, i.at, key, value, failed FROM inspections i CROSS JOIN results ON inspection = i.seq "
        f"WHERE i.checklist = ? AND {_SIGNED} AND family = ? AND value IS NOT NULL ORDER BY i.at, i.seq",
        checklist,
        *_period(first, last),
        family,
    )
    return list(map(Result._make, rows))


def failures(db: Database, first: date, last: date, limit: int) -> list[Failures]:
    """The commonest first. Twins that fail together count once."""
    rows = db.rows(
        "SELECT i.checklist, family, count(DISTINCT i.seq) AS found, i.id, max(i.at) "
        "FROM results INDEXED BY results_failed CROSS JOIN inspections i ON i.seq = inspection "
        f"WHERE failed AND {_SIGNED} GROUP BY 1, 2 ORDER BY found DESC, 1, 2 LIMIT ?",
        *_period(first, last),
        limit,
    )
    return [Failures._make(row[:4]) for row in rows]


def signed_count(db: Database, checklist: str, first: date, last: date) -> int:
    sql = f"SELECT count(*) FROM inspections i WHERE i.checklist = ? AND {_SIGNED}"
    return int(db.value(sql, checklist, *_period(first, last)))


def last_used_checklist(db: Database) -> str:
    sql = "SELECT checklist FROM inspections WHERE status = 'signed' ORDER BY at DESC LIMIT 1"
    return db.value(sql) or ""


def _period(first: date, last: date) -> tuple[str, str]:
    return str(first), str(last + timedelta(days=1))
