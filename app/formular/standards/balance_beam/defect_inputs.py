"""What in a defect's inputs, and in the rows of the log typed beside them, cannot be right."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import msgspec

from formular.errors import InputError
from formular.rules.conditions import may_hold
from formular.rules.limits import Bounds
from formular.standards.balance_beam.defect_decisions import allowed
from formular.standards.balance_beam.defect_rules import Entry, Rule, rule_book
from formular.text import _

_AFTER_TREATMENT = ("4.3.16", "4.3.17")


def refuse_contradictions(given: Mapping[str, Any], before: Sequence[Entry]) -> None:
    """`before` are the defects that were logged before this one."""
    stage = given.get("stage")
    if stage and "heat_treatments" in given and (stage == "after") != (int(given["heat_treatments"]) > 0):
        raise InputError("stage", _("it does not agree with the number of heat treatments so far"))
    if stage == "before" and was_treated(before):
        raise InputError("stage", _("the log has an earlier defect that was found after heat treatment"))
    if given.get("has_neighbour") is False and "spacing_mm" in given:
        raise InputError("spacing_mm", _("the surface is said to have no other defect"))
    if Decimal(given.get("wall_tolerance_mm", 0)) >= Decimal(given.get("wall_mm", "Infinity")):
        raise InputError("wall_tolerance_mm", _("it must be less than the wall's thickness"))


def was_treated(log: Sequence[Entry]) -> bool:
    return any(entry.clause.startswith(_AFTER_TREATMENT) for entry in log)


def read_earlier(rows: list[dict[str, Any]]) -> list[Entry]:
    entries = msgspec.convert(rows, list[Entry], strict=False)
    seen = set()
    for at, entry in enumerate(entries):
        if entry.number in seen:
            raise InputError(f"earlier.{at}.number", _("given twice"))
        seen.add(entry.number)
        if not entry.is_counted:
            continue
        if not _rules_for(entry):
            raise InputError(
                f"earlier.{at}.clause",
                _("name the clause that allows this answer for such a defect and zone"),
            )
        tally = rule_book().tallies.get(entry.clause)
        if tally and tally.of and (tally.max or tally.within) and entry.amount is None:
            raise InputError(f"earlier.{at}.amount", _("a value is required"))
    return entries


def is_oversize(entry: Entry) -> bool:
    """Whether a row holds more than its clause allows to one defect."""
    tally = rule_book().tallies.get(entry.clause)
    if tally is None or entry.amount is None or not entry.is_counted:
        return False
    needs = (rule.needs.get(tally.of) for rule in _rules_for(entry))
    return all(isinstance(need, Bounds) and not need.holds(entry.amount) for need in needs)


def _rules_for(entry: Entry) -> list[Rule]:
    facts = {"kind": entry.kind, "zone": entry.zone}
    rules = [rule for rule in rule_book().rules if rule.action == entry.action and may_hold(rule.when, facts)]
    rules += allowed(entry.action, facts) if entry.reason else []
    return [rule for rule in rules if rule.clause == entry.clause]
