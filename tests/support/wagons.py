"""A depot with wagons, and wheelsets and brakes that signed records speak for."""

from datetime import timedelta
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from formular.standards import catalog
from formular.workshop import people
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.parts import passports
from formular.workshop.sample import shop
from formular.workshop.sample.bench import Bench
from formular.workshop.wagons import mounting, release, service, standing, stock, wagon
from tests.support import repairs
from tests.support.depot import Clock, approval, new_depot

NUMBERS = ("57550188", "53082434", "61316840")
WAGON = {"body_type": "open", "bogie_model": "18-100", "axle_load_kn": "230.5", "interval_km": 160_000}
YES = {"wheelsets_sound": True, "stamps_legible": True, "tags_legible": True}


def sizes(diameter, rim):
    return {
        "tread_diameter": diameter,
        "rim_thickness": rim,
        "flange_thickness": 30,
        "tread_wear": 0,
        "uneven_wear": 0,
    }


def _bench(depot):
    clock, bench = depot.clock, Bench(depot, "ru")
    depot.clock = clock
    bench.inspector = bench.metrologist = approval(depot)
    return bench


@cache
def _with_limits():
    with TemporaryDirectory() as folder:
        with new_depot(Path(folder, "yard.db")) as depot, depot.transaction():
            for kind in ("wheelset", "brake"):
                shop.enter_limits(_bench(depot), kind)
        return Path(folder, "yard.db").read_bytes()


class Yard:
    def __init__(self, path):
        path.write_bytes(_with_limits())
        self.depot, self.serial = Depot(path, Clock()), 0
        self.depot.db.run("PRAGMA synchronous = OFF")
        people.sit_down(self.depot)
        self.bench = _bench(self.depot)

    def passport(self, **changed):
        self.serial += 1
        return {
            "number": f"0060-{55800 + self.serial}-18",
            "wagon_type": "freight",
            "design_speed_kmh": 120,
            "gauge_mm": 1520,
            "axle_type": "РУ1Ш",
            "bearing_type": "cylindrical",
            "last_full_examination_on": "2025-06-01",
        } | changed

    def measure(self, code, diameter=900, rim=45, **more):
        """Under a wagon."""
        return repairs.do(self.depot, code, "service", **sizes(diameter, rim) | more)

    def repaired(self, diameter=900, rim=45, passport=None):
        """A fit wheelset in stock. The released checklist gets it there quicker than a whole repair."""
        code = passports.register(self.depot, "wheelset", self.passport(**passport or {})).code
        self.bench.inspect(code, "wheelset-release-current", sizes(diameter, rim))
        assert history.load(self.depot, code).state == "fit"
        return code

    def repaired_by_route(self, diameter=900, rim=45, **found):
        """From its arrival to its release. The depot must be equipped."""
        given = sizes(diameter, rim) | found
        return repairs.repaired(self.depot, {"number": self.passport()["number"]}, **given)

    def wagon(self, number=NUMBERS[0], **changed):
        return passports.register(self.depot, "wagon", WAGON | {"number": number} | changed).code

    def take_in(self, code, repair="current", **more):
        service.take_in(self.depot, code, repair, self.depot.today() + timedelta(days=700), **more)
        return code

    def test_brake(self, code, **readings):
        carrier = wagon.load(self.depot, code)
        preset = catalog.passport_form("brake").presets[0].values | {
            "number": carrier.number,
            "body_type": "open",
        }
        brake = (carrier.of_kind("brake") or [passports.register(self.depot, "brake", preset)])[0].code
        self.bench.inspect(brake, "brake-release", readings)
        return brake

    def arrived(self, code, axle, diameter=900, **more):
        """A wheelset that came on this axle, measured under the wagon."""
        found = mounting.note_found(self.depot, code, axle, self.passport())
        self.measure(found, diameter, **more)
        return found

    def ready(self, number=NUMBERS[0], repair="current", axles=4, **changed):
        """A wagon in repair that has all it needs to be released."""
        code = self.take_in(self.wagon(number, **changed), repair, total_km=100_000)
        for axle in range(1, axles + 1):
            mounting.mount(self.depot, self.repaired(), number, str(axle))
        self.test_brake(code)
        return code

    def load(self, code):
        return wagon.load(self.depot, code)

    def unmet(self, code):
        return {each.key: each.status for each in standing.outcomes(self.load(code)) if each.status != "pass"}

    def offer(self, code):
        return stock.offer(self.depot, self.load(code), stock.items(self.depot))

    def release(self, code, answers=YES):
        return release.sign(self.depot, self.load(code), answers, approval(self.depot))
