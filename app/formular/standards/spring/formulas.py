"""Formulas 1 to 13, written once for both calculations and the test record."""

from typing import NamedTuple

from msgspec import Struct

from formular.errors import InputError
from formular.rules.terms import PI, Term, named
from formular.rules.working import Working, at_least
from formular.standards.spring.size_factors import size_factor
from formular.text import BLANK, _

CONTROL_CYCLES = 500_000
BASE_CYCLES = 6_000_000
PEENING_FACTOR = 1.15
LEAST_MARGIN = 1.0
#: 9.5: the sloping branch is tested this far above the computed limit, as its multiples.
SLOPE_LEVELS = (1.1, 1.5)
#: 9.5: the limit is refined about this far to either side of the computed one, MPa.
REFINING_STEP = 10
#: Two figures for one size may differ by the 2 % that 7.1 and 7.2 allow the press and the rig.
AGREEMENT = 0.02


class Spring(Struct, frozen=True, kw_only=True):
    wire_diameter_mm: float
    static_load_kn: float
    surface_factor: float
    shot_peened: bool = False
    outer_diameter_mm: float | None = None
    inner_diameter_mm: float | None = None

    @property
    def wire(self) -> Term:
        return named("d", self.wire_diameter_mm)

    @property
    def load(self) -> Term:
        return named("F_1", self.static_load_kn)


class Service(NamedTuple):
    """The loading in service: a measured stress amplitude in MPa, or else a dynamic factor."""

    value: float
    measured: bool


def refining_reach(limit: float) -> float:
    """How far from the computed limit a level still refines it: up to where the sloping branch begins."""
    return max((SLOPE_LEVELS[0] - 1) * limit, REFINING_STEP + 1)


def solid_height(working: Working, wire: Term, coils: float) -> Term:
    title = _("Height when fully compressed")
    return working.formula("(1)", title, "l_min", (named("n", coils) + 1.1) * wire, "mm", "solid_height_mm")


def static_stress(working: Working, spring: Spring) -> Term:
    working.chapter(_("Stress under the static load"))
    mean = _mean_diameter(working, spring)
    index = working.formula("(6)", _("Spring index"), "i", mean / spring.wire, key="spring_index")
    curvature = working.formula(
        "(5)",
        _("Coil curvature factor"),
        "k",
        (4 * index - 1) / (4 * index - 4) + 0.615 / index,
        key="curvature_factor",
    )
    stress = working.formula(
        "(2)",
        _("Shear stress on the inside of the coil"),
        "τ_1",
        8000 * curvature * spring.load * mean / (PI * spring.wire**3),
        "MPa",
        "static_stress_mpa",
    )
    working.remark(_("π is taken in full. Annexes В and Г take 3.14, which gives a stress 0.05 % higher."))
    return stress


def _mean_diameter(working: Working, spring: Spring) -> Term:
    title = _("Mean diameter of the spring")
    outer, inner, wire = spring.outer_diameter_mm, spring.inner_diameter_mm, spring.wire
    if outer is not None:
        if round(outer - 2 * wire.value, 6) <= 0:
            raise InputError("outer_diameter_mm", _("the outer diameter must exceed two bar diameters"))
        if inner is not None and (gap := abs(round(outer - inner - 2 * wire.value, 6))):
            why = _(
                "The outer and inner diameters do not differ by two bar diameters. The outer one is used."
            )
            if gap > AGREEMENT * (outer - wire.value):
                working.dispute("inner_diameter_mm", "8.4", why)
            else:
                working.warn(why)
        return working.formula("(3)", title, "D", named("D_1", outer) - wire, "mm", "mean_diameter_mm")
    if inner is None:
        raise InputError("outer_diameter_mm", _("give the outer or the inner diameter"))
    mean = working.formula("(4)", title, "D", named("D_2", inner) + wire, "mm", "mean_diameter_mm")
    working.remark(_("Formula 4 is printed with a minus; the mean diameter is the inner one plus the bar."))
    return mean


def control_amplitude(working: Working, spring: Spring, stress: Term) -> Term:
    working.chapter(_("Test amplitude for 500 000 cycles"))
    size = working.formula(
        "8.5",
        _("Size factor, first column of table 1"),
        "K_d1",
        size_factor(spring.wire, 0),
        key="test_size_factor",
    )
    term = _on_diagram(257 - 0.192 * stress, stress, 7) * size * named("K_f", spring.surface_factor)
    amplitude = working.formula("(7)", _("Test stress amplitude"), "τ_t", term, "MPa", "test_amplitude_mpa")
    working.remark(
        _(
            "Formula 7 takes the first column of table 1 and the surface factor, as annexes В "
            "and Г compute it. Table 1 is interpolated linearly."
        )
    )
    return amplitude


