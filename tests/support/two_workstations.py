"""Two workstations at random work on the same wheelsets, against a model of when one may be fit.

A subclass gives the transport: `connect` and `send`.
"""

from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from formular.errors import Refusal
from formular.exchange.positions import readings_of
from formular.store import components
from formular.workshop import clock, people
from formular.workshop.catching_up import catch_up
from formular.workshop.inspections import inspection, signing
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Corrected
from formular.workshop.parts import passports, servicing
from formular.workshop.wagons import mounting
from tests.exchange.transfers import imported, quick_depot
from tests.support.depot import WHEELSET, Clock, approval
from tests.support.service import ACCEPTANCE, ARRIVAL, RELEASE, complete, set_service_limits, sign

PASSPORT = WHEELSET | {"axle_year": 1995, "service_life_years": 32}
GOVERNING = ("number", "design_speed_kmh", "wheel_mounting", "service_life_years")
PLACES, CHECKLISTS = st.integers(0, 1), st.sampled_from([ARRIVAL, RELEASE, ACCEPTANCE])
EDITS = st.sampled_from([("number", "77"), ("design_speed_kmh", "90"), ("service_life_years", "40")])


@dataclass(eq=False)
class Fact:
    """Something done to a part, and all that was known where it was done."""

    what: str
    code: str
    knew: frozenset
    about: object = None
    #: Of a signature: its record's id, its checklist, and the passport that it was judged by.
    id: str = ""
    checklist: str = ""
    passport: tuple = ()


def may_be_fit(known, code, passport, day):
    """The model. It uses no clock but for the end of a life."""
    annulled = {fact.about for fact in known if fact.what == "annulled"}

    def facts(*whats):
        return [each for each in known - annulled if each.code == code and each.what in whats]

    def passes_since(fact, *checklists):
        return any(fact in each.about.knew and each.checklist in checklists for each in facts("pass"))

    closed = {each.about for each in known if each.what in ("pass", "fail", "cancelled")}
    answering = {ACCEPTANCE: [ACCEPTANCE], ARRIVAL: [ARRIVAL, RELEASE], RELEASE: [RELEASE]}
    covering = {"turn": [RELEASE, ACCEPTANCE], "re-form": [ACCEPTANCE]}
    return (
        all(each.about in closed for each in facts("found"))
        and all(any(each in it.knew for it in facts("approved")) for each in facts("unapproved"))
        and all(passes_since(each, *answering[each.checklist]) for each in facts("fail"))
        and all(passes_since(each, *covering[each.about]) for each in facts("repaired"))
        and any(
            each.passport == passport and each.about.knew.issuperset(facts("fail", "repaired", "removed"))
            for each in facts("pass")
        )
        and day < date(1995 + int(passport[-1]), 1, 1)
    )


@dataclass
class Station:
    depot: Depot
    known: set = field(default_factory=set)
    #: The open inspections by id, each with the fact of its beginning.
    drafts: dict = field(default_factory=dict)
    #: When an inspection was last begun here, by this station's clock.
    latest: object = None

    def note(self, what, code, about=None, **more):
        self.known.add(fact := Fact(what, code, frozenset(self.known), about, **more))
        return fact

    def passport(self, code):
        return tuple(map(history.load_passport(self.depot, code).attributes.get, GOVERNING))


@cache
def _depot_with_limits():
    with TemporaryDirectory() as folder:
        with quick_depot(Path(folder, "depot.db")) as depot:
            set_service_limits(depot)
        return Path(folder, "depot.db").read_bytes()


