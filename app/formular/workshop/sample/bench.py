"""What the sample's stories work with: a clock that can be set back, people, instruments and chance."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from decimal import Decimal
from random import Random

from formular.rules.checklist import Step
from formular.rules.conditions import Attributes, may_hold
from formular.text import Language, Text
from formular.workshop.inspections import inspection, sample_tests, signing
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Record
from formular.workshop.lots.lot import Lot
from formular.workshop.parts import passports
from formular.workshop.people import Approval
from formular.workshop.sample.figures import READINGS

#: Yields how many days ago its next part happened.
Story = Iterator[int]
#: By step, or by the key that twins share: one reading for every point, or a list of them.
Readings = Mapping[str, object]
_USUAL: Readings = {}
SEED = 4835


class Bench:
    inspector: Approval
    metrologist: Approval

    def __init__(self, depot: Depot, language: Language) -> None:
        self.depot, self.language = depot, language
        self.random = Random(SEED)
        #: The id of the one in use, by kind.
        self.instruments: dict[str, str] = {}
        #: The numbers of the wagons.
        self.wagons: list[str] = []
        self._morning = self._now = depot.clock().replace(hour=8, minute=0, second=0, microsecond=0)
        depot.clock = lambda: self._now

    def go_back(self, days: int) -> None:
        """To the morning of that day, unless work on it has begun."""
        if self._now.date() != self.day(-days):
            self._now = self._morning - timedelta(days=days)

    def day(self, from_today: int) -> date:
        return self._morning.date() + timedelta(days=from_today)

    def say(self, text: Text) -> str:
        return text(self.language)

    def seed(self) -> int:
        return self.random.randrange(10**9)

    def register(self, kind: str, passport: Mapping[str, object]) -> str:
        return passports.register(self.depot, kind, passport).code

    def inspect(self, code: str, checklist: str, given: Readings = _USUAL) -> Record:
        return self.sign(self.measure(inspection.start(self.depot, code, checklist), given))

    def test_sample(self, lot: Lot, given: Readings = _USUAL) -> None:
        for specimen in lot.waiting:
            self.sign(
                self.measure(sample_tests.begin_test(self.depot, lot, specimen.code, self.language), given)
            )

    def sign(self, opened: Inspection) -> Record:
        return signing.sign(opened, opened.judgement.verdict, self.inspector)

    def measure(self, opened: Inspection, given: Readings = _USUAL, steps: int | None = None) -> Inspection:
        """Enter ordinary readings, but for those given; of the first `steps` only, if that is set."""
        self._now += timedelta(minutes=self.random.randint(12, 25))
        readings = {**READINGS[opened.checklist.kind], **given}
        facts: Attributes = dict(opened.basis.attributes)
        batches: dict[str, list[tuple[Step, int, object]]] = {}
        for step in opened.judgement.steps[:steps]:
            if may_hold(step.when, facts):
                wanted = readings.get(step.key, readings.get(step.key.removesuffix(f"_{step.side}"), True))
                count = opened.basis.count(step) or 0
                values = wanted if isinstance(wanted, list) else [self._value(wanted) for _at in range(count)]
                if values:
                    facts[step.key] = values[0]
                # Each batch is judged anew, so a step without an instrument joins any.
                instrument = self.instruments.get(step.instrument) or next(iter(batches), "")
                batch = batches.setdefault(instrument, [])
                batch += [(step, position, value) for position, value in enumerate(values)]
        for instrument, batch in batches.items():
            opened.enter_many(batch, instrument)
        return opened

    def _value(self, wanted: object) -> str | bool:
        """`"957.2±3"` is 957.2 give or take three of its last digit."""
        if isinstance(wanted, bool):
            return wanted
        middle, _sign, scatter = str(wanted).partition("±")
        if not scatter:
            return middle
        steps = round(self.random.triangular(-int(scatter), int(scatter)))
        return str(Decimal(middle) + Decimal(steps).scaleb(-len(middle.partition(".")[2])))
