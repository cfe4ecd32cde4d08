"""The `brake` calculation: section 8 with annexes А and Д."""

from formular.rules.outcome import Status
from formular.rules.working import Working
from formular.standards.brake import norms, stopping
from formular.standards.brake.design import TOO_WEAK, Criterion, Design
from formular.standards.brake.disputes import disputes
from formular.standards.brake.forces import write_shoe_forces, write_springs
from formular.standards.brake.formulas import hundredths
from formular.standards.brake.inputs import Inputs, validate
from formular.standards.brake.parking import parking_brake, write_parking
from formular.standards.brake.prefill import prefill
from formular.standards.brake.rigging import write_range
from formular.standards.brake.skid import write_skid
from formular.standards.brake.states import states
from formular.text import _, join

__all__ = ["prefill", "run"]


def run(inputs: Inputs, working: Working) -> None:
    validate(inputs)
    for dispute in disputes(inputs):
        working.dispute(*dispute)
    ratio, loads = hundredths(inputs.rigging_ratio), states(inputs)
    forces = write_springs(inputs, working)
    design = Design(inputs, forces, loads, parking_brake(forces, loads[-1]))

    write_shoe_forces(forces, loads, ratio, working)
    stopping.write_distances(design, ratio, working)
    stopping.write_brake_ratios(design, ratio, working)
    write_skid(design, ratio, working)
    stopping.write_power(design, ratio, working)
    if design.parking:
        write_parking(design.parking, ratio, working)

    criteria = list(design.criteria())
    for criterion in criteria:
        _judge(criterion, ratio, working)
    _compare_with_annex(design, working)
    working.conclusion = write_range(criteria, working)
    stopping.write_step_tables(design, ratio, working)


def _judge(criterion: Criterion, ratio: float, working: Working) -> None:
    value, note = None, criterion.note
    status: Status | None = None
    if not criterion.applies:
        status = "not-applicable"
    elif criterion.measure and (value := criterion.measure(ratio)) is None:
        status, note = "fail" if criterion.wants_force else "missing", TOO_WEAK
    working.criterion(
        criterion.key,
        criterion.title,
        value,
        criterion.bounds,
        criterion.clause,
        criterion.unit,
        status=status,
        note=note,
    )


def _compare_with_annex(design: Design, working: Working) -> None:
    """Annex А only recommends, so it is a criterion only for a figure that is entered."""
    inputs = design.inputs
    for state, force in (
        (design.states[0], inputs.cast_iron_force_empty_tf),
        (design.states[-1], inputs.cast_iron_force_loaded_tf),
    ):
        if force is not None:
            load = inputs.axle_load(inputs.tare_max_t + state.payload)
            working.criterion(
                f"cast_iron_force_{state.key}",
                join([_("Cast-iron equivalent on an axle"), state.title], ", "),
                force,
                norms.cast_iron_force(state.speed, load, state.payload > 0),
                "А.1" if state.payload else "А.2",
                "tf",
                note=_(
                    "annex А's recommendation at {load} t an axle and {speed} km/h; the force is "
                    "entered, not computed",
                    load=load,
                    speed=state.speed,
                ),
            )
