"""What both documents read from a diagram in the same way."""

import math
from decimal import Decimal

import numpy as np

from formular.rules.limits import Bounds
from formular.rules.terms import named
from formular.rules.working import Working, at_most
from formular.standards.wheelset.press_fit import norms as limits
from formular.standards.wheelset.press_fit.criteria import Blur, Criteria
from formular.standards.wheelset.press_fit.outline import LONGEST_SPIKE, Outline
from formular.standards.wheelset.press_fit.plot import FORCE_SCALE, STROKE_SCALE, diagram
from formular.standards.wheelset.press_fit.pressings import Past
from formular.standards.wheelset.press_fit.recorder_file import Record
from formular.standards.wheelset.press_fit.ripple import Finding
from formular.standards.wheelset.press_fit.shapes import Shapes
from formular.standards.wheelset.press_fit.trace import Trace, times_at
from formular.standards.wheelset.press_limits import REPRESSES
from formular.text import BLANK, Text, _


def slant(run: float, rise: float) -> float:
    """Degrees from the force axis, on paper."""
    return math.degrees(math.atan2(run * STROKE_SCALE, rise * FORCE_SCALE))


class Reading:
    """Opens the report's chapter on the diagram. With a `doubt`, nothing read from it passes or fails."""

    def __init__(
        self,
        record: Record,
        trace: Trace,
        outline: Outline,
        norms: limits.Norms,
        band: Bounds | None,
        working: Working,
        doubt: Text = BLANK,
    ) -> None:
        self._record, self._trace, self._outline = record, trace, outline
        self._norms, self._band, self._working = norms, band, working
        doubt = _doubt(trace, outline) or _idle_doubt(trace, outline, norms, band) or doubt
        blur = _blur(trace, outline)
        for note in filter(None, (*record.notes, doubt or (blur.words if blur else BLANK))):
            working.warn(note)
        low, high = map(float, band.edges) if band else (None, None)
        working.results |= {"min_force_kn": low, "max_force_kn": high}
        working.chapter(_("Reading of the diagram"))
        self.shapes = Shapes(outline, trace, norms)
        self.criteria = Criteria(
            working,
            float(outline.stroke[outline.start]),
            _("the record cannot be judged") if doubt else BLANK,
            blur,
        )

    def describe(self, clause: str) -> None:
        outline, working = self._outline, self._working
        start, noise = round(float(outline.stroke[outline.start]), 2), round(self._trace.noise, 2)
        idle = None if outline.idle is None else round(outline.zero, 2)
        working.results |= {"idle_force_kn": idle, "rise_start_mm": start, "noise_kn": noise}
        working.remark(
            _(
                "Points in the record: {count}. Noise: {noise} kN. The rise starts at {start} mm of"
                " the recorded stroke.",
                count=self._record.force.size,
                noise=noise,
                start=start,
            )
        )
        if idle is not None:
            end = named("P_end", round(float(outline.force[outline.end]), 2))
            title = _("Force at the end of the rise, less the idle force")
            working.formula(clause, title, "P", end - named("P_0", idle), "kN")

    def final_force(self, clause: str, no_band: Text, spike_clause: str) -> None:
        outline, band = self._outline, self._band
        at, doubt = outline.end, BLANK
        last = outline.tail_end + int(outline.force[outline.tail_end :].argmin())
        moved = abs(outline.net(last) - outline.net(at)) > limits.DROP
        if band and (moved or self.shapes.end_drop):
            # The force must be in the band both before a sloping end and after it.
            at = min((at, last), key=lambda each: band.margin(Decimal(outline.net(each))))
        if outline.spike and outline.spike.end - outline.spike.start > LONGEST_SPIKE:
            doubt = _("the steep end is too long to be told from the joint's own force")
        self.criteria.judge(
            "final_force",
            _("Final pressing force"),
            [outline.finding(at, at, outline.net(at))],
            band,
            "kN",
            clause=clause,
            note=BLANK if band else no_band,
            doubt=doubt,
        )
        if outline.spike:
            self.criteria.mention("end_spike", _("Spike at the end"), outline.spike, "kN", spike_clause)

    def start_jump(self, jump: Finding, clause: str) -> None:
        note = BLANK
        if jump.size:
            angle = round(slant(jump.end - jump.start, jump.size), 1)
            self._working.results["start_slant_deg"] = angle
            note = _("{angle}° from the force axis at 1:2 and 0.05 mm/kN", angle=angle)
        most = at_most(self._norms.start_jump)
        self.criteria.judge(
            "start_jump", _("Jump at the start"), [jump], most, "kN", clause=clause, note=note
        )

    def flats(self, clause: str) -> None:
        shapes, most, doubt = self.shapes, self._norms.flats, BLANK
        found, possible = (
            round(sum(each.size for each in flats), 2) for flats in (shapes.flats, shapes.possible_flats())
        )
        if found <= most < possible - limits.JUMP_LENGTH:
            doubt = _("under this noise they may be as long as {length} mm", length=possible)
        title = _("Horizontal stretches")
        self.criteria.judge(
            "flats", title, shapes.flats, at_most(most), "mm", clause=clause, total=True, doubt=doubt
        )

    def drops(self, most: float, clause: str) -> None:
        shapes, doubt = self.shapes, BLANK
        if (hidden := shapes.hidden_drop()) and all(each.size <= most for each in shapes.drops):
            doubt = _("a larger drop may lie between the points {place}", place=self.criteria.place(hidden))
        title = _("Drop of the force")
        self.criteria.judge("drop", title, shapes.drops, at_most(most), "kN", clause=clause, doubt=doubt)

    def sharp_swings(self, clause: str) -> None:
        swings = self.shapes.swings()
        self.criteria.judge(
            "sharp_swings", _("Sharp swings"), swings, at_most(0), "", clause=clause, total=True
        )

    def concavity(self, clause: str) -> None:
        band, title = self._band, _("Depth under the minimum line")
        hollows = self.shapes.hollows(float(band.edges[0])) if band else []
        self.criteria.judge("concavity", title, hollows, band and at_most(0), "kN", clause=clause)

    def plunger_speed(self, clause: str) -> None:
        """The mean of three speeds. Each is a median over a third of the rise, so a pause hides no haste."""
        record, working = self._record, self._working
        title, bounds = _("Plunger speed"), at_most(limits.PLUNGER_SPEED)
        if record.time is None:
            note = _("the file has no time column")
            working.criterion(
                "plunger_speed", title, None, bounds, clause, "mm/s", status="not-applicable", note=note
            )
            return
        start, end = map(float, self._outline.stroke[[self._outline.start, self._outline.end]])
        strokes = np.linspace(start, end, 16)
        paces = np.diff(times_at(record, record.time, strokes)) / np.diff(strokes)
        speeds = 1 / np.maximum(np.median(paces.reshape(3, -1), axis=1), 1e-3)
        found = Finding(start, end, float(speeds.mean()))
        self.criteria.judge("plunger_speed", title, [found], bounds, "mm/s", clause=clause)
        if found.size <= limits.PLUNGER_SPEED < (fastest := round(float(speeds.max()), 2)):
            working.warn(
                _("The mean speed passes, but over a third of the rise it was {speed} mm/s.", speed=fastest)
            )

    def represses(self, past: Past, clause: str) -> None:
        title, most = _("Re-presses without machining"), at_most(REPRESSES)
        self._working.criterion(
            "represses",
            title,
            past.represses,
            most,
            clause,
            status=None if past.repress else "not-applicable",
        )

    def close(self) -> None:
        self.criteria.write_table()
        self._working.plot(
            diagram(self._record, self._outline, self.shapes, self._band, self.criteria.marked)
        )


