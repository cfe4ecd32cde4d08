"""The sample's wheel shop: wheelsets that wear in service, are repaired, and wait at each operation today."""

from collections.abc import Iterator
from typing import NamedTuple

from formular.standards import catalog
from formular.standards.wheelset.rd.arrival import MILEAGE
from formular.text import _
from formular.workshop.parts import repairing, servicing
from formular.workshop.sample import freight
from formular.workshop.sample.bench import Bench, Readings, Story
from formular.workshop.sample.freight import Visit
from formular.workshop.wagons import mounting

_KM_PER_DAY, _DAYS_BETWEEN_VISITS, _OPERATIONS_A_DAY = 330, 80, 4
_FLAT: Readings = {"defects": "212", "flat_depth_left": "1.6", "flat_depth_right": "0"}
_SHELLING: Readings = {"defects": "611", "shelling_depth": "3", "shelling_length": "35"}
_CRACKED_WHEEL: Readings = {"defects": "515"}
_HOT_BOX: Readings = {"box_faults": "hot"}
_NOISY: Readings = {"vibration": "reject"}
_LONG_RUN: Readings = {MILEAGE: "462000"}


class Job(NamedTuple):
    """A wheelset as it arrives."""

    days_ago: int
    bearings: str
    rim: float
    flange: float = 29.5
    found: Readings = {}
    #: The operation at which it waits today; blank if it is released.
    waits_at: str = ""
    #: What the dismounting finds.
    in_the_boxes: Readings = {}


_JOBS = (
    Job(48, "cylindrical", 23.2),
    Job(37, "cylindrical", 58, 25.4, _LONG_RUN, in_the_boxes={"rear_bearing_defects_left": "1.2.02"}),
    Job(26, "tapered", 51, found=_HOT_BOX, in_the_boxes={"cassette_defects_right": "2.3.02"}),
    Job(21, "twin", 52),
    Job(18, "cylindrical", 44),
    Job(16, "cylindrical", 52, found=_FLAT),
    Job(15, "cylindrical", 49),
    Job(14, "tapered", 39),
    Job(7, "cylindrical", 55, 31.0),
    Job(7, "twin", 38, 28.2),
    Job(6, "cylindrical", 31, 27.4),
    Job(6, "cylindrical", 66, 31.6),
    Job(7, "twin", 63, waits_at="current"),
    Job(5, "cylindrical", 47, waits_at="vibration"),
    Job(5, "cylindrical", 22.6, waits_at="pressing"),
    Job(
        4, "twin", 41, found=_NOISY, waits_at="mounting", in_the_boxes={"twin_bearing_defects_left": "1.4.02"}
    ),
    Job(4, "cylindrical", 23.5, waits_at="free-axle-ndt"),
    Job(3, "tapered", 55, waits_at="boxes"),
    Job(3, "cylindrical", 36, found=_CRACKED_WHEEL, waits_at="unpressing"),
    Job(2, "cylindrical", 49, found={"defects": "312"}, waits_at="dressing"),
    Job(2, "cylindrical", 60, waits_at="wheel-ndt"),
    Job(1, "cylindrical", 43, found=_SHELLING, waits_at="turning"),
    Job(1, "cylindrical", 34, found=_LONG_RUN, waits_at="dismounting"),
)


def stories(bench: Bench) -> list[Story]:
    return [
        _in_service(bench),
        _scrapped(bench),
        _forwarded(bench),
        _mistaken_and_unfinished(bench),
        *(_repair(bench, 40 + serial, job) for serial, job in enumerate(_JOBS)),
    ]


def _register(bench: Bench, serial: int, age: int, bearings: str = "cylindrical") -> str:
    return bench.register("wheelset", freight.passport(bench, serial, age, bearings))


def _by_day(days_ago: int, operations: Iterator[str]) -> Story:
    for count, _name in enumerate(operations, 1):
        if count % _OPERATIONS_A_DAY == 0:
            yield max(1, days_ago - count // _OPERATIONS_A_DAY)


def _repair(bench: Bench, serial: int, job: Job) -> Story:
    yield job.days_ago
    visit = Visit(bench, _register(bench, serial, 3 + serial % 9, job.bearings), job.rim, job.flange)
    visit.do("arrival", {MILEAGE: 90_000 + 1_700 * serial, **job.found})
    yield from _by_day(job.days_ago, visit.work(job.waits_at, dismounting=job.in_the_boxes))
    if job.waits_at == "current":
        visit.measure(job.waits_at)  # Left for the inspector to sign.


def _in_service(bench: Bench) -> Story:
    """A wagon's four are measured each time that it calls. One wears its flange thin, and is turned."""
    depot, days_ago = bench.depot, 345
    yield days_ago
    place = bench.wagons[0]
    host = bench.register("wagon", catalog.passport_form("wagon").presets[0].values | {"number": place})
    # A flange and a tread's wear, mm, and their change from one call to the next.
    wear = ((30.9, -1.2, 1.6, 1.3), (25.9, -1.3, 4.1, 1.1), (31.8, -0.7, 3.9, 1.1), (28.4, -0.7, 2.4, 0.9))
    visits = []
    for axle, (flange, _thinning, depth, _deepening) in enumerate(wear, 1):
        passport = freight.passport(bench, axle, 6) | {"boxes_warranty_until": bench.day(9 * axle**2)}
        visits.append(
            Visit(bench, mounting.note_found(depot, host, axle, passport), 56 - depth, flange, depth)
        )
    for call in range(5):
        for axle, (visit, rates) in enumerate(zip(visits, wear, strict=True), 1):
            servicing.note_mileage(
                depot, visit.code, 9_500 * axle + _DAYS_BETWEEN_VISITS * _KM_PER_DAY * call
            )
            if visit.do("service").verdict == "fail":
                mounting.remove(depot, visit.code, place)
                visit.do("arrival")
                yield from _by_day(days_ago, visit.work())
                mounting.mount(depot, visit.code, place, str(axle))
            visit.flange += rates[1]
            visit.wear += rates[3]
            visit.rim -= rates[3]
        if (days_ago := days_ago - _DAYS_BETWEEN_VISITS) > 0:
            yield days_ago


def _scrapped(bench: Bench) -> Story:
    yield 19
    code = _register(bench, 5, 14)
    Visit(bench, code, 38).do("arrival", {"defects": "521"})
    servicing.scrap(bench.depot, code, bench.say(_("Crosswise crack in the axle")), bench.inspector)


def _forwarded(bench: Bench) -> Story:
    yield 11
    code = _register(bench, 6, 9, "tapered")
    Visit(bench, code, 45).do("arrival", {"defects": "331"})
    to = bench.say(_("Sample works"))
    repairing.forward(bench.depot, code, to, bench.say(_("For capital repair")), bench.inspector)


def _mistaken_and_unfinished(bench: Bench) -> Story:
    yield 2
    visit = Visit(bench, _register(bench, 9, 3), 54, 29.6)
    record = visit.do("arrival", {"flange_thickness_left": "26.9"})
    reason = _("The left flange was typed as 26.9 for 29.6")
    servicing.annul(bench.depot, record.id, bench.say(reason), bench.inspector)
    yield 1
    visit.measure("arrival", steps=10)
