"""The critical speed of a shaft, annex А."""

from collections.abc import Sequence
from typing import Any, Literal

from msgspec import Struct

from formular.errors import InputError
from formular.rules.evidence import Evidence, SavedRun
from formular.rules.report import Mark, Plot, Series
from formular.rules.terms import Operand, Term, named, sqrt
from formular.rules.working import Working, at_least, at_most
from formular.standards.cardan.passport import SHORT_SPAN, require_wall
from formular.standards.cardan.sizes import needed, size
from formular.text import _

STEEL_FACTOR = 1.185e7
LEAST_MARGIN = 1.4
GREATEST_SHARE_PERCENT = 80

Construction = Literal["tube", "rod", "tube-and-rod"]


class Inputs(Struct, frozen=True, kw_only=True):
    construction: Construction | None = None
    tube_outer_mm: float | None = None
    tube_inner_mm: float | None = None
    joint_span_mm: float | None = None
    tube_length_mm: float | None = None
    rod_length_mm: float | None = None
    rod_diameter_mm: float | None = None
    max_speed_rpm: float
    measured_critical_speed_rpm: float | None = None


def run(inputs: Inputs, working: Working) -> None:
    construction = inputs.construction or _construction_by_sizes(inputs)
    working.chapter(_("Critical speed on rigid supports"))
    working.remark(
        _("Annex А is for steel and works in centimetres: the sizes typed in millimetres are divided by 10.")
    )
    if construction == "rod" and inputs.tube_length_mm:
        working.dispute("tube_length_mm", "А", _("A solid rod has no tube."))
    outer, inner = _diameters(construction, inputs, working)
    squares = outer**2 + inner**2
    if construction == "tube-and-rod":
        length = _reduced_length(inputs, squares, working)
    else:
        span_mm = needed("joint_span_mm", inputs.joint_span_mm)
        if span_mm < ((inputs.tube_length_mm if construction == "tube" else inputs.rod_length_mm) or 0):
            working.dispute("joint_span_mm", "А", SHORT_SPAN)
        length = size("L", span_mm)
    if length.value <= outer.value:
        key = "tube_length_mm" if construction == "tube-and-rod" else "joint_span_mm"
        working.dispute(
            key, "А", _("The shaft is no longer than it is thick. Are the lengths in millimetres?")
        )
    critical = working.formula(
        "(А.1)", _("Critical speed"), "n_кр", _critical_speed(squares, length), "rpm", "critical_speed_rpm"
    )
    working.results |= {"construction": construction, "effective_length_mm": length.value * 10}

    speed = named("n_max", inputs.max_speed_rpm)
    required = _judge_margin(critical, speed, length, working)
    _judge_elastic_supports(inputs.measured_critical_speed_rpm, critical, speed, working)
    working.plot(_plot(squares, length.value, required.value))


def prefill(passport: Evidence, runs: Sequence[SavedRun]) -> dict[str, Any]:
    """The tested critical speed of the latest run, unless the passport has its own."""
    key = "measured_critical_speed_rpm"
    earlier = [each.inputs for each in runs if each.name == "cardan-speed"]
    return {key: earlier[-1][key]} if earlier and key in earlier[-1] and not passport.has(key) else {}


def _construction_by_sizes(inputs: Inputs) -> Construction:
    if inputs.rod_length_mm is None and inputs.rod_diameter_mm is None:
        return "tube"
    has_tube = inputs.tube_outer_mm or inputs.tube_inner_mm or inputs.tube_length_mm
    return "tube-and-rod" if has_tube else "rod"


def _diameters(construction: Construction, inputs: Inputs, working: Working) -> tuple[Term, Term]:
    if construction == "rod":
        working.remark(_("A solid rod: D is its diameter, and d is 0."))
        return size("D", needed("rod_diameter_mm", inputs.rod_diameter_mm)), size("d", 0)
    outer = needed("tube_outer_mm", inputs.tube_outer_mm)
    inner = needed("tube_inner_mm", inputs.tube_inner_mm)
    require_wall(outer, inner)
    return size("D", outer), size("d", inner)


