"""The named rules that the brake's checklists and passport use."""

from decimal import Decimal
from fractions import Fraction
from functools import partial
from math import ceil

from formular.errors import Refusal
from formular.rules.evidence import Evidence, Rules
from formular.rules.limits import Bounds
from formular.standards.brake import norms, passport
from formular.text import _


def pressure_change(evidence: Evidence) -> list[Decimal]:
    """5.5. A rise counts as a drop, so that swapped readings cannot pass."""
    return [abs(before - after) for before, after in zip(*map(evidence.numbers, evidence.of), strict=True)]


def force_change(evidence: Evidence) -> list[Fraction]:
    """6.8: at each shoe, in per cent of its force when new."""
    pairs = list(zip(*map(evidence.numbers, evidence.of), strict=True))
    if not all(new for new, _worn in pairs):
        raise Refusal(_("a new shoe has no force to compare with"))
    return [Fraction(100 * abs(new - worn)) / Fraction(new) for new, worn in pairs]


def computed_force(load: str, evidence: Evidence) -> Bounds:
    """4.5. Where the passport and the saved calculation both give a force, the greater governs."""
    keys = (f"computed_force_{load}_kn", f"calculated_force_{load}_kn")
    known = [key for key in keys if evidence.has(key)] or keys[:1]
    return Bounds(min=max(map(evidence.number, known)))


def pipe_fastenings(evidence: Evidence) -> Bounds:
    """7.5: one for every two metres, or part of them, that can be reached."""
    reachable = evidence.number("pipe_length_m") - evidence.number("pipe_inaccessible_m")
    if reachable <= 0:
        raise Refusal(_("the passport puts the whole brake pipe out of reach"))
    return Bounds(min=Decimal(ceil(reachable / 2)))


def stopping_distance(load: str, evidence: Evidence) -> Bounds | None:
    speed = evidence.number(f"max_speed_{load}_kmh")
    electric = speed > 120 and evidence.text("control") != "pneumatic"
    return norms.stopping_distance(speed, load == "loaded", electric)


def brake_ratio(load: str, evidence: Evidence) -> Bounds | None:
    return norms.brake_ratio(evidence.number(f"max_speed_{load}_kmh"), load == "loaded")


RULES = Rules(
    values={"pressure_change": pressure_change, "force_change": force_change},
    limits={
        "computed_force_empty": partial(computed_force, "empty"),
        "computed_force_loaded": partial(computed_force, "loaded"),
        "pipe_fastenings": pipe_fastenings,
        "stopping_distance_empty": partial(stopping_distance, "empty"),
        "stopping_distance_loaded": partial(stopping_distance, "loaded"),
        "brake_ratio_empty": partial(brake_ratio, "empty"),
        "brake_ratio_loaded": partial(brake_ratio, "loaded"),
        "adhesion_use": lambda evidence: norms.ADHESION_USE,
        "composite_shoe_power": lambda evidence: norms.COMPOSITE_SHOE_POWER,
        "parking_gradient": lambda evidence: norms.PARKING_GRADIENT,
    },
    reviews=(passport.review_number, passport.review_shoes, passport.review_tare, passport.review_agreement),
    deadlines=(passport.periodic_test,),
    facts=passport.calculated_forces,
)
