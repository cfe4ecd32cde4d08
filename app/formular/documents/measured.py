"""Sizes taken from signed records for a passport or a journal."""

from collections.abc import Sequence
from decimal import Decimal

from formular.rules.conditions import Value
from formular.rules.outcome import Outcome
from formular.text import BLANK, Text, join
from formular.workshop.ledger.record import Record, StepRecord


def numbers(record: Record, key: str) -> list[Decimal]:
    """The readings of a numeric step."""
    return [Decimal(each.reading.value) for step in record.steps if step.key == key for each in step.taken]


def latest(records: Sequence[Record], key: str) -> Record | None:
    """The last record in which the step was measured."""
    return next((record for record in reversed(records) if numbers(record, key)), None)


def span(values: Sequence[Decimal]) -> Text:
    """From the least to the greatest, as they were typed."""
    return join(dict.fromkeys((min(values), max(values))), " … ") if values else BLANK


def step_of(record: Record | None, key: str) -> StepRecord | None:
    """None unless it has readings."""
    return next((step for step in record.steps if step.key == key and step.taken), None) if record else None


def own_step(record: Record, key: str) -> StepRecord | None:
    """None too where its readings were carried from an earlier record."""
    step = step_of(record, key)
    return step if step and not step.carried else None


def size(record: Record | None, key: str) -> Decimal | Text:
    """For a table's cell: the number where all readings agree, else their span."""
    values = numbers(record, key) if record else []
    return values[0] if len(set(values)) == 1 else span(values)


def said(record: Record | None, key: str) -> Text:
    """A step's readings in words."""
    step = step_of(record, key)
    return join((each.shown for each in step.taken), " / ") if step else BLANK


def value(record: Record | None, key: str) -> Value | None:
    step = step_of(record, key)
    return step.taken[0].reading.value if step else None


def figure(record: Record, key: str) -> Decimal | Text:
    """A step's size, or else what the check of that key worked out, rounded as in the protocol."""
    if step_of(record, key):
        return size(record, key)
    shown = [
        value if each.places is None else each.bounds.rounded(value, each.places)
        for each in record.outcomes
        if each.key == key
        for value in each.values
    ]
    return shown[0] if len(set(shown)) == 1 else span(shown)


def failures(record: Record, step: StepRecord) -> list[Outcome]:
    return [each for each in record.failures if each.key in step.checks]
