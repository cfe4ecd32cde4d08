"""The sample's wagons in repair: one released, and one that waits for two wheelsets from the stock."""

from formular.rules.fields import NOTHING
from formular.standards import catalog
from formular.standards.brake.passport import check_digit
from formular.standards.wagon.norms import Repair
from formular.standards.wagon.passport import KIND
from formular.text import _
from formular.workshop.sample.bench import Bench, Readings, Story
from formular.workshop.wagons import mounting, release, service, stock, wagon, wheelsets

_RELEASE = "wheelset-release-current"
_NO_FAULTS = {"defects": NOTHING, "box_faults": NOTHING}
_RIMS = (66, 58, 52, 51, 47, 44, 43, 39, 37, 31)


def story(bench: Bench) -> Story:
    depot = bench.depot
    yield 12
    for serial, rim in enumerate(_RIMS):
        bench.inspect(bench.register(wheelsets.KIND, _passport(bench, serial)), _RELEASE, _sizes(rim, 30, 0))
    yield 8
    first = _take_in(bench, 0, "tank", "depot")
    host = wagon.load(depot, first)
    mounting.exchange(depot, host, stock.offer(depot, host, stock.items(depot)).placed)
    answers = dict.fromkeys((step.key for step in release.questions(depot).steps), True)
    release.sign(depot, wagon.load(depot, first), answers, bench.inspector)
    yield 1
    second = _take_in(bench, 1, "open", "current")
    for axle, (rim, flange, wear) in enumerate(((55, 28, 2), (54, 25.6, 4), (50, 27, 7.4), (53, 29, 1.5)), 1):
        code = mounting.note_found(depot, second, axle, _passport(bench, 20 + axle))
        bench.inspect(code, wheelsets.IN_SERVICE, {**_sizes(rim, flange, wear), **_NO_FAULTS})
    for place in service.unregistered(depot)[:-2]:
        service.adopt(depot, place)


def _take_in(bench: Bench, serial: int, body: str, repair: Repair) -> str:
    digits = str(5_000_020 + serial)
    passport = catalog.passport_form(KIND).presets[0].values | {
        "number": f"{digits}{check_digit(digits)}",
        "body_type": body,
        "owner": _owner(bench, serial),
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


def _owner(bench: Bench, serial: int) -> str:
    return bench.say(_("Sample owner {number}", number=1 + serial % 2))


def _passport(bench: Bench, serial: int) -> dict[str, object]:
    return catalog.passport_form(wheelsets.KIND).presets[0].values | {
        "number": f"0000-{56100 + serial}-{bench.day(-365 * 7).year % 100:02}",
        "axle_type": "РУ1Ш",
        "bearing_type": "cylindrical",
        "owner": _owner(bench, serial),
        "last_full_examination_on": bench.day(-300 - 20 * serial),
    }


def _sizes(rim: float, flange: float, wear: float) -> Readings:
    return {
        "rim_thickness": f"{rim:.1f}±1",
        "flange_thickness": f"{flange:.1f}±1",
        "tread_wear": f"{wear:.1f}",
        "uneven_wear": "0",
        "tread_diameter": f"{810 + 2 * rim:.1f}±1",
    }
