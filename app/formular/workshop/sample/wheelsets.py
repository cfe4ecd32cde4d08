"""The sample's wheelsets: those that come in from service, and those formed here."""

from formular.rules.table import SourceFile, Table
from formular.standards import catalog
from formular.text import _
from formular.workshop.inspections import calculations, inspection
from formular.workshop.lots import draws
from formular.workshop.lots.lot import Lot
from formular.workshop.parts import servicing
from formular.workshop.sample.bench import Bench, Readings, Story
from formular.workshop.wagons import mounting

_ARRIVAL, _RELEASE, _ACCEPTANCE = "wheelset-arrival", "wheelset-release-current", "wheelset-acceptance"
_KM_PER_DAY = 330


def stories(bench: Bench) -> list[Story]:
    return [
        # The day of its first visit, then its flange and tread wear, mm, and their change at each visit.
        _in_service(bench, 1, 352, flange=(30.9, -1.2), wear=(1.6, 1.3)),
        _in_service(bench, 2, 345, flange=(24.9, -1.3), wear=(4.1, 1.1)),
        _in_service(bench, 3, 338, flange=(31.8, -0.7), wear=(5.6, 1.3)),
        _in_service(bench, 4, 331, flange=(27.9, -0.8), wear=(2.4, 0.9)),
        _cracked_axle(bench),
        _flat(bench),
        _mistaken_record(bench),
        _forming(bench),
    ]


def _register(bench: Bench, serial: int, age: int, **more: object) -> str:
    year = bench.day(-365 * age).year
    passport = {
        "number": f"0000-{55800 + serial}-{year % 100:02}",
        "drawing": bench.say(_("SAMPLE-{number}", number=957)),
        "seat_diameter_mm": 194,
        "bore_rz_um": 20,
        "bearing_type": "cylindrical" if age else "none",
        "axle_year": year,
        "axle_heat": f"{year % 100:02}-{4100 + serial // 4}",
        "wheel_heat_left": f"{year % 100:02}-{7300 + serial // 6}",
        "wheel_heat_right": f"{year % 100:02}-{7300 + serial // 6}",
    }
    return bench.register("wheelset", catalog.passport_form("wheelset").presets[0].values | passport | more)


def _worn(flange: float, wear: float, turned: float = 0) -> Readings:
    """`turned` is the depth that turning has taken off the tread."""
    return {
        "flange_thickness_left": f"{flange:.1f}±1",
        "flange_thickness_right": f"{flange + 0.5:.1f}±1",
        "tread_wear": f"{wear:.1f}±{int(wear > 0)}",
        "rim_thickness": f"{58 - wear - turned:.1f}±1",
        "tread_diameter": f"{933 - 2 * (wear + turned):.1f}±2",
    }


def _in_service(
    bench: Bench, axle: int, first_day: int, flange: tuple[float, float], wear: tuple[float, float]
) -> Story:
    """Five visits from under the first wagon. It is turned when it fails."""
    yield first_day
    depot, wagon = bench.depot, bench.wagons[0]
    code = _register(bench, axle, 6, boxes_warranty_until=bench.day(9 * axle**2))
    thickness, depth, turned = flange[0], wear[0], 0.0
    for visit in range(5):
        mounting.remove(depot, code, wagon)
        servicing.note_mileage(depot, code, 180_000 + 9_500 * axle + 80 * _KM_PER_DAY * visit)
        if bench.inspect(code, _ARRIVAL, _worn(thickness, depth, turned)).verdict == "fail":
            yield first_day - 80 * visit - 1
            servicing.repair(depot, code, "turn", bench.say(_("Tread and flange turned to profile")))
            thickness, depth, turned = 32.3, 0, turned + depth + 4
            bench.inspect(code, _RELEASE, _worn(thickness, depth, turned))
        mounting.mount(depot, code, wagon, str(axle))
        thickness, depth = thickness + flange[1], depth + wear[1]
        if visit < 4:
            yield first_day - 80 * (visit + 1)


def _cracked_axle(bench: Bench) -> Story:
    yield 205
    code = _register(bench, 5, 14)
    mounting.remove(bench.depot, code, bench.wagons[1])
    bench.inspect(code, _ARRIVAL, {**_worn(27.5, 5.2), "axle_sound": False})


