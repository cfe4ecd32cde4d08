"""Judges one defect by the rule book, beside the beam's other defects."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import ROUND_FLOOR, Decimal
from typing import Any

from formular.errors import InputError
from formular.rules.conditions import Unknown, holds, may_hold
from formular.rules.fields import describe_value
from formular.rules.limits import Bounds
from formular.rules.outcome import Status
from formular.rules.quantities import trimmed
from formular.rules.search import fold
from formular.standards.balance_beam.defect_rules import (
    WELDS,
    Action,
    Entry,
    Relative,
    Rule,
    Tally,
    inputs,
    rule_book,
)
from formular.text import BLANK, Text, _, join

#: A defect's inputs in stored form.
Defect = Mapping[str, Any]

_TYPE_I_SURFACES = ("bearing-seat", "end", "labyrinth-end", "labyrinth-seat", "labyrinth-groove")
#: A cut is never smaller than the defect that it removes.
_CUT_REMOVES = {"cut_depth_mm": "depth_mm", "cut_size_mm": "size_mm"}
#: The input that a relative limit starts from, and the fraction of it.
_FRACTIONS: dict[Relative, tuple[str, int, int]] = {
    "wall-tolerance": ("wall_tolerance_mm", 1, 1),
    "third-of-wall": ("wall_mm", 1, 3),
    "half-of-wall": ("wall_mm", 1, 2),
    "tenth-of-wall": ("wall_mm", 1, 10),
    "tenth-of-least-wall": ("wall_mm", 1, 10),
    "share-of-flange": ("flange_length_mm", 3, 10),
}
_THROUGH = Rule(clause="4.3.20 г)", action="scrap")


@dataclass(frozen=True)
class Finding:
    """One requirement of a rule, applied."""

    key: str
    title: Text
    status: Status
    value: Decimal | None = None
    bounds: Bounds | None = None
    unit: str = ""
    #: The answer to a yes-or-no, or the arithmetic of a relative limit.
    note: Text = BLANK
    #: The input to ask for.
    lacks: str = ""


@dataclass(frozen=True)
class Trial:
    rule: Rule
    findings: tuple[Finding, ...] = ()

    @property
    def failures(self) -> list[Finding]:
        return [each for each in self.findings if each.status == "fail"]

    @property
    def lacking(self) -> list[str]:
        return list(dict.fromkeys(each.lacks for each in self.findings if each.lacks))


@dataclass(frozen=True)
class Answer:
    action: Action
    clause: str = ""
    #: The rule that gave the answer or waits for inputs; None while the standard is silent.
    trial: Trial | None = None
    ruled_out: list[Trial] = field(default_factory=list)
    silent: bool = False
    #: The clause that bounds a person's decision, and whose tally it enters.
    within: str = ""


def asked(given: Mapping[str, Any]) -> Defect:
    """The inputs that the form shows: a hidden field keeps its value but must not judge."""
    shown: dict[str, Any] = {"decision": given.get("decision", "none")}
    for key, each in inputs().items():
        if key in given and key != "earlier" and may_hold(each.when, shown):
            shown[key] = given[key]
    if shown["decision"] == "none":
        del shown["decision"]
    if "spacing_mm" in shown:
        shown["has_neighbour"] = True
    if shown["beam_type"] == "II" and shown.get("surface") in _TYPE_I_SURFACES:
        raise InputError("surface", _("only a type I beam has this surface"))
    return shown


def entry_of(number: int, defect: Defect, answer: Answer) -> Entry:
    tally = rule_book().tallies.get(answer.clause or answer.within, Tally())
    summed = tally.of or ("weld_volume_cm3" if answer.action in WELDS else "")
    counted = answer.action not in ("scrap", "undecided")
    return Entry(
        number=number,
        location=defect.get("location", ""),
        kind=defect["kind"],
        zone=defect["zone"],
        action=answer.action,
        clause=answer.clause or answer.within,
        side=defect.get("side", ""),
        face=defect.get("face", ""),
        amount=_number(defect, summed) if counted else None,
        reason="" if answer.clause else defect.get("decision_reason", ""),
    )


def by_standard(defect: Defect, others: Sequence[Entry]) -> Answer:
    depth, wall = _number(defect, "depth_mm"), _number(defect, "wall_mm")
    if depth and wall and depth >= wall and defect["kind"] != "misrun":
        through = _measured("depth_mm", inputs()["depth_mm"].title, depth, Bounds(below=wall), "mm")
        return Answer("scrap", _THROUGH.clause, Trial(_THROUGH, (through,)))
    ruled_out: list[Trial] = []
    for rule in rule_book().rules:
        try:
            if not holds(rule.when, defect):
                continue
        except Unknown as unknown:
            return Answer("undecided", "", Trial(rule, (absent(unknown.key),)), ruled_out)
        trial = Trial(rule, tuple(findings_of(rule, defect, others)))
        if not trial.failures:
            if trial.lacking:
                return Answer("undecided", "", trial, ruled_out)
            return Answer(rule.action, rule.clause, trial, ruled_out)
        if rule.beyond:
            return Answer("scrap", rule.beyond, trial, ruled_out)
        ruled_out.append(trial)
    return Answer("undecided", ruled_out=ruled_out, silent=True)


def findings_of(rule: Rule, defect: Defect, others: Sequence[Entry]) -> Iterator[Finding]:
    for key, need in rule.needs.items():
        if not isinstance(need, Bounds):
            yield _answered(key, need, defect)
        elif key != "spacing_mm" or defect.get("has_neighbour"):
            yield _sized(key, need, defect)
        elif "has_neighbour" not in defect:
            yield absent("has_neighbour")
    for key, relative in rule.within.items():
        try:
            bounds, note = _relative(relative, defect)
            yield _sized(key, bounds, defect, note)
        except Unknown as unknown:
            yield absent(unknown.key)
    if rule.one_place:
        yield _places(rule.clause, defect, others)
    tally = rule_book().tallies.get(rule.clause)
    if tally and (tally.max or tally.within):
        try:
            yield _running(rule.clause, tally, defect, others)
        except Unknown as unknown:
            yield absent(unknown.key)


def _answered(key: str, need: bool | tuple[str, ...], defect: Defect) -> Finding:
    if key not in defect:
        return absent(key)
    right = holds({key: need}, defect)
    return Finding(
        key, inputs()[key].title, "pass" if right else "fail", note=describe_value(inputs()[key], defect[key])
    )


def _sized(key: str, bounds: Bounds, defect: Defect, note: Text = BLANK) -> Finding:
    value, least = _number(defect, key), _number(defect, _CUT_REMOVES.get(key, ""))
    if key == "heat_treatments":
        note = _("4.2.3 allows three in all, the new one among them")
        least = Decimal(defect.get("stage") == "after")
    elif least and value is not None and value < least and bounds.holds(least):
        return replace(
            absent(key, bounds), note=_("the cut entered is smaller than the defect that it removes")
        )
    if least and (value is not None or not bounds.holds(least)):
        value = max(value or least, least)
    if value is None:
        return absent(key, bounds)
    return _measured(key, inputs()[key].title, value, bounds, inputs()[key].unit, note)


def _relative(name: Relative, defect: Defect) -> tuple[Bounds, Text]:
    key, numerator, denominator = _FRACTIONS[name]
    base, title = _needed(defect, key), inputs()[key].title
    if name == "tenth-of-least-wall":
        base, title = (
            base - _needed(defect, "wall_tolerance_mm"),
            _("Wall thickness less its lower deviation"),
        )
    # Rounded down, so that the limit printed is the limit applied.
    limit = trimmed((base * numerator / denominator).quantize(Decimal("0.0001"), ROUND_FLOOR))
    arithmetic = join([base, f"{numerator}/{denominator}"], " · ") if denominator > 1 else base
    return Bounds(max=limit), join([title, arithmetic], ": ")


def _running(clause: str, tally: Tally, defect: Defect, others: Sequence[Entry]) -> Finding:
    if tally.per == "side" and "side" not in defect:
        raise Unknown("side")
    bounds, note = _relative(tally.within, defect) if tally.within else (Bounds(max=tally.max), BLANK)
    before = tally.total(clause, defect.get(tally.per, ""), others)
    unit = inputs()[tally.of].unit if tally.of else ""
    own = _needed(defect, tally.of) if tally.of else Decimal(1)
    return _measured(
        "total", tally_title(tally), before + own, bounds, unit, join([join([before, own], " + "), note])
    )


def tally_title(tally: Tally) -> Text:
    what = inputs()[tally.of].title if tally.of else _("Number of defects")
    if tally.per == "side":
        return _("{what}, in all on the side", what=what)
    if tally.per == "face":
        return _("{what}, in all on the surface", what=what)
    return _("{what}, in all on the beam", what=what)


def _places(clause: str, defect: Defect, others: Sequence[Entry]) -> Finding:
    if "face" not in defect:
        return absent("face")
    places = {
        fold(defect["face"]),
        *(fold(each.face) for each in others if each.is_counted and each.clause == clause),
    }
    return _measured("holes", _("Threaded holes repaired"), Decimal(len(places)), Bounds(max=Decimal(1)))


def _measured(
    key: str, title: Text, value: Decimal, bounds: Bounds, unit: str = "", note: Text = BLANK
) -> Finding:
    return Finding(key, title, "pass" if bounds.holds(value) else "fail", value, bounds, unit, note)


def absent(key: str, bounds: Bounds | None = None) -> Finding:
    return Finding(key, inputs()[key].title, "missing", bounds=bounds, unit=inputs()[key].unit, lacks=key)


def _number(defect: Defect, key: str) -> Decimal | None:
    return Decimal(defect[key]) if key in defect else None


def _needed(defect: Defect, key: str) -> Decimal:
    if key not in defect:
        raise Unknown(key)
    return Decimal(defect[key])
