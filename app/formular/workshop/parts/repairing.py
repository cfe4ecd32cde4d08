"""What the foreman does to a repair, and what a part's repairs tell about its running since."""

from formular.errors import InputError, Refusal
from formular.rules.fields import parse_text, required_text
from formular.rules.repair import Kind, Reason, weight
from formular.text import _
from formular.workshop.ledger import history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Entry, Event, Forwarded, Mileage, Ordered, Signed
from formular.workshop.ledger.repairs import Repair
from formular.workshop.people import Approval


def order(depot: Depot, code: str, kind: Kind, turning: bool, reason: str, approval: Approval) -> None:
    """Make the open repair heavier than its findings call for. Annulling the entry takes it back."""
    by, said = approval.acting_as("inspector"), required_text(reason, "reason")
    with depot.transaction():
        need = _open(history.load(depot, code)).need
        heavier, turned = weight(kind) > weight(need.kind), turning and not need.turning
        if kind == "scrap" or weight(kind) < weight(need.kind) or not (heavier or turned):
            raise InputError(
                "kind", _("an order can only add to what is needed: {need}", need=need.describe())
            )
        text = _("Ordered by {person}: {reason}", person=by.describe(), reason=said)
        ordered = Reason(kind if heavier else "current", text, work="turning" if turning else "")
        history.write(depot, code, Ordered(reason=ordered), by=by)
        if (after := history.load(depot, code).repairs[-1].need).kind == "scrap":
            why = after.reasons[0].describe()
            raise Refusal(_("{reason}. Such an order would scrap it; to do that, choose Scrap.", reason=why))


def forward(depot: Depot, code: str, to: str, note: str, approval: Approval) -> None:
    """Send a part to another shop. That ends its repair here; it comes back through an arrival."""
    by = approval.acting_as("inspector")
    with depot.transaction():
        part = history.load(depot, code)
        if part.mounting:
            raise Refusal(_("It is still mounted on {place}. Remove it first.", place=part.mounting.place))
        event = Forwarded(place=required_text(to, "place"), note=parse_text(note, "note"))
        history.write(depot, code, event, by=by)


def mileage_since_medium(part: Component) -> int | None:
    """What was last stated, in service, at an arrival or by a medium repair, and the mileage since."""
    if not (rules := part.rules.repair):
        return None
    statements: list[tuple[Entry[Event], int | None]] = [
        (entry, int(taken.reading.value))
        for entry in part.standing(Signed)
        for step in entry.event.record.steps
        if step.key == rules.mileage_step and entry.event.record.purpose == "service"
        for taken in step.taken
    ]
    for repair in part.repairs:
        stated = 0 if _renewed(repair) else _number(repair, rules.mileage_step)
        if stated is not None or (repair.end and isinstance(repair.end.event, Forwarded)):
            statements.append((repair.entries[-1], stated))
    if not statements:
        return None
    last, stated = max(statements, key=lambda each: each[0].tick)
    then = max((each.event.total_km for each in part.standing(Mileage) if part.knows(last, each)), default=0)
    return None if stated is None else stated + (part.mileage_km or 0) - then


def turnings_since_medium(part: Component) -> int | None:
    """As far as this shop knows: the tag may show a turning made elsewhere."""
    last = next((each for each in reversed(part.repairs) if each.end), None)
    if last is None or last.release is None or not part.rules.repair:
        return None
    if _renewed(last):
        return 0
    before = _number(last, part.rules.repair.turnings_step)
    return None if before is None else before + last.need.turning


def _open(part: Component) -> Repair:
    if part.repair is None:
        raise Refusal(_("No repair of it is open. Sign its arrival first."))
    return part.repair


def _renewed(repair: Repair) -> bool:
    return repair.release is not None and repair.need.kind != "current"


def _number(repair: Repair, step: str) -> int | None:
    return next(map(int, repair.readings().get(step, ())), None)
