from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formular.rules.authoring import build_checklist
from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.standards import catalog
from tests.support.depot import WHEELSET
from tests.support.sheets import judged

ACCEPTANCE, ARRIVAL = "wheelset-acceptance", "wheelset-arrival"
TITLE = {"en": "Size", "ru": "Размер"}


def depot_limit(check, **more):
    edges = {key: D(more.pop(key)) for key in ("min", "max") if key in more}
    return DepotLimit(check=check, document="Sample", clause="1", bounds=Bounds(**edges), **more)


def back_to_back(value, *limits, checklist=ACCEPTANCE, **passport):
    return judged(checklist, WHEELSET | passport, {"back_to_back": [value] * 4}, limits).outcomes[
        "back_to_back"
    ]


@given(st.lists(st.integers(9500, 9990), min_size=3, max_size=7))
def test_a_difference_of_means_lands_exactly_on_its_limit(tenths):
    left = [D(each) / 10 for each in tenths]
    readings = {"tread_diameter_left": left, "tread_diameter_right": [each + 1 for each in left]}
    outcome = judged(ACCEPTANCE, WHEELSET, readings).outcomes["tread_diameter_difference"]
    assert (outcome.status, outcome.value) == ("pass", 1)


def test_a_failing_value_never_prints_as_its_limit():
    readings = {"tread_diameter_left": [957, 957, 957], "tread_diameter_right": [958, 958, "958.0003"]}
    outcome = judged(ACCEPTANCE, WHEELSET, readings).outcomes["tread_diameter_difference"]
    assert (outcome.status, outcome.describe_result().en) == ("fail", "1.0001\u00a0mm")


def test_a_lacking_attribute_is_named():
    outcome = back_to_back(1440, gauge_mm=None)
    assert (outcome.status, outcome.lacks) == ("no-limit", "gauge_mm")
    assert "Track gauge" in outcome.note.en


def test_a_suggestion_judges_nothing():
    assert back_to_back(1500, checklist=ARRIVAL).status == "no-limit"


def test_the_depot_can_tighten_but_not_loosen():
    assert back_to_back("1441.5", depot_limit("back_to_back", max=1441)).status == "fail"
    assert back_to_back(1443, depot_limit("back_to_back", max=1445)).status == "fail"
    assert back_to_back(1443, depot_limit("back_to_back", max=1445, loosens=True)).status == "fail"
    assert back_to_back(1443, depot_limit("back_to_back", waived=True)).status == "fail"
    assert back_to_back(1440, depot_limit("back_to_back", min=1450)).status == "no-limit"


def test_the_depot_can_loosen_where_the_standard_allows():
    passport, readings = WHEELSET | {"bearing_type": "tapered"}, {"bearing_force_left": 300}
    makers = depot_limit("bearing_force", min=280, max=320, loosens=True)
    assert judged(ACCEPTANCE, passport, readings).outcomes["bearing_force_left"].status == "fail"
    outcome = judged(ACCEPTANCE, passport, readings, [makers]).outcomes["bearing_force_left"]
    assert (outcome.status, outcome.describe_source().en) == ("pass", "Sample, 1")


def test_the_narrowest_scope_wins():
    limits = (
        depot_limit("back_to_back", max=1441, drawing="КП-1"),
        depot_limit("back_to_back", min=1437, max=1443),
    )
    assert back_to_back(1442, *limits, checklist=ARRIVAL, drawing="кп 1").status == "fail"
    assert back_to_back(1442, *limits, checklist=ARRIVAL, drawing="КП-2").status == "pass"
    assert (
        back_to_back(1442, depot_limit("back_to_back", max=1443, checklist="other"), checklist=ARRIVAL).status
        == "no-limit"
    )


def test_a_warning_band_flags_without_failing():
    band = depot_limit("back_to_back", warning=Bounds(max=D("1441.5")))
    assert [
        (each.status, each.near_limit)
        for each in (back_to_back(value, band) for value in ("1441.5", "1441.6", 1443))
    ] == [("pass", False), ("pass", True), ("fail", False)]


@pytest.mark.parametrize(
    ("step", "mistake"),
    [
        ({}, "no check uses this step"),
        ({"check": [{"limit": [{"max": 1}]}]}, "a figure needs its clause"),
        ({"check": [{"rule": "absent"}]}, "unknown rule absent"),
        ({"check": [{"of": ["size", "other"]}]}, "unknown step other"),
        ({"check": [{}], "when": {"speed": 1}}, "unknown attribute speed"),
        ({"check": [{}], "when": {"bearing_type": "ball"}}, "bearing_type is never ball"),
        ({"check": [{"clause": "1", "limit": [{"min": 2, "max": 1}]}]}, "no value lies within"),
        ({"check": [{"limt": []}]}, "unknown field `limt`"),
    ],
)
def test_a_mistake_in_a_checklist_is_refused_on_load(step, mistake):
    written = {
        "key": "x",
        "title": TITLE,
        "purpose": "test",
        "step": [{"key": "size", "title": TITLE, **step}],
    }
    with pytest.raises(ValueError, match=mistake):
        build_checklist(written, catalog.passport_form("wheelset"), catalog.rules("wheelset"))


def test_a_narrower_entry_keeps_the_bounds_that_it_does_not_state():
    wide = depot_limit("back_to_back", min=1437, max=1443)
    for narrow in (
        depot_limit("back_to_back", min=1438, checklist=ARRIVAL),
        depot_limit("back_to_back", warning=Bounds(max=D(1442)), checklist=ARRIVAL),
    ):
        assert [back_to_back(value, wide, narrow, checklist=ARRIVAL).status for value in (1443, 1444)] == [
            "pass",
            "fail",
        ]


def test_a_blank_drawing_cannot_dodge_a_drawings_limit():
    outcome = back_to_back(1442, depot_limit("back_to_back", max=1441, drawing="КП-1"))
    assert (outcome.status, outcome.lacks) == ("no-limit", "drawing")


@pytest.mark.parametrize(("diameter", "remedy"), [(949, "re-form"), (965, "turn")])
def test_a_small_wheel_is_not_sent_for_turning(diameter, remedy):
    assert (
        judged(ACCEPTANCE, WHEELSET, {"tread_diameter_left": [diameter] * 3})
        .outcomes["tread_diameter_left"]
        .remedy
        == remedy
    )
