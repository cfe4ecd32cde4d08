"""What an open inspection has found wrong."""

from formular.rules.applying import Readings
from formular.rules.basis import Basis
from formular.rules.checklist import Step
from formular.rules.conditions import Value
from formular.rules.judging import Judgement
from formular.text import Text, join, unit_name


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


def suspicions(judgement: Judgement) -> list[Text]:
    """Each check that has no limit yet and lies outside the suggested one."""
    return [
        join([join([each.title, each.describe_result()], ": "), each.note], ", ")
        for each in judgement.outcomes.values()
        if each.suspect
    ]


def describe_reading(step: Step, position: int, value: Value) -> Text:
    shown = join([step.describe(value), unit_name(step.unit)], "\u00a0")
    return join([place_of(step, position), shown], ": ")


def place_of(step: Step, position: int) -> Text:
    return join([step.question, step.point(position) if step.count != 1 else ""], ", ")


def _failing(judgement: Judgement, step: Step, readings: Readings) -> list[Text]:
    return [
        describe_reading(step, position, value)
        for position, value in enumerate(readings.get(step.key, ()))
        if value is not None and judgement.status_of_reading(step, value) == "fail"
    ]
