"""An open database and its transactions."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import sqlite_utils

from formular.errors import Refusal
from formular.text import _

BUSY_SECONDS = 20


class Damaged(Refusal):
    """The file is a Formular database that SQLite cannot read."""


class Database:
    """One connection, for the thread that opened it. `store.schema.open_database` makes it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with self.explained():
            self.connection = sqlite3.connect(path, timeout=BUSY_SECONDS, isolation_level=None)
            self._db = sqlite_utils.Database(self.connection, execute_plugins=False)

    def close(self) -> None:
        self.connection.close()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing, and on the disk when it returns. An inner one is a savepoint."""
        with self.explained():
            if self.connection.in_transaction:
                with self._db.atomic():
                    yield
                return
            # Take the write lock first, so that what is read inside cannot go stale.
            self._db.execute("BEGIN IMMEDIATE")
            try:
                yield
                self._db.commit()
            finally:
                self._db.rollback()

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Read one consistent state while others write."""
        with self.explained(), self._db.atomic():
            yield

    def run(self, sql: str, *values: object) -> sqlite3.Cursor:
        with self.explained():
            return self._db.execute(sql, values)

    def run_many(self, sql: str, rows: Iterable[Sequence[object]]) -> None:
        with self.explained():
            self.connection.executemany(sql, rows)

    def rows(self, sql: str, *values: object) -> list[Any]:
        with self.explained():
            return self._db.execute(sql, values).fetchall()

    def value(self, sql: str, *values: object) -> Any:
        """The first column of the first row, or None."""
        rows = self.rows(sql, *values)
        return rows[0][0] if rows else None

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Put the failures that are not our mistakes in words."""
        try:
            yield
        except sqlite3.Error as error:
            raise self._explain(error) from error

    def _explain(self, error: sqlite3.Error) -> Exception:
        match getattr(error, "sqlite_errorcode", 0) & 0xFF:
            case sqlite3.SQLITE_CORRUPT | sqlite3.SQLITE_NOTADB:
                return Damaged(_("The database {path} is damaged. Restore it from a backup.", path=self.path))
            case sqlite3.SQLITE_FULL | sqlite3.SQLITE_IOERR:
                cause = _("the disk is full or failing")
            case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
                cause = _("another program keeps it busy; try again")
            case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_PERM:
                cause = _("it or its folder cannot be written to")
            case _:
                return RuntimeError(f"SQLite: {error}")
        return Refusal(_("Nothing was saved to the database {path}: {cause}.", path=self.path, cause=cause))
