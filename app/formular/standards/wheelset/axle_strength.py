"""Stresses and margins of an axle: formulas Г.6–Г.14, Г.16 and Г.21 against 4.3.11 and 4.3.12."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from msgspec import Struct

from formular.errors import InputError
from formular.rules.evidence import Evidence, SavedRun
from formular.rules.outcome import Status
from formular.rules.report import Mark
from formular.rules.terms import PI, Term, function, named
from formular.rules.working import Working, at_least
from formular.standards.wheelset import axle_moments, serial
from formular.standards.wheelset.axle_loads import Design, Loads, loads, titled
from formular.text import BLANK, Text, _, join, plain

STATIC_MARGIN = 1.2
#: Metres; a section typed to the millimetre may pass the end of its part by this much.
_SLACK = 0.001


@dataclass(frozen=True)
class Part:
    """A part of the axle and what 4.3.11 asks of it."""

    title: Text
    endurance_mpa: float
    margin: float


PARTS = {
    "journal": Part(_("axle|Journal"), 145, 2.0),
    "dust-guard": Part(_("axle|Dust-guard seat"), 145, 2.0),
    "wheel-seat": Part(_("axle|Wheel seat"), 140, 1.3),
    "disc-seat": Part(_("axle|Disc or gear seat"), 140, 1.3),
    "middle": Part(_("axle|Middle part"), 160, 1.2),
}


class Section(Struct, frozen=True, kw_only=True):
    kind: str
    distance_m: float
    diameter_m: float
    repair_allowance_m: float
    endurance_limit_mpa: float | None = None


class Inputs(Design, frozen=True, kw_only=True):
    sections: tuple[Section, ...]
    serial_design: bool
    hollow_axle: bool
    bore_diameter_m: float | None = None
    yield_strength_mpa: float | None = None


def run(inputs: Inputs, working: Working) -> None:
    _check(inputs)
    exempt = serial.exemption(inputs.serial_design, working)
    _review_sections(inputs, working)
    forces = loads(inputs, working)
    working.results["sections"] = results = [
        _section(inputs, forces, number, working, exempt) for number in range(1, len(inputs.sections) + 1)
    ]
    _static_strength(inputs, max(result["stress_mpa"] for result in results), working, exempt)
    _note_absent_parts(inputs, working, exempt)
    _summarise(results, working)
    marks = [Mark(plain(at), each["distance_m"], each["moment_knm"]) for at, each in enumerate(results, 1)]
    working.plot(axle_moments.diagram(inputs, forces, marks))


def _check(inputs: Inputs) -> None:
    if inputs.serial_design:
        _check_serial(inputs)
    if inputs.hollow_axle and not inputs.bore_diameter_m:
        raise InputError("bore_diameter_m", _("a hollow axle needs the diameter of its bore"))
    if not inputs.sections:
        raise InputError("sections", _("a value is required"))
    for at, section in enumerate(inputs.sections):
        low, high = _extent(inputs, section.kind)
        if not low - _SLACK <= section.distance_m <= high + _SLACK:
            reason = _(
                "this part lies {low} to {high} m from the middle of the nearer journal", low=low, high=high
            )
            raise InputError(f"sections.{at}.distance_m", reason)
        if section.diameter_m - section.repair_allowance_m <= (inputs.bore_diameter_m or 0):
            raise InputError(
                f"sections.{at}.diameter_m",
                _("the repair allowance and the bore leave no metal in this section"),
            )


def _check_serial(inputs: Inputs) -> None:
    """Nothing of a serial axle is judged, so nothing given may say that it is another."""
    if not serial.covers(inputs.axle_load_kn, inputs.design_speed_kmh):
        raise InputError("serial_design", _("annex А has no wheelset for this load at this speed"))
    if not serial.WHEEL_RADII[0] <= inputs.wheel_radius_m <= serial.WHEEL_RADII[1]:
        raise InputError("serial_design", _("annex А has only wheels of 957 mm"))
    if inputs.hollow_axle or inputs.bore_diameter_m:
        raise InputError("serial_design", _("annex А has no hollow axle"))
    for section in inputs.sections:
        if section.diameter_m < (
            serial.THINNEST_JOURNAL if section.kind == "journal" else serial.THINNEST_BODY
        ):
            raise InputError("serial_design", _("annex А has no axle so thin"))


def _review_sections(inputs: Inputs, working: Working) -> None:
    """The moment grows from nothing at the middle of the journal, so a section taken there proves nothing."""
    farthest = {
        section.kind: section for section in sorted(inputs.sections, key=lambda section: section.distance_m)
    }
    journal, guard = farthest.get("journal"), farthest.get("dust-guard")
    if journal and (
        journal.distance_m < journal.diameter_m / 2 or (guard and guard.distance_m < journal.distance_m)
    ):
        why = _("Take the journal at its inner end, and the dust-guard seat beyond it.")
        working.dispute("sections", "Г.2.4", why)
    if any(
        (each.endurance_limit_mpa or 0) > (inputs.yield_strength_mpa or math.inf) for each in inputs.sections
    ):
        working.dispute("yield_strength_mpa", "Г.3", _("An endurance limit exceeds the yield strength."))


def _extent(inputs: Inputs, kind: str) -> tuple[float, float]:
    """Where the formula for a part holds. Either wheel may lead, so half the axle covers every section."""
    wheel, middle = inputs.journal_to_wheel_m, axle_moments.centre(inputs)
    if kind == "wheel-seat":
        return 0.0, middle
    return (0.0, wheel) if kind in ("journal", "dust-guard") else (wheel, middle)


def _section(
    inputs: Inputs, forces: Loads, number: int, working: Working, exempt: Status | None
) -> dict[str, Any]:
    section = inputs.sections[number - 1]
    part = PARTS[section.kind]
    name = _("Section {number}. {part}", number=number, part=part.title)
    working.chapter(name)
    moment = _moment(inputs, forces, section, working)
    stress = _stress(inputs, section, moment, working)
    title, endurance, margin = _("Fatigue margin"), section.endurance_limit_mpa, None
    if endurance is not None:
        margin = working.formula("(Г.21)", title, "n_yo", named("σ₋₁", endurance) / stress).value
    working.criterion(
        f"fatigue_margin_{number}",
        join([name, title], ". "),
        margin,
        at_least(part.margin),
        "4.3.11",
        status=exempt,
    )
    working.criterion(
        f"endurance_limit_{number}",
        join([name, _("Endurance limit")], ". "),
        endurance,
        at_least(part.endurance_mpa),
        "4.3.11",
        "MPa",
        status=exempt,
    )
    return {
        "kind": section.kind,
        "distance_m": inputs.journal_to_wheel_m if section.kind == "wheel-seat" else section.distance_m,
        "moment_knm": moment.value,
        "stress_mpa": stress.value,
        "fatigue_margin": margin,
    }


def _moment(inputs: Inputs, forces: Loads, section: Section, working: Working) -> Term:
    title = _("Bending moment")
    if section.kind in ("journal", "dust-guard"):
        number, letter = ("(Г.6)", "А") if section.kind == "journal" else ("(Г.7)", "Б")
        moment = forces.up.journal * named(f"l_{letter}", section.distance_m)
        return working.formula(number, title, "M", moment, "kN·m")
    if section.kind == "wheel-seat":
        if abs(section.distance_m - inputs.journal_to_wheel_m) > _SLACK:
            working.remark(
                _("Г.8 takes the wheel seat in the plane of the rolling circle, whatever distance is given.")
            )
        moment = forces.up.journal * inputs.overhang + forces.lateral * inputs.radius
        return working.formula("(Г.8)", title, "M", moment, "kN·m")
    return _inner_moment(inputs, forces, section.distance_m, working)


def _inner_moment(inputs: Inputs, forces: Loads, distance: float, working: Working) -> Term:
    title, numbers, letter = _("Bending moment"), ("(Г.9)", "(Г.10)"), "Г"
    if axle_moments.discs_before(inputs, distance):
        numbers, letter = ("(Г.11)", "(Г.12)"), "Д"
        working.remark(
            _(
                "Г.11 and Г.12 are printed without g; it is restored. Each disc between the leading"
                " wheel and the section adds a term."
            )
        )
    up, down = (
        axle_moments.between_wheels(inputs, case, forces.lateral, named(f"l_{letter}", distance))
        for case in (forces.up, forces.down)
    )
    up = working.formula(numbers[0], titled(title, upward=True), f"M_{letter}", up, "kN·m")
    down = working.formula(numbers[1], titled(title, upward=False), f"M′_{letter}", down, "kN·m")
    larger = function("max", max, *(-each if each.value < 0 else each for each in (up, down)))
    return working.formula("", _("The moment of the larger magnitude"), "M", larger, "kN·m")


def _stress(inputs: Inputs, section: Section, moment: Term, working: Working) -> Term:
    diameter = named("d", section.diameter_m)
    number, divisor = "(Г.13)", PI * (diameter - named("Δ", section.repair_allowance_m)) ** 3
    if inputs.bore_diameter_m:
        number, divisor = "(Г.14)", divisor * (1 - (named("d_0", inputs.bore_diameter_m) / diameter) ** 4)
        if section.repair_allowance_m:
            working.remark(_("As printed, Г.14 divides the bore by the diameter before repair."))
    title = _("Stress amplitude (the formula's kPa divided by 1000)")
    return working.formula(number, title, "σ_a", 32 * moment / divisor / 1000, "MPa")


def _static_strength(inputs: Inputs, stress: float, working: Working, exempt: Status | None) -> None:
    working.chapter(_("Static strength"))
    title, margin = _("Static strength margin"), None
    greatest = working.formula(
        "", _("Greatest stress of all sections"), "σ_max", stress, "MPa", "max_stress_mpa"
    )
    if inputs.yield_strength_mpa is not None:
        ratio = named("σ_T", inputs.yield_strength_mpa) / greatest
        margin = working.formula("(Г.16)", title, "n_o", ratio, key="static_margin")
    working.criterion("static_margin", title, margin, at_least(STATIC_MARGIN), "4.3.12", status=exempt)


def _note_absent_parts(inputs: Inputs, working: Working, exempt: Status | None) -> None:
    """An axle cannot pass on some of its parts alone."""
    given = {section.kind for section in inputs.sections}
    for kind, part in PARTS.items():
        if kind not in given and (kind != "disc-seat" or inputs.discs):
            working.criterion(
                f"fatigue_margin_{kind.replace('-', '_')}",
                join([part.title, _("Fatigue margin")], ". "),
                None,
                at_least(part.margin),
                "4.3.11",
                status=exempt,
                note=_("no section is given in this part"),
            )


def _summarise(results: Sequence[dict[str, Any]], working: Working) -> None:
    working.chapter(_("All sections"))
    working.table(
        BLANK,
        (_("axle|Section"), _("Bending moment, kN·m"), _("Stress amplitude, MPa"), _("Fatigue margin")),
        (
            (
                join([at, PARTS[each["kind"]].title], ". "),
                each["moment_knm"],
                each["stress_mpa"],
                each["fatigue_margin"],
            )
            for at, each in enumerate(results, 1)
        ),
    )


def prefill(passport: Evidence, runs: Sequence[SavedRun]) -> dict[str, Any]:
    """The last saved run, under what the passport says now; before any, sections from its diameters."""
    saved = next((run.inputs for run in reversed(runs) if run.name == "axle-strength"), {})
    given = {key: value for key, value in saved.items() if not passport.has(key)}
    if passport.has("wheel_diameter_mm"):
        given.setdefault("wheel_radius_m", str(passport.number("wheel_diameter_mm") / 2000))
    diameters = {
        "journal": (),
        "dust-guard": (),
        "wheel-seat": ("seat_diameter_mm",),
        "middle": ("middle_diameter_left_mm", "middle_diameter_right_mm"),
    }
    if passport.has("brake_discs") and passport.number("brake_discs"):
        diameters["disc-seat"] = ("disc_seat_diameter_mm",)
    given.setdefault("sections", [_row(passport, kind, keys) for kind, keys in diameters.items()])
    return given


def _row(passport: Evidence, kind: str, keys: Sequence[str]) -> dict[str, str]:
    known = [passport.number(key) for key in keys if passport.has(key)]
    return {"kind": kind, "diameter_m": str(min(known) / 1000)} if known else {"kind": kind}
