"""A backup vouches for the ledger that it holds, so the next need not judge the same rows again.

A voucher holds only digests of rows, so one that is lost, damaged or another database's just saves no time.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

import msgspec

from formular import __version__
from formular.errors import Refusal
from formular.store import examining, ledger, schema, settings
from formular.store.database import Database
from formular.workshop.progress import Progress

#: A setting of the backup. The database's own is never read, so only a verified copy can vouch.
_VOUCHER = "verified-rows"
_ROWS_A_STEP = 256


class Extent(NamedTuple):
    """A table's first rows."""

    rows: int = 0
    digest: bytes = b""


class Voucher(NamedTuple):
    ledger: Extent = Extent()
    #: By their names; the contents are hashed every time.
    blobs: Extent = Extent()


def of_backup(path: Path) -> Voucher:
    with (
        suppress(Refusal, RuntimeError),
        schema.reading(path) as backup,
    ):
        return settings.get(backup, _VOUCHER, Voucher, Voucher())
    return Voucher()


def renew(copy: Database, earlier: Voucher, progress: Progress) -> tuple[Voucher, int]:
    """The voucher that the copy will earn by passing, and how many entries the earlier one still covers."""
    try:
        total = max(1, min(ledger.head(copy)[0], 2**30))
        links, same_links = _extent(ledger.links(copy), earlier.ledger, total, progress)
        blobs, same_blobs = _extent(examining.blob_names(copy), earlier.blobs, total, progress)
    except examining.UNREADABLE:
        return Voucher(), 0
    return Voucher(links, blobs), earlier.ledger.rows if same_links and same_blobs else 0


def sign(copy: Database, voucher: Voucher) -> None:
    settings.put(copy, _VOUCHER, voucher)


def _extent(
    rows: Iterable[Sequence[object]], earlier: Extent, total: int, progress: Progress
) -> tuple[Extent, bool]:
    """Of all the rows, and whether they begin with the earlier ones."""
    running, encode, count = sha256(__version__.encode()), msgspec.msgpack.Encoder().encode, 0
    same = earlier == (0, running.digest())
    for count, row in enumerate(rows, 1):
        running.update(encode(row))
        if count == earlier.rows:
            same = running.digest() == earlier.digest
        if not count % _ROWS_A_STEP:
            progress(min(count, total - 1), total)
    return Extent(count, running.digest()), same
