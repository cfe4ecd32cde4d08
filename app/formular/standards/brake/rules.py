"""The named rules that the brake's checklists and passport use."""

from decimal import Decimal
from fractions import Fraction
from functools import partial
from math import ceil

from formular.errors import Refusal
from formular.rules.evidence import Evidence, Rules
from formular.rules.limits import Bounds
from formular.standards.brake import norms, objections, passport
from formular.text import _

#: MPa: the lowest charging pressure (5.4), and that below which a cylinder is released (3.11).
_CHARGED, _APPLIED = Decimal("0.45"), Decimal("0.04")
_AT_EACH_SHOE = ("shoe_clearance", "shoe_thickness", "shoe_force_empty", "shoe_force_loaded")


def pressure_change(least: Decimal, evidence: Evidence) -> list[Decimal]:
    """5.5. A rise counts as a drop, so that swapped readings cannot pass; nor can a pipe without air."""
    start, end = map(evidence.numbers, evidence.of)
    if min(start) < least:
        raise Refusal(_("the test started below {least} MPa: charge the system and repeat it", least=least))
    return [abs(before - after) for before, after in zip(start, end, strict=True)]


def force_change(evidence: Evidence) -> list[Fraction]:
    """6.8: at each shoe, in per cent of its force when new."""
    pairs = list(zip(*map(evidence.numbers, evidence.of), strict=True))
    if not all(new for new, _worn in pairs):
        raise Refusal(_("a new shoe has no force to compare with"))
    return [Fraction(100 * abs(new - worn)) / Fraction(new) for new, worn in pairs]


def computed_force(load: str, evidence: Evidence) -> Bounds:
    """4.5. Where the passport and the saved calculation both give a force, the greater governs."""
    own, saved = f"computed_force_{load}_kn", f"calculated_force_{load}_kn"
    known = [key for key in (own, saved) if evidence.has(key)]
    if saved in known and passport.calculated_another_brake(evidence):
        known.remove(saved)
        if not known:
            raise Refusal(
                _("the saved calculation has other cylinders or rigging than the passport: save a new one")
            )
    return Bounds(min=max(map(evidence.number, known or [own])))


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
    values={
        "pipe_leak": partial(pressure_change, _CHARGED),
        "supply_leak": partial(pressure_change, _APPLIED),
        "force_change": force_change,
    },
    objections={
        **{family: [passport.review_shoes] for family in _AT_EACH_SHOE},
        "disc_clearance": [passport.review_discs],
        "rigging_equipment": [passport.review_axle_load, partial(objections.unnamed, "other_shoes_agreed")],
        "pipe_material": [partial(objections.unnamed, "threaded_pipes_agreed")],
        "separate_braking": [objections.cylinder_shared],
        "built_in_adjuster_allowed": [objections.shared_on_body],
        "composite_shoes": [objections.other_shoes],
        "load_valves": [objections.other_load_control, objections.valve_not_agreed],
        "section_couplings": [objections.other_couplings],
        "cock_angle": [objections.cocks_not_agreed],
        "rod_stroke": [objections.beyond_the_piston],
    },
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
    reviews=(
        passport.review_number,
        passport.review_bogies,
        passport.review_shoes,
        passport.review_discs,
        passport.review_tare,
        passport.review_axle_load,
        passport.review_agreement,
    ),
    deadlines=(passport.periodic_test,),
    facts=passport.calculated_forces,
)
