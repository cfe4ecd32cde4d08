"""`spring-regime`: the test regime, whether a rig can give it, and the margin against fatigue."""

import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from msgspec import Struct

from formular.errors import InputError
from formular.rules.evidence import Evidence, SavedRun
from formular.rules.quantities import parse_number
from formular.rules.report import Plot, Series
from formular.rules.terms import Term, named
from formular.rules.working import Working, at_least, at_most
from formular.standards.spring import formulas
from formular.standards.spring.calibration import LEAST_STEPS, LoadStep, calibrate, static_height
from formular.standards.spring.formulas import BASE_CYCLES, CONTROL_CYCLES, SLOPE_LEVELS, Spring
from formular.standards.spring.passport import LOW_PROOF_LOAD, service_inputs
from formular.text import BLANK, Text, _, join, significant


class Rig(Struct, frozen=True):
    """The greatest regime that a rig gives. The defaults are the range of 7.2."""

    static_deflection_mm: float = 150
    deflection_amplitude_mm: float = 75
    static_load_kn: float = 70
    load_amplitude_kn: float = 35


STANDARD_RIG = Rig()


class Swing(NamedTuple):
    """A stress amplitude as the rig sets it."""

    deflection: Term | None
    load: Term


class Inputs(Spring, frozen=True, kw_only=True):
    static_deflection_mm: float | None = None
    calibration: tuple[LoadStep, ...] = ()
    free_height_mm: float | None = None
    working_coils: float | None = None
    proof_load_kn: float | None = None
    dynamic_factor: float | None = None
    service_amplitude_mpa: float | None = None
    level_amplitude_mpa: float | None = None
    control: Literal["deflection", "load"] | None = None
    frequency_hz: float | None = None
    rig: Rig = STANDARD_RIG


def run(inputs: Inputs, working: Working) -> None:
    deflection = _static_deflection(inputs, working)
    stress = formulas.static_stress(working, inputs)
    amplitude = formulas.control_amplitude(working, inputs, stress)
    swing = _swing(inputs, working, stress, amplitude, deflection)
    limit = formulas.limit_amplitude(working, inputs, stress)
    _swing(inputs, working, stress, limit, deflection, "limit_")
    _list_levels(inputs, working, stress, limit, deflection)
    if inputs.level_amplitude_mpa is not None:
        working.chapter(_("Chosen level of the fatigue curve"))
        level = named("τ_i", inputs.level_amplitude_mpa)
        if (
            not limit.value - formulas.refining_reach(limit.value)
            < level.value
            <= SLOPE_LEVELS[1] * limit.value
        ):
            why = _("This level neither refines the limit nor lies on the sloping branch.")
            working.dispute("level_amplitude_mpa", "9.5", why)
        swing = _swing(inputs, working, stress, level, deflection, "level_")
    working.chapter(_("The regime on the rig"))
    _judge_rig(inputs, working, deflection, swing)
    _judge_cycle(inputs, working, deflection, swing)
    _estimate_duration(inputs, working)
    service = formulas.service_of(inputs.service_amplitude_mpa, inputs.dynamic_factor)
    formulas.judge_margin(
        working, formulas.fatigue_margin(working, stress, limit, service) if service else None
    )
    working.conclusion = _setting(swing)
    working.plot(_cycle_plot(inputs, swing))


def prefill(passport: Evidence, runs: Sequence[SavedRun]) -> dict[str, Any]:
    """The dynamic factor, and the last calibration made for the same static load."""
    given = service_inputs(passport)
    earlier = [run.inputs for run in runs if run.name == "spring-regime"]
    if earlier and passport.has("static_load_kn"):
        last = earlier[-1]
        if parse_number("static_load_kn", last["static_load_kn"]) == passport.number("static_load_kn"):
            keys = ("calibration", "free_height_mm") if last.get("calibration") else ("static_deflection_mm",)
            given |= {key: last[key] for key in keys if key in last}
    return given


