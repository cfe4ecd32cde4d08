"""Reads a bundle and checks all that it says, before any of it is compared with the depot's data."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from formular.exchange.bundles.archive import Archive, unsound
from formular.exchange.bundles.packing import instruments_of
from formular.exchange.incoming import checks
from formular.exchange.incoming.form import Unsound, ill_stamped, read_entry
from formular.text import Text, _, join
from formular.workshop.ledger import entries as e
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import decode_entry
from formular.workshop.progress import Progress, unwatched

_CARRIED = {"components": ("component", "instrument"), "rules": ("limit", "checklist")}


@dataclass(frozen=True)
class Bundle:
    archive: Archive
    #: Each subject's entries as they were stored, in the ledger's order.
    subjects: dict[str, list[bytes]]

    def describe(self) -> Text:
        manifest = self.archive.manifest
        return join([manifest.origin[:200], manifest.made], ", ")


def read_bundle(path: Path, progress: Progress = unwatched) -> Bundle:
    try:
        return _checked(Archive(path), progress)
    except Unsound as fault:
        raise unsound(fault.message) from None


def _checked(archive: Archive, progress: Progress) -> Bundle:
    subjects = _by_subject(archive, progress)
    named: set[str] = set()
    used: set[str] = set()
    gauges: set[str] = set()
    for done, (subject, contents) in enumerate(subjects.items()):
        progress(done, len(subjects))
        entries = list(map(decode_entry, contents))
        _check_subject(archive, subject, entries)
        named.update(digest for entry in entries for digest in entry.event.blobs)
        used.update(id for entry in entries for id in instruments_of(entry.event))
        gauges.update(entry.subject for entry in entries if isinstance(entry.event, e.InstrumentSet))
    if named != archive.files:
        raise Unsound(_("its files are not those that its entries name"))
    if used != gauges:
        raise Unsound(_("its instruments are not those that its records name"))
    for done, digest in enumerate(named):
        progress(done, len(named))
        archive.file(digest)
    return Bundle(archive, subjects)


def _by_subject(archive: Archive, progress: Progress) -> dict[str, list[bytes]]:
    found = defaultdict(list)
    ids: set[str] = set()
    for done, content in enumerate(archive.entries()):
        progress(done, archive.manifest.entries)
        entry = read_entry(content, done + 1).entry
        if entry.id in ids:
            raise ill_stamped(done + 1)
        ids.add(entry.id)
        found[entry.subject].append((entry.tick, entry.id, content))
    return {subject: [content for _tick, _id, content in sorted(each)] for subject, each in found.items()}


def _check_subject(archive: Archive, subject: str, entries: Sequence[e.Entry[e.Body]]) -> None:
    try:
        sort, *others = {checks.sort_of(each.event) for each in entries}
        if others or sort not in _CARRIED[archive.manifest.contents]:
            raise checks.foreign()
        for entry in entries:
            checks.check_entry(entry, archive.definition)
        if sort == "component":
            checks.check_history(Component(subject, entries, date.max))
    except Unsound as fault:
        raise Unsound(join([subject[:60], fault.message], ": ")) from None