def _flat(bench: Bench) -> Story:
    """Two that are still in repair, and one whose inspection was interrupted."""
    yield 47
    thin = _register(bench, 6, 9)
    bench.inspect(thin, _ARRIVAL, _worn(23.4, 6.0))
    yield 4
    code = _register(bench, 7, 6)
    mounting.remove(bench.depot, code, bench.wagons[2], bench.say(_("Knocking on the run")))
    flat = {"tread_defects_left": True, "flat_depth_left": "1.6", "flat_length_left": "76"}
    bench.inspect(code, _ARRIVAL, {**_worn(29.0, 3.1), **flat})
    yield 1
    begun = inspection.start(bench.depot, _register(bench, 8, 4), _ARRIVAL)
    bench.measure(begun, _worn(28.2, 3.8), steps=6)


def _mistaken_record(bench: Bench) -> Story:
    yield 130
    code = _register(bench, 9, 3)
    record = bench.inspect(code, _ARRIVAL, {**_worn(29.6, 2.5), "flange_thickness_left": "26.9"})
    yield 129
    reason = _("The left flange was typed as 26.9 for 29.6")
    servicing.annul(bench.depot, record.id, bench.say(reason), bench.inspector)
    bench.inspect(code, _ARRIVAL, _worn(29.6, 2.5))
    mounting.mount(bench.depot, code, bench.wagons[1], "1")


def _forming(bench: Bench) -> Story:
    """Three months of new wheelsets, each month with its lot."""
    depot = bench.depot
    yield 86
    first = _form(bench, range(20, 22), stored_since=bench.day(-86))
    bench.test_sample(_draw(bench, "wheelset-resistance"))
    calculations.save(depot, first[0], "axle-strength", catalog.calculation_form("axle-strength").example)
    yield 57
    _form(bench, range(22, 25))
    lot = _draw(bench, "wheelset-monthly")
    bench.test_sample(lot, {"coaxiality_left": "1.25"})
    yield 56
    bench.test_sample(draws.draw_repeat(depot, lot.id, seed=bench.seed()))
    failed = lot.specimens[0].code
    servicing.repair(depot, failed, "turn", bench.say(_("Tread and flange turned to profile")))
    bench.inspect(failed, "wheelset-periodic")
    bench.inspect(failed, _ACCEPTANCE)
    yield 28
    loose = _register(bench, 25, 0)
    bench.inspect(loose, _ACCEPTANCE, {"final_force_right": "715"})
    yield 27
    servicing.repair(depot, loose, "re-form", bench.say(_("Right wheel pressed off and replaced")))
    bench.inspect(loose, _ACCEPTANCE)
    batch = _form(bench, range(26, 36))
    bench.test_sample(_draw(bench, "wheelset-monthly"))
    for axle, code in enumerate(batch[:4], 1):
        mounting.mount(depot, code, bench.wagons[3], str(axle))
    yield 2
    _form(bench, range(36, 38))
    _draw(bench, "wheelset-monthly")
    yield 1
    _press(bench, _register(bench, 38, 0))
    _register(bench, 39, 0)
    _register(bench, 10, 2, stored_since=bench.day(-400))


def _form(bench: Bench, serials: range, **more: object) -> list[str]:
    codes = [_register(bench, serial, 0, formed_on=bench.depot.today(), **more) for serial in serials]
    for code in codes:
        bench.inspect(code, _ACCEPTANCE)
    return codes


def _draw(bench: Bench, plan: str) -> Lot:
    today = bench.depot.today()
    name = bench.say(_("Wheelsets of {day}", day=today))
    output = draws.accepted_between(bench.depot, "wheelset", today, today)
    return draws.draw(bench.depot, catalog.sampling_plan(plan), name, output, seed=bench.seed())


def _press(bench: Bench, code: str) -> None:
    """An acceptance with a recorder's diagram, left for the inspector to sign."""
    from_file: Readings = {"press_diagram_left": [], "final_force_left": [], "engagement_length_left": []}
    opened = bench.measure(inspection.start(bench.depot, code, _ACCEPTANCE), from_file)
    path = (
        catalog.folder("wheelset") / "calculations" / catalog.calculation_form("press-fit").example["curve"]
    )
    content = path.read_bytes()
    header, *rows = (tuple(line.split(",")) for line in content.decode().split())
    curve = SourceFile(path.name, content, Table(header, tuple(rows), tuple(range(2, len(rows) + 2))))
    step = opened.checklist.step("press_diagram_left")
    given = calculations.step_inputs(opened, step) | {"curve": curve}
    calculations.answer_step(opened, step, given, bench.instruments["press"])
