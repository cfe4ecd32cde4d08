"""The named ways to turn the readings of a check's steps into the values that it judges."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction

from formular.rules.checklist import Reduction
from formular.rules.quantities import mean

Groups = Sequence[Sequence[Decimal]]


def _all(groups: Groups) -> list[Decimal]:
    return [number for group in groups for number in group]


REDUCTIONS: dict[Reduction, Callable[[Groups], Sequence[Decimal | Fraction]]] = {
    "each": _all,
    "recorded": _all,
    "mean": lambda groups: [mean(_all(groups))],
    "min": lambda groups: [min(_all(groups))],
    "max": lambda groups: [max(_all(groups))],
    "sum": lambda groups: [sum(_all(groups), Decimal())],
    "spread": lambda groups: [max(_all(groups)) - min(_all(groups))],
    "difference": lambda groups: [mean(groups[0]) - mean(groups[1])],
    "absolute-difference": lambda groups: [abs(mean(groups[0]) - mean(groups[1]))],
}
