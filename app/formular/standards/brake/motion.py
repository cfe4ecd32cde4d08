"""A braked wagon in motion: the stop step by step (8.3.2) and the grip of its wheels (8.4)."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import NamedTuple

from formular.rules.terms import Term, named
from formular.standards.brake import formulas
from formular.standards.brake.inputs import Inputs
from formular.standards.brake.states import State

#: A wagon still rolling after this many seconds is not being stopped by its brake.
GIVE_UP_S = 600
SKID_SPEED_STEP = 20


class Interval(NamedTuple):
    """A row of table Г.10."""

    time: float
    force: float
    friction: float
    braking: float
    resistance: float
    loss: float
    speed: float
    mean_speed: float
    travel: float
    distance: float


class Grip(NamedTuple):
    """A row of table Г.13."""

    speed: float
    friction: float
    by_speed: float
    limit: float
    braking: float

    @property
    def use(self) -> float:
        return self.braking / self.limit


@dataclass(frozen=True)
class Motion:
    inputs: Inputs
    state: State
    tare: float
    #: On one shoe, kN.
    force: float
    #: Worn wheels give a disc brake more leverage.
    worn_wheels: bool

    @property
    def mass(self) -> Term:
        tare = named("T", self.tare)
        return tare + named("Q", self.state.payload) if self.state.payload else tare

    @property
    def axle_load(self) -> float:
        return self.inputs.axle_load(self.tare + self.state.payload)

    @property
    def resistance_formula(self) -> int:
        return formulas.resistance_formula(self.inputs.wagon_type, self.axle_load)

    def friction(self, force: float, speed: float) -> float:
        if self.inputs.composite:
            return formulas.composite_friction(force, speed)
        rows = self.inputs.friction
        at = bisect_left(rows, speed, hi=len(rows) - 1, key=lambda row: row.speed_kmh)
        if at == 0:
            return rows[0].coefficient
        slower, faster = rows[at - 1], rows[at]
        share = (speed - slower.speed_kmh) / (faster.speed_kmh - slower.speed_kmh)
        return slower.coefficient + share * (faster.coefficient - slower.coefficient)

    def braking(self, force: Term, friction: Term) -> Term:
        on_tread = formulas.braking(named("m_к", self.inputs.shoes), force, friction, self.mass)
        return at_the_rail(on_tread, self.inputs, self.worn_wheels)

    def stop(self) -> list[Interval]:
        """Every interval to the standstill; none if the brake cannot stop the wagon."""
        if not self.force:
            return []
        step, formula, axle_load = self.inputs.time_step_s, self.resistance_formula, self.axle_load
        per_kn = self._braking_per_kn()
        speed, loss, distance = self.state.speed, 0.0, 0.0
        intervals = []
        for number in range(int(GIVE_UP_S / step) + 1):
            time = number * step
            mean = max(0.0, formulas.mean_speed(speed, loss))
            force = self._force_at(time)
            friction = self.friction(force, mean)
            braking = per_kn * force * friction
            resistance = formulas.resistance(formula, mean, axle_load)
            loss = formulas.speed_loss(braking, resistance, step)
            travel = 0.0
            if number:  # The row of t = 0 only gives the first interval its mean speed.
                travel = formulas.travel(step, mean)
                speed, distance = max(0.0, speed - loss), distance + travel
            intervals.append(
                Interval(time, force, friction, braking, resistance, loss, speed, mean, travel, distance)
            )
            if not speed:
                return intervals
        return []

    def distance(self) -> float | None:
        intervals = self.stop()
        return intervals[-1].distance if intervals else None

    def grips(self) -> list[Grip]:
        """8.4.2: every 20 km/h, and the top speed."""
        top, per_kn = self.state.speed, self._braking_per_kn()
        by_load = formulas.adhesion_by_load(self.axle_load)
        grips = []
        for speed in sorted({*map(float, range(SKID_SPEED_STEP, int(top) + 1, SKID_SPEED_STEP)), top}):
            friction = self.friction(self.force, speed)
            by_speed = formulas.adhesion_by_speed(self.inputs.suspension == "central", speed)
            limit = formulas.adhesion_limit(by_load, by_speed)
            grips.append(Grip(speed, friction, by_speed, limit, per_kn * self.force * friction))
        return grips

    def _braking_per_kn(self) -> float:
        return self.braking(named("K_д", 1), named("φ", 1)).value

    def _force_at(self, time: float) -> float:
        if time >= formulas.RISE_ENDS:
            return self.force
        return formulas.rising_force(self.force, time) if time > formulas.RISE_STARTS else 0.0


def at_the_rail(force: Term, inputs: Inputs, worn_wheels: bool) -> Term:
    """Times r/R, which is 1 for shoes."""
    if inputs.brake_type == "shoe" or not (disc := inputs.disc):
        return force
    wheel = (
        named("R_min", disc.wheel_radius_min_m) if worn_wheels else named("R_max", disc.wheel_radius_max_m)
    )
    return force * named("r", disc.friction_radius_m) / wheel
