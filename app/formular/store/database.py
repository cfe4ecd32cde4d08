"""An open database and its transactions."""

import os
import sqlite3
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal
from urllib.parse import quote
from weakref import WeakSet

from formular.errors import Refusal
from formular.text import _

if TYPE_CHECKING:
    import sqlite_utils

BUSY_SECONDS = 20
#: The write-ahead log is copied into the database when it outgrows this, as SQLite does by default.
LOG_BYTES = 4 << 20
#: As in SQLite's file URIs. Only the first creates a file.
Access = Literal["mode=rwc", "mode=rw", "mode=ro", "immutable=1"]
_open: "WeakSet[Database]" = WeakSet()
_opening = threading.RLock()


class Damaged(Refusal):
    """The file is a Formular database that SQLite cannot read."""


class Busy(Refusal):
    """Another connection holds the lock."""


class Database:
    """One connection, for the thread that opened it. `store.schema.open_database` makes it."""

    def __init__(self, path: Path, access: Access = "mode=rwc", *, called: Path | None = None) -> None:
        """Messages about a temporary file give the name that it is `called`."""
        self.path = path
        self.called = called or path
        self.thread = threading.get_ident()
        self._file = f"file:{quote(os.fsencode(path.absolute()), safe='')}"
        self._access = access
        self._log = companion(path.resolve(), "-wal")
        self.connect()

    def connect(self) -> None:
        with self.explained(), _opening:
            self.connection = self._connection(self._access, BUSY_SECONDS)
            self.connection.execute("PRAGMA wal_autocheckpoint = 0")  # See `_checkpoint`.
            self.connection.execute(f"PRAGMA journal_size_limit = {LOG_BYTES}")
            self.connection.execute("PRAGMA recursive_triggers = ON")  # Or REPLACE would pass the guards.
            _open.add(self)

    @property
    def _db(self) -> "sqlite_utils.Database":
        """Loaded on first use: it would take a sixth of the window's start."""
        from formular.store.library import sqlite_utils

        return sqlite_utils.Database(self.connection, recursive_triggers=False, execute_plugins=False)

    def close(self) -> None:
        self.connection.close()
        with _opening:
            _open.discard(self)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing, and on the disk when it returns. An inner one is a savepoint."""
        with self.explained():
            if self.connection.in_transaction:
                with self._db.atomic():
                    yield
                return
            # Take the write lock first, so that what is read inside cannot go stale.
            self.connection.execute("BEGIN IMMEDIATE")
            try:
                yield
                self.connection.commit()
            finally:
                self.connection.rollback()
        with suppress(OSError, sqlite3.Error):  # The commit stands, and the next one tries again.
            if self._log.stat().st_size > LOG_BYTES:
                self._checkpoint()

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Read one consistent state while others write."""
        with self.explained(), self._db.atomic():
            yield

    def run(self, sql: str, *values: object) -> sqlite3.Cursor:
        with self.explained():
            try:
                return self.connection.execute(sql, values)
            except UnicodeDecodeError as error:  # SQLite's complaint quotes a mangled schema.
                raise self._damaged() from error

    def run_many(self, sql: str, rows: Iterable[Sequence[object]]) -> None:
        with self.explained():
            self.connection.executemany(sql, rows)

    def insert(self, table: str, row: Mapping[str, Any], *, replace: bool = False) -> None:
        """By sqlite-utils. A row that has its key stays, or is replaced. In a loop, `run` is quicker."""
        with self.explained():
            if not (target := self._db.table(table)).exists():  # It would be made anew, and the loss hidden.
                raise self._damaged()
            target.insert(dict(row), replace=replace, ignore=not replace)

    def rows(self, sql: str, *values: object) -> list[Any]:
        with self.explained():
            return self.run(sql, *values).fetchall()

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

    def _connection(self, access: Access, seconds: float) -> sqlite3.Connection:
        return sqlite3.connect(f"{self._file}?{access}", seconds, isolation_level=None, uri=True)

    def _checkpoint(self) -> None:
        """Copy the log into the database under the write lock, or not at all.

        Before 3.51.3, SQLite can lose commits if another connection restarts the log just as a checkpoint
        begins (sqlite.org/wal.html#walresetbug). Its own checkpoints go on without the lock, so we hold it.
        """
        with (
            closing(self._connection("mode=rw", 0)) as lock,
            closing(self._connection("mode=rw", 0)) as copier,
        ):
            lock.execute("BEGIN IMMEDIATE")
            copier.execute("PRAGMA checkpoint_fullfsync = ON")
            copier.execute("PRAGMA wal_checkpoint(PASSIVE)")

    def _damaged(self) -> Damaged:
        return Damaged(_("The database {path} is damaged. Restore it from a backup.", path=self.called))

    def _explain(self, error: sqlite3.Error) -> Exception:
        code, path = getattr(error, "sqlite_errorcode", 0) & 0xFF, self.called
        if str(error).startswith(("Could not decode to UTF-8", "unsupported file format")):
            code = sqlite3.SQLITE_CORRUPT
        match code:
            case sqlite3.SQLITE_CORRUPT | sqlite3.SQLITE_NOTADB:
                return self._damaged()
            case sqlite3.SQLITE_FULL | sqlite3.SQLITE_IOERR:
                cause = _("the disk is full or failing")
            case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
                cause = _("another program keeps it busy; try again")
            case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_PERM:
                cause = _("it or its folder cannot be written to")
            case _:
                return RuntimeError(f"SQLite: {error}")
        refusal = Busy if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED) else Refusal
        return refusal(_("Nothing was saved to the database {path}: {cause}.", path=path, cause=cause))


def connections_to(path: Path) -> list[Database]:
    """Those that this process has open."""
    found = []
    with _opening:
        for db in _open:
            with suppress(OSError):
                found += [db] if db.path.samefile(path) else []
    return found


def read_header(path: Path) -> bytes | None:
    """The file's first bytes, or None if this process has it open.

    On POSIX, closing a file drops every lock that the process holds on it, SQLite's too. Another program
    would then take itself for the last user and delete the write-ahead log that we still write to.
    """
    with _opening:
        if connections_to(path):
            return None
        with path.open("rb") as file:
            return file.read(100)


def companion(path: Path, suffix: str) -> Path:
    """A file that goes with a database, such as its `-wal`."""
    return path.with_name(path.name + suffix)