class TwoWorkstations(RuleBasedStateMachine):
    def connect(self, first, second):
        """Whatever two depots need before they exchange."""

    def send(self, source, target):
        """Let the target station have all that the source has, and say in `known` what each has learnt."""
        raise NotImplementedError

    def __init__(self):
        super().__init__()
        self.stack, self.serials = ExitStack(), count(1)
        self.folder = Path(self.stack.enter_context(TemporaryDirectory()))
        self.stations = [Station(self._open(name)) for name in "ab"]
        #: The part being worked on, and every acknowledged reading as (station, inspection, value).
        self.code, self.readings = "", []

    def _open(self, name):
        (path := self.folder / f"{name}.db").write_bytes(_depot_with_limits())
        depot = self.stack.enter_context(Depot(path, Clock()))
        depot.db.run("PRAGMA synchronous = OFF")
        people.sit_down(depot)
        return depot

    def teardown(self):
        self.stack.close()

    @initialize()
    def begin(self):
        self.connect(*(each.depot for each in self.stations))
        self.register(0, accepted=True)

    @rule(place=PLACES, accepted=st.booleans())
    def register(self, place, accepted):
        self.code = passports.register(self.stations[place].depot, "wheelset", PASSPORT).code
        self.stations[place].note("registered", self.code)
        if accepted:
            self.inspect(place, ACCEPTANCE, sound=True)
        self.exchange(place, both_ways=False)

    @rule(place=PLACES, checklist=CHECKLISTS, sound=st.booleans())
    def inspect(self, place, checklist, sound):
        self.measure(place, checklist, sound)
        self.sign(place, last=True)

    @rule(place=PLACES, checklist=CHECKLISTS, sound=st.booleans())
    def inspect_on_both(self, place, checklist, sound):
        self.inspect(place, checklist, sound)
        self.change_clock(1 - place, timedelta(hours=1))
        self.inspect(1 - place, checklist, sound=True)
        self.exchange(place, both_ways=True)

    @rule(place=PLACES, checklist=CHECKLISTS, sound=st.booleans())
    def measure(self, place, checklist, sound):
        station = self.stations[place]
        opened = inspection.start(station.depot, self.code, checklist)
        station.drafts[opened.id] = station.note("begun", self.code)
        station.latest = max(station.latest or station.depot.clock(), station.depot.clock())
        self._enter(station, opened, sound)
        complete(opened)

    @rule(place=PLACES, sound=st.booleans())
    def correct(self, place, sound):
        station = self.stations[place]
        for id in list(station.drafts)[-1:]:
            self._enter(station, Inspection(station.depot, id), sound)

    @rule(place=PLACES)
    def hide_a_failure_by_the_passport(self, place):
        self.measure(place, ACCEPTANCE, sound=True)
        station, force = self.stations[place], f"500.{next(self.serials):04}"
        opened = Inspection(station.depot, id := list(station.drafts)[-1])
        opened.enter(opened.checklist.step("final_force_left"), 0, force)
        self.readings.append((station, id, force))
        station.note("found", self.code, station.drafts[id])
        passports.edit(
            station.depot, self.code, {"wheel_mounting": "sliding"}, approval=approval(station.depot)
        )
        self.sign(place, last=True)
        passports.edit(
            station.depot, self.code, {"wheel_mounting": "fixed"}, approval=approval(station.depot)
        )

    @rule(place=PLACES)
    def import_old_readings(self, place):
        station, value = self.stations[place], f"1440.{next(self.serials):04}"
        imported(
            station.depot, "readings", ARRIVAL, f"code,date,back_to_back.1\n{self.code},05.06.2021,{value}\n"
        )
        (id,) = {row.id for row in inspection.unfinished(station.depot, self.code)} - station.drafts.keys()
        station.drafts[id] = Fact("begun", self.code, frozenset())
        self.readings.append((station, id, value))
        complete(Inspection(station.depot, id))
        self.sign(place, last=True)

    @rule(place=PLACES, last=st.booleans())
    def sign(self, place, last):
        station = self.stations[place]
        for id in list(station.drafts)[-1:] if last else list(station.drafts)[:1]:
            with suppress(Refusal):
                record = sign(Inspection(station.depot, id))
                behind = (station.latest or record.signed) - station.depot.clock()
                assert behind <= timedelta(minutes=10), "signed by a wrong clock"
                code, begun = record.component, station.drafts.pop(id)
                passport = station.passport(code)
                station.note(
                    record.verdict, code, begun, id=id, checklist=record.checklist, passport=passport
                )

    @rule(place=PLACES, approved=st.booleans())
    def cancel(self, place, approved):
        station = self.stations[place]
        for id in list(station.drafts)[-1:]:
            with suppress(Refusal):
                opened, by = Inspection(station.depot, id), approval(station.depot) if approved else None
                signing.cancel(opened, "Образец", by)
                begun = station.drafts.pop(id)
                assert approved or not any(
                    each.what == "found" and each.about is begun for each in station.known
                )
                station.note("cancelled", begun.code, begun, id=id)

    @rule(place=PLACES)
    def annul(self, place):
        station = self.stations[place]
        for record in history.load(station.depot, self.code).records[-1:]:
            servicing.annul(station.depot, record.id, "Образец", approval(station.depot))
            station.note("annulled", self.code, next(each for each in station.known if each.id == record.id))

    @rule(place=PLACES, remedy=st.sampled_from(["turn", "re-form"]), then=st.none() | CHECKLISTS)
    def repair(self, place, remedy, then):
        servicing.repair(self.stations[place].depot, self.code, remedy, "Образец")
        self.stations[place].note("repaired", self.code, remedy)
        if then:
            self.inspect(place, then, sound=True)

    @rule(place=PLACES, change=EDITS, approved=st.booleans())
    def edit(self, place, change, approved):
        station, (key, value) = self.stations[place], change
        before = station.passport(self.code)
        if approved:
            passports.edit(station.depot, self.code, {key: value}, approval=approval(station.depot))
        else:
            imported(station.depot, "passports", "wheelset", f"code,{key}\n{self.code},{value}\n")
        judged = any(each.code == self.code and each.what in ("pass", "fail") for each in station.known)
        if station.passport(self.code) != before and (approved or judged):
            station.note("approved" if approved else "unapproved", self.code)

    @rule(place=PLACES)
    def approve(self, place):
        station = self.stations[place]
        with suppress(Refusal):
            passports.approve(station.depot, history.load(station.depot, self.code), approval(station.depot))
            station.note("approved", self.code)

    @rule(place=PLACES)
    def mount_or_remove(self, place):
        station = self.stations[place]
        if history.load(station.depot, self.code).mounting:
            mounting.remove(station.depot, self.code, "57550188")
            station.note("removed", self.code)
            return
        with suppress(Refusal):
            mounting.mount(station.depot, self.code, "57550188")
            assert self._may_be_fit(station, self.code), "an unfit part was mounted"

    @rule(place=PLACES, by=st.sampled_from([timedelta(days=days) for days in (-1, 400, 1, -400)]))
    def change_clock(self, place, by):
        if (watch := self.stations[place].depot.clock)().year + by.days // 365 > 2023:
            watch.now += by

    @rule(place=PLACES)
    def confirm_clock(self, place):
        station = self.stations[place]
        clock.confirm(station.depot, "Образец", approval(station.depot))
        station.latest = None

    @rule(place=PLACES, both_ways=st.booleans())
    def exchange(self, place, both_ways):
        ends = self.stations[place], self.stations[1 - place]
        for source, target in (ends, ends[::-1])[: 1 + both_ways]:
            self.send(source, target)
        if both_ways:
            here, there = (history.load(each.depot, self.code) for each in ends)
            assert here.entries == there.entries
            assert here.day != there.day or here.fitness == there.fitness

    @rule(place=PLACES)
    def put_everything_right(self, place):
        """The other half of the rule: proper work does make a part fit."""
        for each in (0, 1):
            self.confirm_clock(each)
            for _id in list(self.stations[each].drafts):
                self.cancel(each, approved=True)
                self.sign(each, last=True)
        self.exchange(place, both_ways=True)
        station = self.stations[place]
        life = {"service_life_years": 90}
        passports.edit(station.depot, self.code, life, approval=approval(station.depot))
        self.approve(place)
        station.note("approved", self.code)
        self.repair(place, "re-form", then=ACCEPTANCE)
        self.inspect(place, RELEASE, sound=True)
        assert history.load(station.depot, self.code).fitness.reasons == ()

    @invariant()
    def nothing_unfit_is_called_fit(self):
        for station in self.stations:
            catch_up(station.depot)
            for row in components.find(station.depot.db, components.Query()):
                if "fit" in (
                    row.state,
                    row.code == self.code and history.load(station.depot, row.code).state,
                ):
                    assert self._may_be_fit(station, row.code), "an unfit part is called fit"

    @invariant()
    def no_reading_is_lost(self):
        for station in self.stations:
            closed = {each.id for each in station.known}
            wanted = [(id, value) for where, id, value in self.readings if where is station or id in closed]
            held = {id: _values_held(station.depot, id) for id in {id for id, _value in wanted}}
            assert all(value in held[id] for id, value in wanted), "a reading is lost"

    def _may_be_fit(self, station, code):
        return may_be_fit(station.known, code, station.passport(code), station.depot.today())

    def _enter(self, station, opened, sound):
        """A value that no other reading has."""
        value = f"{1440 if sound else 1450}.{next(self.serials):04}"
        opened.enter(opened.checklist.step("back_to_back"), 0, value)
        self.readings.append((station, opened.id, value))
        if not sound:
            station.note("found", opened.component.code, station.drafts[opened.id])


def _values_held(depot, id):
    if closed := depot.entry(id):
        record = closed.event.record
        code = record.component
        readings = [each.reading for step in (*record.steps, *record.set_aside) for each in step.taken]
    else:
        code, readings = inspection.find_row(depot, id).component, list(readings_of(depot, id).values())
    return {
        each.value for each in (*readings, *(entry.event.old for entry in depot.entries(code, Corrected)))
    }
