"""The diagram by GOST 4835: 4.4.4–4.4.8 and annex И."""

from formular.rules.working import Working, at_least, at_most
from formular.standards.wheelset import press_limits
from formular.standards.wheelset.press_fit import norms as limits
from formular.standards.wheelset.press_fit.criteria import Criteria
from formular.standards.wheelset.press_fit.inputs import Inputs
from formular.standards.wheelset.press_fit.outline import outline_of
from formular.standards.wheelset.press_fit.pressings import Past
from formular.standards.wheelset.press_fit.reading import Reading
from formular.standards.wheelset.press_fit.recorder_file import Record
from formular.standards.wheelset.press_fit.shapes import Shapes
from formular.standards.wheelset.press_fit.trace import forward_trace
from formular.text import _


def judge(inputs: Inputs, record: Record, past: Past, working: Working) -> None:
    trace = forward_trace(record)
    outline = outline_of(trace, inputs.idle_force_kn)
    working.chapter(_("Limits of the pressing"))
    band = limits.force_band(inputs, past.repress, working)
    norms = limits.norms_for(inputs, outline.net(outline.end), outline.length, working)

    reading = Reading(record, trace, outline, norms, band, working)
    criteria, shapes = reading.criteria, reading.shapes
    reading.describe("4.4.8")
    clause = press_limits.force_clause(inputs.design_speed_kmh)
    reading.final_force(clause, limits.no_band_reason(inputs), "4.4.8")
    length = outline.finding(outline.start, outline.end, outline.length)
    criteria.judge("engagement_length", _("Engagement length"), [length], at_least(norms.engagement), "mm")
    reading.start_jump(shapes.start_jump, "4.4.8")
    criteria.judge("mid_jump", _("Jump on the way"), shapes.jumps, at_most(limits.MID_JUMP), "kN")
    reading.flats("4.4.8")
    reading.drops(limits.DROP, "4.4.8")
    criteria.judge("ripple", _("Amplitude of ripple"), shapes.ripples(), at_most(limits.RIPPLE), "kN")
    reading.sharp_swings("4.4.8, И.1")
    reading.concavity("4.4.8")
    _judge_allowances(criteria, shapes, norms)
    reading.plunger_speed("4.4.4")
    reading.represses(past, "4.4.8")
    if inputs.proof_test:
        held = inputs.proof_test == "held"
        title = _("No shift under the proof load")
        working.criterion("proof_test", title, None, None, "4.4.8", status="pass" if held else "fail")
    reading.close()


def _judge_allowances(criteria: Criteria, shapes: Shapes, norms: limits.Norms) -> None:
    if shapes.chamfer:
        criteria.mention("chamfer", _("Stretch after the chamfer"), shapes.chamfer, "mm")
    if shapes.groove:
        title = _("Recovery at the oil groove")
        criteria.judge("groove_recovery", title, [shapes.groove], at_most(norms.groove_recovery), "mm")
    if shapes.end_drop:
        criteria.judge("end_drop", _("Drop at the end"), [shapes.end_drop], at_most(limits.END_DROP), "kN")
