"""Where a database's backups are, and what they are called."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import Annotated, Literal

import msgspec

from formular.store import examining, settings
from formular.store.database import Database, companion
from formular.store.schema import DATABASE_ID
from formular.text import BLANK, Text, _
from formular.workshop.files import write_file

Kind = Literal["verified", "suspect", "other", "upgrade", "replaced"]
KINDS: dict[Kind, Text] = {
    "verified": _("backup|Verified"),
    "suspect": _("backup|Failed verification"),
    "other": _("backup|Before a restore, or of another database"),
    "upgrade": _("backup|Before an upgrade"),
    "replaced": _("backup|Replaced by a restore"),
}
STAMP = "%Y-%m-%d-%H%M%S"
_TIME = r"(\d{4}-\d\d-\d\d-\d{6})"


@dataclass(frozen=True)
class Backup:
    path: Path
    #: Local time.
    made: datetime
    kind: Kind
    size: int
    #: Of the database that made it.
    mark: str = ""


class Memo(msgspec.Struct, frozen=True, omit_defaults=True):
    """In a file beside the database, so that it can be read when the database cannot."""

    #: Blank is the default.
    folder: str = ""
    #: What one database's backups may take, in gigabytes.
    budget: Annotated[int, msgspec.Meta(ge=1)] = 10
    #: What follows is about the database with this mark.
    mark: str = ""
    last: datetime | None = None
    #: The folder of that backup.
    last_in: str = ""
    #: Why the latest attempt failed.
    failure: Text = BLANK
    #: The times of its latest backups in the order of their making, which a clock set back does not keep.
    made: tuple[datetime, ...] = ()


def read_memo(database: Path) -> Memo:
    try:
        return msgspec.json.decode(companion(database, ".backups.json").read_bytes(), type=Memo)
    except (OSError, ValueError, msgspec.DecodeError):
        return Memo()


def write_memo(database: Path, memo: Memo) -> None:
    write_file(companion(database, ".backups.json"), msgspec.json.encode(memo))


def default_folder(database: Path) -> Path:
    return database.with_name(f"{database.stem}-backups")


def folder_of(database: Path) -> Path:
    return Path(read_memo(database).folder or default_folder(database))


def mark_of(db: Database) -> str:
    """In the names of a database's backups. A copy of the file elsewhere has another."""
    try:
        id = settings.get_strictly(db, DATABASE_ID, str, "")
    except (*examining.UNREADABLE, *settings.GARBLED):
        return read_memo(db.path).mark or "0" * 8
    return sha256(id.encode() + os.fsencode(db.path.resolve())).hexdigest()[:8]


def name_of(database: Path, made: datetime, mark: str, suspect: bool = False) -> str:
    return f"{database.stem}-{made:{STAMP}}-{mark}{'.suspect' * suspect}.db"


def absence(database: Path) -> Text:
    """Why there are no backups to list, if the chosen folder is out of reach."""
    folder = read_memo(database).folder
    if not folder or os.path.isdir(folder):  # noqa: PTH112 (Path.is_dir raises in a closed folder)
        return BLANK
    return _("The folder {path} is out of reach. Connect its disk, or choose another folder.", path=folder)


def list_backups(database: Path, mark: str = "", folder: Path | None = None) -> list[Backup]:
    """All that could be restored, the newest first. Without a mark, the remembered one tells its own."""
    memo = read_memo(database)
    mark, stem = mark or memo.mark, database.stem
    found = []
    for path, match in _named(
        folder or folder_of(database), stem, rf"-{_TIME}-([0-9a-f]{{8}})(\.suspect)?\.db"
    ):
        kind: Kind = "suspect" if match[3] else "verified" if match[2] == mark else "other"
        found += _described(path, kind, match[1], match[2])
    for path, match in _named(database.parent, stem, rf"\.(?:before-upgrade-\d+|replaced-{_TIME})\.db"):
        found += _described(path, "replaced" if match[1] else "upgrade", match[1])
    found.sort(key=lambda each: each.made, reverse=True)
    order = {made: place for place, made in enumerate((*memo.made, memo.last))} if memo.mark == mark else {}
    own = iter(
        sorted(
            (each for each in found if each.kind == "verified"), key=lambda each: -order.get(each.made, -1)
        )
    )
    return [next(own) if each.kind == "verified" else each for each in found]


def newest_backup(db: Database) -> Backup | None:
    """After a change of folder it is in the old one, until a backup in the new one has passed."""
    memo, mark = read_memo(db.path), mark_of(db)
    folders = [Path(memo.last_in)] if memo.last_in and memo.mark == mark else []
    listed = (each for folder in (*folders, None) for each in list_backups(db.path, mark, folder))
    return next((each for each in listed if each.kind == "verified"), None)


def _named(folder: Path, stem: str, ending: str) -> list[tuple[Path, re.Match[str]]]:
    pattern = re.compile(f"(?i:{re.escape(stem)}){ending}")
    try:
        alike = [(path, match) for path in folder.iterdir() if (match := pattern.fullmatch(path.name))]
    except (OSError, ValueError):
        return []
    return [(path, match) for path, match in alike if _answers_to(path, stem + path.name[len(stem) :])]


def _answers_to(path: Path, name: str) -> bool:
    """Whether letter case matters is the disk's to say."""
    try:
        return path.name == name or path.samefile(path.with_name(name))
    except OSError:
        return False


def _described(path: Path, kind: Kind, stamp: str | None, mark: str = "") -> list[Backup]:
    with suppress(OSError, ValueError):
        status = path.stat()
        made = datetime.strptime(stamp, STAMP) if stamp else datetime.fromtimestamp(int(status.st_mtime))
        return [Backup(path, made, kind, status.st_size, mark)]
    return []
