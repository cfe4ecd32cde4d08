"""A beam that a periodic test has overloaded or cut up never returns to service."""

import pytest

from formular.workshop.inspections import inspection
from formular.workshop.ledger import history
from tests.support.lots import Work

PERIODIC = "balance-beam-periodic"


def test_a_beam_that_passes_its_test_is_scrapped(depot):
    work = Work(depot, "balance-beam")
    (code,) = work.accepted(1)
    assert work.inspect(code, PERIODIC).verdict == "pass"
    assert history.load(depot, code).state == "scrapped"


@pytest.mark.parametrize(
    ("readings", "scrapped"),
    [
        ({}, False),
        ({"weld_sample": ["none"]}, False),
        ({"static_load": ["1500"]}, True),
        ({"internal_defect": ["0"]}, True),
        ({"inner_surfaces": [True]}, True),
        ({"microstructure": [True]}, True),
        ({"weld_sample": ["cut"]}, True),
        ({"cycles": ["300000"] * 3}, True),
        ({"fatigue_margin": ["1.8"]}, True),
    ],
)
def test_a_failed_test_scraps_the_beam_only_if_it_harmed_it(depot, readings, scrapped):
    work = Work(depot, "balance-beam")
    (code,) = work.parts(1)
    opened = inspection.start(depot, code, PERIODIC)
    for key, values in ({"other_sizes": [False]} | readings).items():
        opened.enter_many([(opened.checklist.step(key), at, each) for at, each in enumerate(values)], "")
    work.sign(opened)
    assert (history.load(depot, code).state == "scrapped") == scrapped
