import pytest

from formular.rules.terms import named, sqrt
from formular.rules.working import Working, at_most
from formular.text import BLANK

a, b, c = named("a", 8), named("b", -2.5), named("c", 4)


@pytest.mark.parametrize(
    ("term", "symbolic", "substituted", "value"),
    [
        (a - (b + c), "a − (b + c)", "8 − ((−2.5) + 4)", 6.5),
        (a / (c * 2), "a / (c · 2)", "8 / (4 · 2)", 1),
        ((a + c) * 2, "(a + c) · 2", "(8 + 4) · 2", 24),
        ((a / c) ** 3, "(a / c)^3", "(8 / 4)^3", 8),
        (1 - sqrt(c), "1 − √(c)", "1 − √(4)", -1),
    ],
)
def test_a_term_prints_its_own_arithmetic(term, symbolic, substituted, value):
    assert (term.symbolic, term.substituted, term.value) == (symbolic, substituted, value)


def test_a_formula_shows_symbol_substitution_and_result():
    working = Working(BLANK, BLANK)
    working.formula("(1)", BLANK, "D", a + b, "mm", key="d")
    assert working.report().chapters[0].items[0].describe().ru == "D = a + b = 8 + (−2,5) = 5,5\u00a0мм"
    assert working.results == {"d": 5.5}


def test_a_computed_value_on_its_limit_passes_and_just_past_it_fails():
    working = Working(BLANK, BLANK)
    assert working.criterion("k", BLANK, 0.1 + 0.2, at_most(0.3), "1").status == "pass"
    assert working.criterion("k", BLANK, 0.3000001, at_most(0.3), "1").status == "fail"
    with pytest.raises(OverflowError):
        working.criterion("k", BLANK, float("nan"), at_most(0.3), "1")