def limit_amplitude(working: Working, spring: Spring, stress: Term) -> Term:
    working.chapter(_("Limit amplitude for 6 000 000 cycles"))
    size = working.formula(
        "8.5",
        _("Size factor, second column of table 1"),
        "K_d2",
        size_factor(spring.wire, 1),
        key="limit_size_factor",
    )
    peening = working.formula(
        "8.7", _("Shot-peening factor"), "K_v", PEENING_FACTOR if spring.shot_peened else 1.0
    )
    term = (
        _on_diagram(172 - 0.094 * stress, stress, 10) * size * named("K_f", spring.surface_factor) * peening
    )
    amplitude = working.formula(
        "(10)", _("Computed limit amplitude"), "τ_lim", term, "MPa", "limit_amplitude_mpa"
    )
    working.remark(
        _(
            "Formula 10 takes the second column of table 1, interpolated linearly, the surface "
            "factor, and 1.15 for a peened spring. No example in the standard confirms this "
            "reading."
        )
    )
    working.remark(
        _("The yield cut-offs of figures Б.1 and Д.1 are not applied: check them for the steel used.")
    )
    return amplitude


def _on_diagram(amplitude: Term, stress: Term, formula: int) -> Term:
    if amplitude.value <= 0:
        raise InputError(
            "static_load_kn",
            _(
                "at a static stress of {stress} MPa formula {formula} leaves no amplitude",
                stress=stress.value,
                formula=formula,
            ),
        )
    return amplitude


def deflection_amplitude(
    working: Working, deflection: Term, amplitude: Term, stress: Term, prefix: str = ""
) -> Term:
    """`prefix` starts the key of the result."""
    return working.formula(
        "(8)",
        _("Deflection amplitude"),
        "s_a",
        deflection * amplitude / stress,
        "mm",
        f"{prefix}deflection_amplitude_mm",
    )


def load_amplitude(working: Working, load: Term, amplitude: Term, stress: Term, prefix: str = "") -> Term:
    return working.formula(
        "(9)", _("Load amplitude"), "F_a", load * amplitude / stress, "kN", f"{prefix}load_amplitude_kn"
    )


def service_of(amplitude_mpa: float | None, dynamic_factor: float | None) -> Service | None:
    """10.5: a measured amplitude comes before formula 13."""
    if amplitude_mpa is not None:
        return Service(amplitude_mpa, measured=True)
    return None if dynamic_factor is None else Service(dynamic_factor, measured=False)


def fatigue_margin(working: Working, stress: Term, limit: Term, service: Service) -> Term:
    working.chapter(_("Margin against fatigue"))
    if service.measured:
        amplitude = working.formula(
            "10.5",
            _("Measured stress amplitude in service"),
            "τ_a",
            service.value,
            "MPa",
            "service_amplitude_mpa",
        )
    else:
        amplitude = working.formula(
            "(13)",
            _("Stress amplitude in service"),
            "τ_a",
            named("k_d", service.value) * stress,
            "MPa",
            "service_amplitude_mpa",
        )
        unlisted = _("The dynamic factor is none of those in 10.5: 0.2 to 0.25, 0.3 or 0.35.")
        if service.value < 0.2:
            working.dispute("dynamic_factor", "10.5", unlisted)
        elif service.value > 0.25 and service.value not in (0.3, 0.35):
            working.warn(unlisted)
    margin = working.formula(
        "(12)",
        _("Fatigue margin of the spring"),
        "n_a",
        (stress + limit) / (stress + amplitude),
        key="fatigue_margin",
    )
    working.remark(_("Formula 12 is printed as a product; it is read as the definition of the margin."))
    return margin


def judge_margin(working: Working, margin: Term | None) -> None:
    lacking = _("needs the limit amplitude, and a dynamic factor or a service amplitude")
    working.criterion(
        "fatigue_margin",
        _("Fatigue margin of the spring"),
        margin,
        at_least(LEAST_MARGIN),
        "10.5",
        note=lacking if margin is None else BLANK,
    )
