"""Judges a press-fit diagram."""

import math
from decimal import Decimal

import numpy as np

from formular.rules.limits import Bounds
from formular.rules.terms import named
from formular.rules.working import Working, at_least, at_most
from formular.standards.wheelset import press_limits
from formular.standards.wheelset.press_fit import norms as limits
from formular.standards.wheelset.press_fit.criteria import Criteria
from formular.standards.wheelset.press_fit.inputs import Inputs
from formular.standards.wheelset.press_fit.outline import Outline, outline_of
from formular.standards.wheelset.press_fit.plot import FORCE_SCALE, STROKE_SCALE, diagram
from formular.standards.wheelset.press_fit.pressings import count_represses, prefill
from formular.standards.wheelset.press_fit.recorder_file import Record, read_record
from formular.standards.wheelset.press_fit.ripple import Finding
from formular.standards.wheelset.press_fit.shapes import Shapes
from formular.standards.wheelset.press_fit.trace import Trace, forward_trace, times_at
from formular.text import BLANK, Text, _

__all__ = ["prefill", "run"]

#: A steep end longer than this, in mm, may be the joint's own force rather than a spike.
LONGEST_SPIKE = 6


def run(inputs: Inputs, working: Working) -> None:
    repress, represses = count_represses(inputs)
    record = read_record(inputs)
    trace = forward_trace(record)
    outline = outline_of(trace, inputs.idle_force_kn)
    doubt = _doubt(trace, outline)
    for note in filter(None, (*record.notes, doubt)):
        working.warn(note)

    working.chapter(_("Limits of the pressing"))
    band = limits.force_band(inputs, repress, working)
    norms = limits.norms_for(inputs, outline.net(outline.end), outline.length, working)
    low, high = map(float, band.edges) if band else (None, None)
    working.results |= {"min_force_kn": low, "max_force_kn": high, "repress": repress, "represses": represses}

    working.chapter(_("Reading of the diagram"))
    _describe(record, trace, outline, working)
    shapes = Shapes(outline, trace, norms)
    criteria = Criteria(
        working, float(outline.stroke[outline.start]), _("the record cannot be judged") if doubt else BLANK
    )
    _judge_force(criteria, inputs, outline, shapes, band)
    engagement = outline.finding(outline.start, outline.end, outline.length)
    criteria.judge(
        "engagement_length", _("Engagement length"), [engagement], at_least(norms.engagement), "mm"
    )
    _judge_shapes(criteria, shapes, norms, low, working)
    _judge_speed(criteria, record, engagement, working)
    _judge_history(inputs, repress, represses, working)
    criteria.write_table()
    working.plot(diagram(record, outline, shapes, band, criteria.marked))


def _doubt(trace: Trace, outline: Outline) -> Text:
    """Why the record cannot show every fault, if it cannot."""
    first, last = np.searchsorted(trace.stroke, outline.stroke[[outline.start, outline.end]])
    gaps = np.diff(trace.stroke[max(0, first - 1) : last + 1])
    step, gap = round(float(np.median(gaps)), 1), round(float(gaps.max()), 1)
    if step > limits.JUMP_LENGTH or gap > limits.SHORTEST_FLAT:
        return _(
            "The record is too coarse to judge: its points are {step} mm apart, and up to {gap}"
            " mm. They must be within 2 mm, with no gap over 3 mm.",
            step=step,
            gap=gap,
        )
    # A drop must stand out of the noise, and so must the force that a flat fails to gain.
    most = min(limits.DROP / 4, abs(outline.net(outline.end)) / outline.length / (2 * max(step, 0.5)) ** 0.5)
    if trace.noise > most:
        return _(
            "The record is too noisy to judge: its noise is {noise} kN, and faults show only up"
            " to {most} kN.",
            noise=round(trace.noise, 2),
            most=round(most, 2),
        )
    if outline.idle is None:
        return _("The record starts under load and shows no idle run. Enter the idle force.")
    return BLANK


def _describe(record: Record, trace: Trace, outline: Outline, working: Working) -> None:
    start, noise = round(float(outline.stroke[outline.start]), 2), round(trace.noise, 2)
    idle = None if outline.idle is None else round(outline.idle, 2)
    working.results |= {"idle_force_kn": idle, "rise_start_mm": start, "noise_kn": noise}
    working.remark(
        _(
            "Points in the record: {count}. Noise: {noise} kN. The rise starts at {start} mm of"
            " the recorded stroke.",
            count=record.force.size,
            noise=noise,
            start=start,
        )
    )
    if idle is not None:
        end = named("P_end", round(float(outline.force[outline.end]), 2))
        working.formula(
            "4.4.8",
            _("Force at the end of the rise, less the idle force"),
            "P",
            end - named("P_0", idle),
            "kN",
        )


