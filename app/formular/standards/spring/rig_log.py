"""The values, limits and contradictions that the spring's checklists judge."""

from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from formular.errors import Refusal
from formular.rules.evidence import Evidence
from formular.rules.limits import Bounds
from formular.rules.quantities import trimmed
from formular.rules.search import fold
from formular.rules.terms import Term
from formular.rules.working import at_least
from formular.standards.spring.formulas import (
    BASE_CYCLES,
    CONTROL_CYCLES,
    LEAST_MARGIN,
    SLOPE_LEVELS,
    refining_reach,
)
from formular.standards.spring.tested_spring import SpringOnTest
from formular.text import Text, _, significant

#: 7.2: how far the regime on the rig may lie from the computed one.
STATIC_ERROR = Decimal("0.02")
AMPLITUDE_ERROR = Decimal("0.05")
LONGEST_PAUSE_HOURS = 48
#: Section 11: what the protocol must say about the spring.
_DESCRIPTION = ("drawing", "maker", "bar_stock", "steel_grade", "heat_treatment")
_UP, _DOWN = Context(prec=4, rounding=ROUND_CEILING), Context(prec=4, rounding=ROUND_FLOOR)

Quantity = Callable[[SpringOnTest], Term]


def computed(quantity: Quantity, evidence: Evidence) -> list[Decimal]:
    return [_decimal(quantity(SpringOnTest(evidence)))]


def described(evidence: Evidence) -> list[bool]:
    """Asking for each field makes the check name the first one that the passport lacks."""
    evidence.answers("test_kind")
    return [all(evidence.text(key) for key in _DESCRIPTION)]


def load_steps(evidence: Evidence) -> list[Decimal]:
    return [Decimal(len(set(evidence.numbers("calibration_load"))))]


def static_load(evidence: Evidence) -> list[Decimal]:
    return [evidence.number("static_load_kn")]


def level_offset(evidence: Evidence) -> list[Decimal]:
    return [evidence.number("level_amplitude") - _decimal(SpringOnTest(evidence).computed_limit())]


def refining_levels(evidence: Evidence) -> Bounds:
    reach = _DOWN.plus(significant(refining_reach(SpringOnTest(evidence).computed_limit().value), 12))
    return Bounds(above=-reach, below=reach)


def slope_levels(evidence: Evidence) -> Bounds:
    limit = SpringOnTest(evidence).computed_limit()
    low, high = (_decimal(multiple * limit) for multiple in SLOPE_LEVELS)
    return Bounds(min=_UP.plus(low), max=_DOWN.plus(high))


def set_height(evidence: Evidence) -> Bounds:
    least, greatest = _around(SpringOnTest(evidence).deflection(), STATIC_ERROR).edges
    free = evidence.number("free_height")
    return Bounds(min=free - greatest, max=free - least)


def set_amplitude(quantity: Quantity, evidence: Evidence) -> Bounds:
    return _around(quantity(SpringOnTest(evidence)), AMPLITUDE_ERROR)


def cycles(evidence: Evidence) -> list[Decimal]:
    """A whole spring short of its base has not failed: its test is unfinished."""
    reached, base = evidence.number("cycles"), _base(evidence)
    if not _broken(evidence) and reached < base:
        raise Refusal(
            _(
                "the test is unfinished: the spring is whole after {reached} of {base} cycles",
                reached=reached,
                base=base,
            )
        )
    return [reached]


def required_cycles(evidence: Evidence) -> Bounds:
    """10.2. In a series a spring is meant to break above the computed limit, and any life is a result."""
    if not _broken(evidence):
        return Bounds(min=_base(evidence))
    tested = SpringOnTest(evidence)
    if tested.in_series and tested.amplitude().value > tested.computed_limit().value:
        return Bounds()
    return Bounds(above=_base(evidence))


