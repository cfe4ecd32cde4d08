"""The sample's new wheelsets, accepted by the standard, with their monthly lots."""

from formular.standards import catalog
from formular.text import _
from formular.workshop.inspections import calculations
from formular.workshop.lots import draws
from formular.workshop.lots.lot import Lot
from formular.workshop.parts import servicing
from formular.workshop.sample import freight
from formular.workshop.sample.bench import Bench, Story

_ACCEPTANCE = "wheelset-acceptance"


def story(bench: Bench) -> Story:
    depot = bench.depot
    yield 86
    first = _form(bench, range(20, 22), stored_since=bench.day(-86))
    bench.test_sample(_draw(bench, "wheelset-resistance"))
    calculations.save(depot, first[0], "axle-strength", catalog.calculation_form("axle-strength").example)
    yield 28
    _form(bench, range(22, 25))
    lot = _draw(bench, "wheelset-monthly")
    bench.test_sample(lot, {"coaxiality_left": "1.25"})
    yield 27
    bench.test_sample(draws.draw_repeat(depot, lot.id, seed=bench.seed()))
    failed = lot.specimens[0].code
    servicing.repair(depot, failed, "turn", bench.say(_("Tread and flange turned to profile")))
    bench.inspect(failed, "wheelset-periodic")
    bench.inspect(failed, _ACCEPTANCE)
    yield 2
    _form(bench, range(25, 26))
    _draw(bench, "wheelset-monthly")
    bench.register("wheelset", freight.passport(bench, 10, 2) | {"stored_since": bench.day(-400)})


def _form(bench: Bench, serials: range, **more: object) -> list[str]:
    codes = [bench.register("wheelset", freight.passport(bench, each, 0, "none") | more) for each in serials]
    for code in codes:
        bench.inspect(code, _ACCEPTANCE)
    return codes


def _draw(bench: Bench, plan: str) -> Lot:
    today = bench.depot.today()
    name = bench.say(_("Wheelsets of {day}", day=today))
    output = draws.accepted_between(bench.depot, "wheelset", today, today)
    return draws.draw(bench.depot, catalog.sampling_plan(plan), name, output, seed=bench.seed())
