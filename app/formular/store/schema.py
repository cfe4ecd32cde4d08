"""Opens a database and brings it to this release's schema by the numbered migrations in db/."""

import errno
import os
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from formular.errors import Refusal, cause_of
from formular.resources import shipped
from formular.store.database import (
    BUSY_SECONDS,
    Busy,
    Damaged,
    Database,
    companion,
    read_header,
)
from formular.text import _

APPLICATION_ID = b"FRML"
#: The setting that tells this database's backups from those of others. A restore changes it.
DATABASE_ID = "database-id"
_MAGIC = b"SQLite format 3\0"
_PAGES_A_STEP = 4096
#: The definition of each table, index and trigger, by its type and name.
Shape = dict[tuple[str, str], str]


class Newer(Refusal):
    """The file has a schema that this release does not know."""


def migrations() -> list[Path]:
    return sorted(shipped("db").glob("[0-9]*.sql"))


def open_database(path: Path) -> Database:
    """Create, open or upgrade. A foreign or newer file is refused untouched."""
    check_header(path)
    db = Database(path)
    try:
        configure(db)
        migrate(db)
        _use_wal(db)
    except BaseException:
        db.close()
        raise
    return db


def configure(db: Database) -> None:
    """What SQLite forgets with each connection."""
    for pragma in ("foreign_keys = ON", "fullfsync = ON", "synchronous = FULL"):
        db.run(f"PRAGMA {pragma}")
    db.run("PRAGMA cache_size = -49152")  # KiB, taken as needed: an import touches many index pages.


@contextmanager
def reading(path: Path) -> Iterator[Database]:
    """Open an existing database or backup, of any schema up to ours, and change nothing in it."""
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises in a folder that is closed to us)
        raise Refusal(_("There is no database at {path}.", path=path))
    if not path.stat().st_size:
        raise _not_ours(path)
    check_header(path)
    # SQLite cannot make its lock files on read-only media, where nothing can change anyway.
    frozen = not companion(path, "-wal").exists() and _is_read_only(path.parent)
    with closing(Database(path, "immutable=1" if frozen else "mode=rw")) as db:
        db.run("PRAGMA query_only = ON")
        yield db


@contextmanager
def up_to_date(db: Database) -> Iterator[Database]:
    """The database itself or, if its schema is older, an upgraded copy that is thrown away."""
    if _version(db) == len(migrations()):
        yield db
        return
    with TemporaryDirectory(prefix="formular-") as folder:
        copy_database(db, Path(folder, "copy.db"))
        with closing(Database(Path(folder, "copy.db"), called=db.called)) as copy:
            migrate(copy, back_up=False)
            yield copy


def check_header(path: Path) -> None:
    """Judge the file by its first bytes, before SQLite can write to it. An absent or empty one is new."""
    try:
        header = read_header(path)
        logged = companion(path, "-wal").exists()
    except FileNotFoundError:
        return
    except OSError as error:
        raise Refusal(_("Cannot read {path}: {cause}", path=path, cause=cause_of(error))) from error
    if header is None or not (header or logged):
        return
    if len(header) < 100 or not header.startswith(_MAGIC):
        raise _not_ours(path)
    if header[68:72] != APPLICATION_ID:
        raise Refusal(_("{path} is another program's database. It was left as it is.", path=path))
    _refuse_newer(path, int.from_bytes(header[60:64]))
    if logged:  # The true version may still be in the log, which only a read-only connection leaves alone.
        with closing(Database(path, "mode=ro")) as db:
            _version(db)


def copy_database(
    db: Database,
    target: Path,
    progress: Callable[[int, int], None] = lambda _done, _total: None,
    called: Path | None = None,
) -> None:
    """A consistent copy in one file, through SQLite's backup API: a file copy would miss the last writes."""
    with db.snapshot():
        _version(db)  # Begins the read, so that others' writes do not restart the copy.
        with closing(Database(target, called=called)) as copy, copy.explained():
            db.connection.backup(
                copy.connection,
                pages=_PAGES_A_STEP,
                progress=lambda _status, left, total: progress(total - left, total),
            )
            copy.called = db.called  # From here on, what is wrong with the copy came from the original.
            copy.run("PRAGMA journal_mode = DELETE")


