"""The components that Today lists as in doubt, or as no longer fit since an upgrade."""

from typing import Literal

from formular.store.database import Database

Cause = Literal["doubt", "upgrade"]


def add(db: Database, code: str, cause: Cause) -> None:
    db.run("INSERT OR IGNORE INTO attention VALUES (?, ?)", code, cause)


def remove(db: Database, code: str, cause: Cause) -> None:
    db.run("DELETE FROM attention WHERE (component, cause) = (?, ?)", code, cause)


def codes(db: Database) -> list[str]:
    """Those under a wagon first."""
    sql = "SELECT code FROM components WHERE code IN (SELECT component FROM attention)"
    return [code for (code,) in db.rows(f"{sql} ORDER BY place = '', changed DESC")]
