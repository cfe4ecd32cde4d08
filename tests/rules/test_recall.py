"""Outcomes kept between judgements never differ from those judged afresh."""

from dataclasses import replace
from random import Random

import pytest

from formular.rules.basis import Basis
from formular.rules.fields import parse_value
from formular.rules.judging import judge
from formular.standards import catalog
from tests.support.repairs import FREIGHT
from tests.support.sheets import some_reading


def any_reading(random, step, position):
    if step.kind == "flag":
        return random.random() < 0.7
    typed = (
        random.choice(list(step.choices))
        if step.choices
        else some_reading(step, random.randrange(-50, 50) + position)
    )
    return parse_value(step, typed, step.key)


@pytest.mark.parametrize("key", catalog.checklist_keys())
def test_a_sheet_that_is_changed_is_judged_as_if_it_were_new(key):
    checklist, random, readings = catalog.checklist(key), Random(key), {}
    form = catalog.passport_form(checklist.kind)
    given = FREIGHT if checklist.kind == "wheelset" else form.presets[0].values if form.presets else {}
    basis = Basis(checklist, form, catalog.rules(checklist.kind), form.parse(given))
    for _ in range(40 if checklist.steps else 0):
        for step in random.sample(checklist.steps, min(3, len(checklist.steps))):
            count = (basis.count(step) or 1) - (random.random() < 0.2)
            readings[step.key] = [any_reading(random, step, at) for at in range(count)]
        kept, fresh = judge(basis, readings), judge(replace(basis), readings)
        assert (kept.outcomes, kept.steps, kept.need) == (fresh.outcomes, fresh.steps, fresh.need)
