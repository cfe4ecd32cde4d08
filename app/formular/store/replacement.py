"""Puts another file in a database's place."""

import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from formular.errors import Refusal
from formular.store.database import Busy, Damaged, Database, companion, connections_to
from formular.store.schema import Newer, check_header, configure
from formular.text import _

#: Part of the database while they exist. The `-shm` is only an index.
_LOGS = ("-wal", "-journal")


def seal(db: Database) -> None:
    """Move all that was written into the one file."""
    db.value("PRAGMA journal_mode = DELETE")


def replace_database(path: Path, new: Path, kept: Path) -> None:
    """The old file, if there is one, becomes `kept`, with its log. On failure it stays. Raises OSError."""
    with suppress(Damaged, Newer):
        check_header(path)
    if connections_to(path):
        raise _in_use(path)
    if path.exists() and path.stat().st_size:
        _make_sure_unused(path, kept)
    moves = [(companion(path, suffix), companion(kept, suffix)) for suffix in ("", *_LOGS)]
    done = []
    try:
        for source, target in moves:
            if source.exists():
                source.replace(target)
                done.append((source, target))
        companion(path, "-shm").unlink(missing_ok=True)
        new.replace(path)
    except OSError:
        for source, target in done:
            target.replace(source)
        raise
    sync_folder(path.parent)


@contextmanager
def released(path: Path) -> Iterator[None]:
    """Close this thread's connections so that the file can be replaced. If that fails, they work again."""
    ours = [db for db in connections_to(path) if db.thread == threading.get_ident()]
    for db in ours:
        db.close()
    try:
        yield
    except BaseException:
        for db in ours:
            with suppress(Refusal):
                db.connect()
                configure(db)
        raise


def sync_folder(folder: Path) -> None:
    """Put a rename on the disk, where the system has a way to."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _make_sure_unused(path: Path, kept: Path) -> None:
    """Every open connection holds a shared lock, and SQLite asks for ours before it reads the file."""
    log = companion(path, "-wal")
    with closing(Database(path, "mode=rw")) as db:
        try:
            db.value("PRAGMA busy_timeout = 300")
            db.value("PRAGMA locking_mode = EXCLUSIVE")
            with suppress(Damaged):
                db.run("BEGIN EXCLUSIVE")
        except Busy as error:
            raise _in_use(path) from error
        # Closing deletes the log, also when SQLite could make nothing of it.
        if log.exists() and log.stat().st_size:
            shutil.copyfile(log, companion(kept, "-wal"))


def _in_use(path: Path) -> Busy:
    return Busy(
        _(
            "{path} is open in another program or window. Close that and try again; nothing was changed.",
            path=path,
        )
    )
