"""What the sample's stories work with: a clock that can be set back, people, instruments and chance."""

from collections.abc import Callable, Container, Iterator, Mapping
from datetime import date, timedelta
from decimal import Decimal
from random import Random

from formular.rules.checklist import Step
from formular.rules.conditions import may_hold
from formular.rules.fields import picked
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
    fitter: Approval
    tester: Approval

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
        readings = {**READINGS[opened.checklist.kind], **given}
        self.answer(
            opened,
            lambda step: readings.get(step.key, readings.get(step.family, True)),
            [each.key for each in opened.checklist.steps],
            steps=steps,
        )
        return opened

    def answer(
        self,
        opened: Inspection,
        reading: Callable[[Step], object],
        wanted: Container[str] = (),
        left_out: Container[str] = (),
        steps: int | None = None,
    ) -> None:
        """Enter what the checklist awaits, and the optional steps that are `wanted`."""
        self._now += timedelta(minutes=self.random.randint(6, 14))
        facts: dict[str, object] = dict(opened.basis.attributes)
        batches: dict[str, list[tuple[Step, int, object]]] = {}
        for step in opened.checklist.steps[:steps]:
            values: list[object] = [each.value for each in opened.readings.get(step.key, {}).values()]
            asked = step.ask == "always" or (step.ask == "optional" and step.key in wanted)
            if asked and not values and step.key not in left_out and may_hold(step.when, facts):
                given, count = reading(step), opened.basis.count(step) or 0
                values = given if isinstance(given, list) else [self._value(given) for _at in range(count)]
                # Each batch is judged anew, so a step without an instrument joins any.
                instrument = self.instruments.get(step.instrument) or next(iter(batches), "")
                batches.setdefault(instrument, []).extend((step, *each) for each in enumerate(values))
            if values and step.kind != "set":
                facts[step.key] = facts[step.updates] = values[0]
            elif step.key not in left_out:
                facts[step.key] = frozenset(picked(str(values[0])) if values else ())
        for instrument, batch in batches.items():
            opened.enter_many(batch, instrument)

    def _value(self, wanted: object) -> str | bool:
        """`"957.2±3"` is 957.2 give or take three of its last digit."""
        if isinstance(wanted, bool):
            return wanted
        middle, _sign, scatter = str(wanted).partition("±")
        if not scatter:
            return middle
        steps = round(self.random.triangular(-int(scatter), int(scatter)))
        return str(Decimal(middle) + Decimal(steps).scaleb(-len(middle.partition(".")[2])))
