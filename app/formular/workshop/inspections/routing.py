"""An inspection as an operation of a repair: what it takes from the repair, and what its signature leaves."""

import dataclasses
from collections.abc import Container, Iterator

import msgspec

from formular.rules.basis import Basis
from formular.rules.checklist import CUTTING, Checklist, Step
from formular.rules.conditions import Value
from formular.rules.judging import Judgement, judge
from formular.rules.repair import Owed
from formular.text import BLANK, Text, _, join
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Removed
from formular.workshop.ledger.record import Reading
from formular.workshop.ledger.repairs import Repair, readings_in, routed
from formular.workshop.norms.checklists import is_successor
from formular.workshop.parts import repairing


def basis_of(part: Component, basis: Basis, shop_code: str) -> Basis:
    """With what the part's repairs tell the repair document's rules."""
    repair = part.repair
    dating = (each.signed for each in (repair.route if repair else ()) if each.route.dates_repair)
    facts = {
        "shop_code": shop_code or None,
        "repaired_on": next((each.at.date() for each in dating if each), None),
        "mileage_on_record": repairing.mileage_since_medium(part),
        "turnings_on_record": repairing.turnings_since_medium(part),
    }
    last = next((each for each in reversed(part.repairs) if each.end), None)
    return dataclasses.replace(
        basis,
        attributes={
            **basis.attributes,
            **{key: str(each) for key, each in facts.items() if each is not None},
        },
        earlier=list(map(readings_in, repair.records)) if repair else (),
        owed=Owed(last.need.reasons, last.began, last.records[0].attributes)
        if last and not last.release
        else None,
    )


def carried(basis: Basis, repair: Repair, now: Reading) -> dict[str, list[Reading]]:
    """The readings that a checklist begins with. `now` is the pattern of one that no record gives."""
    checklist, found = basis.checklist, dict[str, list[Reading]]()
    unchanged = repair.steps(CUTTING) if checklist.route and checklist.route.carries else {}
    if checklist.purpose == "intake":  # It tells how the part came, whatever was done since.
        unchanged = {
            step.key: (came, step)
            for came in repair.records
            if came.purpose == "intake"
            for step in came.steps
            if step.taken
        }
    for step in checklist.steps:
        held = repair.steps(("re-form",)) if step.settled is not None else unchanged
        if step.key in held and not step.stamps:
            record, taken = held[step.key]
            found[step.key] = [
                msgspec.structs.replace(each.reading, carried=each.reading.carried or record.id)
                for each in taken.taken
            ]
        elif step.settled is not None:
            found[step.key] = [
                msgspec.structs.replace(now, value=step.settled, carried=repair.entries[-1].id)
            ]
    return found if checklist.purpose == "intake" else _usable(basis, found)


def _usable(basis: Basis, found: dict[str, list[Reading]]) -> dict[str, list[Reading]]:
    """Those that the checklist would ask for, less what failed it before the work that was to mend it."""
    kept: dict[str, list[Reading]] = {}
    judgement = judge(basis, {})
    for step in basis.checklist.steps:
        if step.key in found and (step in judgement.steps or step.ask == "never"):
            tried = kept | {step.key: found[step.key]}
            after = judge(basis, {key: [each.value for each in taken] for key, taken in tried.items()})
            if all(after.outcomes[key].status != "fail" for key in basis.checks_using[step.key]):
                kept, judgement = tried, after
    return kept


def offered(part: Component, basis: Basis, judgement: Judgement, step: Step) -> Value | None:
    """What the passport or the history says for a step. The technician looks, and Enter takes it."""
    known: object = None
    checklist = basis.checklist
    if step.updates and not checklist.remedy:
        outdated = checklist.purpose == "intake" and step.updates in passport_changes(basis, judgement)
        known = None if outdated else part.attributes.get(step.updates)
    elif checklist.purpose == "intake" and (rules := basis.rules.repair):
        moves = part.standing(Removed)
        just_removed = moves[-1].event.place if moves and _is_latest(part, moves[-1].id) else None
        known = {
            **rules.offers(part.attributes, just_removed),
            rules.mileage_step: basis.attributes.get("mileage_on_record"),
            rules.turnings_step: basis.attributes.get("turnings_on_record"),
        }.get(step.key)
    return known if known is None or isinstance(known, bool) else str(known)


def _is_latest(part: Component, removal: str) -> bool:
    """Whether nothing was signed since."""
    ids = [entry.id for entry in part.entries]
    return all(ids.index(record.id) < ids.index(removal) for record in part.records)


def obstacles(part: Component, checklist: Checklist, id: str, judgement: Judgement) -> Iterator[Text]:
    """Why the route does not let an operation or a release be signed as passed."""
    if part.repairs and (bypassed := bypass(part, checklist)):
        yield bypassed
    if not checklist.route or checklist.purpose in ("intake", "service"):
        return
    if objection := not_ready(part, checklist.key):
        yield objection
        return
    assert part.repair
    if names := overtaking(part, checklist, id):
        yield _("It was begun before these were signed: {names}. Begin it again.", names=join(names, ", "))
    held = part.repair.steps(("re-form",))
    for step in judgement.steps:
        if step.settled is not None and judgement.is_done(step):
            true = held[step.key][1].taken[0].reading.value if step.key in held else step.settled
            if judgement.evidence.value(step.key) != true:
                yield _(
                    "“{step}” is settled by this repair's records: {value}.",
                    step=step.question,
                    value=step.describe(true),
                )


def overtaking(part: Component, checklist: Checklist, id: str) -> list[Text]:
    """The names of the operations that an open inspection must follow, and was begun without."""
    if not (checklist.route and part.repair and part.repair.operation(checklist.key)):
        return []
    return [
        each.route.name
        for each in part.repair.route
        if (checklist.purpose == "release" or each.head.key in checklist.route.after)
        and each.signed
        and not part.knows(part.start_of(id), each.signed)
    ]


def bypass(part: Component, checklist: Checklist) -> Text:
    """Where an older checklist would make a part fit without the route that has replaced it."""
    if not any(is_successor(head, checklist, part) for head, _route in routed(part.kind)):
        return BLANK
    return _(
        "This checklist leaves out the operations of the repair document. Begin an arrival instead (F6)."
    )


def not_ready(part: Component, checklist: str) -> Text | None:
    if part.repair is None:
        return _("No repair of it is open. Sign its arrival first.")
    operation = part.repair.operation(checklist)
    if operation is None:
        return _("This is no operation of its repair: {need}.", need=part.repair.need.describe())
    if operation.waits_for:
        return _("These operations must be signed first: {names}.", names=join(operation.waits_for, ", "))
    return None


def passport_changes(
    basis: Basis, judgement: Judgement, carried: Container[str] = ()
) -> dict[str, Value | None]:
    """What signing writes into the passport. Failed work changes nothing; an arrival only reads the marks."""
    if not (basis.checklist.route and basis.rules.repair):
        return {}
    if judgement.verdict != "pass" and basis.checklist.purpose != "intake":
        return {}
    evidence = judgement.evidence
    read = {
        step.updates: evidence.answers(step.key)[0]
        for step in judgement.steps
        if step.updates
        and not (step.key in carried and basis.checklist.purpose == "intake")
        and all(judgement.outcomes[check.key].status == "pass" for check in step.checks)
        and not (step.stamped and _is_its_month(evidence.text(step.key), basis.attributes.get(step.updates)))
    }
    return basis.rules.repair.updates(evidence) | read


def _is_its_month(stamp: str, day: object) -> bool:
    """A stamp gives no day, and must not blur one that is known."""
    return stamp.endswith("-01") and str(day).startswith(stamp[:-2])
