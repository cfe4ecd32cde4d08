"""Which lots may call for work, and the look-ups behind lots and periodic tests."""

from collections.abc import Iterable, Sequence
from contextlib import closing
from datetime import date, timedelta

from formular.store import results
from formular.store.database import Database

_PASSED = "i.checklist = ? AND i.status = 'signed' AND i.verdict = 'pass'"


def watched(db: Database) -> list[str]:
    return [lot for (lot,) in db.rows("SELECT lot FROM watched_lots")]


def stop_watching(db: Database, lot: str, sampled: Iterable[str]) -> None:
    """Until the lot gets an entry, or a record of a sampled component is signed or annulled."""
    db.run_many("INSERT OR IGNORE INTO sampled VALUES (?, ?)", [(code, lot) for code in sampled])
    db.run("DELETE FROM watched_lots WHERE lot = ?", lot)


def newest(db: Database, offset: int, limit: int) -> list[str]:
    """The watched ones first."""
    rows = db.rows(
        "SELECT subject FROM ledger WHERE kind = 'lot' GROUP BY subject "
        "ORDER BY subject IN watched_lots DESC, min(tick) DESC, min(seq) DESC LIMIT ? OFFSET ?",
        limit,
        offset,
    )
    return [lot for (lot,) in rows]


def passed_between(db: Database, checklists: Sequence[str], first: date, last: date) -> list[str]:
    """The components in use that passed one of the checklists in the period, in that order."""
    rows = db.rows(
        "SELECT code FROM inspections i CROSS JOIN components ON code = component "
        f"WHERE checklist IN ({', '.join('?' * len(checklists))}) AND status = 'signed' AND verdict = 'pass' "
        "AND at >= ? AND at < ? AND state != 'scrapped' ORDER BY at, seq",
        *checklists,
        str(first),
        str(last + timedelta(days=1)),
    )
    return list(dict.fromkeys(code for (code,) in rows))


def passing_days(db: Database, checklist: str) -> list[date]:
    """The days of a checklist's first and last pass, or none."""
    sql = f"SELECT at FROM inspections i WHERE {_PASSED} ORDER BY at {{}} LIMIT 1"
    found = (db.value(sql.format(direction), checklist) for direction in ("ASC", "DESC"))
    return [date.fromisoformat(at[:10]) for at in found if at]


def last_passed(db: Database, checklist: str, family: str, count: int) -> date | None:
    """The latest day since which `count` components have passed, with a result of `family` if it is named."""
    if family and not results.is_measured(db, family):
        return None
    measured = "?2 = '' OR EXISTS (SELECT 1 FROM results WHERE family = ?2 AND inspection = i.seq)"
    sql = f"SELECT component, at FROM inspections i WHERE {_PASSED} AND ({measured}) ORDER BY at DESC"
    seen = set()
    with db.explained(), closing(db.run(sql, checklist, family)) as rows:
        for component, at in rows:
            seen.add(component)
            if len(seen) == count:
                return date.fromisoformat(at[:10])
    return None
