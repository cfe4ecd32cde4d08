"""A person's decision on a defect. It fills a gap in the standard or asks for more, and never for less."""

from collections.abc import Sequence

from formular.errors import InputError
from formular.rules.conditions import may_hold
from formular.standards.balance_beam.defect_judging import (
    Answer,
    Defect,
    Trial,
    absent,
    by_standard,
    findings_of,
)
from formular.standards.balance_beam.defect_rules import WELDS, Action, Entry, Rule, rule_book
from formular.text import _

_MILDEST_FIRST = ("leave", "dress", "weld", "weld-heat-treat", "scrap")
#: The kinds that are, or may be, a crack. The standard only ever cuts one out and welds it.
CRACKS = ("hot-crack", "weld-flaw", "other")
#: Dressing adds no metal.
_LACKING_METAL = ("thinning", "misrun", "undersize", "recess")
_AS_CAST = ("outer", "inner")


def judge(defect: Defect, others: Sequence[Entry]) -> Answer:
    standard = by_standard(defect, others)
    decision = defect.get("decision", standard.action)
    if decision == standard.action or standard.action == "scrap":
        return standard
    if standard.action == "undecided":
        if not standard.silent and decision != "scrap":
            return standard
    elif _MILDEST_FIRST.index(decision) < _MILDEST_FIRST.index(standard.action):
        raise InputError("decision", _("clause {clause} asks for more than this", clause=standard.clause))
    return _by_decision(defect, standard, others)


def allowed(action: Action, facts: Defect) -> list[Rule]:
    """The clauses under which a person may decide so, as far as the stage and the zone are known."""
    kind = facts["kind"]
    if action == "dress" and kind in (*CRACKS, *_LACKING_METAL):
        return []
    return [
        rule
        for rule in rule_book().decisions
        if rule.action == action
        and may_hold(rule.when, facts)
        and not (rule.clause == "4.3.17.1" and kind in CRACKS)
    ]


def _by_decision(defect: Defect, standard: Answer, others: Sequence[Entry]) -> Answer:
    action, findings = defect["decision"], []
    rule = Rule(clause="", action=action)
    if action != "scrap":
        rules = allowed(action, defect)
        if not rules or action in (trial.rule.action for trial in standard.ruled_out):
            raise InputError(
                "decision", _("the standard does not allow this answer for such a defect, stage and zone")
            )
        rule = rules[0]
        findings = [*findings_of(rule, defect, others)] if "stage" in defect else [absent("stage")]
        if action in WELDS and defect.get("surface", "outer") not in _AS_CAST:
            findings += findings_of(_machined_weld(), defect, others)
    if "decision_reason" not in defect:
        findings.append(absent("decision_reason"))
    trial = Trial(rule, tuple(findings))
    if trial.failures or trial.lacking:
        return Answer("undecided", "", trial, standard.ruled_out, standard.silent)
    return Answer(action, "", trial, standard.ruled_out, standard.silent, within=rule.clause)


def _machined_weld() -> Rule:
    """What any weld on a machined surface must also keep to."""
    return next(rule for rule in rule_book().rules if rule.clause == "4.3.19.5")
