"""What verifying a database finds, in the user's terms."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from formular.store import components, examining, lookups
from formular.store.database import Database
from formular.store.inspections import InspectionRow
from formular.store.ledger import Link
from formular.text import BLANK, Text, _, join, plain
from formular.workshop.ledger import codes
from formular.workshop.ledger.entries import Body, Entry, Signed
from formular.workshop.ledger.narration import HEADINGS

#: `record`: only a backup can mend it. `lookup`: the ledger can. `stale`: an upgrade causes it too, so it is
#: no fault, but rebuilding refreshes it. `note`: something could not be compared. `clock`: it is behind.
Level = Literal["record", "lookup", "stale", "note", "clock"]


@dataclass(frozen=True)
class About:
    """Which record is meant."""

    name: Text = BLANK
    #: Its place in the ledger.
    entry: int | None = None
    protocol: str = ""
    #: The tag code.
    component: str = ""


@dataclass(frozen=True)
class Finding:
    level: Level
    what: Text
    about: About = About()

    @property
    def text(self) -> Text:
        return join([self.about.name, self.what], ": ")


@dataclass(frozen=True)
class Verification:
    #: The worst first.
    findings: tuple[Finding, ...]
    entries: int = 0
    #: The last entry's place and hash, as `fingerprint_of` writes them.
    fingerprint: str = ""
    #: When the backup that it was compared with was made.
    compared: datetime | None = None

    def has(self, *levels: Level) -> bool:
        return any(each.level in levels for each in self.findings)

    @property
    def sound(self) -> bool:
        return not self.has("record", "lookup")

    @property
    def rebuildable(self) -> bool:
        return self.has("lookup", "stale") and not self.has("record")

    @property
    def summary(self) -> Text:
        if self.has("record"):
            return _("Records are damaged or were changed outside the program. Restore a backup.")
        if self.has("lookup"):
            return _("The records are whole, but the lists differ from them. Rebuild the lists.")
        return _("All is in order. Ledger entries verified: {count}.", count=self.entries)

    @property
    def details(self) -> list[Text]:
        if not self.fingerprint or self.has("record"):
            return []
        return [
            _("Fingerprint to write down: {fingerprint}", fingerprint=self.fingerprint),
            _("Compared with the backup of {when}.", when=self.compared)
            if self.compared
            else _("Not compared with a backup."),
        ]


def fingerprint_of(seq: int, hash: bytes) -> str:
    return f"{seq}/{codes.grouped(hash[:16].hex().upper())}" if seq else ""


def about_component(db: Database, code: str, number: str = "") -> About:
    with suppress(*examining.UNREADABLE):
        if not number and (row := components.get(db, code)):
            number = row.number
    name = _("component {number} (code {code})", number=number or "?", code=codes.grouped(str(code)))
    return About(name, component=str(code))


def about_inspection(db: Database, row: InspectionRow, seq: int | None = None, number: str = "") -> About:
    """`number` is the component's."""
    title = (
        _("Protocol No. {number}", number=row.number)
        if row.number
        else _("Inspection {id}", id=codes.grouped(str(row.id)))
    )
    component = about_component(db, row.component, number)
    return About(join([title, component.name], ", "), seq, str(row.number), component.component)


def about_entry(db: Database, link: Link, entry: Entry[Body] | None) -> About:
    """By the look-up tables where they know it, since the entry's own words may be what was changed."""
    with suppress(*examining.UNREADABLE):
        if row := lookups.inspection(db, link.id):
            return about_inspection(db, row, link.seq)
    if entry and isinstance(entry.event, Signed):
        record = entry.event.record
        row = InspectionRow(record.id, record.component, "", "signed", record.verdict, "", record.number, "")
        return about_inspection(db, row, link.seq, str(record.attributes.get("number", "")))
    heading = next((words for type, words in HEADINGS.items() if type.tag() == link.kind), plain(link.kind))
    name = _("Entry {seq} ({what})", seq=link.seq, what=join([heading, entry and entry.at], ", "))
    subject = next(
        (each for each in (str(link.subject), entry.subject if entry else "") if _is_tag(each)), None
    )
    if not subject:
        return About(name, link.seq)
    component = about_component(db, subject)
    return About(join([name, component.name], ", "), link.seq, component=subject)


def _is_tag(subject: str) -> bool:
    return codes.target_of(subject) == "component"
