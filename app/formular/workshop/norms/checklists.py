"""The checklists in force: the shipped ones, the depot's further steps, and the depot's own."""

import secrets
from collections.abc import Container
from typing import get_args

from msgspec.structs import replace

from formular.errors import InputError, Refusal
from formular.rules.authoring import build_steps
from formular.rules.checklist import Checklist, Head, Purpose, Remedy, Step
from formular.rules.conditions import given, may_hold
from formular.rules.fields import required_text
from formular.standards import catalog
from formular.store.inspections import InspectionRow
from formular.text import Text, _, plain
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import ChecklistSet
from formular.workshop.people import Approval

#: Those that a checklist of the depot's own can have.
PURPOSES: dict[Purpose, Text] = {
    "acceptance": _("purpose|Acceptance"),
    "arrival": _("purpose|Arrival from service"),
    "release": _("purpose|Release from repair"),
    "periodic": _("purpose|Periodic test"),
    "type": _("purpose|Type test"),
    "design": _("purpose|Design review"),
    "test": _("purpose|Other test"),
}
OWN_PREFIX = "own_"


def get(depot: Depot, key: str) -> Checklist:
    added = _additions(depot).get(key)
    if added is None:
        return catalog.checklist(key)
    if key in catalog.checklist_keys():
        return replace(catalog.checklist(key), steps=catalog.checklist(key).steps + added.steps)
    document = _("The depot's own checklist")
    return Checklist(
        key=key,
        kind=added.kind,
        title=added.title,
        purpose=added.purpose,
        document=document,
        steps=added.steps,
    )


def title(depot: Depot, key: str) -> Text:
    """Without loading the steps."""
    if key in catalog.checklist_keys():
        return catalog.checklist_head(key).title
    added = _additions(depot).get(key)
    return added.title if added else plain(key)


def titled(depot: Depot, rows: list[InspectionRow]) -> list[InspectionRow]:
    titles = {key: title(depot, key) for key in {row.checklist for row in rows}}
    return [row._replace(title=titles[row.checklist]) for row in rows]


def of_kind(depot: Depot, kind: str) -> list[Checklist]:
    own = [key for key, added in _additions(depot).items() if added.kind == kind]
    found = [get(depot, key) for key in dict.fromkeys([*catalog.checklist_keys(kind), *own])]
    return sorted(found, key=lambda each: get_args(Purpose).index(each.purpose))


def offered(depot: Depot, part: Component, begun: Container[str] = ()) -> list[Head]:
    """Those that fit the part and its stage, and those that are begun. The command line takes any."""
    heads = catalog.checklist_heads(part.kind)
    own = (
        get(depot, key) for key, added in _additions(depot).items() if added.kind == part.kind and added.steps
    )
    every = {head.key: head for head in (*own, *heads)}
    fitting = [
        head
        for key, head in every.items()
        if key in begun or (part.state != "scrapped" and _fits(head, heads, part))
    ]
    return sorted(fitting, key=lambda each: (not each.route, get_args(Purpose).index(each.purpose)))


def _fits(head: Head, shipped: list[Head], part: Component) -> bool:
    if not may_hold(head.when, part.attributes):
        return False
    if head.route:
        if part.repair:
            return any(each.head.key == head.key for each in part.repair.ready)
        return head.purpose == "intake" or (head.purpose == "service" and bool(part.mounting))
    if head in shipped and (part.repairs or any(is_successor(each, head, part) for each in shipped)):
        return False
    return not (part.mounting and head.purpose in ("acceptance", "type"))


def is_successor(head: Head, released: Head, part: Component) -> bool:
    """Only once the passport says that the part is one of those that it is for."""
    return head.succeeds == released.key and given(head.when, part.attributes) == {}


def create(depot: Depot, kind: str, name: str, purpose: Purpose, reason: str, approval: Approval) -> str:
    """An empty checklist of the depot's own; returns its key."""
    key = f"{kind}-{OWN_PREFIX}{secrets.token_hex(6)}"
    empty = Checklist(
        key=key,
        kind=kind,
        title=plain(required_text(name, "title")),
        purpose=purpose,
        document=plain(""),
        steps=(),
    )
    _write(depot, empty, (), reason, approval)
    return key


def new_steps(
    name: str,
    *,
    numeric: bool,
    unit: str = "",
    count: int = 1,
    sides: bool = False,
    reduce: str = "each",
    how: str = "",
    instrument: str = "",
    remedy: Remedy | None = None,
) -> list[Step]:
    """A step with one check, or its left and right twins. The check's limit is entered like any other."""
    if not 1 <= count <= 48:
        raise InputError("count", _("from 1 to 48 readings"))
    written = {
        "key": OWN_PREFIX + secrets.token_hex(6) + ("_{side}" if sides else ""),
        "twins": ["left", "right"] if sides else [""],
        "title": plain(required_text(name, "title")),
        "how": plain(how),
        "kind": "number" if numeric else "flag",
        "unit": unit if numeric else "",
        "count": count,
        "instrument": instrument,
        "check": [{"reduce": reduce if numeric else "each", "remedy": remedy}],
    }
    return build_steps(written)


def add_steps(depot: Depot, key: str, steps: list[Step], reason: str, approval: Approval) -> None:
    with depot.transaction():
        _write(depot, get(depot, key), (*_own_steps(depot, key), *steps), reason, approval)


def remove_check(depot: Depot, key: str, family: str, reason: str, approval: Approval) -> None:
    """Take one of the depot's own checks out. Inspections already begun keep it."""
    with depot.transaction():
        kept = tuple(step for step in _own_steps(depot, key) if step.checks[0].family != family)
        if kept == _own_steps(depot, key):
            raise Refusal(_("Only the depot's own checks can be removed."))
        _write(depot, get(depot, key), kept, reason, approval)


def _write(
    depot: Depot, checklist: Checklist, steps: tuple[Step, ...], reason: str, approval: Approval
) -> None:
    event = ChecklistSet(
        kind=checklist.kind,
        key=checklist.key,
        title=checklist.title,
        purpose=checklist.purpose,
        steps=steps,
        reason=required_text(reason, "reason"),
    )
    depot.write_version(checklist.key, event, by=approval.acting_as("metrologist"))


def _own_steps(depot: Depot, key: str) -> tuple[Step, ...]:
    added = _additions(depot).get(key)
    return added.steps if added else ()


def _additions(depot: Depot) -> dict[str, ChecklistSet]:
    return {entry.subject: entry.event for entry in depot.current(ChecklistSet)}
