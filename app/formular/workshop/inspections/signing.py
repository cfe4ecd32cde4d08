"""Closing an inspection: signing and cancelling."""

from collections.abc import Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from formular.errors import Refusal
from formular.rules.checklist import Checklist
from formular.rules.fields import required_text
from formular.rules.outcome import Verdict
from formular.store import drafts, inspections
from formular.text import Text, _, join
from formular.workshop.inspections import routing
from formular.workshop.inspections.draft_record import draft_record
from formular.workshop.inspections.inspection import Inspection, find_row
from formular.workshop.inspections.numbering import next_number
from formular.workshop.inspections.review import cautions, obstacles
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Annulled, Cancelled, Entry, Signed
from formular.workshop.ledger.record import ROLES, Certificate, Record, Role
from formular.workshop.parts import passports
from formular.workshop.people import Approval


@dataclass(frozen=True)
class Protocol:
    """A record and how it stands today."""

    record: Record
    status: inspections.Status
    annulment: Entry[Annulled] | None = None
    #: Why it was annulled or cancelled.
    reason: str = ""


def protocol(depot: Depot, id: str) -> Protocol:
    """Of any inspection, by its id or its protocol's number."""
    row = find_row(depot, id)
    entry = depot.entry(row.id)
    if entry is None or not isinstance(entry.event, Signed | Cancelled):
        inspection = Inspection(depot, row.id)
        return Protocol(draft_record(inspection), inspection.row.status)
    if isinstance(entry.event, Cancelled):
        return Protocol(entry.event.record, "cancelled", reason=entry.event.reason)
    if annulment := history.load(depot, row.component).annulments.get(row.id):
        return Protocol(entry.event.record, "annulled", annulment, annulment.event.reason)
    return Protocol(entry.event.record, "signed")


def sign(
    inspection: Inspection, verdict: Verdict, approval: Approval, seen: Sequence[Text] | None = None
) -> Record:
    """Sign under the verdict and the cautions that the signer saw. If they differ now, it refuses."""
    depot, signer = inspection.depot, approval.acting_as(*signers(inspection.checklist))
    with depot.transaction():
        inspection.reload()
        if found := obstacles(inspection):
            raise Refusal(join([_("It cannot be signed yet."), *found], " "))
        if inspection.verdict != verdict or (seen is not None and cautions(inspection) != list(seen)):
            raise Refusal(_("The result has changed. Look it over again."))
        record = replace(
            draft_record(inspection),
            number=next_number(depot),
            certificate=_certificate(inspection, approval),
            signer=signer,
            signed=depot.clock().replace(microsecond=0),
        )
        carried = {step.key for step in record.steps if step.carried}
        if changes := routing.passport_changes(inspection.basis, inspection.judgement, carried):
            part = passports.edit_by_record(depot, record.component, changes, record.id, signer)
            lines = passports.lines(part.form, part.form.defaults | part.attributes)
            record = replace(record, attributes=part.facts, passport=lines)
        history.write(depot, record.component, Signed(record=record), by=signer, id=record.id)
        drafts.close(depot.db, record.id)
    return record


def signers(checklist: Checklist) -> tuple[Role, ...]:
    """Whoever did a repair's work signs for it. What says that a part is fit is an inspector's."""
    return tuple(ROLES) if checklist.purpose in ("intake", "operation") else ("inspector",)


def _certificate(inspection: Inspection, approval: Approval) -> Certificate | None:
    """Anyone may report a flaw. Only a certified tester may say that there is none."""
    route, held = inspection.checklist.route, approval.certificate
    if not (route and route.certified):
        return None
    if inspection.verdict == "pass" and not (held and held.valid_until >= inspection.depot.today()):
        raise Refusal(
            _("Only a tester whose certificate is in date can sign this. Enter it under Settings, People.")
        )
    return held


def cancel(inspection: Inspection, reason: str, approval: Approval | None = None) -> None:
    """Give up an inspection. A failure must be signed, and only an inspector lets a withdrawn one go."""
    depot, by = inspection.depot, approval.acting_as("inspector") if approval else None
    with depot.transaction():
        inspection.reload()
        if inspection.failures:
            raise Refusal(_("It has found a failure: sign it as failed, or correct the reading."))
        if (inspection.suspicions or inspection.withdrawn_failures()) and not by:
            raise Refusal(_("It once found a failure, so only an inspector can cancel it."))
        event = Cancelled(record=draft_record(inspection), reason=required_text(reason, "reason"))
        history.write(depot, inspection.component.code, event, by=by, id=inspection.id)
        drafts.close(depot.db, inspection.id)
