"""Parses a passport and readings that come from outside: a form, a JSON sheet, a table."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import TypeVar

from formular.errors import InputError
from formular.rules.basis import Basis
from formular.rules.checklist import Checklist, Step
from formular.rules.conditions import Attributes, Unknown, Value, may_hold
from formular.rules.evidence import Evidence, Rules
from formular.rules.fields import is_blank, parse_value, refuse_unknown
from formular.rules.passport import PassportForm
from formular.rules.wording import describe_condition
from formular.text import Text, _

MAX_READINGS = 1000
_T = TypeVar("_T")


def parse_passport(form: PassportForm, rules: Rules, given: object, path: str = "") -> Attributes:
    """Any part of a passport, with its defaults and composed fields filled in."""
    attributes = form.defaults | form.parse(given, path)
    for key, compose in rules.composed.items():
        attributes.pop(key, None)
        with suppress(Unknown):
            attributes[key] = compose(Evidence(attributes))
    passport_warnings(rules, attributes)
    return attributes


def refuse_unfitting(checklist: Checklist, form: PassportForm, attributes: Attributes) -> None:
    if not may_hold(checklist.when, attributes):
        parts = describe_condition(checklist.when, form, checklist)
        raise InputError("checklist", _("it is only for: {parts}", parts=parts))


def passport_warnings(rules: Rules, attributes: Attributes) -> list[Text]:
    return [warning for warning in apply_known(rules.reviews, attributes) if warning]


def apply_known(rules: Iterable[Callable[[Evidence], _T]], attributes: Attributes) -> list[_T]:
    """The answers of those rules for which the passport says enough."""
    answers, evidence = [], Evidence(attributes)
    for rule in rules:
        with suppress(Unknown):
            answers.append(rule(evidence))
    return answers


def parse_readings(basis: Basis, given: object, path: str = "readings") -> dict[str, list[Value | None]]:
    if not isinstance(given, Mapping):
        raise InputError(path, _("expected an object with named values"))
    refuse_unknown(given, [step.key for step in basis.checklist.steps], path)
    readings = {}
    for key, values in given.items():
        step = basis.checklist.step(key)
        listed = values if isinstance(values, list) and step.kind != "set" else [values]
        if len(listed) > (most := most_readings(basis, step)):
            reason = _("too many readings: {given}, and the step takes {most}", given=len(listed), most=most)
            raise InputError(f"{path}.{key}", reason)
        readings[key] = [
            None if is_blank(value) else parse_value(step, value, f"{path}.{key}.{position}")
            for position, value in enumerate(listed)
        ]
    return readings


def most_readings(basis: Basis, step: Step) -> int:
    count = basis.count(step)
    return MAX_READINGS if step.more or count is None else count
