"""Conditions on passport attributes, as checklists and forms write them."""

from collections.abc import Iterator, Mapping
from decimal import Decimal, InvalidOperation

from formular.rules.limits import Bounds, Figure

#: A reading: a decimal, a choice or an ISO date as text, or a yes-or-no.
Value = str | bool
Attribute = Value | Figure
Attributes = dict[str, Attribute]

Test = Bounds | bool | int | str | tuple[int | str, ...]
#: Every test of a table must hold; of a list of tables, any one.
Condition = dict[str, Test] | tuple[dict[str, Test], ...]


class Unknown(Exception):
    """An attribute or a reading that is needed is not there."""

    def __init__(self, key: str) -> None:
        super().__init__(key)
        self.key = key


def holds(condition: Condition, facts: Mapping[str, object]) -> bool:
    """Raises Unknown only where the missing fact could change the answer."""
    if condition == {}:
        return True
    lacking = []
    for tests in _alternatives(condition):
        if all(_passes(test, facts[key]) for key, test in tests.items() if key in facts):
            absent = [key for key in tests if key not in facts]
            if not absent:
                return True
            lacking += absent
    if lacking:
        raise Unknown(lacking[0])
    return False


def may_hold(condition: Condition, facts: Mapping[str, object]) -> bool:
    try:
        return holds(condition, facts)
    except Unknown:
        return True


def tests_of(condition: Condition) -> Iterator[tuple[str, Test]]:
    for tests in _alternatives(condition):
        yield from tests.items()


def _alternatives(condition: Condition) -> tuple[dict[str, Test], ...]:
    return (condition,) if isinstance(condition, dict) else condition


def _passes(test: Test, fact: object) -> bool:
    if isinstance(test, tuple):
        return any(_passes(option, fact) for option in test)
    if isinstance(test, bool | str):
        return fact == test
    try:
        number = Decimal(str(fact))
    except InvalidOperation:
        return False
    return test.holds(number) if isinstance(test, Bounds) else number == test