def _judge_force(
    criteria: Criteria, inputs: Inputs, outline: Outline, shapes: Shapes, band: Bounds | None
) -> None:
    at, doubt = outline.end, BLANK
    if shapes.end_drop and band:
        # The force must be in the band both before the allowed drop and after it.
        at = min((at, outline.tail_end), key=lambda each: band.margin(Decimal(outline.net(each))))
    if outline.spike and outline.spike.end - outline.spike.start > LONGEST_SPIKE:
        doubt = _("the steep end is too long to be told from the joint's own force")
    criteria.judge(
        "final_force",
        _("Final pressing force"),
        [outline.finding(at, at, outline.net(at))],
        band,
        "kN",
        clause=press_limits.force_clause(inputs.design_speed_kmh),
        note=BLANK if band else limits.no_band_reason(inputs),
        doubt=doubt,
    )
    if outline.spike:
        criteria.mention("end_spike", _("Spike at the end"), outline.spike, "kN")


def _judge_shapes(
    criteria: Criteria, shapes: Shapes, norms: limits.Norms, minimum: float | None, working: Working
) -> None:
    jump, slant = shapes.start_jump, BLANK
    if jump.size:
        angle = math.degrees(math.atan2((jump.end - jump.start) * STROKE_SCALE, jump.size * FORCE_SCALE))
        working.results["start_slant_deg"] = round(angle, 1)
        slant = _("{angle}° from the force axis at 1:2 and 0.05 mm/kN", angle=round(angle, 1))
    criteria.judge("start_jump", _("Jump at the start"), [jump], at_most(norms.start_jump), "kN", note=slant)
    criteria.judge("mid_jump", _("Jump on the way"), shapes.jumps, at_most(limits.MID_JUMP), "kN")
    doubt = BLANK
    found, possible = (
        round(sum(each.size for each in flats), 2) for flats in (shapes.flats, shapes.possible_flats())
    )
    if found <= norms.flats < possible - limits.JUMP_LENGTH:
        doubt = _("under this noise they may be as long as {length} mm", length=possible)
    title = _("Horizontal stretches")
    criteria.judge("flats", title, shapes.flats, at_most(norms.flats), "mm", total=True, doubt=doubt)

    doubt = BLANK
    if (hidden := shapes.hidden_drop()) and all(each.size <= limits.DROP for each in shapes.drops):
        doubt = _("a larger drop may lie between the points {place}", place=criteria.place(hidden))
    criteria.judge("drop", _("Drop of the force"), shapes.drops, at_most(limits.DROP), "kN", doubt=doubt)
    criteria.judge("ripple", _("Amplitude of ripple"), shapes.ripples(), at_most(limits.RIPPLE), "kN")
    criteria.judge(
        "sharp_swings", _("Sharp swings"), shapes.swings(), at_most(0), "", clause="4.4.8, И.1", total=True
    )
    hollows, bounds = ([], None) if minimum is None else (shapes.hollows(minimum), at_most(0))
    criteria.judge("concavity", _("Depth under the minimum line"), hollows, bounds, "kN")

    if shapes.chamfer:
        criteria.mention("chamfer", _("Stretch after the chamfer"), shapes.chamfer, "mm")
    if shapes.groove:
        title = _("Recovery at the oil groove")
        criteria.judge("groove_recovery", title, [shapes.groove], at_most(norms.groove_recovery), "mm")
    if shapes.end_drop:
        criteria.judge("end_drop", _("Drop at the end"), [shapes.end_drop], at_most(limits.END_DROP), "kN")


def _judge_speed(criteria: Criteria, record: Record, engagement: Finding, working: Working) -> None:
    """7.7: the mean of three speeds. Each is a median over a third of the rise, so a pause hides no haste."""
    title, bounds = _("Plunger speed"), at_most(limits.PLUNGER_SPEED)
    if record.time is None:
        note = _("the file has no time column")
        working.criterion(
            "plunger_speed", title, None, bounds, "4.4.4", "mm/s", status="not-applicable", note=note
        )
        return
    strokes = np.linspace(engagement.start, engagement.end, 16)
    paces = np.diff(times_at(record, record.time, strokes)) / np.diff(strokes)
    speeds = 1 / np.maximum(np.median(paces.reshape(3, -1), axis=1), 1e-3)
    found = Finding(engagement.start, engagement.end, float(speeds.mean()))
    criteria.judge("plunger_speed", title, [found], bounds, "mm/s", clause="4.4.4")
    if found.size <= limits.PLUNGER_SPEED < (fastest := round(float(speeds.max()), 2)):
        working.warn(
            _("The mean speed passes, but over a third of the rise it was {speed} mm/s.", speed=fastest)
        )


def _judge_history(inputs: Inputs, repress: bool, represses: int, working: Working) -> None:
    working.criterion(
        "represses",
        _("Re-presses without machining"),
        represses,
        at_most(limits.REPRESSES),
        "4.4.8",
        status=None if repress else "not-applicable",
    )
    if inputs.proof_test:
        held = inputs.proof_test == "held"
        title = _("No shift under the proof load")
        working.criterion("proof_test", title, None, None, "4.4.8", status="pass" if held else "fail")
