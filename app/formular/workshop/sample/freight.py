"""A freight wheelset of the sample: its passport, and its way through a repair."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from formular.rules.checklist import Step
from formular.rules.table import SourceFile, Table
from formular.standards import catalog
from formular.text import _
from formular.workshop.inspections import calculations, inspection, signing
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.ledger import history
from formular.workshop.ledger.record import Record
from formular.workshop.sample.bench import Bench, Readings
from formular.workshop.sample.repair_figures import ordinary

_KEY = "freight-wheelset-"
#: What each kind of bearing adds to a passport.
_BEARINGS: dict[str, dict[str, object]] = {
    "cylindrical": {"grease": "buksol", "new_bearings": False},
    "twin": {"bearing_maker": "harp", "long_life_twin": False},
    "tapered": {"bearing_maker": "skf", "under_adapter": False},
    "none": {},
}
_SCATTERED: Readings = {"back_to_back": "1440.4±5", "rim_width": "130.6±4", "final_force": "925±40"}
_NUMBERED = ("rear_bearing", "front_bearing", "twin_bearing", "cassette", "bearing_unit", "fitted_wheel")
_JUMP_KN, _JUMP_AT_MM, _JUMP_MM = 42, 12, 0.5
_FROM_THE_DIAGRAM = ("press_diagram_left", "final_force_left", "engagement_length_left")


def owner(bench: Bench, serial: int) -> str:
    return bench.say(_("Sample owner {number}", number=1 + serial % 3))


def passport(bench: Bench, serial: int, age: int, bearings: str = "cylindrical") -> dict[str, object]:
    """`age` is in years. One that has run had its last medium repair about a year ago."""
    formed = bench.day(-365 * age - serial) if age else bench.depot.today()
    year, works = formed.year, bench.say(_("Sample works"))
    wheels = {
        f"wheel_{key}_{side}": value
        for at, side in enumerate(("left", "right"))
        for key, value in {
            "maker": works,
            "number": str(240_100 + 2 * serial + at),
            "heat": f"{year % 100:02}-{7300 + serial // 6}",
            "steel": "2",
            "year": year,
        }.items()
    }
    boxes = {"box_maker": works, "box_year": year, "last_full_examination_by": "0000"}
    return {
        **catalog.passport_form("wheelset").presets[0].values,
        "number": f"0000-{55800 + serial}-{year % 100:02}",
        "owner": owner(bench, serial),
        "owner_state_code": "20",
        "drawing": bench.say(_("SAMPLE-{number}", number=957)),
        "maker": works,
        "maker_code": "0000",
        "formed_on": formed,
        "forming_shop_code": "0000",
        "seat_diameter_mm": 194,
        "bore_rz_um": 20,
        "axle_maker": works,
        "axle_year": year,
        "axle_heat": f"{year % 100:02}-{4100 + serial // 4}",
        "axle_steel": "ОС",
        **wheels,
        "bearing_type": bearings,
        **_BEARINGS[bearings],
        **(boxes | {"last_full_examination_on": bench.day(-380 - 9 * serial)} if age else {}),
    }


def worn(rim: float, flange: float, wear: float) -> dict[str, object]:
    return {
        "rim_thickness": f"{rim:.1f}±1",
        "flange_thickness_left": f"{flange:.1f}",
        "flange_thickness_right": f"{flange + 0.3:.1f}",
        "tread_wear": f"{wear:.1f}",
        "uneven_wear": "0",
        "tread_diameter": f"{810 + 2 * rim:.1f}±1",
    }


@dataclass
class Visit:
    """`found` is by step, and stands in every checklist that asks for it."""

    bench: Bench
    code: str
    rim: float
    flange: float = 29.5
    wear: float = 1.5
    found: Readings = field(default_factory=dict)

    def measure(self, name: str, given: Readings | None = None, steps: int | None = None) -> Inspection:
        """Ordinary readings but for those given; of the first `steps` only, if that is set."""
        opened = inspection.start(self.bench.depot, self.code, _KEY + name)
        known = {**_SCATTERED, **self._sizes(name), **self._marks(opened), **self.found, **(given or {})}

        def reading(step: Step) -> object:
            family = step.family
            if step.key in known or family in known:
                return known.get(step.key, known.get(family))
            if family in _NUMBERED:
                return str(self.bench.random.randrange(10_000, 99_999))
            return ordinary(opened.checklist.key, step)

        wanted = [each.key for each in opened.checklist.steps if known.keys() & {each.key, each.family}]
        left_out = _FROM_THE_DIAGRAM if name == "pressing" else ()
        self.bench.answer(opened, reading, wanted, left_out, steps)
        if left_out:
            self._attach_diagram(opened)
            self.bench.answer(opened, reading)
        return opened

    def do(self, name: str, given: Readings | None = None) -> Record:
        opened = self.measure(name, given)
        route, bench = opened.checklist.route, self.bench
        if opened.checklist.purpose not in ("intake", "operation"):
            return bench.sign(opened)
        return signing.sign(
            opened, opened.verdict, bench.tester if route and route.certified else bench.fitter
        )

    def work(self, until: str = "", **given: Readings) -> Iterator[str]:
        """Signs one operation at a time, and yields its name. `given` is by operation."""
        while repair := history.load(self.bench.depot, self.code).repair:
            names = [each.head.key.removeprefix(_KEY) for each in repair.ready]
            if until in names or not names:
                return
            record = self.do(names[0], given.get(names[0]))
            assert record.verdict == "pass", (names[0], record.failures)
            yield names[0]

    def _sizes(self, name: str) -> Readings:
        if name == "pressing":
            self.rim = 0
        elif name == "turning":
            self.rim, self.flange, self.wear = self.rim - 5, 29.6, 0
        return worn(self.rim, self.flange, self.wear) if self.rim else {}

    def _marks(self, opened: Inspection) -> Mapping[str, object]:
        """What the passport and the history already say, and what changes with the day."""
        steps = (each for each in opened.checklist.steps if each.key not in ("bearings", "grease_laid"))
        today = self.bench.depot.today()
        return {
            "origin": self.bench.wagons[int(self.code) % len(self.bench.wagons)],
            "bearings": opened.basis.attributes["bearing_type"],
            "bearings_made_on": today.replace(day=1),
            "fitted_year": today.year - 1,
        } | {each.key: said for each in steps if (said := opened.offered(each)) is not None}

    def _attach_diagram(self, opened: Inspection) -> None:
        step = opened.checklist.step(_FROM_THE_DIAGRAM[0])
        calculations.answer_step(opened, step, {"curve": _diagram()}, self.bench.instruments["press"])


def _diagram() -> SourceFile:
    """The sample diagram less its jump at the start, which the repair document would reject."""
    name = catalog.calculation_form("press-fit").example["curve"]
    header, *lines = (catalog.folder("wheelset") / "calculations" / name).read_text("utf-8").split()
    rows = []
    for travel, force, *rest in (line.split(",") for line in lines):
        jump = _JUMP_KN * min(1, max(0, (float(travel) - _JUMP_AT_MM) / _JUMP_MM))
        rows.append((travel, f"{max(0, float(force) - jump):.1f}", *rest))
    content = "\n".join([header, *map(",".join, rows)]).encode()
    return SourceFile(
        name, content, Table(tuple(header.split(",")), tuple(rows), tuple(range(2, len(rows) + 2)))
    )
