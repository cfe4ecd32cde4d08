"""The formulas of section 8 that run in loops. Each takes floats there, and terms for the report."""

import math
from decimal import ROUND_HALF_UP, Decimal
from typing import TypeVar

from formular.rules.terms import Term, function
from formular.text import significant

N = TypeVar("N", float, Term)

G = 9.81
ZETA = 12.2
#: Formula 13: the force starts to rise, and is full, this many seconds after the brake is applied.
RISE_STARTS, RISE_ENDS = 2, 20


def hundredths(value: float) -> float:
    """8.3.1.1 and 8.3.1.2: a half rounds up."""
    return float((significant(value, 12) * 100).to_integral_value(ROUND_HALF_UP) / Decimal(100))


def travel(step: N, speed: N) -> N:
    """Formula 4."""
    return step * speed / 3.6


def speed_loss(braking: N, resistance: N, step: N) -> N:
    """Formula 5."""
    return ZETA * (braking + resistance) * step / 3600


def mean_speed(speed: N, loss: N) -> N:
    """Formula 6."""
    return speed - loss / 2


def resistance_formula(wagon_type: str, axle_load: float) -> int:
    if wagon_type == "six-axle":
        return 9 if axle_load <= 6 else 10
    return {"four-axle-open": 7, "four-axle-tank": 8, "eight-axle": 11}[wagon_type]


_RESISTANCE = {
    7: (5.2, 34.2, 0.732, 0.022),
    8: (6.3, 27.9, 0.436, 0.022),
    10: (6.9, 78.5, 0.78, 0.017),
    11: (6.9, 58.9, 0.26, 0.017),
}


def resistance(formula: int, speed: N, axle_load: N) -> N:
    """Formulas 7–11."""
    if formula == 9:
        return 9.8 + 0.41 * speed + 0.0016 * speed**2
    base, constant, linear, square = _RESISTANCE[formula]
    return base + (constant + linear * speed + square * speed**2) / axle_load


def braking(shoes: N, force: N, friction: N, mass: N) -> N:
    """Formula 12 without r/R."""
    return 1000 * shoes * force * friction / mass


def rising_force(force: N, time: N) -> N:
    """The middle line of formula 13."""
    angle = 5 * (time - RISE_STARTS)
    if isinstance(angle, Term):
        return force * function("sin", _sine, angle)
    return force * _sine(angle)


def _sine(degrees: float) -> float:
    return math.sin(math.radians(degrees))


def static_friction(force: N) -> N:
    """Formula 26, which is formula 14 at rest."""
    return 0.44 * (0.1 * force + 20) / (0.4 * force + 20)


def composite_friction(force: N, speed: N) -> N:
    """Formula 14."""
    return static_friction(force) * (speed + 150) / (2 * speed + 150)


def brake_ratio(shoes: N, design_force: N, mass: N) -> N:
    """Formulas 15 and 16."""
    return shoes * design_force / (G * mass)


def design_force(force: N) -> N:
    """Formula 17."""
    return 1.22 * force * (0.1 * force + 20) / (0.4 * force + 20)


def adhesion_limit(by_load: N, by_speed: N) -> N:
    """The right side of formula 18, with formula 19."""
    return 1000 * (G * by_load) * by_speed


def adhesion_by_load(axle_load: N) -> N | float:
    """Formula 20."""
    return 0.17 if float(axle_load) < 5 else 0.17 - 0.0015 * (axle_load - 5)


def adhesion_by_speed(central: bool, speed: N) -> N:
    """Formulas 21 and 22."""
    return (speed + 81) / (2.5 * speed + 85.3) if central else (speed + 576) / (4 * speed + 605)


def power(axle_load: N, speed: N, distance: N, shoes: N) -> N:
    """Formula 23."""
    return axle_load * speed**3 / (186.6 * distance * shoes)