def _doubt(trace: Trace, outline: Outline) -> Text:
    """Why the record cannot show every fault, if it cannot."""
    gaps = trace.gaps(*outline.stroke[[outline.start, outline.end]])
    step, gap = round(float(np.median(gaps)), 1), round(float(gaps.max()), 1)
    if step > limits.JUMP_LENGTH or gap > limits.SHORTEST_FLAT:
        return _(
            "The record is too coarse to judge: its points are {step} mm apart, and up to {gap}"
            " mm. They must be within 2 mm, with no gap over 3 mm.",
            step=step,
            gap=gap,
        )
    if trace.noise > limits.DROP:
        return _("The record is too noisy to judge: its noise is {noise} kN.", noise=round(trace.noise, 2))
    return BLANK


def _idle_doubt(trace: Trace, outline: Outline, norms: limits.Norms, band: Bounds | None) -> Text:
    """Why the level before the rise may not be the idle force."""
    idle, stated = outline.idle, outline.stated_idle
    if idle is None:
        return _("The record starts under load and shows no idle run. Enter the idle force.")
    if stated is not None:
        first = float(outline.force[outline.start])
        if abs(stated - idle) <= limits.DROP and stated <= first + limits.DROP:
            return BLANK
        return _(
            "The idle force is given as {stated} kN, but the record shows {idle} kN.",
            stated=stated,
            idle=round(first, 1),
        )
    climb = idle - min(trace.first_force, idle)
    too_high = band and outline.net(outline.end) + climb > float(band.edges[-1])
    if idle > limits.MOST_IDLE or climb > norms.idle_climb or (climb > limits.DROP and too_high):
        return _(
            "The level of {idle} kN before the rise may be a jump at the start. If it is the press's idle"
            " force, enter it.",
            idle=round(idle, 1),
        )
    return BLANK


def _blur(trace: Trace, outline: Outline) -> Blur | None:
    """A drop must stand out of the noise, and so must the force that a flat fails to gain."""
    slope = max(abs(outline.net(outline.end)) / outline.length, 0.01)
    for_flats = slope / (2 * max(trace.step, 0.5)) ** 0.5
    if trace.noise <= min(limits.DROP / 4, for_flats):
        return None
    margin = 3 * trace.noise
    # Stairs hide no more than one digit, and closer points make up for some random noise.
    stairs = trace.noise <= trace.digit / 12**0.5
    hidden = trace.digit if stairs else 4 * trace.noise * min(1, 2 * trace.step) ** 0.5
    return Blur(
        {"kN": margin, "mm": 2 * margin / slope},
        hides_shapes=round(hidden) > round(limits.DROP) or trace.noise > for_flats,
        words=_(
            "The record's noise is {noise} kN, so only what is clear of its limit is judged.",
            noise=round(trace.noise, 2),
        ),
    )
