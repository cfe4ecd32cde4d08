"""Turns a checklist as written (twins, inherited titles) into the model, and finds its mistakes."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeVar

import msgspec
from msgspec.structs import replace

from formular.rules.checklist import Check, Checklist, LimitRow, Step, Suggestion
from formular.rules.conditions import Condition, given, tests_of
from formular.rules.evidence import Rules
from formular.rules.passport import PassportForm
from formular.text import BLANK, Text, _, join

SIDES = {"left": _("side|left"), "right": _("side|right"), "front": _("side|front"), "rear": _("side|rear")}
SIDES |= {str(number): _("No. {number}", number=number) for number in range(1, 9)}
_C = TypeVar("_C", Step, Check, LimitRow, Suggestion)
_READING_KINDS = ("number", "integer", "flag", "choice", "set", "text", "date")


def build_checklist(written: Mapping[str, Any], form: PassportForm, rules: Rules) -> Checklist:
    """Raises ValueError that names every mistake."""
    steps = [twin for step in written["step"] for twin in build_steps(step)]
    head = {key: value for key, value in written.items() if key != "may_loosen"}
    checklist = _cut(
        msgspec.convert({"kind": form.kind, "document": form.document, **head, "step": steps}, Checklist),
        written.get("may_loosen", ""),
    )
    if found := list(mistakes(checklist, form, rules)):
        raise ValueError(f"{checklist.key}: " + "; ".join(found))
    return checklist


def build_steps(written: Mapping[str, Any]) -> list[Step]:
    """A step, or one for each of its twins; the last twin also gets the checks that they share."""
    step = dict(written)
    sides = step.pop("twins", [""])
    step.setdefault("count", len(step.get("points", ())) or 1)
    joint = step.pop("joint", ())
    step["check"] = [_inherit(check, step) for check in step.get("check", ())]
    twins = [_for_side(step, side) if side else step for side in sides]
    every = [twin["key"] for twin in twins]
    twins[-1]["check"] += [_inherit({"of": every, **check}, step) for check in joint]
    return [msgspec.convert(twin, Step) for twin in twins]


def _cut(checklist: Checklist, may_loosen: str) -> Checklist:
    """Without the steps, checks and limits that `given` rules out."""

    def kept(holders: Iterable[_C]) -> tuple[_C, ...]:
        left = ((each, given(each.when, checklist.given)) for each in holders)
        return tuple(replace(each, when=when) for each, when in left if when is not None)

    def cut(check: Check) -> Check:
        rows = (
            replace(row, document=BLANK) if row.document == checklist.document else row
            for row in kept(check.limits)
        )
        return replace(
            check,
            limits=tuple(rows),
            suggestions=kept(check.suggestions),
            may_loosen=check.may_loosen or (may_loosen if check.limits else ""),
        )

    if not checklist.given:
        return checklist
    steps = (replace(step, checks=tuple(map(cut, kept(step.checks)))) for step in kept(checklist.steps))
    return replace(checklist, steps=tuple(steps))


def _inherit(check: Mapping[str, Any], step: Mapping[str, Any]) -> dict[str, Any]:
    key = check.get("key", step["key"])
    numeric = step.get("kind", "number") in ("number", "integer")
    return {
        "key": key,
        "family": key.replace("_{side}", ""),
        "title": step.get("defect", step["title"]),
        "unit": step.get("unit", ""),
        "of": [step["key"]],
        "numeric": numeric or "limit" in check,
        **check,
    }


def _for_side(step: Mapping[str, Any], side: str) -> dict[str, Any]:
    twin: dict[str, Any] = _substituted(step, side) | {"side": side}
    for titled in (twin, *twin["check"]):
        for key in {"title", "defect"} & titled.keys():
            titled[key] = join([msgspec.convert(titled[key], Text), SIDES[side]], ", ")
    return twin


def _substituted(written: Any, side: str) -> Any:
    if isinstance(written, str):
        return written.replace("{side}", side)
    if isinstance(written, list):
        return [_substituted(item, side) for item in written]
    if isinstance(written, Mapping):
        return {_substituted(key, side): _substituted(value, side) for key, value in written.items()}
    return written


def mistakes(checklist: Checklist, form: PassportForm, rules: Rules) -> Iterator[str]:
    steps = [step.key for step in checklist.steps]
    for keys in ([*steps, *form.titles], [check.key for check in checklist.checks]):
        yield from (f"{key} is defined twice" for key, count in Counter(keys).items() if count > 1)
    for condition in (checklist.destroys or {}, checklist.when):
        yield from _condition_mistakes(condition, checklist, form)
    judged = {key for check in checklist.checks for key in check.of}
    for step in checklist.steps:
        if step.key not in judged:
            yield f"{step.key}: no check uses this step"
        found = [*_step_mistakes(step, form, rules), *_condition_mistakes(step.when, checklist, form)]
        yield from (f"{step.key}: {mistake}" for mistake in found)
    for check in checklist.checks:
        found = list(_check_mistakes(check, checklist, form, rules))
        for holder in (check, *check.limits, *check.suggestions):
            found += _condition_mistakes(holder.when, checklist, form)  # type: ignore[attr-defined]
        yield from (f"{check.key}: {mistake}" for mistake in found)


def _step_mistakes(step: Step, form: PassportForm, rules: Rules) -> Iterator[str]:
    if step.kind not in _READING_KINDS:
        yield f"a reading cannot be a {step.kind}"
    if (step.kind in ("choice", "set")) != bool(step.choices):
        yield "choices go with the kinds 'choice' and 'set'"
    if step.defect and step.kind != "flag":
        yield "only a flag is asked as a defect"
    if step.updates and step.updates not in form.by_key:
        yield f"unknown attribute {step.updates}"
    if step.count not in form.titles if isinstance(step.count, str) else step.count < 1:
        yield f"bad count {step.count}"
    if step.instrument and step.instrument not in form.instruments:
        yield f"unknown instrument {step.instrument}"
    if step.report and step.report not in rules.reports:
        yield f"unknown report {step.report}"


def _check_mistakes(check: Check, checklist: Checklist, form: PassportForm, rules: Rules) -> Iterator[str]:
    steps = {step.key: step for step in checklist.steps}
    yield from (f"unknown step {key}" for key in check.of if key not in steps)
    if check.rule and check.rule not in rules.values:
        yield f"unknown rule {check.rule}"
    if check.reduce.endswith("difference") and len(check.of) != 2:
        yield "a difference is of two steps"
    if not check.rule and check.reduce != "recorded":
        yield from _answer_mistakes(check, [steps[key] for key in check.of if key in steps])
    for row in check.limits:
        if row.rule and row.rule not in rules.limits:
            yield f"unknown rule {row.rule}"
        if bool(row.edges) == bool(row.rule or row.passport or row.free):
            yield "a limit has bounds, a rule or a passport field"
        if not (row.passport or row.clause or check.clause):
            yield "a figure needs its clause"
        named = (row.times, row.around, row.passport)
        yield from (f"unknown attribute {key}" for key in named if key and key not in form.titles)


def _answer_mistakes(check: Check, steps: list[Step]) -> Iterator[str]:
    for step in steps:
        if step.numeric != check.numeric or step.kind in ("text", "date"):
            yield f"{step.key} can only be recorded or judged by a rule"
        if (step.kind == "choice" and not check.accept) or not set(check.accept) <= set(step.choices):
            yield "accept lists the choices that pass"


def _condition_mistakes(condition: Condition, checklist: Checklist, form: PassportForm) -> Iterator[str]:
    quantities = {quantity.key: quantity for quantity in (*form.fields, *checklist.steps)}
    cut = {
        step.key for step in checklist.steps if step.list and step.kind == "choice"
    }  # To a part of a list.
    for key, test in tests_of(condition):
        if key not in quantities:
            if key not in form.facts:
                yield f"unknown attribute {key}"
        elif (quantities[key].kind == "flag") != isinstance(test, bool):
            yield f"{key} is compared with a value of another kind"
        elif key not in cut and quantities[key].choices and isinstance(test, int | str | tuple):
            options = test if isinstance(test, tuple) else (test,)
            yield from (
                f"{key} is never {each}" for each in options if str(each) not in quantities[key].choices
            )
