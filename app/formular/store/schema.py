"""Opens a database and brings it to this release's schema by the numbered migrations in db/."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from formular.errors import Refusal
from formular.resources import shipped
from formular.store.database import Damaged, Database
from formular.text import _

APPLICATION_ID = b"FRML"
_MAGIC = b"SQLite format 3\0"


def migrations() -> list[Path]:
    return sorted(shipped("db").glob("[0-9]*.sql"))


def open_database(path: Path) -> Database:
    """Create, open or upgrade. A foreign or newer file is refused untouched."""
    check_header(path)
    db = Database(path)
    try:
        db.run("PRAGMA synchronous = FULL")
        db.run("PRAGMA fullfsync = ON")
        _migrate(db)
        db.run("PRAGMA journal_mode = WAL")
        db.run("PRAGMA foreign_keys = ON")
    except BaseException:
        db.close()
        raise
    return db


def check_header(path: Path) -> None:
    """Judge the file by its first bytes, before SQLite can write to it. An absent or empty one is new."""
    try:
        with path.open("rb") as file:
            header = file.read(100)
    except FileNotFoundError:
        return
    except OSError as error:
        raise Refusal(_("Cannot read {path}: {cause}", path=path, cause=error.strerror)) from error
    if header and not header.startswith(_MAGIC):
        raise Damaged(_("{path} is not a Formular database, or it is damaged.", path=path))
    if header and header[68:72] != APPLICATION_ID:
        raise Refusal(_("{path} is another program's database. It was left as it is.", path=path))
    _refuse_newer(path, int.from_bytes(header[60:64]))


def copy_database(db: Database, target: Path) -> None:
    """A consistent copy in one file, through SQLite's backup API: a file copy would miss the last writes."""
    with closing(Database(target)) as copy, copy.explained():
        db.connection.backup(copy.connection)
        copy.run("PRAGMA journal_mode = DELETE")


def _refuse_newer(path: Path, version: int) -> None:
    if version > len(migrations()):
        raise Refusal(
            _(
                "{path} was made by a newer Formular. Update the program; the file was left as it is.",
                path=path,
            )
        )


def _migrate(db: Database) -> None:
    version = db.value("PRAGMA user_version")
    _refuse_newer(db.path, version)
    pending = list(enumerate(migrations(), 1))[version:]
    if version and pending:
        copy_database(db, db.path.with_name(f"{db.path.stem}.before-upgrade-{version}{db.path.suffix}"))
    for number, file in pending:
        with db.transaction():
            if db.value("PRAGMA user_version") < number:  # Another copy may have got there first.
                for statement in _statements(file.read_text(encoding="utf-8")):
                    db.run(statement)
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
