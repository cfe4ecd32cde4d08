"""Imported journals: storing their rows, and withdrawing what came in by mistake. Nothing is deleted."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from formular.errors import InputError, Refusal
from formular.rules.fields import required_text
from formular.store import blobs, inspections, ledger
from formular.text import _
from formular.workshop.ledger import entries as e
from formular.workshop.ledger import history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Author
from formular.workshop.progress import Progress, unwatched

#: What shows that a passport stands for a real part.
_WORK = (e.Signed, e.Found, e.Calculated, e.Repaired, e.Scrapped)


@dataclass
class Batch:
    """One import of one file."""

    id: str
    name: str
    content: bytes
    rows: int = 0
    #: By tag code, whether the import registers the part.
    parts: dict[str, bool] = field(default_factory=dict)

    def note(self, code: str, registered: bool) -> None:
        self.rows += 1
        self.parts[code] = registered


def add(depot: Depot, batch: Batch, code: str, rows: Sequence[e.Measured], by: Author) -> None:
    """One part's rows. The first call also keeps the file itself."""
    with depot.transaction():
        if not ledger.last_tick(depot.db, batch.id):
            event = e.Imported(
                file=e.File(name=batch.name, sha256=blobs.put(depot.db, batch.content)),
                rows=batch.rows,
                parts=tuple(batch.parts),
                registered=tuple(code for code, registered in batch.parts.items() if registered),
            )
            depot.write(batch.id, event, by=by, id=batch.id)
        history.write_all(depot, code, rows, by=by)


def imports(depot: Depot) -> list[tuple[e.Entry[e.Imported], str]]:
    """Newest first, each with the reason for which it was withdrawn, or a blank."""
    reasons = {entry.subject: entry.event.reason for entry in depot.versions(e.ImportWithdrawn)}
    return [(entry, reasons.get(entry.id, "")) for entry in reversed(depot.versions(e.Imported))]


def withdraw_import(depot: Depot, id: str, reason: str, progress: Progress = unwatched) -> int:
    """Annul its rows. The passports that it registered go too, unless used since; returns how many."""
    reason, withdrawn = required_text(reason, "reason"), 0
    with depot.transaction():
        imported = next((entry.event for entry, why in imports(depot) if entry.id == id and not why), None)
        if imported is None:
            raise InputError("import", _("there is no such import, or it is already withdrawn"))
        registered = set(imported.registered)
        for done, code in enumerate(imported.parts):
            progress(done, len(imported.parts))
            part = history.load(depot, code)
            rows = {entry.id for entry in part.standing(e.Measured) if entry.event.batch == id}
            events: list[e.Event] = [e.Annulled(entry=row, reason=reason) for row in sorted(rows)]
            others = (each for each in part.standing(e.Event)[1:] if each.id not in rows)
            if code in registered and all(isinstance(each.event, e.Annulled) for each in others):
                events.append(e.Withdrawn(reason=reason))
                withdrawn += 1
            history.write_all(depot, code, events)
        depot.write(id, e.ImportWithdrawn(name=imported.file.name, reason=reason))
    return withdrawn


def withdraw_passport(depot: Depot, code: str, reason: str) -> None:
    """Take a passport made by mistake out of the register. Its tag code still opens it."""
    with depot.transaction():
        part = history.load(depot, code)
        _refuse_if_used(depot, part)
        history.write(depot, part.code, e.Withdrawn(reason=required_text(reason, "reason")))


def _refuse_if_used(depot: Depot, part: Component) -> None:
    if part.standing(e.Withdrawn):
        raise Refusal(_("The passport of {number} is already withdrawn.", number=part.number))
    if part.mounting or any(isinstance(entry.event, _WORK) for entry in part.standing(e.Event)):
        raise Refusal(
            _(
                "{number} is mounted, or has protocols, findings or repairs on record. If they too are "
                "mistakes, annul them first.",
                number=part.number,
            )
        )
    if any(
        row.status in inspections.OPEN
        for row in inspections.find(depot.db, inspections.Query(component=part.code))
    ):
        raise Refusal(_("{number} has an unfinished inspection. Cancel it first.", number=part.number))
