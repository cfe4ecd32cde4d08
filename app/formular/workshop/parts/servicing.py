"""What happens to a component between inspections."""

from pathlib import Path

from formular.errors import InputError, Refusal
from formular.rules.checklist import Remedy
from formular.rules.evidence import Deadline
from formular.rules.fields import parse_text, required_text
from formular.store import blobs
from formular.text import _
from formular.workshop.files import MEGABYTE, read_file
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import (
    Annulled,
    Attached,
    Attended,
    Calculated,
    Disputed,
    File,
    Forwarded,
    Found,
    Measured,
    Mileage,
    Mounted,
    Ordered,
    PassportChanged,
    Removed,
    Repaired,
    Scrapped,
    Signed,
    Withdrawn,
)
from formular.workshop.ledger.record import Author
from formular.workshop.people import Approval

MAX_ATTACHMENT_BYTES = 50 * MEGABYTE
ANNULLABLE = (
    Signed,
    Found,
    Disputed,
    Repaired,
    Ordered,
    Forwarded,
    Scrapped,
    Mileage,
    Measured,
    Withdrawn,
    Mounted,
    Removed,
    Attended,
    Attached,
    Calculated,
)


def repair(depot: Depot, code: str, remedy: Remedy, work: str) -> None:
    """Record work done. The component then awaits a new inspection."""
    with depot.transaction():
        component = history.load(depot, code)
        history.refuse_if_scrapped(component)
        failure = next((each.id for each in reversed(component.fitness.failures)), "")
        history.write(
            depot, code, Repaired(remedy=remedy, work=required_text(work, "work"), inspection=failure)
        )


def scrap(depot: Depot, code: str, reason: str, approval: Approval) -> None:
    history.write(
        depot, code, Scrapped(reason=required_text(reason, "reason")), by=approval.acting_as("inspector")
    )


def note_mileage(depot: Depot, code: str, total_km: int) -> None:
    with depot.transaction():
        last = history.load(depot, code).mileage_km or 0
        if total_km < last:
            raise InputError("total_km", _("less than the {last} km already recorded", last=last))
        history.write(depot, code, Mileage(total_km=total_km))


def attend(depot: Depot, code: str, deadline: Deadline, note: str = "") -> None:
    history.write(
        depot, code, Attended(key=deadline.key, title=deadline.title, note=parse_text(note, "note"))
    )


def attach(depot: Depot, code: str, path: Path, caption: str = "") -> None:
    content = read_file(path, MAX_ATTACHMENT_BYTES)
    with depot.transaction():
        file = File(name=path.name, sha256=blobs.put(depot.db, content))
        history.write(depot, code, Attached(file=file, caption=parse_text(caption, "caption")))


def file_content(depot: Depot, file: File) -> bytes:
    return blobs.get(depot.db, file.sha256)


def annul(depot: Depot, entry_id: str, reason: str, approval: Approval) -> None:
    """Strike out an entry of a history; a signed record's id is its inspection's. It stays readable."""
    by = approval.acting_as("inspector")
    with depot.transaction():
        entry = depot.entry(entry_id)
        if (
            entry is None
            or not isinstance(entry.event, ANNULLABLE)
            or entry_id in history.load(depot, entry.subject).annulments
        ):
            raise Refusal(_("This entry cannot be annulled, or already is."))
        history.write(
            depot, entry.subject, Annulled(entry=entry_id, reason=required_text(reason, "reason")), by=by
        )
        _take_back(depot, entry.subject, entry_id, by)


def _take_back(depot: Depot, code: str, record: str, by: Author) -> None:
    """Undo what an annulled record wrote into the passport, where nothing has changed that since."""
    part = history.load(depot, code)
    changes = {
        key: (new, old)
        for entry in part.standing(PassportChanged)
        if entry.event.record == record
        for key, (old, new) in entry.event.changes.items()
        if part.attributes.get(key) == new
    }
    if changes:
        history.write(depot, code, PassportChanged(kind=part.kind, changes=changes), by=by)
