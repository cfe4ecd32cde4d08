"""Reading and writing the user's files, with failures put in words."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path

from formular.errors import Refusal, cause_of
from formular.text import _

MEGABYTE, GIGABYTE = 1 << 20, 1 << 30


def read_file(path: Path, limit: int) -> bytes:
    """In pieces: one read would claim the whole limit's memory on Windows, however small the file."""
    content = BytesIO()
    try:
        with path.open("rb") as file:
            while content.tell() <= limit and (piece := file.read(MEGABYTE)):
                content.write(piece)
    except (OSError, ValueError) as error:
        raise Refusal(_("Cannot read {path}: {cause}", path=path, cause=cause_of(error))) from error
    if content.tell() > limit:
        raise Refusal(_("{path} is larger than {size} MB", path=path, size=limit // MEGABYTE))
    return content.getvalue()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary file that takes the place of `path` only when it is whole and on the disk."""
    draft = path.parent / f".formular-{os.urandom(6).hex()}.part"
    try:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise Refusal(_("Cannot write {path}: {cause}", path=path, cause=cause_of(error))) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_file(path: Path, content: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(content)
