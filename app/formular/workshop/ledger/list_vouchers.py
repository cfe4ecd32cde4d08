"""A file beside the database vouches for the components whose lists were seen to follow from their entries.

A voucher is a digest of one component's entries and rows, so it stops counting when any of them changes.
One that is lost, damaged, another database's or of a transaction that was rolled back just saves no time.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

from formular import __version__
from formular.errors import Refusal
from formular.resources import shipped
from formular.store.database import companion
from formular.workshop.files import write_file

_SUFFIX, _SIZE = ".verified", 16


def voucher(code: str, checksum: int) -> bytes:
    """The lists follow from the entries, this release and its standards."""
    return sha256(_release() + f"{code} {checksum}".encode()).digest()[:_SIZE]


def read(database: Path) -> set[bytes]:
    try:
        content = companion(database, _SUFFIX).read_bytes()
    except OSError:
        return set()
    return {content[at : at + _SIZE] for at in range(0, len(content), _SIZE)}


def add(database: Path, voucher: bytes) -> None:
    with suppress(OSError), companion(database, _SUFFIX).open("ab") as file:
        file.write(voucher)


def replace(database: Path, vouchers: Iterable[bytes]) -> None:
    with suppress(Refusal):
        write_file(companion(database, _SUFFIX), b"".join(sorted(vouchers)))


def forget(database: Path) -> None:
    with suppress(OSError):
        companion(database, _SUFFIX).unlink()


@cache
def _release() -> bytes:
    running = sha256(__version__.encode())
    for file in sorted(shipped("resources", "standards").rglob("*.*")):
        running.update(file.read_bytes())
    return running.digest()
