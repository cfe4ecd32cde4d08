"""An inspection as an operation of a repair: what it takes from the repair, and what its signature leaves."""

from collections.abc import Iterator

import msgspec

from formular.rules.basis import Basis
from formular.rules.checklist import Checklist, Step
from formular.rules.conditions import Value
from formular.rules.judging import Judgement, judge
from formular.text import Text, _, join
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Removed
from formular.workshop.ledger.record import Reading
from formular.workshop.ledger.repairs import Repair
from formular.workshop.parts import repairing

#: After this work, sizes are measured again.
_CUTTING = ("turn", "re-form")


def carried(basis: Basis, repair: Repair, now: Reading) -> dict[str, list[Reading]]:
    """The readings that a checklist begins with. `now` is the pattern of one that no record gives."""
    checklist, found = basis.checklist, dict[str, list[Reading]]()
    unchanged = repair.steps(_CUTTING) if checklist.route and checklist.route.carries else {}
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


def offered(part: Component, checklist: Checklist, step: Step) -> Value | None:
    """What the passport or the history says for a step. The technician looks, and Enter takes it."""
    known: object = None
    if step.updates and not checklist.remedy:
        known = part.attributes.get(step.updates)
    elif checklist.purpose == "intake":
        moves = part.standing(Removed)
        just_removed = moves[-1].event.place if moves and _is_latest(part, moves[-1].id) else None
        known = {
            "came_from": "wagon" if just_removed else None,
            "origin": just_removed,
            "unused_since": part.attributes.get("stored_since"),
            repairing.MILEAGE: repairing.mileage_since_medium(part),
            repairing.TURNINGS: repairing.turnings_since_medium(part),
        }.get(step.key)
    return known if known is None or isinstance(known, bool) else str(known)


def _is_latest(part: Component, removal: str) -> bool:
    """Whether nothing was signed since."""
    ids = [entry.id for entry in part.entries]
    return all(ids.index(record.id) < ids.index(removal) for record in part.records)


def obstacles(part: Component, checklist: Checklist, id: str, judgement: Judgement) -> Iterator[Text]:
    """Why the route does not let an operation or a release be signed as passed."""
    if not checklist.route or checklist.purpose in ("intake", "service"):
        return
    if objection := not_ready(part, checklist.key):
        yield objection
        return
    assert part.repair
    operation = part.repair.operation(checklist.key)
    begun = part.start_of(id)
    for each in part.repair.route if operation else ():
        first = checklist.purpose == "release" or each.head.key in checklist.route.after
        if first and each.signed and not part.knows(begun, each.signed):
            yield _(
                "It was begun before “{name}” was signed. Cancel it and begin again.", name=each.route.name
            )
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


def not_ready(part: Component, checklist: str) -> Text | None:
    if part.repair is None:
        return _("No repair of it is open. Sign its arrival first.")
    operation = part.repair.operation(checklist)
    if operation is None:
        return _("This is no operation of its repair: {need}.", need=part.repair.need.describe())
    if operation.waits_for:
        return _("These operations must be signed first: {names}.", names=join(operation.waits_for, ", "))
    return None


def passport_changes(basis: Basis, judgement: Judgement) -> dict[str, Value | None]:
    """What signing writes into the passport. Failed work changes nothing; an arrival only reads the marks."""
    if not (basis.checklist.route and basis.rules.repair):
        return {}
    if judgement.verdict != "pass" and basis.checklist.purpose != "intake":
        return {}
    evidence = judgement.evidence
    read = {
        step.updates: evidence.answers(step.key)[0]
        for step in judgement.steps
        if step.updates and all(judgement.outcomes[check.key].status == "pass" for check in step.checks)
    }
    return basis.rules.repair.updates(evidence) | read
