"""The report's chapters on stopping: distance, shoe-force ratio, power and the step tables."""

from decimal import Decimal
from math import ceil

from formular.rules.report import Plot, Series
from formular.rules.terms import Term, named
from formular.rules.working import Working
from formular.standards.brake import formulas
from formular.standards.brake.design import BRAKE_RATIO, SHOE_POWER, STOPPING_DISTANCE, TOO_WEAK, Design
from formular.standards.brake.inputs import AXLES
from formular.standards.brake.motion import Interval, Motion
from formular.text import Text, _, join, unit_name

SPEED = _("Speed v, km/h")
_HOTTEST = _("loaded wagon at the greatest force")
#: The interval that is written out in full: one in which the force is still rising.
SAMPLE_S = 10
MAX_ROWS = 150
#: Symbol, unit and decimal places of each field of an interval after its time.
_COLUMNS = (
    ("K", "kN", 2),
    ("φ", "", 4),
    ("b", "N/t", 1),
    ("w", "N/t", 2),
    ("Δv", "km/h", 3),
    ("v", "km/h", 2),
    (_("mean v"), "km/h", 2),
    ("ΔS", "m", 2),
    ("S", "m", 1),
)


def heading(symbol: Text | str, unit: str = "") -> Text:
    return join([symbol, unit_name(unit)], ", ")


def fixed(value: float, places: int) -> Decimal:
    return Decimal(f"{value:.{places}f}")


def write_axle_load(motion: Motion, working: Working) -> Term:
    load = motion.mass / AXLES[motion.inputs.wagon_type]
    return working.formula("8.2.1", _("Axle load"), "q_0", load, "t")


def write_braking(motion: Motion, force: Term, speed: Term, working: Working) -> Term:
    title = _("Friction coefficient")
    if motion.inputs.composite:
        friction = working.formula("(14)", title, "φ", formulas.composite_friction(force, speed))
    else:
        friction = working.formula("8.3.2.6", title, "φ", motion.friction(force.value, speed.value))
    return working.formula("(12)", _("Specific braking force"), "b_т", motion.braking(force, friction), "N/t")


def write_distances(design: Design, ratio: float, working: Working) -> None:
    working.chapter(STOPPING_DISTANCE)
    working.remark(
        _(
            "The tare is the greatest and the force the least. Formula 13 is read as "
            "K·sin(5°·(t − 2)), with t at the end of the interval. The mean speed is the last "
            "speed less half the last loss, and never below 0. Each load takes the column of "
            "table 1 for its own speed."
        )
    )
    if len(design.states) > 2:
        working.remark(
            _(
                "Each manual mode is taken at its least and its greatest load (8.3.2.8). A part "
                "load has the speed and the limit of a loaded wagon."
            )
        )
    curves = []
    for state in design.states:
        motion = design.weakest(state, ratio)
        intervals = motion.stop()
        working.chapter(join([STOPPING_DISTANCE, state.title], ", "))
        _write_stop(motion, intervals, f"stopping_distance_{state.key}_m", working)
        working.results[f"stopping_time_{state.key}_s"] = round(intervals[-1].time, 6) if intervals else None
        if rows := _thinned(intervals):
            curves.append(
                Series(state.title, tuple(row.distance for row in rows), tuple(row.speed for row in rows))
            )
        if rows and not state.part_load and (limit := design.distance_limit(state)):
            label = _("limit, {load}", load=state.title)
            curves.append(Series(label, (float(limit.edges[0]),) * 2, (0, state.speed), "limit"))
    if curves:
        title = _("Speed along the stop")
        working.plot(Plot(title=title, x_label=_("Distance S, m"), y_label=SPEED, series=tuple(curves)))


def write_brake_ratios(design: Design, ratio: float, working: Working) -> None:
    if not design.inputs.composite:
        return
    working.chapter(BRAKE_RATIO)
    for number, state in (("(16)", design.states[0]), ("(15)", design.states[-1])):
        motion = design.weakest(state, ratio)
        title = join([_("Design shoe force"), state.title], ", ")
        force = formulas.design_force(named("K_д", motion.force))
        force = working.formula("(17)", title, "K_р", force, "kN", f"design_force_{state.key}_kn")
        share = formulas.brake_ratio(named("m_к", design.inputs.shoes), force, motion.mass)
        working.formula(
            number, join([BRAKE_RATIO, state.title], ", "), "δ_р", share, key=f"brake_ratio_{state.key}"
        )


