"""Which backups are kept: by their age, within a budget, and leaving the disk room."""

import shutil
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import datetime
from itertools import accumulate
from pathlib import Path

from formular.errors import Refusal
from formular.text import _
from formular.workshop.files import MEGABYTE
from formular.workshop.safekeeping.backup_folder import Backup

#: No copy is made that would leave the database less than this to grow in.
HEADROOM = 256 * MEGABYTE
#: Whatever the budget and the disk say.
LEAST_VERIFIED, LEAST_SUSPECTS = 2, 1
_MOST_SUSPECTS = 3
#: How many periods keep their newest backup. Periods without a backup do not count.
_KEPT: tuple[tuple[int, Callable[[datetime], object]], ...] = (
    (3, lambda made: made),
    (7, lambda made: made.date()),
    (4, lambda made: made.isocalendar()[:2]),
    (12, lambda made: (made.year, made.month)),
)


def ensure_room(database: Path, folder: Path, size: int) -> None:
    """Another disk may be filled: writing to it then fails, and harms nothing."""
    disk = shutil.disk_usage(folder)
    # Bind mounts and subvolumes of one disk differ in their device, but not in their size.
    if disk.free < size + HEADROOM and 0 < disk.total == shutil.disk_usage(database.resolve().parent).total:
        raise Refusal(
            _(
                "A copy in {path} would fill the database's disk: {free} MB are free, and {needed} MB are "
                "needed. Choose a folder on another disk, or free some space: old backups can be deleted.",
                path=folder,
                free=disk.free // MEGABYTE,
                needed=(size + HEADROOM) // MEGABYTE + 1,
            )
        )


def rotate(backups: Sequence[Backup], new: Backup, budget: int) -> None:
    """Where the disk is short, the budget shrinks until the next copy and a restore have room."""
    with suppress(OSError):
        disk = shutil.disk_usage(new.path.parent)
        if disk.total:  # Some shares do not tell.
            held = taken((each for each in backups if each.kind in ("verified", new.kind)), new.mark)
            budget = min(budget, held + disk.free - 2 * new.size - HEADROOM)
    for old in surplus(backups, new, budget):
        with suppress(OSError):
            old.path.unlink()


def taken(backups: Iterable[Backup], mark: str) -> int:
    """The bytes that count against a database's budget."""
    return sum(each.size for each in backups if each.mark == mark)


def surplus(backups: Iterable[Backup], new: Backup, budget: int) -> list[Backup]:
    """Those that a new one displaces: of its own database and kind, and not from a clock that ran ahead."""
    own = [each for each in backups if each.mark == new.mark]
    peers = [each for each in own if each.kind == new.kind and each.made <= new.made]
    peers.sort(key=lambda each: each.made, reverse=True)
    if new.kind == "suspect":
        wanted, least = peers[:_MOST_SUSPECTS], LEAST_SUSPECTS
        budget -= sum(each.size for each in own if each.kind != "suspect")
    else:
        wanted, least = _by_worth(peers), LEAST_VERIFIED
    fitting = sum(total <= budget for total in accumulate(each.size for each in wanted))
    return [each for each in peers if each not in wanted[: max(least, fitting)]]


def _by_worth(peers: Sequence[Backup]) -> list[Backup]:
    """The newest; the one before, and those of the day, week and month before; and so on back."""
    ranks: dict[Backup, int] = {}
    for periods, period_of in _KEPT:
        newest: dict[object, Backup] = {}
        for each in peers:
            newest.setdefault(period_of(each.made), each)
        for rank, each in enumerate(list(newest.values())[:periods]):
            ranks[each] = min(rank, ranks.get(each, rank))
    return sorted((each for each in peers if each in ranks), key=ranks.__getitem__)