def _static_deflection(inputs: Inputs, working: Working) -> Term | None:
    if inputs.calibration:
        return _calibrated_deflection(inputs, working)
    if inputs.static_deflection_mm is None:
        return None
    deflection = working.formula(
        "8.2",
        _("Deflection under the static load"),
        "s_1",
        inputs.static_deflection_mm,
        "mm",
        "static_deflection_mm",
    )
    if inputs.free_height_mm is not None:
        if inputs.free_height_mm <= deflection.value:
            raise InputError("static_deflection_mm", _("the deflection must be less than the free height"))
        static_height(working, inputs.free_height_mm, deflection)
    return deflection


def _calibrated_deflection(inputs: Inputs, working: Working) -> Term:
    if inputs.free_height_mm is None:
        raise InputError("free_height_mm", _("a calibration needs the free height"))
    steps, proof = inputs.calibration, inputs.proof_load_kn
    deflection = calibrate(working, inputs.free_height_mm, steps, inputs.static_load_kn)
    if inputs.static_deflection_mm is not None:
        why = _("The static deflection is taken from the calibration, not from the value typed.")
        if abs(inputs.static_deflection_mm - deflection.value) > formulas.AGREEMENT * deflection.value:
            working.dispute("static_deflection_mm", "8.2", why)
        else:
            working.warn(why)
    working.criterion(
        "calibration_steps",
        _("Number of load steps"),
        len(steps),
        at_least(LEAST_STEPS),
        "8.2",
        status="missing" if len(steps) < LEAST_STEPS else None,
    )
    working.criterion(
        "calibration_top_load",
        _("The last load step against the proof load"),
        steps[-1].load_kn,
        None if proof is None else at_least(proof),
        "8.2",
        "kN",
        status="missing" if proof is None else None,
        note=_("give the proof load") if proof is None else BLANK,
    )
    return deflection


def _swing(
    inputs: Inputs, working: Working, stress: Term, amplitude: Term, deflection: Term | None, prefix: str = ""
) -> Swing:
    travel = None
    if deflection is not None:
        travel = formulas.deflection_amplitude(working, deflection, amplitude, stress, prefix)
    return Swing(travel, formulas.load_amplitude(working, inputs.load, amplitude, stress, prefix))


def _list_levels(
    inputs: Inputs, working: Working, stress: Term, limit: Term, deflection: Term | None
) -> None:
    """In whole MPa; the ends of the sloping branch are rounded into its range."""
    low, high = (multiple * limit.value for multiple in SLOPE_LEVELS)
    levels = (
        (_("Refining, below the limit"), round(limit.value) - formulas.REFINING_STEP),
        (_("Refining, above the limit"), round(limit.value) + formulas.REFINING_STEP),
        (_("Sloping branch, lowest"), math.ceil(low)),
        (_("Sloping branch, highest"), math.floor(high)),
    )
    working.table(
        _("Levels for the fatigue curve (9.5), by formulas 8 and 9"),
        (
            _("Stress level"),
            _("Stress amplitude, MPa"),
            _("Deflection amplitude, mm"),
            _("Load amplitude, kN"),
        ),
        (
            (
                purpose,
                level,
                "—" if deflection is None else (deflection * level / stress).value,
                (inputs.load * level / stress).value,
            )
            for purpose, level in levels
            if level > 0
        ),
    )
    working.remark(
        _(
            "The levels lie 10 MPa to either side of the limit of formula 10, and 10 and 50 % "
            "above it, in whole MPa. 9.5 cites formula 9 and means 10."
        )
    )


