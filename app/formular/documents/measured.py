"""Sizes taken from signed records for a passport or a journal."""

from collections.abc import Sequence
from decimal import Decimal

from formular.text import BLANK, Text, join
from formular.workshop.ledger.record import Record


def numbers(record: Record, key: str) -> list[Decimal]:
    """The readings of a numeric step."""
    return [Decimal(each.reading.value) for step in record.steps if step.key == key for each in step.taken]


def latest(records: Sequence[Record], key: str) -> Record | None:
    """The last record in which the step was measured."""
    return next((record for record in reversed(records) if numbers(record, key)), None)


def span(values: Sequence[Decimal]) -> Text:
    """From the least to the greatest, as they were typed."""
    return join(dict.fromkeys((min(values), max(values))), " … ") if values else BLANK
