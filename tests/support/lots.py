"""Parts, lots and tests for the tests of sampling and trends, on the sample's figures."""

from formular.standards import catalog
from formular.workshop.inspections import inspection
from formular.workshop.lots import draws
from formular.workshop.parts import passports
from formular.workshop.sample import shop
from formular.workshop.sample.bench import Bench
from tests.support.depot import WHEELSET, approval

OFF_CENTRE = {"coaxiality_left": "1.01"}
_PASSPORTS = {
    "wheelset": WHEELSET,
    "balance-beam": {
        "beam_type": "I",
        "axle_load_kn": "216",
        "steel_grade": "20GL",
        "made_year": 2026,
        "made_month": 2,
        "service_life_years": 32,
    },
}
BEAM_MARKS = {"marked_end_year": 58, "marked_year": 26, "marked_month": 2}


class Work(Bench):
    """It leaves the depot its own clock."""

    def __init__(self, depot, kind="wheelset"):
        clock = depot.clock
        super().__init__(depot, "en")
        depot.clock, self.kind = clock, kind
        self.inspector = self.metrologist = approval(depot)
        with depot.transaction():
            shop.enter_limits(self, kind)

    def parts(self, count, **passport):
        given = _PASSPORTS.get(self.kind, {}) | passport
        return [
            passports.register(self.depot, self.kind, given | {"number": str(at)}).code for at in range(count)
        ]

    def accepted(self, count):
        codes = self.parts(count)
        for code in codes:
            self.inspect(code, f"{self.kind}-acceptance", BEAM_MARKS)
        return codes

    def lot(self, codes, plan="wheelset-monthly"):
        return draws.draw(self.depot, catalog.sampling_plan(plan), "Lot 1", codes)

    def tested(self, lot, **readings):
        """The lot after its waiting parts are tested."""
        self.test_sample(lot, readings)
        return draws.load(self.depot, lot.id)

    def suspended(self):
        lot = self.tested(self.lot(self.parts(3)), **OFF_CENTRE)
        return self.tested(draws.draw_repeat(self.depot, lot.id), **OFF_CENTRE)

    def begun(self, code, checklist, **readings):
        return self.measure(inspection.start(self.depot, code, checklist), readings)
