"""Making verified backups, and reminding of them."""

from contextlib import closing, suppress
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from formular.errors import Refusal
from formular.rules.fields import Field, parse_fields
from formular.rules.limits import Bounds
from formular.store import examining, ledger
from formular.store.database import Database
from formular.store.replacement import sync_folder
from formular.store.schema import copy_database
from formular.text import BLANK, _, join
from formular.workshop.files import GIGABYTE
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress, unwatched
from formular.workshop.reminder import Reminder
from formular.workshop.safekeeping import backup_folder as shelf
from formular.workshop.safekeeping import rotation
from formular.workshop.safekeeping.backup_folder import Backup, Kind, Memo
from formular.workshop.safekeeping.scratch import discard, new_draft, writing
from formular.workshop.safekeeping.shares import share_warning as share_warning

if TYPE_CHECKING:
    from formular.workshop.safekeeping.damage import Verification

INTERVAL = timedelta(hours=8)
OVERDUE_DAYS = 7
BUDGET = Field(
    key="budget",
    title=_("Space for backups, GB"),
    kind="integer",
    range=Bounds(min=Decimal(1), max=Decimal(100_000)),
    required=True,
)
_OPENS = ("keeping",)


class Unsound(Refusal):
    """The copy was made, and failed verification."""

    def __init__(self, path: Path, found: "Verification") -> None:
        what = _("The copy {path} failed verification.", path=path)
        super().__init__(join([what, found.findings[0].text], " "))
        self.path, self.found = path, found


def backups_of(depot: Depot) -> list[Backup]:
    return shelf.list_backups(depot.path, shelf.mark_of(depot.db))


def choose_folder(depot: Depot, folder: Path) -> None:
    """Backups made so far stay where they are."""
    probe = new_draft(folder)
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    default = folder.resolve() == shelf.default_folder(depot.path).resolve()
    shelf.write_memo(depot.path, replace(_memo(depot), folder="" if default else str(folder.resolve())))


def budget_of(depot: Depot) -> int:
    """In gigabytes."""
    return shelf.read_memo(depot.path).budget


def set_budget(depot: Depot, gigabytes: object) -> None:
    """Nothing is deleted until the next backup has passed verification."""
    budget = int(Decimal(parse_fields([BUDGET], {BUDGET.key: gigabytes})[BUDGET.key]))
    shelf.write_memo(depot.path, replace(_memo(depot), budget=budget))


def is_due(depot: Depot) -> bool:
    """It reads the folder, which may be slow."""
    mark, now = shelf.mark_of(depot.db), _now(depot)
    recent = any(each.mark == mark and abs(now - each.made) < INTERVAL for each in backups_of(depot))
    return not recent and ledger.head(depot.db)[0] > 0


def back_up(depot: Depot, progress: Progress = unwatched) -> Backup:
    """Copy, verify, then rotate. A copy that fails is kept as suspect and displaces no good one."""
    try:
        backup = _back_up(depot, progress)
    except Refusal as refusal:
        _remember(depot, failure=refusal.message)
        raise
    kept = [each.made for each in reversed(backups_of(depot)) if each.kind == "verified" and each != backup]
    folder = str(backup.path.parent.resolve())
    _remember(depot, last=backup.made, last_in=folder, made=(*kept, backup.made), failure=BLANK)
    return backup


def save_copy(depot: Depot, target: Path, progress: Progress = unwatched) -> Path:
    """One more verified copy, as a new file or in a folder. Rotation never touches it."""
    with writing(target):
        if target.is_dir():
            target /= f"{depot.path.stem}-{_now(depot):{shelf.STAMP}}.db"
        if target.exists():
            raise Refusal(_("{path} already exists. Choose another name.", path=target))
    _copy(depot, target, target, progress)
    return target


def reminders(depot: Depot) -> list[Reminder]:
    """From the memo alone: the folder may be on a share that does not answer."""
    memo = _memo(depot)
    found = [_age(depot, memo.last)]
    if memo.failure:
        text = _("The last backup failed. {cause}", cause=memo.failure)
        found.append(Reminder("backup", text, _OPENS, overdue=True))
    if warning := share_warning(depot.path):
        found.append(Reminder("backup", warning, _OPENS, overdue=True))
    return found


def _age(depot: Depot, last: datetime | None) -> Reminder:
    if last is None:
        return Reminder("backup", _("There is no backup yet."), _OPENS)
    days = (depot.today() - last.date()).days
    text = (
        _("Last backup: {when} (days ago: {days}).", when=last, days=days)
        if days > 0
        else _("Last backup: {when}.", when=last)
    )
    return Reminder("backup", text, _OPENS, last.date(), overdue=days > OVERDUE_DAYS)


def _back_up(depot: Depot, progress: Progress) -> Backup:
    folder, mark, made = shelf.folder_of(depot.path), shelf.mark_of(depot.db), _now(depot)
    for each in sorted(
        backups_of(depot), key=lambda each: each.made
    ):  # Two in one second still get names in their order.
        if each.mark == mark and made <= each.made < made + timedelta(minutes=1):
            made = each.made + timedelta(seconds=1)
    if absence := shelf.absence(depot.path):
        raise Refusal(absence)
    with writing(folder):
        folder.mkdir(exist_ok=True)
    good, suspect = (folder / shelf.name_of(depot.path, made, mark, each) for each in (False, True))
    try:
        _copy(depot, good, suspect, progress)
    except Unsound:
        _rotate(depot, suspect, made, "suspect")
        raise
    return _rotate(depot, good, made, "verified")


def _copy(depot: Depot, good: Path, suspect: Path, progress: Progress) -> None:
    previous, draft = shelf.newest_backup(depot.db), new_draft(good.parent)
    try:
        with writing(good.parent):
            rotation.ensure_room(depot.path, good.parent, examining.size(depot.db))
            draft.touch()
            copy_database(depot.db, draft, progress, called=good)
            with closing(Database(draft, called=good)) as copy:
                found = _verify(copy, previous, progress)
            draft.replace(suspect if found.has("record") else good)
    finally:
        discard(draft)
    sync_folder(good.parent)
    if found.has("record"):
        raise Unsound(suspect, found)


def _verify(copy: Database, previous: Backup | None, progress: Progress) -> "Verification":
    """Look-up tables are left out: a restore rebuilds them if need be."""
    from formular.workshop.safekeeping import verifying, vouchers

    earlier = vouchers.of_backup(previous.path) if previous else vouchers.Voucher()
    voucher, vouched = vouchers.renew(copy, earlier, progress)
    examine = partial(verifying.examine, copy, progress, backup=previous, lists=False)
    found = examine(vouched=vouched)
    if not found.has("record"):
        vouchers.sign(copy, voucher)
    elif vouched:
        found = examine()  # An old record may be what names a damaged file.
    return found


def _rotate(depot: Depot, path: Path, made: datetime, kind: Kind) -> Backup:
    with writing(path):
        new = Backup(path, made, kind, path.stat().st_size, shelf.mark_of(depot.db))
    rotation.rotate(backups_of(depot), new, budget_of(depot) * GIGABYTE)
    return new


def _now(depot: Depot) -> datetime:
    return depot.clock().replace(tzinfo=None, microsecond=0)


def _memo(depot: Depot) -> Memo:
    memo, mark = shelf.read_memo(depot.path), shelf.mark_of(depot.db)
    return memo if memo.mark == mark else Memo(folder=memo.folder, budget=memo.budget, mark=mark)


def _remember(depot: Depot, **news: object) -> None:
    with suppress(Refusal):  # On a full disk; the last backup's growing age still tells.
        shelf.write_memo(depot.path, replace(_memo(depot), **news))
