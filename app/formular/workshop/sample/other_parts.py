"""The sample's wagons with their brakes, springs, balance beams and cardan shafts."""

from formular.standards import catalog
from formular.standards.brake.passport import check_digit
from formular.text import Text, _
from formular.workshop.inspections import calculations, inspection
from formular.workshop.lots import draws
from formular.workshop.lots.lot import Lot
from formular.workshop.parts import servicing
from formular.workshop.sample.bench import Bench, Story
from formular.workshop.wagons import mounting


def stories(bench: Bench) -> list[Story]:
    return [_wagons(bench), _springs(bench), _beams(bench), _shafts(bench)]


def _register(bench: Bench, kind: str, number: str, **passport: object) -> str:
    preset = catalog.passport_form(kind).presets[0].values
    maker = bench.say(_("Sample works"))
    return bench.register(kind, preset | {"number": number, "maker": maker} | passport)


def _calculate(bench: Bench, code: str, name: str) -> None:
    calculations.save(bench.depot, code, name, catalog.calculation_form(name).example)


def _draw(bench: Bench, plan: str, name: Text, codes: list[str]) -> Lot:
    return draws.draw(bench.depot, catalog.sampling_plan(plan), bench.say(name), codes, seed=bench.seed())


def _wagons(bench: Bench) -> Story:
    depot, codes = bench.depot, []
    design = {
        "body_type": "open",
        "pipe_length_m": "13.4",
        "pipe_couplings": 1,
        "computed_force_empty_kn": "7.6",
        "computed_force_loaded_kn": "19.5",
    }
    for serial in range(10):
        yield 363 - serial // 2
        digits = str(6_000_010 + serial)
        bench.wagons.append(f"{digits}{check_digit(digits)}")
        codes.append(_register(bench, "brake", bench.wagons[-1], **design))
        if serial == 6:
            bench.inspect(codes[-1], "brake-acceptance", {"pipe_pressure_end": "0.512"})
            servicing.repair(depot, codes[-1], "repair", bench.say(_("Pipe coupling resealed")))
        bench.inspect(codes[-1], "brake-acceptance")
    yield 355
    bench.test_sample(_draw(bench, "brake-periodic", _("Open wagons, first lot"), codes))
    _calculate(bench, codes[9], "brake")
    for days_ago, code in ((240, codes[1]), (110, codes[2])):
        yield days_ago
        bench.inspect(code, "brake-arrival", {"rod_stroke": "130±6"})
        servicing.repair(depot, code, "adjust", bench.say(_("Rigging adjusted")))
        bench.inspect(code, "brake-release")
    yield 1
    bench.measure(inspection.start(depot, codes[4], "brake-arrival"), steps=8)


def _springs(bench: Bench) -> Story:
    for serial, days_ago in enumerate((310, 310, 190, 190, 75)):
        yield days_ago
        code = _register(bench, "spring", f"0{410 + serial}", heat_number=f"П-{2200 + serial // 3}")
        settled = {"service_free_height": "268.5"} if serial == 3 else {}
        if bench.inspect(code, "spring-release", settled).verdict == "pass":
            mounting.mount(bench.depot, code, bench.wagons[0])
        else:
            servicing.scrap(bench.depot, code, bench.say(_("Settled below its height")), bench.inspector)
    _calculate(bench, code, "spring-regime")


def _beams(bench: Bench) -> Story:
    """A lot whose repeat fails too, so that acceptance of beams is suspended."""
    yield 170
    depot, made = bench.depot, bench.depot.today()
    passport = {
        "made_year": made.year,
        "made_month": made.month,
        "service_life_years": 32,
        "steel_grade": "20GL",
    }
    marks = {
        "marked_end_year": (made.year + 32) % 100,
        "marked_year": made.year % 100,
        "marked_month": made.month,
    }
    codes = [
        _register(
            bench,
            "balance-beam",
            str(7101 + serial),
            heat_number=f"Л-{880 + serial // 3}",
            warranty_until=bench.day(20 + 400 * serial),
            **passport,
        )
        for serial in range(5)
    ]
    name = _("Beams of two heats")
    wall = _draw(bench, "balance-beam-wall", name, codes)
    bench.test_sample(wall, {**marks, "wall_sample": "this", "plate_sample": "this"})
    for code in codes:
        if code != wall.specimens[0].code:
            bench.inspect(code, "balance-beam-acceptance", marks)
    _calculate(bench, codes[0], "balance-beam-life")
    mounting.mount(depot, codes[0], bench.wagons[5])
    yield 9
    lot = _draw(bench, "balance-beam-half-year", _("Beams, half-yearly test"), codes[1:])
    bench.test_sample(lot, {"mass": "136"})
    yield 6
    bench.test_sample(draws.draw_repeat(depot, lot.id, seed=bench.seed()), {"mass": "136±1"})


def _shafts(bench: Bench) -> Story:
    yield 200
    depot = bench.depot
    design = {
        "max_speed_rpm": 2400,
        "tube_length_mm": 1150,
        "support_mass_front_kg": "12.5",
        "support_mass_rear_kg": "12.5",
        "flange_yoke_mass_kg": 4,
        "joint_size": "IV",
    }
    codes = [_register(bench, "cardan", f"КВ-{301 + serial}", **design) for serial in range(4)]
    bench.inspect(codes[1], "cardan-acceptance", {"imbalance_front": "340"})
    servicing.repair(depot, codes[1], "adjust", bench.say(_("Balanced again")))
    for code in codes:
        bench.inspect(code, "cardan-acceptance")
    _calculate(bench, codes[0], "cardan-speed")
    mounting.mount(depot, codes[0], bench.wagons[6])
    yield 192
    bench.test_sample(_draw(bench, "cardan-periodic", _("Shafts with size IV joints"), codes[1:]))
    yield 35
    mounting.remove(depot, codes[0], bench.wagons[6])
    bench.inspect(codes[0], "cardan-arrival", {"total_clearance": "0.14±2"})
    mounting.mount(depot, codes[0], bench.wagons[6])
