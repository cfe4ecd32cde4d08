"""Finds what was damaged, or changed behind the program's back, and rebuilds what the ledger can."""

import gc
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from itertools import count
from pathlib import Path
from typing import get_args

from formular.errors import InputError, Refusal
from formular.store import examining, ledger, lookups, schema
from formular.store.database import Damaged, Database
from formular.text import _, join
from formular.workshop.ledger import history, list_vouchers
from formular.workshop.ledger.depot import DATA, Depot, clock_warning, local_now
from formular.workshop.ledger.entries import Noted
from formular.workshop.progress import Progress, unwatched
from formular.workshop.safekeeping import lookup_check
from formular.workshop.safekeeping.backup_folder import Backup, newest_backup
from formular.workshop.safekeeping.damage import Finding, Level, Verification, fingerprint_of
from formular.workshop.safekeeping.ledger_check import LedgerCheck

_MOST_NOTED = 20
_Check = Callable[[], Iterable[Finding]]


def verify_file(
    path: Path, progress: Progress = unwatched, written: str = "", afresh: bool = False
) -> Verification:
    """Of a database or a backup, which stays as it is. One that does not exist is refused."""
    try:
        with schema.reading(path) as stored:
            backup = newest_backup(stored)
            with schema.up_to_date(stored) as db:
                return examine(db, progress, backup=backup, written=written, now=local_now(), afresh=afresh)
    except Damaged as damage:
        return Verification((Finding("record", damage.message),))


def verify(depot: Depot, progress: Progress = unwatched) -> Verification:
    return examine(depot.db, progress, backup=newest_backup(depot.db), now=depot.clock())


def examine(
    db: Database,
    progress: Progress = unwatched,
    *,
    backup: Backup | None = None,
    written: str = "",
    lists: bool = True,
    now: datetime | None = None,
    vouched: int = 0,
    afresh: bool = False,
) -> Verification:
    """`written` is a fingerprint noted earlier. Without `lists` the look-up tables are left out.

    The first `vouched` entries are known to be whole. `afresh` compares the lists of unchanged parts too.
    """
    wanted = _parse_fingerprint(written) if written else None
    with examining.leniently(db), _collecting_rarely():
        step = _stepper(db, progress, 2 if lists else 1)
        chain = LedgerCheck(db, step)
        checks: list[_Check] = [
            partial(_tables, db),
            chain.blobs,
            partial(chain.entries, vouched, _codes(db) if lists else ()),
            chain.head,
        ]
        checks += [partial(_against, chain, backup)] if backup else []
        checks += [partial(_has_fingerprint, db, *wanted)] if wanted else []
        checks += [chain.open_inspections, chain.other_blobs]
        if lists:
            checks += [partial(lookup_check.unfounded, db), partial(_guards, db)]
            checks += [partial(_lists, db, chain, step, afresh)]
        checks.append(partial(_structure, db))
        checks += [partial(_clock, db, now)] if now else []
        findings = dict.fromkeys(finding for check in checks for finding in _survived(check))
    found = Verification(
        tuple(sorted(findings, key=lambda each: get_args(Level).index(each.level))),
        chain.count,
        fingerprint_of(chain.last.seq, chain.last.hash) if chain.last else "",
    )
    return replace(found, compared=backup.made) if backup and not found.has("note") else found


def rebuild(depot: Depot, progress: Progress = unwatched) -> Verification:
    """Make the look-up tables anew, if the records are whole. The ledger notes what had differed."""
    found = verify(depot, progress)
    if found.has("record"):
        raise Damaged(found.summary)
    if not found.rebuildable:
        return found
    rebuild_lists(depot, found, progress)
    return verify(depot, progress)


