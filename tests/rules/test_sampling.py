"""Sample sizes, with figures typed from the standards, and the draw."""

from collections import Counter
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formular.errors import InputError
from formular.rules.sampling import draw
from formular.standards import catalog

plan = catalog.sampling_plan


@pytest.mark.parametrize(
    ("key", "lot", "size", "method"),
    [
        ("wheelset-monthly", 1, 1, "random"),
        ("wheelset-monthly", 9, 1, "random"),
        ("wheelset-monthly", 10, 1, "systematic"),
        ("wheelset-monthly", 11, 2, "systematic"),
        ("wheelset-monthly", 30, 3, "systematic"),
        ("wheelset-monthly", 31, 4, "systematic"),
        ("wheelset-resistance", 2, 2, "random"),
        ("wheelset-resistance", 50, 2, "random"),
        ("brake-periodic", 10, 1, "random"),
        ("brake-periodic", 500, 1, "random"),
        ("cardan-periodic", 3, 3, "random"),
        ("spring-periodic", 2, 2, "random"),
        ("balance-beam-plate", 1, 1, "random"),
        ("balance-beam-plate", 50, 1, "random"),
        ("balance-beam-plate", 51, 2, "random"),
        ("balance-beam-wall", 25, 1, "random"),
        ("balance-beam-wall", 26, 2, "random"),
        ("balance-beam-half-year", 40, 1, "random"),
        ("balance-beam-cycles", 3, 3, "random"),
        ("balance-beam-strength", 40, 1, "random"),
        ("balance-beam-fatigue", 9, 9, "random"),
    ],
)
def test_sample_size(key, lot, size, method):
    assert (plan(key).sample_size(lot), plan(key).size_for(lot).method) == (size, method)


@pytest.mark.parametrize(
    ("key", "lot"),
    [
        ("wheelset-monthly", 0),
        ("wheelset-resistance", 1),
        ("brake-periodic", 9),
        ("cardan-periodic", 2),
        ("spring-periodic", 1),
        ("balance-beam-cycles", 2),
        ("balance-beam-fatigue", 8),
    ],
)
def test_a_lot_one_too_small_is_refused(key, lot):
    with pytest.raises(InputError, match=f"at least {lot + 1}"):
        plan(key).sample_size(lot)


def test_only_a_least_size_can_be_raised():
    assert plan("cardan-periodic").sample_size(5, 5) == 5
    for key, entered in (("cardan-periodic", 2), ("cardan-periodic", 6), ("spring-periodic", 3)):
        with pytest.raises(InputError, match="size"):
            plan(key).sample_size(5, entered)


def test_intervals_and_repeats():
    assert {each.key: (each.every_months, each.failure.times) for each in catalog.sampling_plans()} == {
        "wheelset-monthly": (1, 2),
        "wheelset-resistance": (1, 2),
        "wheelset-plunger": (6, 2),
        "wheelset-bearing-plunger": (6, 2),
        "brake-periodic": (60, 2),
        "cardan-periodic": (6, None),
        "spring-periodic": (None, None),
        "balance-beam-plate": (None, 2),
        "balance-beam-wall": (None, 2),
        "balance-beam-half-year": (6, 2),
        "balance-beam-cycles": (12, 1),
        "balance-beam-strength": (60, 2),
        "balance-beam-fatigue": (60, 2),
    }


@pytest.mark.parametrize("each", catalog.sampling_plans(), ids=lambda each: each.key)
def test_a_plan_names_only_what_its_standard_has(each):
    checklist = catalog.checklist(each.checklist)
    assert checklist.kind == each.kind
    assert {*each.judges, *each.failure.final, *each.failure.condemns} <= {c.family for c in checklist.checks}
    assert each.shown_by in {"", *(check.family for check in checklist.checks if check.numeric)}
    assert each.same in {"", *catalog.passport_form(each.kind).titles}
    assert all(set(right) <= set(checklist.step(key).choices) for key, right in each.answers.items())
    if each.needed_with:
        assert each.needed_with in {c.family for c in catalog.checklist(f"{each.kind}-acceptance").checks}


def test_reminders_can_tell_acceptance_checklists_by_their_keys():
    found = [
        each for each in map(catalog.checklist, catalog.checklist_keys()) if each.purpose == "acceptance"
    ]
    assert [each.key for each in found] == [f"{each.kind}-acceptance" for each in found]


@given(
    st.integers(1, 200), st.integers(1, 200), st.sampled_from(["random", "systematic"]), st.integers(0, 10**9)
)
def test_a_draw_takes_distinct_members(count, size, method, seed):
    size = min(size, count)
    sample = draw(range(count), size, method, seed)
    assert len(set(sample)) == size
    if method == "systematic":
        assert {b - a for a, b in pairwise(sample)} <= {count // size, -(-count // size)}


@pytest.mark.parametrize("method", ["random", "systematic"])
def test_every_member_is_as_likely(method):
    counts = Counter(each for seed in range(2200) for each in draw("abcdefghijk", 2, method, seed))
    assert len(counts) == 11
    assert all(340 < count < 460 for count in counts.values())


def test_a_seed_gives_the_same_sample_in_every_release():
    # By sha256sum, "7:PLACE" is least for these places, and "7:0" leaves 7 over 20.
    assert draw(range(20), 2, "random", 7) == (4, 7)
    assert draw(range(20), 2, "systematic", 7) == (3, 13)
