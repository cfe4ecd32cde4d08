"""The named rules that the wheelset's checklists and passport use."""

from functools import partial

from formular.rules.evidence import Analysis, Proof, RepairRules, Rules
from formular.standards.wheelset import fits, number, passport
from formular.standards.wheelset.press_fit import pressings
from formular.standards.wheelset.rd import arrival, diagnosis, doubts, periods, stamps, values
from formular.text import _

RULES = Rules(
    values={
        **values.VALUES,
        "cross_variation": fits.cross_variation,
        "length_variation": fits.length_variation,
        "taper": fits.taper,
        "tapers_agree": fits.tapers_agree,
        "end_interference": fits.end_interference,
        "wheel_seat_agrees": partial(fits.seat_agrees, "seat_diameter_mm"),
        "disc_seat_agrees": partial(fits.seat_agrees, "disc_seat_diameter_mm"),
        "may_be_pressed": fits.may_be_pressed,
        "rear_ring_interference": partial(fits.ring_interference, 0),
        "front_ring_interference": partial(fits.ring_interference, 1),
        "plunger_speed": fits.plunger_speed,
        "flat_depth": fits.flat_depth,
    },
    limits={
        "fast_interference": fits.fast_interference,
        "wheel_force": fits.wheel_force,
        "rd_final_force": fits.rd_final_force,
        "disc_force": fits.disc_force,
        "documented_disc_force": fits.documented_disc_force,
        "rear_ring_interference": partial(fits.cylindrical_ring_limit, 0),
        "front_ring_interference": partial(fits.cylindrical_ring_limit, 1),
    },
    analyses={pressings.NAME: Analysis(pressings.step_inputs, pressings.step_readings, pressings.by_hand)},
    doubts=doubts.DOUBTS,
    proofs={
        "re-form": Proof(
            _("the interference, the force and the diagram of the press fits"),
            ("interference", "final_force", "press_diagram"),
            {"wheel_mounting": "fixed"},
        )
    },
    repair=RepairRules(
        periods.read,
        diagnosis.diagnose,
        diagnosis.conclude,
        stamps.stamps,
        periods.updates,
        arrival.MILEAGE,
        arrival.TURNINGS,
        arrival.offers,
    ),
    facts=pressings.facts,
    composed={"designation": passport.designation, "forming_date_mark": passport.forming_date_mark},
    reviews=passport.REVIEWS,
    numbering=number.NUMBERING,
    deadlines=(
        passport.press_warranty,
        passport.bearing_warranty,
        passport.service_life,
        passport.storage_care,
        periods.medium_repair,
        periods.storage,
    ),
)