def rebuild_lists(depot: Depot, found: Verification, progress: Progress) -> None:
    with depot.transaction():
        examining.reset(depot.db, "index")
        examining.reset(depot.db, "trigger")
        awaited = lookups.clear(depot.db)
        codes = sorted(lookup_check.component_codes(depot.db), key=lambda code: code not in awaited)
        for done, code in enumerate(codes):
            progress(done, len(codes))
            history.project(depot, history.load(depot, code))
        differed = join(each.text for each in found.findings[:_MOST_NOTED])
        depot.write(DATA, Noted(text=join([_("The lists were rebuilt from the ledger."), differed], " ")))


@contextmanager
def _collecting_rarely() -> Iterator[None]:
    """Records are built by the million and hold no cycles. Looking for any would take a tenth of the time."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _stepper(db: Database, progress: Progress, passes: int) -> Callable[[], None]:
    """The whole is an estimate: the entries, and as many again for the lists."""
    total, done = 1, count()
    with suppress(*examining.UNREADABLE):
        total = max(1, min(ledger.head(db)[0] * passes, 2**30))
    return lambda: progress(min(next(done), total - 1), total)


def _survived(check: _Check) -> Iterator[Finding]:
    """A check that breaks down is a finding, and the others still run."""
    try:
        yield from check()
    except examining.UNREADABLE:
        yield Finding("record", _("Part of the database cannot be read."))


def _codes(db: Database) -> set[str]:
    with suppress(*examining.UNREADABLE):
        return set(lookup_check.component_codes(db))
    return set()


def _lists(db: Database, chain: LedgerCheck, step: Callable[[], None], afresh: bool) -> Iterator[Finding]:
    """A voucher names entries by their hashes, so it counts only where the chain is whole."""
    remembers = not chain.broken and examining.is_in_use(db) and not lookup_check.are_outdated(db)
    right = list_vouchers.read(db.path) if remembers and not afresh else set()
    yield from lookup_check.differences(db, chain.suspects, step, right)
    if remembers:
        list_vouchers.replace(db.path, right)


def _structure(db: Database) -> Iterator[Finding]:
    if faults := examining.faults(db):
        yield Finding(
            "record", _("The file's structure is damaged. SQLite says: {faults}", faults=join(faults[:3]))
        )
    for table, rows in examining.orphans(db).items():
        yield Finding(
            "lookup" if table in lookups.TABLES else "record",
            _("Rows of the table {table} that refer to something missing: {count}.", table=table, count=rows),
        )


def _clock(db: Database, now: datetime) -> Iterator[Finding]:
    if behind := clock_warning(db, now):
        yield Finding("clock", behind)


def _tables(db: Database) -> Iterator[Finding]:
    if names := examining.reshaped(db, "table"):
        yield Finding("record", _("Tables were removed or altered: {names}.", names=join(names, ", ")))


def _guards(db: Database) -> Iterator[Finding]:
    if names := examining.reshaped(db, "index"):
        yield Finding("lookup", _("Indexes were removed or altered: {names}.", names=join(names, ", ")))
    if names := examining.reshaped(db, "trigger"):
        yield Finding(
            "lookup",
            _("The database's guards against editing were changed: {names}.", names=join(names, ", ")),
        )


def _against(chain: LedgerCheck, backup: Backup) -> Iterator[Finding]:
    try:
        with schema.reading(backup.path) as copy, examining.leniently(copy):
            yield from chain.against(copy)
    except (Refusal, RuntimeError):
        yield Finding(
            "note", _("The backup {path} could not be compared with the database.", path=backup.path)
        )


def _parse_fingerprint(written: str) -> tuple[int, bytes]:
    match = re.fullmatch(r"([0-9]{1,15})/([0-9a-fA-F]{32})", "".join(written.split()))
    if not match:
        raise InputError(
            "fingerprint", _("expected the entry's number, a slash, and 32 digits and Latin letters")
        )
    return int(match[1]), bytes.fromhex(match[2])


def _has_fingerprint(db: Database, seq: int, start: bytes) -> Iterator[Finding]:
    if examining.hash_at(db, seq)[: len(start)] != start:
        yield Finding(
            "record",
            _("The ledger up to entry {seq} does not have the fingerprint that was written down.", seq=seq),
        )
