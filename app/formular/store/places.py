"""The wagons and assemblies that the register names as carrying parts."""

from typing import NamedTuple

from formular.store.database import Database


class Load(NamedTuple):
    place: str
    parts: int


def loads(db: Database) -> dict[str, Load]:
    """By the folded number of the place."""
    rows = db.rows("SELECT holder, min(place), count(*) FROM components WHERE holder != '' GROUP BY holder")
    return {row[0]: Load._make(row[1:]) for row in rows}


def carriers(db: Database, key: str) -> list[str]:
    """The codes of the wagons that were ever taken in, by the key of their number."""
    rows = db.rows(
        "SELECT code FROM components WHERE folded = ? "
        "AND EXISTS (SELECT 1 FROM ledger WHERE subject = code AND +ledger.kind = 'taken-in')",
        key,
    )
    return [row[0] for row in rows]


def taken_in(db: Database) -> list[str]:
    """The codes of the wagons that were taken in and are not fit since."""
    rows = db.rows(
        "SELECT DISTINCT code FROM ledger CROSS JOIN components ON code = subject "
        "WHERE ledger.kind = 'taken-in' AND state != 'fit'"
    )
    return [row[0] for row in rows]
