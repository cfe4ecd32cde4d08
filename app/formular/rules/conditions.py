"""Conditions on passport attributes, as checklists and forms write them."""

from collections.abc import Container, Iterator, Mapping
from decimal import Decimal, InvalidOperation

from formular.rules.limits import Bounds, Figure

#: A reading: a decimal, a choice, a set of choices or an ISO date as text, or a yes-or-no.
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
    if condition == {}:
        return True
    for tests in _alternatives(condition):
        for key, test in tests.items():
            if key in facts and not _passes(test, facts[key]):
                break
        else:
            return True
    return False


def given(condition: Condition, facts: Mapping[str, object]) -> Condition | None:
    """What is left to ask once these facts are known; None where it can no longer hold."""
    open_ = tuple(tests for tests in _alternatives(condition) if may_hold(tests, facts))
    return without(open_, facts) if open_ else None


def without(condition: Condition, keys: Container[str]) -> Condition:
    """With the tests of these keys taken as passed."""
    left = [
        {key: test for key, test in tests.items() if key not in keys} for tests in _alternatives(condition)
    ]
    return {} if {} in left else left[0] if len(left) == 1 else tuple(left)


def tests_of(condition: Condition) -> Iterator[tuple[str, Test]]:
    for tests in _alternatives(condition):
        yield from tests.items()


def _alternatives(condition: Condition) -> tuple[dict[str, Test], ...]:
    return (condition,) if isinstance(condition, dict) else condition


def _passes(test: Test, fact: object) -> bool:
    if isinstance(test, tuple):
        return any(_passes(option, fact) for option in test)
    if isinstance(fact, frozenset):
        return str(test) in fact
    if isinstance(test, bool | str):
        return fact == test
    try:
        number = Decimal(str(fact))
    except InvalidOperation:
        return False
    return test.holds(number) if isinstance(test, Bounds) else number == test
