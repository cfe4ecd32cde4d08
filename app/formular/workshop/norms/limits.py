"""The depot's limits: entering them, and what is still blank. Each change is a new version."""

from hashlib import sha256

import msgspec

from formular.errors import InputError
from formular.rules.checklist import Check, Checklist, Suggestion
from formular.rules.depot_limits import DepotLimit
from formular.rules.fields import require_bound, required_text
from formular.rules.limits import Bounds, Governs
from formular.rules.search import fold
from formular.standards import catalog
from formular.text import _
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Entry, LimitSet
from formular.workshop.ledger.record import Author
from formular.workshop.norms import checklists
from formular.workshop.people import Approval


def in_force(depot: Depot, kind: str) -> list[DepotLimit]:
    """An entry that succeeding checklists inherit comes first, so that their own replaces it."""
    current = entered(depot, kind)
    return [*(limit for event in current for limit in inherited(event)), *(event.limit for event in current)]


def entered(depot: Depot, kind: str) -> list[LimitSet]:
    current = sorted(depot.current(LimitSet), key=lambda entry: entry.tick)
    return [entry.event for entry in current if entry.event.kind == kind and not entry.event.withdrawn]


def inherited(event: LimitSet) -> list[DepotLimit]:
    """A figure entered before the repair document came stands in place of that document's."""
    limit = event.limit
    return [
        msgspec.structs.replace(limit, checklist=head.key, loosens=True)
        for head in (catalog.checklist_heads(event.kind) if event.release == 1 and limit.bounds.edges else ())
        if head.succeeds and limit.checklist in ("", head.succeeds)
    ]


def inherited_by(event: LimitSet, checklist: Checklist) -> DepotLimit | None:
    return next((each for each in inherited(event) if each.checklist == checklist.key), None)


def looser(depot: Depot, kind: str) -> list[tuple[LimitSet, Checklist]]:
    """The inherited figures that let through what the repair document would not, and are not replaced."""
    current, found = entered(depot, kind), []
    own = {slot(kind, event.limit) for event in current}
    for event in current:
        for limit in inherited(event):
            checklist = catalog.checklist(limit.checklist)
            check = families(checklist).get(limit.check)
            if check and is_looser(limit, check) and slot(kind, limit) not in own:
                found.append((event, checklist))
                break
    return found


def is_looser(limit: DepotLimit, check: Check) -> bool:
    """Than any of the check's own figures."""
    return any(not _within(limit.bounds, row) for row in check.limits if row.edges)


def adds_nothing(limit: DepotLimit, check: Check) -> bool:
    """Whether each of the check's own figures is already as strict."""
    return bool(check.limits) and all(
        not (row.times or row.around or row.lacks(_stated(limit.bounds))) and _within(row, limit.bounds)
        for row in check.limits
    )


def versions(depot: Depot, checklist: Checklist, family: str) -> list[Entry[LimitSet]]:
    """Every version that has applied to a check of this checklist, oldest first."""
    return [
        entry
        for entry in depot.versions(LimitSet)
        if entry.event.kind == checklist.kind
        and entry.event.limit.check == family
        and (entry.event.limit.checklist in ("", checklist.key) or inherited_by(entry.event, checklist))
    ]


def families(checklist: Checklist) -> dict[str, Check]:
    """One check for each family that takes a limit."""
    found: dict[str, Check] = {}
    for check in checklist.checks:
        if check.reduce != "recorded":
            found.setdefault(check.family, check)
    return found


def uses(depot: Depot, kind: str, family: str) -> list[tuple[Checklist, Check]]:
    """The checklists that have a check of this family."""
    found = ((each, families(each).get(family)) for each in checklists.of_kind(depot, kind))
    return [(each, check) for each, check in found if check]


def companions(depot: Depot, checklist: Checklist) -> list[Checklist]:
    """All the checklists of its repair document in the route's order, or itself alone."""
    if not checklist.route:
        return [checklist]
    routed = [each for each in checklists.of_kind(depot, checklist.kind) if each.route]
    ordered = sorted(routed, key=lambda each: each.route.order if each.route else 0)
    return [each for each in ordered if each.document == checklist.document]


def alike(depot: Depot, checklist: Checklist, check: Check) -> list[Checklist]:
    """Its companions for which the document says the same of this check, itself among them."""
    found = ((each, families(each).get(check.family)) for each in companions(depot, checklist))
    return [each for each, other in found if other and other.limits == check.limits]


def suggestions(checklist: Checklist, check: Check) -> list[Suggestion]:
    """A yes-or-no needs no figure, so there is nothing to confirm."""
    return [each for each in check.suggestions if check.numeric and each.checklist in ("", checklist.key)]


