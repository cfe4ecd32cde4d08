"""A wheelset's number is its maker, serial number and year, however they are written."""

import pytest

from formular.errors import Refusal
from formular.store import components, inspections
from formular.workshop.inspections import drafting, inspection
from formular.workshop.parts import passports
from tests.exchange.transfers import imported, passports_of, statuses

SAME = ["29-123456-08", "0029-123456-08", "0029-123456-2008", "29 123456 08", "29/0123456/08", "002912345608"]


def register(depot, *numbers):
    return [passports.register(depot, "wheelset", {"number": number}).code for number in numbers]


def found(depot, text):
    query = components.Query(text=text, order="number", descending=False)
    return [row.number for row in components.find(depot.db, query)]


@pytest.mark.parametrize("stored", SAME)
def test_every_spelling_matches_finds_and_warns(depot, stored):
    code, *_others = register(depot, stored, "29-123456-85", "129-123456-08", "291-23456-08")
    inspection.start(depot, code, "wheelset-arrival")
    for typed in SAME:
        assert drafting.identify(depot, "wheelset", "", typed).code == code
        assert stored in found(depot, typed) and len(found(depot, typed)) == 1
        assert inspections.count(depot.db, inspections.Query(text=typed)) == 1
        assert "same number" in passports.warnings(depot, "wheelset", {"number": typed})[-1].en


def test_the_same_digits_in_other_parts_are_another_wheelset(depot):
    register(depot, "5-61234-12")
    assert statuses(imported(depot, "passports", "wheelset", "number;drawing\n56-1234-12;17\n")) == ["new"]
    assert {each["number"]: each.get("drawing") for each in passports_of(depot).values()} == {
        "5-61234-12": None,
        "56-1234-12": "17",
    }
    assert (found(depot, "5-61234-12"), found(depot, "56-1234-12")) == (["5-61234-12"], ["56-1234-12"])


@pytest.mark.parametrize(
    "typed", ["0029", "0029-", "0029-00", "0029-0045", "4512", "004512", "4512-0", "12-08"]
)
def test_a_number_is_found_while_it_is_typed(depot, typed):
    register(depot, "29-4512-2008", "0029-004512-08")
    assert len(found(depot, typed)) == 2


def test_numbers_sort_by_their_parts(depot):
    numbers = ["5-900-20", "0005-1000-07", "29-7-2001", "0029-7-02", "100-1-99"]
    register(depot, *reversed(numbers))
    assert found(depot, "") == numbers


def test_of_twins_the_exact_spelling_is_meant(depot):
    codes = register(depot, *SAME[:2])
    assert [drafting.identify(depot, "wheelset", "", number).code for number in SAME[:2]] == codes
    with pytest.raises(Refusal, match="several passports"):
        drafting.identify(depot, "wheelset", "", SAME[2])
    imported(depot, "passports", "wheelset", f"number;drawing\n{SAME[1]};17\n")
    assert [passports_of(depot)[code].get("drawing") for code in codes] == [None, "17"]
