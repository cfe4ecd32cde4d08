"""The forces on a wheelset in a curve: table Г.1 and formulas Г.1–Г.5."""

from dataclasses import dataclass
from functools import reduce
from operator import add

from msgspec import Struct

from formular.errors import InputError
from formular.rules.terms import Term, named, sqrt
from formular.rules.working import Working
from formular.text import Text, _, join

G = named("g", 9.81)
#: Table Г.1: a factor's key and symbol, and the least and the greatest that it takes.
_FACTORS = (
    ("delta", "δ", 0.65, 0.9),
    ("k_c", "k_c", 0.05, 0.1),
    ("k_h", "k_h", 0.3, 0.4),
    ("friction", "f", 0.25, 0.25),
)
_J_H_AT_REST, _J_V_AT_REST = 0.475, 5.45


class Design(Struct, frozen=True, kw_only=True):
    axle_load_kn: float
    design_speed_kmh: float
    k_h: float
    delta: float
    k_v: float
    m: float
    k_c: float
    k_w: float
    friction: float
    cg_height_m: float
    static_deflection_m: float
    journal_to_wheel_m: float
    journal_span_m: float
    wheel_span_m: float
    wheel_radius_m: float
    axle_mass_between_wheels_kg: float
    j_h: float | None = None
    j_v: float | None = None
    wheel_mass_kg: float | None = None
    brake_discs: int | None = None
    disc_mass_kg: float | None = None
    #: From the trailing wheel.
    disc_distances_m: tuple[float, ...] = ()

    @property
    def overhang(self) -> Term:
        return named("l", self.journal_to_wheel_m)

    @property
    def span(self) -> Term:
        return named("l_s", self.wheel_span_m)

    @property
    def radius(self) -> Term:
        return named("r", self.wheel_radius_m)

    @property
    def disc_weight(self) -> Term:
        return named("G_b", self.disc_mass_kg or 0) * G / 1000

    @property
    def discs(self) -> list[Term]:
        return [named(f"l_b{at}", distance) for at, distance in enumerate(self.disc_distances_m, 1)]


@dataclass(frozen=True)
class LoadCase:
    """The leading side, with its axle box accelerating up or down."""

    journal: Term
    rail: Term
    #: j_v with this case's sign.
    acceleration: Term


@dataclass(frozen=True)
class Loads:
    up: LoadCase
    down: LoadCase
    lateral: Term


def loads(design: Design, working: Working) -> Loads:
    _check_discs(design)
    _review(design, working)
    working.chapter(_("Coefficients"))
    j_h, j_v = _accelerations(design, working)
    roll = _roll_factor(design, working)

    working.chapter(_("Forces on the leading side"))
    up, down, tilt = _journal_forces(design, j_v, roll, working)
    lateral, frame = _lateral_force(design, j_h, working)
    working.remark(
        _(
            "Masses are in kg and forces in kN, so each weight G·g is divided by 1000. For the "
            "axle, Г.3 goes without the wheel's term."
        )
    )
    side = 2 * tilt * design.overhang / design.span + frame * design.radius / design.span
    return Loads(
        _load_case(design, up, side, j_v, working, upward=True),
        _load_case(design, down, side, -j_v, working, upward=False),
        lateral,
    )


def _check_discs(design: Design) -> None:
    count = len(design.disc_distances_m)
    if design.brake_discs not in (None, count) or (design.disc_mass_kg and not count):
        raise InputError("disc_distances_m", _("give one distance for each brake disc on the axle"))
    if count and design.disc_mass_kg is None:
        raise InputError("disc_mass_kg", _("a value is required"))
    for at, distance in enumerate(design.disc_distances_m):
        if distance >= design.wheel_span_m:
            raise InputError(f"disc_distances_m.{at}", _("a disc must lie between the wheels"))


def _review(design: Design, working: Working) -> None:
    """A factor harsher than table Г.1 takes is only pointed out; a milder one would flatter the axle."""
    for key, symbol, low, high in _FACTORS:
        value = getattr(design, key)
        if not low <= value <= high:
            taken = join(dict.fromkeys((low, high)), " … ")
            why = _(
                "{symbol} = {value}, while table Г.1 takes {taken}.", symbol=symbol, value=value, taken=taken
            )
            if value < low or key == "delta":
                working.dispute(key, "Г.2.1", why)
            else:
                working.warn(why)
    for key in ("k_v", "m", "k_w"):
        if not getattr(design, key):
            working.dispute(key, "Г.2.1", _("{symbol} = 0 leaves a load of formula Г.1 out.", symbol=key))
    for key, at_rest in (("j_h", _J_H_AT_REST), ("j_v", _J_V_AT_REST)):
        if (given := getattr(design, key)) is not None and given < at_rest:
            why = _("{symbol} is below the {least} that table Г.1 gives at rest.", symbol=key, least=at_rest)
            working.dispute(key, "Г.2.1", why)
    span = design.wheel_span_m + 2 * design.journal_to_wheel_m
    if abs(span - design.journal_span_m) > 0.002:
        why = _(
            "The sizes disagree: the wheel span and two overhangs make {span} m, which is not "
            "the journal span.",
            span=span,
        )
        working.dispute("journal_span_m", "Г.2.1", why)


