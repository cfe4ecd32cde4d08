"""Putting a backup in the database's place."""

import secrets
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from formular.errors import Refusal
from formular.store import schema
from formular.store.database import Damaged, Database, companion
from formular.store.replacement import replace_database, seal
from formular.text import Text, _, join
from formular.workshop import link
from formular.workshop.inspections import numbering
from formular.workshop.ledger import list_vouchers
from formular.workshop.ledger.depot import DATA, Depot, local_now
from formular.workshop.ledger.entries import Noted
from formular.workshop.ledger.record import Author
from formular.workshop.progress import Progress, unwatched
from formular.workshop.safekeeping import verifying
from formular.workshop.safekeeping.backup_folder import STAMP
from formular.workshop.safekeeping.damage import Verification
from formular.workshop.safekeeping.scratch import discard, new_draft, writing


@dataclass(frozen=True)
class Restoration:
    """A verified copy of a backup that is ready to take the database's place."""

    database: Path
    draft: Path
    #: Where the database that it replaces goes; None if there is none.
    kept: Path | None
    #: As the ledger has it.
    note: Text

    def finish(self) -> None:
        """Quick. No connection to the database may be open: see `store.replacement.released`."""
        try:
            with writing(self.database):
                replace_database(
                    self.database, self.draft, self.kept or _free_name(self.database, local_now())
                )
        finally:
            discard(self.draft)


def restore(database: Path, backup: Path, clock: Callable[[], datetime] = local_now) -> Restoration:
    """The database may be damaged, absent or from a newer release."""
    restoration = prepare(database, backup, Author(), clock)
    restoration.finish()
    return restoration


def prepare(
    database: Path,
    backup: Path,
    by: Author,
    clock: Callable[[], datetime] = local_now,
    progress: Progress = unwatched,
) -> Restoration:
    """The slow part, which changes neither the database nor the backup."""
    database = database.resolve()  # A link to the database must go on leading to it.
    draft = new_draft(database.parent)
    try:
        with writing(database):
            found = _verified_copy(backup, draft, database, progress)
            kept = _free_name(database, clock()) if database.exists() else None
        note = join(
            [
                _("Restored from the backup {name}. Protocol numbers start a new series.", name=backup.name),
                kept and _("The replaced database is kept as {name}.", name=kept.name),
            ],
            " ",
        )
        with Depot(draft, clock) as depot:
            depot.author = by
            if found.rebuildable:
                verifying.rebuild_lists(depot, found, progress)
            depot.write(DATA, Noted(text=note))
            # Protocols signed after the backup are on paper, under numbers that it knows nothing of.
            numbering.give_up_series(depot)
            # Later backups hold what this database lacks, so they must not be rotated as its own.
            depot.set_setting(schema.DATABASE_ID, secrets.token_hex(16))
            link.after_restore(depot, database)
            seal(depot.db)
    except BaseException:
        discard(draft)
        raise
    finally:
        list_vouchers.forget(draft)
    return Restoration(database, draft, kept, note)


def _verified_copy(backup: Path, draft: Path, database: Path, progress: Progress) -> Verification:
    try:
        with schema.reading(backup) as source:
            draft.parent.mkdir(parents=True, exist_ok=True)
            schema.copy_database(source, draft, progress, called=database)
        with closing(Database(draft, called=backup)) as copy:
            schema.migrate(copy, back_up=False)
            found = verifying.examine(copy, progress)
    except Damaged as damage:  # It is not the database that is damaged, so this must not pass as Damaged.
        raise _unfit(backup, _("Part of the database cannot be read.")) from damage
    if found.has("record"):
        raise _unfit(backup, found.findings[0].text)
    return found


def _unfit(backup: Path, cause: Text) -> Refusal:
    return Refusal(
        _(
            "Nothing was restored: {path} is damaged or is no backup. Choose another. {cause}",
            path=backup,
            cause=cause,
        )
    )


def _free_name(database: Path, moment: datetime) -> Path:
    while True:
        kept = database.with_name(f"{database.stem}.replaced-{moment:{STAMP}}.db")
        if not kept.exists() and not companion(kept, "-wal").exists():
            return kept
        moment += timedelta(seconds=1)
