"""When periodic tests fall due. The clock starts on 2 March 2026."""

from datetime import date

import pytest

from formular.errors import InputError
from formular.standards import catalog
from formular.workshop.ledger import narration
from formular.workshop.ledger.entries import IntervalSet
from formular.workshop.lots import periodic
from formular.workshop.parts import servicing
from tests.support.depot import approval, signed
from tests.support.lots import OFF_CENTRE, Work


def due(depot):
    return {test.plan.key: test.due for test in periodic.schedule(depot) if test.due}


def test_only_what_the_depot_accepts_falls_due(depot):
    signed(depot, final_force_left=["700"])
    assert due(depot) == {}
    signed(depot)
    assert due(depot) == {
        "wheelset-monthly": date(2026, 4, 2),
        "wheelset-resistance": date(2026, 4, 2),
        "wheelset-plunger": date(2026, 9, 2),
    }
    depot.clock.move(days=366)
    assert due(depot) == {}


@pytest.mark.parametrize(
    ("days", "overdue"), [(23, []), (24, [False] * 2), (31, [False] * 2), (32, [True] * 2)]
)
def test_a_monthly_test_shows_a_week_ahead(depot, days, overdue):
    signed(depot)
    depot.clock.move(days=days)
    assert [each.overdue for each in periodic.reminders(depot)] == overdue


def test_only_standing_passes_on_enough_parts_move_the_day(depot):
    work = Work(depot)
    first, second = work.accepted(2)
    depot.clock.move(days=10)
    work.inspect(first, "wheelset-periodic")
    work.inspect(first, "wheelset-periodic")
    work.inspect(second, "wheelset-periodic", OFF_CENTRE)
    assert due(depot)["wheelset-monthly"] == date(2026, 4, 12)
    assert due(depot)["wheelset-plunger"] == date(2026, 9, 12)
    assert due(depot)["wheelset-resistance"] == date(2026, 4, 2)
    depot.clock.move(days=1)
    record = work.inspect(second, "wheelset-periodic")
    assert due(depot)["wheelset-resistance"] == date(2026, 4, 12)
    servicing.annul(depot, record.id, "Mistake", approval(depot))
    assert due(depot)["wheelset-resistance"] == date(2026, 4, 2)


def test_the_depot_gives_an_open_interval_and_may_only_shorten_a_set_one(depot):
    springs = catalog.sampling_plan("spring-periodic")
    periodic.set_interval(depot, springs, 3, "Order 7", approval(depot))
    assert due(depot) == {"spring-periodic": date(2026, 6, 2)}
    assert "every 3 mo" in narration.tell(depot.current(IntervalSet)[0].event).en
    periodic.set_interval(depot, springs, None, "Order 8", approval(depot))
    assert due(depot) == {}
    for months in (0, 61):
        with pytest.raises(InputError, match="from 1 to 60"):
            periodic.set_interval(
                depot, catalog.sampling_plan("brake-periodic"), months, "Drawing", approval(depot)
            )
