"""A brake design, and the criteria of 8.1.2 as functions of its rigging ratio."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from formular.rules.limits import Bounds
from formular.rules.working import at_most
from formular.standards.brake import formulas, norms
from formular.standards.brake.forces import Forces, taken
from formular.standards.brake.inputs import Inputs
from formular.standards.brake.motion import Motion
from formular.standards.brake.parking import ParkingBrake
from formular.standards.brake.states import State
from formular.text import BLANK, Text, _, join

STOPPING_DISTANCE = _("Stopping distance")
BRAKE_RATIO = _("Shoe-force ratio")
ADHESION_USE = _("Share of adhesion used")
SHOE_POWER = _("Mean power on one shoe")
TOO_WEAK = _("the brake is too weak to stop the wagon")


@dataclass(frozen=True)
class Criterion:
    key: str
    title: Text
    clause: str
    unit: str
    bounds: Bounds | None
    #: The value at a rigging ratio, or None where the wagon does not stop. Absent without its inputs.
    measure: Callable[[float], float | None] | None
    #: A stronger brake helps it; otherwise a weaker one does.
    wants_force: bool
    applies: bool = True
    note: Text = BLANK


@dataclass(frozen=True)
class Design:
    inputs: Inputs
    forces: Forces
    states: list[State]
    parking: ParkingBrake | None

    def weakest(self, state: State, ratio: float) -> Motion:
        """8.2.1: for the distance and the shoe-force ratio."""
        force = taken(self.forces.least(state, ratio))
        return Motion(self.inputs, state, self.inputs.tare_max_t, force, worn_wheels=False)

    def sharpest(self, state: State, ratio: float) -> Motion:
        """8.2.1: for skid."""
        force = taken(self.forces.greatest(state, ratio))
        return Motion(self.inputs, state, self.inputs.tare_min_t, force, worn_wheels=True)

    def hottest(self, ratio: float) -> Motion:
        """8.5.2: for power."""
        force = taken(self.forces.greatest(self.states[-1], ratio))
        return Motion(self.inputs, self.states[-1], self.inputs.tare_max_t, force, worn_wheels=True)

    def distance_limit(self, state: State) -> Bounds | None:
        inputs = self.inputs
        limit = norms.stopping_distance(state.speed, state.payload > 0, inputs.control != "pneumatic")
        return limit or (at_most(inputs.distance_limit_m) if inputs.distance_limit_m else None)

    def criteria(self) -> Iterator[Criterion]:
        for state in self.states:
            yield self._distance_criterion(state)
        for state in (self.states[0], self.states[-1]):
            limit = norms.brake_ratio(state.speed, state.payload > 0) if self.inputs.composite else None
            key, title = f"brake_ratio_{state.key}", join([BRAKE_RATIO, state.title], ", ")
            measure = partial(self._brake_ratio, state)
            yield Criterion(key, title, "8.3.3.4", "", limit, measure, True, applies=limit is not None)
        for state in self.states:
            key, title = f"adhesion_use_{state.key}", join([ADHESION_USE, state.title], ", ")
            yield Criterion(key, title, "8.4.1", "", norms.ADHESION_USE, partial(self._skid, state), False)
        yield self._power_criterion()
        yield Criterion(
            "parking_gradient",
            _("Gradient held by the parking brake"),
            "8.6.1",
            "‰",
            norms.PARKING_GRADIENT,
            self.parking.gradient if self.parking else None,
            True,
            note=BLANK if self.parking else _("the parking brake is not given"),
        )

    def _distance_criterion(self, state: State) -> Criterion:
        tabled = norms.stopping_distance(state.speed, state.payload > 0, self.inputs.control != "pneumatic")
        return Criterion(
            f"stopping_distance_{state.key}",
            join([STOPPING_DISTANCE, state.title], ", "),
            "8.3.2.9",
            "m",
            self.distance_limit(state),
            lambda ratio: self.weakest(state, ratio).distance(),
            True,
            note=BLANK if tabled else _("our copy of table 1 lacks this limit: it is the user's to enter"),
        )

    def _power_criterion(self) -> Criterion:
        if self.inputs.composite:
            return Criterion(
                "shoe_power", SHOE_POWER, "8.5.3", "kW", norms.COMPOSITE_SHOE_POWER, self._power, False
            )
        limit = at_most(self.inputs.power_limit_kw) if self.inputs.power_limit_kw else None
        note = _("the limit is the shoe or pad maker's, and the user's to enter")
        return Criterion("shoe_power", SHOE_POWER, "8.5.1", "kW", limit, self._power, False, note=note)

    def _brake_ratio(self, state: State, ratio: float) -> float:
        motion = self.weakest(state, ratio)
        return formulas.brake_ratio(self.inputs.shoes, formulas.design_force(motion.force), motion.mass.value)

    def _skid(self, state: State, ratio: float) -> float:
        return max(grip.use for grip in self.sharpest(state, ratio).grips())

    def _power(self, ratio: float) -> float | None:
        motion = self.hottest(ratio)
        if (distance := motion.distance()) is None:
            return None
        return formulas.power(motion.axle_load, motion.state.speed, distance, self.inputs.shoes_per_axle)
