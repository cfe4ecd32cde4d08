"""The one thing to do next to a part."""

from typing import Literal, NamedTuple

from formular.rules.checklist import Head, Purpose
from formular.standards import catalog
from formular.text import Text, _
from formular.workshop.inspections import inspection
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Removed
from formular.workshop.norms import checklists


class NextStep(NamedTuple):
    act: Literal["inspect", "approve", "repair", "mount"]
    title: Text
    checklist: str = ""


def next_step(depot: Depot, part: Component, arrived: bool = False) -> NextStep | None:
    """None where there is nothing to do, or a person must choose. `arrived`: it has just come in."""
    if part.state == "scrapped":
        return None
    if part.unapproved:
        return NextStep("approve", _("Approve the change…"))
    for row in inspection.unfinished(depot, part.code):
        operation = part.repair and part.repair.operation(row.checklist)
        name = operation.route.name if operation else checklists.title(depot, row.checklist)
        title = _("Sign: {title}", title=name) if row.status == "ready" else _("Go on: {title}", title=name)
        return NextStep("inspect", title, row.checklist)
    if part.repair:
        return next((NextStep("inspect", each.route.name, each.head.key) for each in part.repair.ready), None)
    if part.state == "fit" and catalog.overview(part.kind).mountable and not (part.mounting or arrived):
        return NextStep("mount", _("Mount on a wagon or assembly"))
    offered = checklists.offered(depot, part)
    for head in (each for each in offered if each.purpose == "intake"):
        title = _("Take it off and begin its arrival") if part.mounting else _("Begin its arrival")
        return NextStep("inspect", title, head.key)
    if part.state == "in-repair":
        return NextStep("repair", _("Record a repair"))
    proof = None if part.state == "fit" or part.fitness.has("life", "analysis") else _proof(part, offered)
    return NextStep("inspect", proof.title, proof.key) if proof else None


def _proof(part: Component, offered: list[Head]) -> Head | None:
    """The only checklist that would find it fit."""
    if part.fitness.has("work"):
        purposes: tuple[Purpose, ...] = ("release", "acceptance")
    else:
        purposes = ("arrival", "acceptance") if part.mounting or part.standing(Removed) else ("acceptance",)
    for purpose in purposes:
        if heads := [each for each in offered if each.purpose == purpose]:
            return None if heads[1:] else heads[0]
    return None
