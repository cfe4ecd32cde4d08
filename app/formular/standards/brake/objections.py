"""Readings that the wagon's own passport contradicts."""

from formular.rules.evidence import Evidence
from formular.standards.brake.passport import review_tare
from formular.text import Text, _


def cylinder_shared(evidence: Evidence) -> Text | None:
    """3.8: braked separately, each bogie has a cylinder of its own."""
    known = evidence.has("axles") and evidence.has("bogie_axles")
    bogies = evidence.number("axles") // evidence.number("bogie_axles") if known else 2
    if evidence.number("cylinders") < bogies:
        return _("the passport gives fewer cylinders than bogies")
    return None


def shared_on_body(evidence: Evidence) -> Text | None:
    return cylinder_shared(evidence) if evidence.text("cylinder_place") == "body" else None


def other_shoes(evidence: Evidence) -> Text | None:
    return _("the passport gives other shoes") if evidence.text("shoe_material") != "composite" else None


def other_load_control(evidence: Evidence) -> Text | None:
    if (evidence.number("load_valves") > 0) != (evidence.text("load_control") == "valve"):
        return _("the passport says otherwise of how the pressure is set")
    return None


def unnamed(allowance: str, evidence: Evidence) -> Text | None:
    if evidence.flag(allowance) and not evidence.has("agreement"):
        return _("the passport ticks an allowance, but does not name the agreement")
    return None


def valve_not_agreed(evidence: Evidence) -> Text | None:
    if evidence.number("load_valves"):
        return None
    return unnamed("no_valve_agreed", evidence) or review_tare(evidence)


def cocks_not_agreed(evidence: Evidence) -> Text | None:
    return None if evidence.number("cock_angle") else unnamed("upright_cocks_agreed", evidence)


def other_couplings(evidence: Evidence) -> Text | None:
    """The passport counts those of the whole wagon, the step those of one section."""
    counted, stated = evidence.number("section_couplings"), evidence.number("pipe_couplings")
    if counted > stated or (counted < stated and not evidence.flag("articulated")):
        return _("the passport gives {count}", count=stated)
    return None


def beyond_the_piston(evidence: Evidence) -> Text | None:
    if max(evidence.numbers("rod_stroke")) > evidence.number("piston_travel_mm"):
        return _("the passport gives the piston less travel than this")
    return None
