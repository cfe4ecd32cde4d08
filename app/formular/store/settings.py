"""This workstation's settings, as JSON by key."""

from typing import Any, TypeVar

import msgspec

from formular.store.database import Database

GARBLED = (ValueError, TypeError, RecursionError, msgspec.DecodeError)
_T = TypeVar("_T")


def get(db: Database, key: str, type: Any, default: _T) -> _T:
    """One that cannot be read counts as not set: it must not keep a depot from opening or from a restore."""
    try:
        return get_strictly(db, key, type, default)
    except GARBLED:
        return default


def get_strictly(db: Database, key: str, type: Any, default: _T) -> _T:
    stored = db.value("SELECT value FROM settings WHERE key = ?", key)
    value: _T = default if stored is None else msgspec.json.decode(stored, type=type)
    return value


def put(db: Database, key: str, value: object) -> None:
    db.run("INSERT OR REPLACE INTO settings (key, value) VALUES (?, ?)", key, msgspec.json.encode(value))
