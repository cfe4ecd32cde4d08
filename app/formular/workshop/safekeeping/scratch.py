"""Temporary databases, which take their real name only when they are whole."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from formular.errors import Refusal, cause_of
from formular.store.database import companion
from formular.text import _

_ABANDONED_S = 24 * 3600


def new_draft(folder: Path) -> Path:
    """A name for one. Those that a killed program left in the folder are cleared away."""
    with suppress(OSError):
        for old in folder.glob(".formular-*.db.part*"):
            if time.time() - old.stat().st_mtime > _ABANDONED_S:
                old.unlink()
    return folder / f".formular-{os.urandom(6).hex()}.db.part"


def discard(draft: Path) -> None:
    for suffix in ("", "-journal", "-wal", "-shm"):
        with suppress(OSError):
            companion(draft, suffix).unlink()


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Refusal(_("Cannot write {path}: {cause}", path=path, cause=cause_of(error))) from error
