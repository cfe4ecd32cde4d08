from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formular.rules.conditions import Unknown, holds
from formular.rules.limits import Bounds

numbers = st.decimals(-1000, 1000, places=7)


@pytest.mark.parametrize(
    ("bounds", "value", "inside"),
    [
        (Bounds(max=D(2)), "2", True),
        (Bounds(max=D(2)), "2.0000001", False),
        (Bounds(below=D(2)), "2", False),
        (Bounds(below=D(2)), "1.9999999", True),
        (Bounds(min=D(2)), "2", True),
        (Bounds(min=D(2)), "1.9999999", False),
        (Bounds(above=D(2)), "2", False),
        (Bounds(above=D(2)), "2.0000001", True),
    ],
)
def test_a_bound_is_inclusive_or_strict(bounds, value, inside):
    assert bounds.holds(D(value)) is inside


@pytest.mark.parametrize(
    "given_bounds", [{"min": 2, "max": 1}, {"min": 1, "below": 1}, {"min": 1, "above": 0}]
)
def test_inconsistent_bounds_are_refused(given_bounds):
    with pytest.raises(ValueError, match="bound"):
        Bounds(**{key: D(value) for key, value in given_bounds.items()})


def test_bounds_describe_themselves_as_written():
    assert Bounds(min=D("0.10"), max=D("0.25")).describe().ru == "0,10 … 0,25"
    assert Bounds(above=D(-1), max=D(510)).describe().en == ">\u00a0−1; ≤\u00a0510"


@given(numbers, numbers, st.integers(0, 3))
def test_rounding_never_makes_a_value_look_like_its_limit(limit, offset, digits):
    bounds, value = Bounds(max=round(limit, 1)), round(limit, 1) + offset / 10**6
    shown = bounds.rounded(value, digits)
    assert bounds.holds(shown) == bounds.holds(value)
    assert (shown == bounds.max) == (value == bounds.max)


@given(st.lists(st.integers(0, 5), min_size=4, max_size=4), st.lists(st.booleans(), min_size=4, max_size=4))
def test_narrowing_allows_just_what_both_allow(edges, strict):
    def made(low, high, open_low, open_high):
        return Bounds(
            **{"above" if open_low else "min": D(low), "below" if open_high else "max": D(high + 6)}
        )

    one, two = made(*edges[:2], *strict[:2]), made(*edges[2:], *strict[2:])
    for value in map(D, range(-1, 13)):
        assert one.narrowed(two).holds(value) == (one.holds(value) and two.holds(value))


def test_a_missing_fact_matters_only_where_it_could_change_the_answer():
    fast = {"speed": Bounds(above=D(160)), "discs": True}
    assert holds(fast, {"speed": "120"}) is False
    assert holds((fast, {"ordered": True}), {"ordered": True}) is True
    with pytest.raises(Unknown, match="discs"):
        holds(fast, {"speed": "200"})