def _accelerations(design: Design, working: Working) -> tuple[Term, Term]:
    """j_h and j_v: as given, or else by the printed formulas."""
    j_h: Term | float | None = design.j_h
    j_v: Term | float | None = design.j_v
    if j_h is None or j_v is None:
        working.warn(
            _(
                "Accelerations come from the formulas of table Г.1 as printed, which are doubtful: "
                "j_v is near 100 for a freight wagon, and an ordinary axle then has margins below "
                "1. Give measured j_v and j_h where you can."
            )
        )
        speed = named("v", design.design_speed_kmh) / 3.6
        speed = working.formula("", _("Design speed"), "V", speed, "m/s")
        root = sqrt((1 - named("δ", design.delta)) * named("Q", design.axle_load_kn))
        j_h = _J_H_AT_REST + 0.744 * speed / root if j_h is None else j_h
        j_v = _J_V_AT_REST + 13.53 * speed / root if j_v is None else j_v

    def write(title: Text, symbol: str, value: Term | float) -> Term:
        if isinstance(value, Term):
            return working.formula("Г.2.1", title, symbol, value, key=symbol)
        return working.formula("", join([title, _("acceleration|as given")], ", "), symbol, value, key=symbol)

    return (
        write(_("Lateral acceleration factor of the wheelset"), "j_h", j_h),
        write(_("Vertical acceleration factor of the axle box"), "j_v", j_v),
    )


def _roll_factor(design: Design, working: Working) -> Term:
    span = named("l_1", design.journal_span_m)
    stability = 1 - 4 * named("h_c", design.cg_height_m) * named("F_s", design.static_deflection_m) / span**2
    if stability.value <= 0:
        raise InputError(
            "static_deflection_m",
            _(
                "with this deflection and height of the centre of gravity the body would roll over:"
                " table Г.1 gives no k"
            ),
        )
    return working.formula("Г.2.1", _("Overload from the body's roll"), "k", 1 / stability, key="roll_factor")


def _journal_forces(design: Design, j_v: Term, roll: Term, working: Working) -> tuple[Term, Term, Term]:
    """P, P′, and the part of them that tilts the body."""

    def part(title: Text, symbol: str, term: Term) -> Term:
        return working.formula("(Г.1)", title, symbol, term, "kN")

    height = named("h_c", design.cg_height_m) / named("l_1", design.journal_span_m)
    static = part(
        _("Sprung weight on the journal"),
        "P_s",
        named("δ", design.delta) * named("Q", design.axle_load_kn) / 2,
    )
    dynamic = part(_("Load from the body's oscillation"), "P_v", named("k_v", design.k_v) * static)
    inertia = part(_("Inertia of the axle box"), "P_i", named("m", design.m) * j_v * static)
    curve = part(
        _("Load from the centrifugal force"), "P_c", 2 * named("k_c", design.k_c) * height * roll * static
    )
    wind = part(_("Load from the wind"), "P_w", 2 * named("k_w", design.k_w) * height * roll * static)
    total = static + dynamic + inertia + curve + wind
    title = _("Force on the journal")
    up = working.formula("(Г.1)", titled(title, upward=True), "P", total, "kN", "journal_force_kn")
    down = working.formula(
        "(Г.2)", titled(title, upward=False), "P′", up - 2 * inertia, "kN", "journal_force_down_kn"
    )
    return up, down, curve + wind


def _lateral_force(design: Design, j_h: Term, working: Working) -> tuple[Term, Term]:
    """Y′, and the part of it that the inner wheel's friction does not balance."""

    def part(title: Text, symbol: str, factor: Term) -> Term:
        return working.formula("(Г.5)", title, symbol, factor * named("Q", design.axle_load_kn) / 2, "kN")

    frame = part(_("Frame force"), "Y_p", named("k_h", design.k_h))
    inertia = part(_("Lateral inertia of the wheelset"), "Y_i", 2 * (1 - named("δ", design.delta)) * j_h)
    friction = part(_("Friction of the inner wheel"), "H", named("f", design.friction))
    title = _("Lateral force from the rail")
    return working.formula(
        "(Г.5)", title, "Y′", frame + inertia + friction, "kN", "lateral_force_kn"
    ), frame + inertia


def _load_case(
    design: Design, journal: Term, side: Term, j_v: Term, working: Working, *, upward: bool
) -> LoadCase:
    def write(number: str, title: Text, symbol: str, term: Term, key: str) -> Term:
        symbol = symbol if upward else symbol.replace("S", "S′")
        key += "_kn" if upward else "_down_kn"
        return working.formula(number, titled(title, upward=upward), symbol, term, "kN", key)

    axle = named("G_0", design.axle_mass_between_wheels_kg) / 2 * G / 1000
    rail = journal + side + axle * (j_v / 2 + 1)
    if design.discs:
        arms, squares = reduce(add, design.discs), reduce(add, (disc**2 for disc in design.discs))
        share = design.disc_weight * (arms / design.span + squares / design.span**2 * j_v)
        rail += write("(Г.4)", _("Share of the brake discs"), "S_b", share, "disc_force")
    rail = write("(Г.3)", _("Vertical force from the rail, for the axle"), "S", rail, "rail_force")
    if design.wheel_mass_kg:
        whole = rail + named("G_w", design.wheel_mass_kg) * G / 1000 * (j_v + 1)
        write("(Г.3)", _("Vertical force from the rail, for the wheel"), "S_w", whole, "wheel_force")
    return LoadCase(journal, rail, j_v)


def titled(title: Text, *, upward: bool) -> Text:
    case = _("box accelerating up") if upward else _("box accelerating down")
    return join([title, case], ", ")
