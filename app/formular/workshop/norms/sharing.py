"""One figure for several checklists of a repair document. Each gets an entry of its own."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from formular.errors import InputError
from formular.rules.checklist import Check, Checklist
from formular.rules.conditions import tests_of
from formular.rules.depot_limits import DepotLimit
from formular.standards import catalog
from formular.text import Text, _, join
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Entry, LimitSet
from formular.workshop.norms import limits
from formular.workshop.people import Approval


class Reach(NamedTuple):
    title: Text
    #: The keys of the checklists; a blank key is all of the kind's.
    scopes: tuple[str, ...]


EVERYWHERE = Reach(_("In every checklist that has this check"), ("",))


def reaches(depot: Depot, checklist: Checklist, check: Check) -> list[Reach]:
    """Where a figure may be entered, the likeliest first.

    A repair document's figure is kept from other documents' checklists, which judge other parts.
    """
    here = Reach(_("In this checklist only"), (checklist.key,))
    if not checklist.route:
        return [here, EVERYWHERE]
    same = limits.alike(depot, checklist, check)
    if len(same) == len(limits.uses(depot, checklist.kind, check.family)):
        return [EVERYWHERE, here] if len(same) > 1 else [EVERYWHERE]
    every = [each for each in limits.companions(depot, checklist) if check.family in limits.families(each)]
    found = [here]
    if len(same) > 1:
        found.insert(0, Reach(_("Where the figure is the same: {count}", count=len(same)), _keys(same)))
    if len(every) > len(same):
        found.append(
            Reach(_("In all of the document's that have it: {count}", count=len(every)), _keys(every))
        )
    return found


def enter(
    depot: Depot, checklist: Checklist, limit: DepotLimit, reach: Reach, reason: str, approval: Approval
) -> None:
    """All or nothing. Another checklist whose own figure is already as strict is passed over."""
    by, check = approval.acting_as("metrologist"), limits.families(checklist)[limit.check]
    uses = {each.key: (each, other) for each, other in limits.uses(depot, checklist.kind, limit.check)}
    by_passport = all(key in catalog.passport_form(checklist.kind).by_key for key, _ in tests_of(limit.when))
    with depot.transaction():
        for scope in sorted(reach.scopes, key=lambda each: each != checklist.key):
            there, other = uses.get(scope, (checklist, check))
            if other.limits != check.limits:
                if limit.loosens or not by_passport:
                    raise InputError("reach", _("this entry fits only where the figure is the same"))
                if not limit.warning and limits.adds_nothing(limit, other):
                    continue
            try:
                limits.put(depot, checklist.kind, replace(limit, checklist=scope), reason, by)
            except InputError as error:
                where = there.title if there.key != checklist.key else ""
                raise InputError(error.key, join([where, error.reason], ": ")) from None


def twins(depot: Depot, checklist: Checklist, limit: DepotLimit) -> list[Entry[LimitSet]]:
    """The same entry in the document's other checklists."""
    others = {each.key for each in limits.companions(depot, checklist)} - {limit.checklist}
    return [
        entry
        for entry in depot.current(LimitSet)
        if not entry.event.withdrawn
        and entry.event.limit.checklist in others
        and replace(entry.event.limit, checklist=limit.checklist) == limit
    ]


def _keys(checklists: Sequence[Checklist]) -> tuple[str, ...]:
    return tuple(each.key for each in checklists)