def _judge_rig(inputs: Inputs, working: Working, deflection: Term | None, swing: Swing) -> None:
    """7.2 lets a rig work by deflection or by load. A rig's own figures can only narrow that range."""
    ways = {
        "deflection": (
            ("static_deflection_mm", _("Deflection under the static load"), deflection, "mm"),
            ("deflection_amplitude_mm", _("Deflection amplitude"), swing.deflection, "mm"),
        ),
        "load": (
            ("static_load_kn", _("Static load on the spring"), inputs.load, "kN"),
            ("load_amplitude_kn", _("Load amplitude"), swing.load, "kN"),
        ),
    }
    most = {
        key: at_most(min(getattr(inputs.rig, key), getattr(STANDARD_RIG, key)))
        for key in Rig.__struct_fields__
    }
    fitting = (
        way
        for way, rows in ways.items()
        if all(
            value is not None and most[key].holds(significant(value.value, 12))
            for key, _title, value, _unit in rows
        )
    )
    feasible = next(fitting, "load")
    control = inputs.control or feasible
    working.results["control"] = control
    working.remark(
        _("The rig is checked for control by deflection.")
        if control == "deflection"
        else _("The rig is checked for control by load.")
    )
    for key, title, value, unit in ways[control]:
        working.criterion(
            f"rig_{key}", join([_("Range of the rig"), title], ". "), value, most[key], "7.2", unit
        )


def _judge_cycle(inputs: Inputs, working: Working, deflection: Term | None, swing: Swing) -> None:
    """No rig can pull a compression spring, or press it past its solid height."""
    title = _("Least load of the cycle")
    least = working.formula("7.2", title, "F_min", inputs.load - swing.load, "kN", "least_load_kn")
    working.criterion("least_load", title, least, at_least(0), "7.2", "kN")
    greatest = working.formula(
        "7.2", _("Greatest load of the cycle"), "F_max", inputs.load + swing.load, "kN", "greatest_load_kn"
    )
    if inputs.proof_load_kn is not None and inputs.proof_load_kn <= inputs.static_load_kn:
        working.dispute("proof_load_kn", "7.1", LOW_PROOF_LOAD)
    elif inputs.proof_load_kn is not None and greatest.value > inputs.proof_load_kn:
        working.warn(_("The greatest load of the cycle is above the proof load."))
    solid = (
        None
        if inputs.working_coils is None
        else formulas.solid_height(working, inputs.wire, inputs.working_coils)
    )
    if solid is None or inputs.free_height_mm is None or deflection is None or swing.deflection is None:
        working.warn(
            _(
                "Whether the coils close is not checked: that needs the free height, the working "
                "coils and the static deflection."
            )
        )
        return
    title = _("Least height in the cycle")
    height = named("l_0", inputs.free_height_mm) - deflection - swing.deflection
    lowest = working.formula("7.1", title, "l", height, "mm", "least_height_mm")
    working.criterion("least_height", title, lowest, at_least(solid), "7.1", "mm")


def _estimate_duration(inputs: Inputs, working: Working) -> None:
    if inputs.frequency_hz is not None:
        cycles = (
            named("N_k", CONTROL_CYCLES) if inputs.level_amplitude_mpa is None else named("N", BASE_CYCLES)
        )
        hours = cycles / (3600 * named("f", inputs.frequency_hz))
        working.formula("9.3", _("Running time to the test base"), "t", hours, "h", "duration_h")


def _setting(swing: Swing) -> Text:
    load = significant(swing.load.value, 4)
    if swing.deflection is None:
        return _("Amplitude to set: {load} kN.", load=load)
    travel = significant(swing.deflection.value, 4)
    return _("Amplitude to set: {travel} mm or {load} kN.", travel=travel, load=load)


def _cycle_plot(inputs: Inputs, swing: Swing) -> Plot:
    static = inputs.static_load_kn
    cycles = tuple(at / 32 for at in range(65))
    loads = tuple(static + swing.load.value * math.sin(math.tau * cycle) for cycle in cycles)
    series = [
        Series(_("Load on the spring"), cycles, loads),
        Series(_("Static load on the spring"), (0.0, cycles[-1]), (static, static), "limit"),
    ]
    return Plot(
        title=_("Loading cycle"), x_label=_("Number of cycles"), y_label=_("Load F, kN"), series=tuple(series)
    )
