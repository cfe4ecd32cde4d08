"""The chooser against brute force, which knows only how to judge a whole set."""

import random
from collections import Counter
from datetime import date
from itertools import permutations

import pytest

from formular.standards.wagon.choosing import choose, describe_needs, thrift
from tests.support.section22 import norms, wheelset


def passes(rules, placed):
    return all(map(rules.fits, placed)) and all(each.status == "pass" for each in rules.of_set(placed))


def brute_force(rules, placed, stock, fixed):
    """The cost of every set that passes: how many were taken from the stock, and the sum of their ranks."""
    usable = sorted(filter(rules.fits, stock), key=thrift)

    def extend(done):
        at, open_ = len(done), [None] * (rules.axles - len(done))
        if any(each.status == "fail" for each in rules.of_set([*done, *open_])):
            return
        if not open_:
            yield cost(usable, done)
            return
        own = [placed[at]] if placed[at] and rules.fits(placed[at]) else []
        for each in own + ([] if fixed and placed[at] else [each for each in usable if each not in done]):
            yield from extend([*done, each])

    return list(extend([]))


def cost(usable, placed):
    ranks = [usable.index(each) for each in placed if each in usable]
    return len(ranks), sum(ranks)


def yard(seed):
    """A wagon, what is under it and a small stock, with diameters that often lie just on a limit."""
    chance = random.Random(seed)
    model = chance.choice(["18-100", "18-578", "18-578", "КВЗ-И2", "18-522", "18-101"])
    rules = norms(chance.choice(["current", "depot", "capital"]), bogie_model=model)
    step = rules.limit("bogie_difference").bounds.max / 4
    reach, mixed = chance.choice([4, 7, 12]), chance.random() < 0.3

    def one(number):
        diameter = 880 + step * chance.randint(0, reach)
        return wheelset(
            diameter,
            diameter + chance.choice([0, 0, 1]),
            number=str(number),
            sizes={"rim_thickness": [chance.randint(37, 70), 70]},
            bearing_type=chance.choice(["twin", "tapered"]) if mixed else "twin",
        )

    empty = chance.sample(range(rules.axles), chance.randint(0, 4))
    placed = [None if at in empty else one(at) for at in range(rules.axles)]
    stock = [one(10 + at) for at in range(chance.randint(1, 6 if rules.axles == 4 else 4))]
    return rules, placed, stock, chance.random() < 0.3


def test_it_finds_a_set_whenever_brute_force_does_and_the_cheapest():
    seen = Counter()
    for seed in range(400):
        rules, placed, stock, fixed = yard(seed)
        offer, costs = choose(rules, placed, stock, fixed), brute_force(rules, placed, stock, fixed)
        assert offer.whole == bool(costs), seed
        seen[rules.axles, offer.whole] += 1
        if offer.whole:
            assert passes(rules, offer.placed), seed
            assert len({each.number for each in offer.placed}) == rules.axles, seed
            assert cost(sorted(filter(rules.fits, stock), key=thrift), offer.placed) == min(costs), seed
    assert len(seen) == 6


def test_what_it_says_is_needed_completes_the_set():
    tried = 0
    for seed in range(400):
        rules, placed, stock, fixed = yard(seed)
        offer = choose(rules, placed, stock, fixed)
        if offer.needs and offer.needs[0].diameters:
            bearings = next(filter(None, offer.placed)).bearing_type
            ends = [need.diameters for need in offer.needs for _ in range(need.amount)]
            bought = [
                wheelset(pair[(seed + at) % 2], number=f"new {at}", bearing_type=bearings)
                for at, pair in enumerate(ends)
            ]
            assert choose(rules, placed, stock + bought, fixed).whole, seed
            tried += 1
    assert tried > 50


def test_of_equal_rims_the_nearest_medium_repair_goes_first():
    stock = [wheelset(number=str(year), medium_repair_due=date(year, 6, 1)) for year in range(2027, 2034)]
    for order in list(permutations(stock))[::700]:
        chosen = choose(norms(), [None] * 4, order).placed
        assert sorted(each.number for each in chosen) == ["2028", "2029", "2030", "2031"]


@pytest.mark.parametrize(
    ("placed", "words"),
    [
        ([915, 915, None, None], "2 of 905–925 mm, rim from 35\u00a0mm"),
        ([None] * 4, "4, their diameters within 20 mm, rim from 35\u00a0mm"),
    ],
)
def test_it_says_what_is_needed(placed, words):
    offer = choose(norms(), [each and wheelset(each) for each in placed], [])
    assert words in describe_needs(norms(), offer).en


def test_it_says_what_the_passport_lacks():
    rules = norms(interval_km=None)
    assert "Run between planned repairs" in describe_needs(rules, choose(rules, [None] * 4, [wheelset()])).en