def write_power(design: Design, ratio: float, working: Working) -> None:
    working.chapter(SHOE_POWER)
    working.remark(
        _("The loaded wagon is stopped again, at the greatest tare and the greatest force (8.5.2).")
    )
    if design.inputs.brake_type == "disc":
        working.remark(_("The least wheel radius is taken, since it gives the greater power."))
    motion = design.hottest(ratio)
    intervals = motion.stop()
    _write_stop(motion, intervals, "stopping_distance_shortest_m", working, sample=False)
    working.results["shoe_power_kw"] = None
    if intervals:
        power = formulas.power(
            named("q_0", motion.axle_load),
            named("v_0", motion.state.speed),
            named("S_т", intervals[-1].distance),
            named("m_0", design.inputs.shoes_per_axle),
        )
        working.formula("(23)", SHOE_POWER, "N", power, "kW", "shoe_power_kw")


def write_step_tables(design: Design, ratio: float, working: Working) -> None:
    working.chapter(_("The stops step by step"))
    stops = [(state.title, design.weakest(state, ratio)) for state in design.states]
    for title, motion in (*stops, (_HOTTEST, design.hottest(ratio))):
        intervals = motion.stop()
        if rows := _thinned(intervals):
            part = _("{shown} rows of {count}", shown=len(rows), count=len(intervals))
            working.table(
                join([STOPPING_DISTANCE, title, part if len(rows) < len(intervals) else None], ", "),
                [heading("t", "s"), *(heading(symbol, unit) for symbol, unit, _places in _COLUMNS)],
                (
                    [
                        row.time,
                        *(fixed(value, column[2]) for value, column in zip(row[1:], _COLUMNS, strict=True)),
                    ]
                    for row in rows
                ),
            )


def _thinned(intervals: list[Interval]) -> list[Interval]:
    return intervals[:-1][:: ceil(len(intervals) / MAX_ROWS) or 1] + intervals[-1:]


def _write_stop(
    motion: Motion, intervals: list[Interval], key: str, working: Working, *, sample: bool = True
) -> None:
    axle_load = write_axle_load(motion, working)
    if not intervals:
        working.results[key] = None
        problem = _(
            "No stopping distance for this load ({load}): {cause}.", load=motion.state.title, cause=TOO_WEAK
        )
        working.remark(problem)
        working.warn(problem)
        return
    at = round(SAMPLE_S / motion.inputs.time_step_s)
    if sample and at < len(intervals) - 1:
        _write_interval(motion, intervals[at - 1], intervals[at].time, axle_load, working)
    title = _("Sum of ΔS over the step table, to {time} s", time=intervals[-1].time)
    working.formula("8.3.2.2", title, "S_т", intervals[-1].distance, "m", key)


def _write_interval(motion: Motion, last: Interval, time: float, axle_load: Term, working: Working) -> None:
    working.remark(_("One row of the step table in full, at t = {time} s:", time=time))
    step, number = named("Δt", motion.inputs.time_step_s), motion.resistance_formula
    speed = formulas.mean_speed(named("v", last.speed), named("Δv", last.loss))
    speed = working.formula("(6)", _("Mean speed, from the row before"), "v_ср", speed, "km/h")
    force = formulas.rising_force(named("K_д", motion.force), named("t", time))
    force = working.formula("(13)", _("Rising force (the angle is in degrees)"), "K", force, "kN")
    braking = write_braking(motion, force, speed, working)
    resistance = formulas.resistance(number, speed, axle_load)
    resistance = working.formula(f"({number})", _("Running resistance"), "w_ох", resistance, "N/t")
    working.formula("(5)", _("Loss of speed"), "Δv", formulas.speed_loss(braking, resistance, step), "km/h")
    working.formula("(4)", _("Distance in the interval"), "ΔS", formulas.travel(step, speed), "m")
