"""The diagram by РД ВНИИЖТ 27.05.01-2017: section 17, 29.10–29.14 and table 29.1."""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from formular.errors import InputError
from formular.rules.limits import Bounds
from formular.rules.working import Working, at_least, at_most
from formular.standards.wheelset import press_limits
from formular.standards.wheelset.press_fit.inputs import Inputs
from formular.standards.wheelset.press_fit.norms import JUMP_LENGTH, Norms, band_of, seat_diameter
from formular.standards.wheelset.press_fit.outline import Outline, outline_of
from formular.standards.wheelset.press_fit.pressings import Past
from formular.standards.wheelset.press_fit.reading import Reading, slant
from formular.standards.wheelset.press_fit.recorder_file import Record
from formular.standards.wheelset.press_fit.ripple import Finding
from formular.standards.wheelset.press_fit.shapes import FINE_STEP
from formular.standards.wheelset.press_fit.trace import CELL, Trace, forward_trace
from formular.text import BLANK, Text, _

DOCUMENT = Text("RD VNIIZhT 27.05.01-2017", "РД ВНИИЖТ 27.05.01-2017")
#: 17.14, in kN.
THRESHOLD = 29
# Table 29.1 gives lengths on paper at 1:2; these are in real stroke.
NORMS = Norms(
    engagement=float(press_limits.ENGAGEMENT["wheel"]),
    start_jump=20,
    idle_climb=THRESHOLD,
    rising_only=True,
    hollow_start=30,
)
#: Table 29.1, row 4: a start that leans this many degrees from the force axis is no sharp jump.
LEAST_SLANT = 5


def judge(inputs: Inputs, record: Record, past: Past, working: Working) -> None:
    if inputs.part != "wheel":
        raise InputError("part", _("the repair document has no rules for a disc hub"))
    working.document = DOCUMENT
    working.chapter(_("Limits of the pressing"))
    rate = press_limits.rd_rate(inputs.bore_rz_um) if inputs.bore_rz_um else None
    band = rate and band_of(rate, seat_diameter(inputs), past.repress, working, ("29.10", "17.16"))
    if inputs.strength_calculation or inputs.proof_test or inputs.engagement_limit or inputs.alternative_fit:
        working.warn(_("The repair document has none of the allowances of GOST 4835."))
    trace = forward_trace(record)
    outline = _as_the_press_reads(
        outline_of(trace, inputs.idle_force_kn, keep_ripple=True), inputs, band, working
    )

    reading = Reading(record, trace, outline, NORMS, band, working, _too_coarse(trace, outline))
    criteria, shapes = reading.criteria, reading.shapes
    reading.describe("17.14" if outline.threshold else "29.12")
    no_band = _("table 17.1 gives no force for a bore rougher than Rz 30 µm")
    no_band = no_band if inputs.bore_rz_um else _("give the roughness of the hub bore")
    reading.final_force("17.7", no_band, _row(3))
    flats = sum(each.size for each in shapes.flats)
    length = outline.finding(outline.origin, outline.end, outline.length - flats)
    criteria.judge(
        "engagement_length",
        _("Engagement length"),
        [length],
        at_least(NORMS.engagement),
        "mm",
        clause=f"17.13, {_row(8)}",
        note=_("less {length} mm of horizontal stretches", length=round(flats, 1)) if flats else BLANK,
    )
    reading.sharp_swings(_row(1))
    jumps = [each for each in shapes.jumps if _is_sharp(each, outline)]
    criteria.judge("mid_jump", _("Jump on the way"), jumps, at_most(0), "kN", clause=_row(1))
    reading.drops(0, _row("2, 7"))
    reading.flats(_row(2))
    reading.start_jump(_sharp_start(reading, trace), _row(4))
    reading.concavity(_row("5, 7"))
    criteria.judge("knock", _("Amplitude of knocking"), shapes.knocks(), at_most(0), "kN", clause=_row(6))
    reading.plunger_speed("17.6")
    reading.represses(past, "17.16")
    _judge_past(inputs, past, working)
    reading.close()


def _row(number: object) -> str:
    return f"29.14 ({number})"


def _as_the_press_reads(outline: Outline, inputs: Inputs, band: Bounds | None, working: Working) -> Outline:
    """17.14 reads lower and shorter than 29.12. The diagram of an unknown press must pass by both."""
    if inputs.press == "hydraulic":
        return outline
    automated = replace(outline, threshold=THRESHOLD)
    if not inputs.press and band and band.max:
        lower, higher = (Decimal(str(round(each.net(each.end), 2))) for each in (automated, outline))
        if lower <= band.max < higher:
            working.warn(
                _(
                    "The kind of press is not given. By 17.14, an automated press's force would be"
                    " within its limits."
                )
            )
            return outline
    working.remark(
        _("The pressing counts from 29 kN (17.14), or from the recorded idle force where that is greater.")
    )
    return automated


def _too_coarse(trace: Trace, outline: Outline) -> Text:
    gap = float(trace.gaps(*outline.stroke[[outline.start, outline.end]]).max())
    if trace.step <= FINE_STEP and gap <= FINE_STEP + CELL:
        return BLANK
    return _(
        "The points are up to {gap} mm apart. 17.14 asks for the force at every 1 mm.", gap=round(gap, 1)
    )


def _is_sharp(jump: Finding, outline: Outline) -> bool:
    """Steeper than any wave on a force that always rises, which row 2 allows."""
    return jump.size > 1.25 * JUMP_LENGTH * float(np.interp(jump.end, outline.stroke, outline.trend))


def _sharp_start(reading: Reading, trace: Trace) -> Finding:
    """The start jump, unless the points prove that it leans enough and that no part of it may be upright."""
    jump = reading.shapes.start_jump
    first, last = np.searchsorted(trace.stroke, (jump.start, jump.end))
    steps = np.diff(trace.force[max(0, first - 1) : last + 1])
    leans = slant(jump.end - jump.start - 2 * trace.step, jump.size) >= LEAST_SLANT
    if jump.size <= NORMS.start_jump or not leans or steps.max() > NORMS.start_jump:
        return jump
    reading.criteria.mention("slanting_start", _("Slanting rise at the start"), jump, "kN", _row(4))
    return replace(jump, size=0)


def _judge_past(inputs: Inputs, past: Past, working: Working) -> None:
    if past.repress:
        title = _("No sharp swings in the joint's earlier pressings")
        working.criterion(
            "earlier_swings", title, None, None, "17.16", status="fail" if past.swung else "pass"
        )
    if inputs.proof_test == "shifted":
        working.criterion(
            "proof_test", _("No shift under the proof load"), None, None, "17.15", status="fail"
        )
