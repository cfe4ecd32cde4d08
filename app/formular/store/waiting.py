"""The operations that parts in repair are waiting for."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from formular.store.database import Database


class Wait(NamedTuple):
    checklist: str
    #: The day of the repair's last entry.
    since: str
    #: The day for which the route was laid.
    judged: str


def put(db: Database, code: str, waits: Iterable[Wait]) -> None:
    db.run("DELETE FROM waiting WHERE component = ?", code)
    db.run_many("INSERT INTO waiting VALUES (?, ?, ?, ?)", [(code, *each) for each in waits])


def of(db: Database, code: str) -> set[Wait]:
    rows = db.rows("SELECT checklist, since, judged FROM waiting WHERE component = ?", code)
    return set(map(Wait._make, rows))


def queues(db: Database) -> dict[str, tuple[int, date]]:
    """By checklist, how many wait for it, and since when the first has."""
    rows = db.rows("SELECT checklist, count(*), min(since) FROM waiting GROUP BY checklist")
    return {checklist: (count, date.fromisoformat(since)) for checklist, count, since in rows}


def overtaken(db: Database, day: date) -> list[str]:
    """The codes of those whose term has come since their route was laid."""
    sql = (
        "SELECT DISTINCT code FROM waiting CROSS JOIN components ON code = component "
        "WHERE judged < term AND term <= ?"
    )
    return [code for (code,) in db.rows(sql, str(day))]
