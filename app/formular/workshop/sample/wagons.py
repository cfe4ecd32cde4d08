"""The sample's wagons in repair: one released, and one that waits for two wheelsets from the stock."""

from formular.standards import catalog
from formular.standards.brake.passport import check_digit
from formular.standards.wagon.norms import Repair
from formular.standards.wagon.passport import KIND
from formular.workshop.sample import freight
from formular.workshop.sample.bench import Bench, Story
from formular.workshop.wagons import mounting, release, service, stock, wagon


def story(bench: Bench) -> Story:
    depot = bench.depot
    yield 8
    first = _take_in(bench, 0, "tank", "depot")
    host = wagon.load(depot, first)
    mounting.exchange(depot, host, stock.offer(depot, host, stock.items(depot)).placed)
    answers = dict.fromkeys((step.key for step in release.questions(depot).steps), True)
    release.sign(depot, wagon.load(depot, first), answers, bench.inspector)
    yield 1
    second = _take_in(bench, 1, "open", "current")
    for axle, (rim, flange, wear) in enumerate(((55, 28, 2), (54, 25.6, 4), (36, 27, 7.4), (37, 29, 1.5)), 1):
        code = mounting.note_found(depot, second, axle, freight.passport(bench, 30 + axle, 7))
        freight.Visit(bench, code, rim, flange, wear).do("service")
    for place in service.unregistered(depot)[:-2]:
        service.adopt(depot, place)


def _take_in(bench: Bench, serial: int, body: str, repair: Repair) -> str:
    digits = str(5_000_020 + serial)
    passport = catalog.passport_form(KIND).presets[0].values | {
        "number": f"{digits}{check_digit(digits)}",
        "body_type": body,
        "owner": freight.owner(bench, serial),
        "interval_km": 160_000,
    }
    code = bench.register(KIND, passport)
    service.take_in(bench.depot, code, repair, bench.day(700), 412_000 + 9_000 * serial)
    brake = catalog.passport_form(wagon.BRAKE).presets[0].values | {
        "number": passport["number"],
        "body_type": body,
    }
    bench.inspect(bench.register(wagon.BRAKE, brake), "brake-release")
    return code