def migrate(db: Database, back_up: bool = True) -> None:
    """Each migration is one transaction, with a backup made under its lock."""
    files = migrations()
    if (found := _version(db)) == len(files):
        return
    db.run("PRAGMA foreign_keys = OFF")  # So that a migration can rebuild a table.
    for number, file in enumerate(files, 1):
        with db.transaction():
            if _version(db) < number:  # Another copy of the program may have got there first.
                if back_up and found:
                    _back_up(db.path, db.path.with_name(f"{db.path.stem}.before-upgrade-{number - 1}.db"))
                _apply(db, number, file)
    db.run("PRAGMA foreign_keys = ON")


def shape(connection: sqlite3.Connection) -> Shape:
    """A table is told by its columns, since SQLite's versions differ in how they reword an altered one."""
    return {
        (type, name): definition
        for type, name, definition in connection.execute(
            "SELECT type, name, iif(type = 'table', (SELECT group_concat(name || ' ' || type) "
            "FROM pragma_table_info(own.name)), sql) FROM sqlite_schema AS own WHERE sql IS NOT NULL"
        )
    }


def own_shape() -> Shape:
    """What the migrations leave."""
    with closing(sqlite3.connect(":memory:")) as connection:
        for file in migrations():
            connection.executescript(file.read_text(encoding="utf-8"))
        return shape(connection)


def _is_read_only(folder: Path) -> bool:
    """By trying, because on Windows `os.access` calls every folder writable."""
    probe = folder / f".formular-{os.urandom(6).hex()}.part"
    try:
        probe.touch(exist_ok=False)
    except OSError as error:
        return isinstance(error, PermissionError) or error.errno == errno.EROFS
    with suppress(OSError):
        probe.unlink()
    return False


def _not_ours(path: Path) -> Damaged:
    return Damaged(_("{path} is not a Formular database, or it is damaged.", path=path))


def _version(db: Database) -> int:
    version: int = db.value("PRAGMA user_version")
    _refuse_newer(db.called, version)
    return version


def _refuse_newer(path: Path, version: int) -> None:
    if version > len(migrations()):
        raise Newer(
            _(
                "{path} was made by a newer Formular. Update the program; the file was left as it is.",
                path=path,
            )
        )


def _use_wal(db: Database) -> None:
    """SQLite does not wait for the lock that this needs, and two programs may start at once."""
    deadline = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            db.value("PRAGMA journal_mode = WAL")
            return
        except Busy:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.02)


def _back_up(path: Path, target: Path) -> None:
    """An earlier copy gives way only to a whole one. Without a whole one there is no upgrade."""
    draft = companion(target, ".part")
    try:
        draft.unlink(missing_ok=True)
        with closing(Database(path)) as source:
            copy_database(source, draft, called=target)
        with closing(Database(draft, called=path)) as copy:
            if copy.value("PRAGMA integrity_check(1)") != "ok":
                raise _not_ours(path)
        draft.replace(target)
    except OSError as error:
        raise Refusal(_("Cannot write {path}: {cause}", path=target, cause=cause_of(error))) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _apply(db: Database, number: int, file: Path) -> None:
    orphans = "SELECT count(*) FROM pragma_foreign_key_check"
    try:
        before = db.value(orphans)
        for statement in _statements(file.read_text(encoding="utf-8")):
            db.run(statement)
        if db.value(orphans) > before:
            raise RuntimeError("FOREIGN KEY constraint failed")
    except RuntimeError as error:
        raise Refusal(
            _(
                "{path} could not be upgraded; its records are as they were. {cause}",
                path=db.called,
                cause=f"{file.name}: {error}",
            )
        ) from error
    db.run(f"PRAGMA application_id = {int.from_bytes(APPLICATION_ID)}")
    db.run(f"PRAGMA user_version = {number}")


def _statements(script: str) -> Iterator[str]:
    """One by one, because `executescript` would end the transaction."""
    statement = ""
    for line in script.splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""
    yield statement
