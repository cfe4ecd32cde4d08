"""The named rules that the beam's checklists and passport use."""

from decimal import Decimal

from formular.errors import Refusal
from formular.rules.evidence import Evidence, Rules
from formular.rules.limits import Bounds
from formular.standards.balance_beam import defect_history, passport, rig
from formular.text import Text, _

#: 5.2.6: what a specimen cut from the beam must reach of GOST 977's figure.
IN_BEAM_SHARE = Decimal("0.8")


def scrap_defects(evidence: Evidence) -> list[Decimal]:
    """A scrap defect fails at once. A clean log passes only when the inspector has answered for it."""
    scrap = evidence.number("logged_scrap")
    if not scrap:
        if count := evidence.number("logged_open"):
            raise Refusal(_("defects without an answer in the log: {count}", count=count))
        evidence.answers(evidence.of[0])
    return [scrap]


def assigned_life(evidence: Evidence) -> list[Decimal]:
    """The passport's figure, judged once the mark that shows it has been read."""
    evidence.answers(evidence.of[0])
    return [evidence.number("service_life_years")]


def most_heat_treatments(evidence: Evidence) -> list[Decimal]:
    stated = evidence.number("heat_treatments") if evidence.has("heat_treatments") else Decimal()
    return [max(evidence.number("treatment_count"), stated)]


def days_left(evidence: Evidence) -> list[Decimal]:
    today = evidence.day("inspected_on")
    if today.year < passport.made_year(evidence):
        raise Refusal(_("the date is before the beam was made"))
    return [Decimal((passport.service_life(evidence).day - today).days)]


def required_cycles(evidence: Evidence) -> Bounds:
    keys = ("endurance_limit", "test_amplitude", "fatigue_exponent")
    return rig.whole_cycles(rig.required_cycles(*(float(evidence.number(key)) for key in keys)))


def least_actual_life(evidence: Evidence) -> Bounds:
    """The assigned life, which 4.4.1 puts at no less than 22 years whatever the passport says."""
    least = Decimal(passport.LEAST_LIFE_YEARS)
    if not evidence.has("service_life_years") and evidence.number("actual_life") < least:
        return Bounds(min=least)
    return Bounds(min=max(least, evidence.number("service_life_years")))


def with_heat(evidence: Evidence) -> list[Decimal]:
    """The readings, and the passport's figure for the heat where it is another: both go on paper."""
    readings, stated = evidence.numbers(evidence.of[0]), f"heat_{evidence.of[0]}"
    if evidence.has(stated) and evidence.number(stated) not in readings:
        readings.append(evidence.number(stated))
    return readings


def welds_denied(evidence: Evidence) -> Text | None:
    welded = evidence.number("logged_welds") or evidence.has("welder_stamp")
    if evidence.text("welding") == "none" and welded:
        return _("the defect log or the passport shows a weld")
    return None


def treatments_understated(evidence: Evidence) -> Text | None:
    if evidence.number("treatment_count") < (stated := evidence.number("heat_treatments")):
        return _("the passport gives {count}", count=stated)
    return None


def _two_digits(year: int) -> Bounds:
    return Bounds(min=Decimal(year % 100), max=Decimal(year % 100))


RULES = Rules(
    values={
        "scrap_defects": scrap_defects,
        "assigned_life": assigned_life,
        "most_heat_treatments": most_heat_treatments,
        "days_left": days_left,
        "with_heat": with_heat,
        "least_with_heat": lambda evidence: [min(with_heat(evidence))],
        "cut_from_beam": lambda evidence: [min(evidence.numbers(evidence.of[0])) / IN_BEAM_SHARE],
        "cycles": lambda evidence: evidence.numbers("cycles"),
    },
    limits={
        "end_year": lambda evidence: _two_digits(passport.end_year(evidence)),
        "made_year": lambda evidence: _two_digits(passport.made_year(evidence)),
        "due_heat_treatments": lambda evidence: Bounds(min=evidence.number("logged_heat_treatments")),
        "required_cycles": required_cycles,
        "least_actual_life": least_actual_life,
    },
    objections={"welding": [welds_denied], "treatment_count": [treatments_understated]},
    composed={"end_of_life_mark": passport.end_of_life_mark, "date_mark": passport.date_mark},
    reviews=(
        passport.review_life,
        passport.review_heat_treatments,
        passport.review_toughness,
        passport.review_warranty,
        passport.review_certificate,
    ),
    deadlines=(passport.service_life, passport.warranty),
    facts=defect_history.facts,
)