def _reduced_length(inputs: Inputs, squares: Term, working: Working) -> Term:
    tube_mm = needed("tube_length_mm", inputs.tube_length_mm)
    if tube_mm == 0:
        raise InputError("tube_length_mm", _("a shaft of tube and rod needs a tube longer than 0"))
    rod_mm = needed("rod_length_mm", inputs.rod_length_mm)
    tube, rod = size("L_тр", tube_mm), size("l_ст", rod_mm)
    diameter = size("d_ст", needed("rod_diameter_mm", inputs.rod_diameter_mm))
    if inputs.joint_span_mm is not None:
        rest_mm = round(inputs.joint_span_mm - tube_mm - rod_mm, 6)
        if rest_mm > 0:
            working.remark(
                _(
                    "Tube and rod do not fill the span between the joints. The remaining {rest} mm are "
                    "counted as tube, which lowers the critical speed.",
                    rest=rest_mm,
                )
            )
            tube = working.formula(
                "", _("Length counted as tube"), "L_тр", size("L", inputs.joint_span_mm) - rod, "cm"
            )
        elif rest_mm < 0:
            working.dispute(
                "joint_span_mm",
                "А",
                _(
                    "Tube and rod together are longer than the span between the joints. Their own "
                    "lengths are used; check the sizes."
                ),
            )
    substitute = working.formula(
        "(А.3)",
        _("Length of tube that stands for the rod"),
        "l_тр",
        (rod**4 * squares / diameter**2) ** 0.25,
        "cm",
    )
    working.results["rod_as_tube_mm"] = substitute.value * 10
    return working.formula("(А.2)", _("Reduced length of the shaft"), "L_пр", tube + substitute, "cm")


def _critical_speed(squares: Term, length: Operand) -> Term:
    return STEEL_FACTOR * sqrt(squares) / length**2


def _judge_margin(critical: Term, speed: Term, length: Term, working: Working) -> Term:
    """Returns the least critical speed that would do."""
    working.chapter(_("Margin over the speed in the transmission"))
    required = working.formula(
        "А",
        _("Least critical speed required"),
        "n_треб",
        LEAST_MARGIN * speed,
        "rpm",
        "required_critical_speed_rpm",
    )
    title = _("Margin of the critical speed")
    margin = working.formula("А", title, "k", critical / speed, key="speed_margin")
    working.criterion("speed_margin", title, margin, at_least(LEAST_MARGIN), "А")
    working.formula(
        "",
        _("Greatest speed that keeps the margin"),
        "n_доп",
        critical / LEAST_MARGIN,
        "rpm",
        "allowed_speed_rpm",
    )
    longest = working.formula(
        "", _("Greatest length that keeps the margin"), "L_доп", length * sqrt(critical / required), "cm"
    )
    working.results["allowed_length_mm"] = longest.value * 10
    return required


def _judge_elastic_supports(
    measured_rpm: float | None, critical: Term, speed: Term, working: Working
) -> None:
    working.chapter(_("Critical speed on elastic supports"))
    least = working.formula(
        "А",
        _("Least critical speed that the test must show"),
        "n_80",
        100 * speed / GREATEST_SHARE_PERCENT,
        "rpm",
        "required_measured_speed_rpm",
    )
    title = _("Speed as a share of the tested critical speed")
    limit = at_most(GREATEST_SHARE_PERCENT)
    if measured_rpm is None:
        note = _("no test result is given")
        working.criterion("speed_share", title, None, limit, "А", "%", status="not-applicable", note=note)
        working.warn(
            _(
                "The verdict is for rigid supports only. The vehicle's designer must show by test a"
                " critical speed of at least {speed} rpm on the real supports.",
                speed=least.value,
            )
        )
        return
    share = working.formula(
        "А", title, "q", 100 * speed / named("n_оп", measured_rpm), "%", "speed_share_percent"
    )
    working.criterion("speed_share", title, share, limit, "А", "%")
    if measured_rpm > critical.value:
        working.warn(
            _(
                "The tested critical speed is above the computed one, though elastic supports "
                "should lower it. Check both."
            )
        )


def _plot(squares: Term, length_cm: float, required_rpm: float) -> Plot:
    """From a little short of this shaft, or of the longest one allowed, to a little past both."""
    critical_rpm = _critical_speed(squares, length_cm).value
    shorter, longer = sorted((length_cm, length_cm * (critical_rpm / required_rpm) ** 0.5))
    first, last = 0.8 * shorter, 1.2 * longer
    lengths = [first + (last - first) * step / 60 for step in range(61)]
    speeds = tuple(_critical_speed(squares, each).value for each in lengths)
    return Plot(
        title=_("Critical speed against length"),
        x_label=_("Effective length, mm"),
        y_label=_("Shaft speed, rpm"),
        series=(
            Series(_("Critical speed"), tuple(10 * each for each in lengths), speeds),
            Series(_("Least critical speed required"), (10 * first, 10 * last), (required_rpm,) * 2, "limit"),
        ),
        marks=(Mark(_("This shaft"), 10 * length_cm, critical_rpm),),
    )
