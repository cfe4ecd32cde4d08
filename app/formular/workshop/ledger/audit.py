"""The ledger as an audit trail."""

from datetime import datetime
from typing import NamedTuple

from formular.store import components, ledger
from formular.text import Text
from formular.workshop.ledger.depot import Depot, decode_entry
from formular.workshop.ledger.narration import HEADINGS, tell


class AuditLine(NamedTuple):
    at: datetime
    by: Text
    heading: Text
    details: Text
    #: Of the component, where the entry is about one.
    code: str
    number: str


def trail(depot: Depot, kind: str = "", offset: int = 0, limit: int = -1) -> list[AuditLine]:
    """The newest first; `kind` is an entry's tag, or blank for all."""
    lines = []
    for entry in map(decode_entry, ledger.newest(depot.db, kind, offset, limit)):
        about = components.get(depot.db, entry.subject)
        part = (about.code, about.number) if about else ("", "")
        lines.append(
            AuditLine(entry.at, entry.by.describe(), HEADINGS[type(entry.event)], tell(entry.event), *part)
        )
    return lines
