"""Verifies what cannot be made again: the ledger, the stored files and the open inspections."""

from collections.abc import Callable, Container, Iterator

import msgspec

from formular.store import drafts, examining, ledger, lookups
from formular.store.database import Damaged, Database
from formular.store.ledger import Link
from formular.text import Text, _, plain
from formular.workshop.ledger.depot import decode_entry
from formular.workshop.ledger.entries import Attached, Body, Entry, Signed
from formular.workshop.ledger.record import Reading
from formular.workshop.safekeeping.damage import About, Finding, about_entry, about_inspection


class _Record(msgspec.Struct):
    definition: str


class _Signed(msgspec.Struct):
    type: str
    record: _Record


class _Outline(msgspec.Struct):
    """What is checked here of a signed record's entry. Building the rest takes several times as long."""

    id: str
    subject: str
    tick: int
    event: _Signed


class LedgerCheck:
    """Run `blobs` first and `entries` next; the other checks build on what those have seen."""

    def __init__(self, db: Database, step: Callable[[], None]) -> None:
        self._db, self._step = db, step
        self._blobs: dict[str, bool] = {}
        self._named_blobs: set[str] = set()
        self._named_entries: set[str] = set()
        self.broken = False
        #: Subjects with an entry that is not to be trusted.
        self.suspects: set[str] = set()
        self.count = 0
        self.last: Link | None = None

    def blobs(self) -> tuple[()]:
        """Damaged ones are named later, by the records that use them."""
        for digest, whole in examining.blob_states(self._db):
            self._blobs[digest] = whole
            self._step()
        return ()

    def entries(self, vouched: int = 0, read_later: Container[str] = ()) -> Iterator[Finding]:
        """All but the first `vouched`. The caller decodes the entries of the subjects in `read_later`."""
        if vouched:
            self.count, self.last = vouched, next(examining.readable_links(self._db, vouched - 1))
        # The stored hash of the entry before, and the one that its content gives: either may be the true one.
        previous = [self.last.hash if self.last else b""]
        for link in examining.readable_links(self._db, vouched or None):
            self._step()
            expected = self.last.seq + 1 if self.last else 1
            if link.seq > expected:
                yield self._gap(expected, link.seq - 1)
                previous = []
            elif link.seq == expected and link.subject in read_later and self._is_whole(link, previous[0]):
                previous, self.count, self.last = [link.hash], self.count + 1, link
                continue
            content, entry = _opened(link)
            hashes = [ledger.chain(each, content) for each in previous]
            if entry is None:
                yield self._fault(link, entry, _("it cannot be read"))
            elif (hashes and link.hash not in hashes) or link.seq < expected or not _agrees(link, entry):
                yield self._fault(link, entry, _("changed outside the program"))
            if entry:
                yield from self._files_of(link, entry)
            previous = list(dict.fromkeys([link.hash, *hashes[:1]]))
            self.count, self.last = self.count + 1, link

    def head(self) -> Iterator[Finding]:
        seq, hash = ledger.head(self._db)
        last = self.last.seq if self.last else 0
        if seq > last:
            yield self._gap(last + 1, seq)
        elif seq < last:
            yield Finding(
                "record",
                _(
                    "The entries from {first} on were added outside the program, or the ledger's end "
                    "mark was changed.",
                    first=seq + 1,
                ),
            )
        elif self.last and hash != self.last.hash and self.last.id not in self._named_entries:
            yield self._fault(self.last, _opened(self.last)[1], _("changed outside the program"))

    def against(self, backup: Database) -> Iterator[Finding]:
        """The ledger must continue the backup's. Where it does not, the backup tells what was there."""
        seq, hash = ledger.head(backup)
        if examining.hash_at(self._db, seq) != hash:
            yield Finding(
                "record",
                _(
                    "The ledger does not continue the one in the last backup: it was rewritten, cut "
                    "short or replaced by an older copy."
                ),
            )
        elif not self.broken:
            return
        for link in examining.readable_links(backup):
            self._step()
            content, entry = _opened(link)
            if link.id in self._named_entries or entry is None:
                continue
            try:
                present = ledger.get(self._db, link.id)
            except Damaged:
                present = None
            if present != content:
                self.suspects.add(link.subject)
                what = _("differs from the backup") if present else _("missing, but the backup has it")
                yield Finding("record", what, about_entry(backup, link, entry))

    def open_inspections(self) -> Iterator[Finding]:
        for id in examining.open_inspections(self._db):
            row, draft = lookups.inspection(self._db, id), drafts.get(self._db, id)
            about = about_inspection(self._db, row) if row else About(_("Inspection {id}", id=id))
            needed = [draft.definition, draft.limits] if draft else []
            self._named_blobs.update(needed)
            try:
                for _step, _position, reading in drafts.readings(self._db, id):
                    msgspec.json.decode(reading, type=Reading)
                whole = row and draft and all(map(self._blobs.get, needed))
            except (msgspec.DecodeError, ValueError, TypeError):
                whole = False
            if not whole:
                yield Finding("record", _("it is unsigned, and part of it is damaged or missing"), about)

    def other_blobs(self) -> Iterator[Finding]:
        for digest, whole in self._blobs.items():
            if not whole and digest not in self._named_blobs:
                yield Finding("record", _("The stored file {digest} is damaged.", digest=str(digest)[:16]))

    def _is_whole(self, link: Link, previous: bytes) -> bool:
        """The quick way for a signed record. What does not pass here is opened in full."""
        if link.kind != Signed.tag():
            return False
        try:
            content = ledger.unpack(link.packed)
            entry = msgspec.json.decode(content, type=_Outline)
        except (Damaged, msgspec.DecodeError, UnicodeDecodeError, RecursionError):
            return False
        return (
            link.hash == ledger.chain(previous, content)
            and (link.id, link.kind, link.subject, link.tick)
            == (entry.id, entry.event.type, entry.subject, entry.tick)
            and self._blobs.get(entry.event.record.definition, False)
        )

    def _files_of(self, link: Link, entry: Entry[Body]) -> Iterator[Finding]:
        for digest in entry.event.blobs:
            if not self._blobs.get(digest):
                self._named_blobs.add(digest)
                name = plain(entry.event.file.name if isinstance(entry.event, Attached) else digest[:16])
                what = (
                    _("its stored file {name} was changed", name=name)
                    if digest in self._blobs
                    else _("its stored file {name} is missing", name=name)
                )
                yield Finding("record", what, about_entry(self._db, link, entry))

    def _fault(self, link: Link, entry: Entry[Body] | None, what: Text) -> Finding:
        self.broken = True
        self._named_entries.add(link.id)
        self.suspects |= {link.subject, entry.subject if entry else ""}
        return Finding("record", what, about_entry(self._db, link, entry))

    def _gap(self, first: int, last: int) -> Finding:
        self.broken = True
        return Finding(
            "record",
            _(
                "Removed from the ledger or unreadable: No. {places}.",
                places=first if first == last else f"{first}–{last}",
            ),
            About(entry=first),
        )


def _opened(link: Link) -> tuple[bytes, Entry[Body] | None]:
    content = link.packed
    try:
        content = ledger.unpack(content)
        return content, decode_entry(content)
    except Damaged:
        return content, None


def _agrees(link: Link, entry: Entry[Body]) -> bool:
    """The hash covers the content alone; the columns repeat it for the indexes."""
    return (link.id, link.kind, link.subject, link.tick) == (
        entry.id,
        entry.event.tag(),
        entry.subject,
        entry.tick,
    )