def calendar_days(evidence: Evidence) -> list[Decimal]:
    """The days that the test spans, if the cycles and the pauses agree with them."""
    days = (evidence.day("ended_on") - evidence.day("started_on")).days + 1
    if days < 1:
        raise Refusal(_("the test ends before it starts"))
    frequencies, paused = evidence.numbers("frequency"), sum(evidence.numbers("pauses"))
    shortest, longest = (
        evidence.number("cycles") / (3600 * each) + paused for each in (max(frequencies), min(frequencies))
    )
    if shortest > 24 * days:
        raise Refusal(_("the cycles and pauses do not fit between these dates"))
    # The first and the last day may hold only a moment of the test.
    if 24 * (days - 2) - longest > LONGEST_PAUSE_HOURS:
        raise Refusal(_("over two days between these dates are neither running nor a recorded pause"))
    return [Decimal(days)]


def certified_late(evidence: Evidence) -> Text | None:
    if evidence.day("rig_certified_on") > evidence.day("started_on"):
        return _("the rig's certificate is dated after the test began")
    return None


def made_late(evidence: Evidence) -> Text | None:
    if evidence.day("made_on") > evidence.day("started_on"):
        return _("the passport dates the spring after the test began")
    return None


def fracture_of_a_whole_spring(evidence: Evidence) -> Text | None:
    if evidence.has("fracture") and not _broken(evidence):
        return _("a fracture is described, but the spring is said to be whole")
    return None


def paired_with_itself(evidence: Evidence) -> Text | None:
    own, other = (fold(evidence.text(key)).lstrip("0") for key in ("number", "pair_number"))
    return _("the other spring has this spring's number") if own == other else None


def more_than_the_series(evidence: Evidence) -> Text | None:
    if evidence.number("slope_count") + evidence.number("refining_count") > evidence.number("series_count"):
        return _("the two groups hold more springs than the series")
    return None


def more_levels_than_springs(evidence: Evidence) -> Text | None:
    if evidence.number("slope_level_count") > evidence.number("slope_count"):
        return _("there are more levels than springs on them")
    return None


def above_every_level(evidence: Evidence) -> Text | None:
    if evidence.number("actual_limit") > slope_levels(evidence).edges[1]:
        return _("no level of 9.5 is so high")
    return None


def set_heights(evidence: Evidence) -> list[Decimal]:
    """The spring's own height counts in its set, whether or not it is typed again."""
    heights = evidence.numbers("set_heights")
    heights += evidence.numbers("service_free_height") if evidence.has("service_free_height") else []
    return [max(heights) - min(heights)]


def least_actual_limit(evidence: Evidence) -> Bounds:
    return at_least(SpringOnTest(evidence).computed_limit())


def conclusion(evidence: Evidence) -> list[bool]:
    """The tester's "conforms" stands only where the life, the limit and the margin bear it out."""
    if not evidence.flag("conclusion"):
        return [False]
    tested = SpringOnTest(evidence)
    if tested.in_series:
        others = least_actual_limit(evidence).holds(evidence.number("actual_limit"))
    else:
        others = evidence.flag("pair_withstood")
    lasted = required_cycles(evidence).holds(*cycles(evidence))
    return [others and lasted and at_least(LEAST_MARGIN).holds(_decimal(tested.margin()))]


def _broken(evidence: Evidence) -> bool:
    return evidence.text("ending") == "broken"


def _base(evidence: Evidence) -> Decimal:
    return Decimal(BASE_CYCLES if SpringOnTest(evidence).in_series else CONTROL_CYCLES)


def _around(target: Term, error: Decimal) -> Bounds:
    """Rounded inward to digits that a rig can show."""
    value = _decimal(target)
    return Bounds(min=trimmed(_UP.plus(value * (1 - error))), max=trimmed(_DOWN.plus(value * (1 + error))))


def _decimal(term: Term) -> Decimal:
    """Without the binary dust that would fail a value lying exactly on its limit."""
    return significant(term.value, 12)
