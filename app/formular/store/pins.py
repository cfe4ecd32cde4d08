"""PIN hashes and failed attempts."""

from typing import NamedTuple

from formular.store.database import Database


class Pin(NamedTuple):
    salt: bytes
    hash: bytes
    failures: int = 0
    failed: float = 0


def get(db: Database, person: str) -> Pin | None:
    rows = db.rows("SELECT salt, hash, failures, failed FROM pins WHERE person = ?", person)
    return Pin(*rows[0]) if rows else None


def exist(db: Database) -> bool:
    return db.value("SELECT 1 FROM pins") is not None


def put(db: Database, person: str, pin: Pin) -> None:
    db.insert("pins", {"person": person, **pin._asdict()}, replace=True)
