"""What an open inspection has found wrong, and the verdict that it can be signed under."""

import dataclasses

from msgspec.structs import replace

from formular.rules.applying import Readings
from formular.rules.basis import Basis
from formular.rules.checklist import Step
from formular.rules.fields import describe_value
from formular.rules.judging import Judgement, judge
from formular.rules.outcome import Outcome
from formular.text import Text, join, unit_name


def outcomes_for_signing(basis: Basis, judgement: Judgement, readings: Readings) -> dict[str, Outcome]:
    """As judged, but one reading out of its limit fails the check: no further reading could save it."""
    outcomes = dict(judgement.outcomes)
    for step in judgement.steps:
        if not judgement.is_done(step) and _failing(judgement, step, readings):
            steps = tuple(replace(each, count=1) if each is step else each for each in basis.checklist.steps)
            early = judge(
                dataclasses.replace(basis, checklist=replace(basis.checklist, steps=steps)), readings
            )
            for check in step.checks:
                if check.judges_readings_of(step) and early.outcomes[check.key].status == "fail":
                    outcomes[check.key] = early.outcomes[check.key]
    return outcomes


def failures(basis: Basis, judgement: Judgement, readings: Readings) -> list[Text]:
    """Each failing reading, and each other failed check with its result."""
    found: list[Text] = []
    for step in basis.checklist.steps:
        failed = [check for check in step.checks if judgement.outcomes[check.key].status == "fail"]
        alone = _failing(judgement, step, readings) if failed or not judgement.is_done(step) else []
        found += alone
        found += (
            join([check.title, judgement.outcomes[check.key].describe_result()], ": ")
            for check in failed
            if not (alone and check.judges_readings_of(step))
        )
    return found


def describe_reading(step: Step, position: int, value: object) -> Text:
    shown = join([describe_value(step, value), unit_name(step.unit)], "\u00a0")
    return join([place_of(step, position), shown], ": ")


def place_of(step: Step, position: int) -> Text:
    return join([step.title, step.point(position) if step.count != 1 else ""], ", ")


def _failing(judgement: Judgement, step: Step, readings: Readings) -> list[Text]:
    return [
        describe_reading(step, position, value)
        for position, value in enumerate(readings.get(step.key, ()))
        if value is not None and judgement.status_of_reading(step, value) == "fail"
    ]
