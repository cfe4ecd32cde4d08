from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formular.errors import InputError
from formular.rules.fields import Field, parse_fields
from formular.rules.quantities import add_months, parse_date, parse_number
from formular.rules.search import fold
from formular.text import plain, spell

NAME = plain("Поле")
FIELDS = (
    Field(key="size", title=NAME),
    Field(key="count", title=NAME, kind="integer", default=1),
    Field(key="on", title=NAME, kind="flag"),
    Field(key="grade", title=NAME, kind="choice", choices={"1.2": plain("Ground")}),
    Field(key="day", title=NAME, kind="date"),
    Field(key="note", title=NAME, kind="text"),
    Field(key="limit", title=NAME, kind="figure"),
    Field(key="rows", title=NAME, kind="table", fields=(Field(key="x", title=NAME, required=True),)),
)


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("62,5", "62.5"),
        ("1 440,1", "1440.1"),
        ("1\u00a0440", "1440"),
        ("510", "510"),
        ("0.10", "0.10"),
        ("−3", "-3"),
        (",5", "0.5"),
    ],
)
def test_a_number_is_kept_as_typed(typed, number):
    assert str(parse_number("key", typed)) == number


@pytest.mark.parametrize(
    "typed", ["14x0", "NaN", "inf", "1,440.5", "14 40", "1e999", "1" * 16, "", "٣", "1_000", True, [1]]
)
def test_what_is_not_a_finite_number_is_refused_by_key(typed):
    with pytest.raises(InputError, match=r"^key: "):
        parse_number("key", typed)


@given(st.decimals(-(10**9), 10**9, places=4), st.sampled_from(["ru", "en"]))
def test_a_number_reads_back_as_it_is_shown(number, language):
    assert parse_number("key", spell(number, language)) == number


def test_dates():
    assert parse_date("key", "5.03.2026") == parse_date("key", "2026-03-05") == date(2026, 3, 5)
    assert add_months(date(2026, 8, 31), 6) == date(2027, 2, 28)
    for typed in ("31.02.2026", "05.03.26", "03/05/2026"):
        with pytest.raises(InputError):
            parse_date("key", typed)


def test_values_come_out_in_stored_form():
    given_values = {"size": "1,50", "on": "Да", "grade": Decimal("1.20"), "note": " 007 ", "day": ""}
    assert parse_fields(FIELDS, given_values) == {
        "size": "1.50",
        "count": "1",
        "on": True,
        "grade": "1.2",
        "note": "007",
    }


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"sise": 1}, "sise: unknown key; did you mean size?"),
        ({"count": "1,5"}, "count: 1.5 is not a whole number"),
        ({"limit": {"min": 1}}, "limit.source: name the document"),
        ({"limit": {"min": 2, "max": 1, "source": "x"}}, "limit: the least value is above"),
        ({"rows": [{"x": 1}, {}]}, "rows.1.x: a value is required"),
        ({"note": "a\x00b"}, "note: holds a character"),
    ],
)
def test_bad_input_names_the_field_and_the_cause(values, message):
    with pytest.raises(InputError) as raised:
        parse_fields(FIELDS, values)
    assert str(raised.value).startswith(message)


ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["x", "min", "source"]), inner)
    ),
    max_leaves=5,
)


@given(st.sampled_from(FIELDS), ANY_JSON)
def test_any_value_is_parsed_to_a_fixed_point_or_refused_by_name(field, value):
    try:
        parsed = parse_fields(FIELDS, {field.key: value})
    except InputError as error:
        assert error.key.startswith(field.key)
    else:
        assert parse_fields(FIELDS, parsed) == parsed


def test_search_is_blind_to_case_dashes_yo_and_latin_twins():
    assert fold("PY1Ш-957") == fold("ру1ш 957")
    assert fold("Колёсная") == fold("КОЛЕСНАЯ")
    assert fold("0060") != fold("60")
