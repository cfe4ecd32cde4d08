"""The wagons and assemblies that the register names as carrying parts."""

from typing import NamedTuple

from formular.store.database import Database


class Load(NamedTuple):
    place: str
    parts: int
    #: Those in repair or scrapped.
    failed: int


def loads(db: Database) -> dict[str, Load]:
    """By the folded number of the place."""
    rows = db.rows(
        "SELECT holder, min(place), count(*), sum(state IN ('in-repair', 'scrapped')) FROM components "
        "WHERE holder != '' GROUP BY holder"
    )
    return {row[0]: Load._make(row[1:]) for row in rows}


def taken_in(db: Database) -> list[str]:
    """The codes of the wagons that were taken in and are not fit since."""
    rows = db.rows(
        "SELECT DISTINCT code FROM ledger CROSS JOIN components ON code = subject "
        "WHERE ledger.kind = 'taken-in' AND state != 'fit'"
    )
    return [row[0] for row in rows]