def settles(limit: DepotLimit, checklist: Checklist, check: Check) -> bool:
    """Whether the entry gives the check a figure or waives it, for every drawing."""
    covers = limit.check == check.family and limit.checklist in ("", checklist.key) and not limit.drawing
    return covers and (limit.waived or bool(limit.bounds.edges))


def blank(depot: Depot, checklist: Checklist) -> list[Check]:
    """The checks that have no figure at all: not the standard's, the passport's or the depot's."""
    given = {
        each.check
        for each in in_force(depot, checklist.kind)
        if each.checklist in ("", checklist.key) and (each.waived or each.bounds.edges)
    }
    return [check for check in families(checklist).values() if is_open(check) and check.family not in given]


def is_open(check: Check) -> bool:
    """Whether the figure is the depot's to give. Another document may fill the blank for some parts."""
    return check.numeric and all(row.document for row in check.limits)


def would_replace(check: Check) -> bool:
    """Whether its document gives a figure, and lets another stand in its place."""
    return bool(check.may_loosen) and check.numeric and not is_open(check)


def can_waive(check: Check) -> bool:
    """Whether the standard itself neither gives a figure nor asks for an answer."""
    return all(row.passport or row.document for row in check.limits) and (check.numeric or not check.clause)


def enter(depot: Depot, kind: str, limit: DepotLimit, reason: str, approval: Approval) -> None:
    put(depot, kind, limit, reason, approval.acting_as("metrologist"))


def put(depot: Depot, kind: str, limit: DepotLimit, reason: str, by: Author) -> None:
    required_text(limit.document, "document")
    required_text(limit.clause, "clause")
    checklist, check = validate(depot, kind, limit)
    event = LimitSet(
        kind=kind,
        title=checklist.family_title(check),
        unit=check.unit,
        limit=limit,
        reason=required_text(reason, "reason"),
        release=2,
    )
    depot.write_version(slot(kind, limit), event, by=by)


def validate(depot: Depot, kind: str, limit: DepotLimit) -> tuple[Checklist, Check]:
    """Hold a limit against the standard's. Returns the first check that it bears on."""
    found = [pair for pair in uses(depot, kind, limit.check) if limit.checklist in ("", pair[0].key)]
    if not found:
        raise InputError("check", _("there is no check “{check}” there", check=limit.check))
    # An entry for all checklists may be the released ones' whole limit. A repair's it can only tighten.
    for _checklist, check in [pair for pair in found if not pair[0].route] or found:
        _validate(limit, check)
    if limit.bounds.edges and all(can_waive(each) for _checklist, each in found):
        require_bound(limit.bounds, found[0][1].governs)
    return found[0]


def withdraw(depot: Depot, version: Entry[LimitSet], reason: str, approval: Approval) -> None:
    event = msgspec.structs.replace(version.event, withdrawn=True, reason=required_text(reason, "reason"))
    depot.write_version(version.subject, event, by=approval.acting_as("metrologist"))


def slot(kind: str, limit: DepotLimit) -> str:
    """The subject under which the versions of one limit stand: the same on every workstation."""
    scope = (kind, limit.check, limit.checklist, fold(limit.drawing), limit.when)
    return "limit-" + sha256(msgspec.json.encode(scope, order="sorted")).hexdigest()[:32]


def _validate(limit: DepotLimit, check: Check) -> None:
    if limit.waived:
        if limit.bounds.edges or not can_waive(check):
            raise InputError("waived", _("only a check without a figure can be waived"))
    elif not check.numeric:
        if limit.bounds.edges or limit.warning:
            raise InputError("min", _("this check is answered, not measured"))
    elif not limit.bounds.edges and not (limit.warning and check.limits):
        raise InputError("min", _("give the least value, the greatest, or both"))
    if limit.loosens and not check.may_loosen:
        raise InputError("loosens", _("the standard does not let another document loosen this limit"))
    if limit.warning and not _within(limit.warning, limit.bounds):
        raise InputError("warning_min", _("the warning band must lie within the limit"))
    # A computed figure is known only for a given part; judging then keeps the stricter of the two.
    figures = [row for row in check.limits if not row.document]
    fixed = figures and all(row.edges and not (row.times or row.around) for row in figures)
    if fixed and not limit.loosens and not any(_within(limit.bounds, figure) for figure in figures):
        raise InputError(
            "min", _("this is looser than the standard's limit, {limit}", limit=figures[0].describe())
        )


def _stated(bounds: Bounds) -> Governs:
    return "max" if bounds.low is None else "min" if bounds.high is None else "both"


def _within(inner: Bounds, outer: Bounds) -> bool:
    """Whether each bound that `inner` states lies within `outer`."""
    try:
        both = outer.narrowed(inner)
    except ValueError:
        return False
    return inner.low in (None, both.low) and inner.high in (None, both.high)
