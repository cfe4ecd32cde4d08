"""From the cylinder to the shoe: 8.3.1 and annex Д."""

from dataclasses import dataclass

from formular.errors import InputError
from formular.rules.terms import PI, Term, named
from formular.rules.working import Working
from formular.standards.brake.formulas import hundredths
from formular.standards.brake.inputs import Adjuster, Inputs, needed
from formular.standards.brake.states import State
from formular.text import Text, _, join


@dataclass(frozen=True)
class Forces:
    """What stays the same whatever the rigging ratio."""

    inputs: Inputs
    long_stroke_spring: Term
    short_stroke_spring: Term
    adjuster_spring: Term

    def piston(self, pressure: float) -> Term:
        diameter, efficiency = self.inputs.cylinder.diameter_m, self.inputs.cylinder.efficiency
        return PI * named("d_ц", diameter) ** 2 / 4 * named("p_ц", pressure) * named("η_ц", efficiency)

    def past_springs(self, rod_force: Term) -> Term:
        return rod_force - self.long_stroke_spring - self.adjuster_spring

    def through_rigging(self, force: Term, ratio: float) -> Term:
        return force * named("n", ratio) * named("η_п", self.inputs.rigging_efficiency)

    def least(self, state: State, ratio: float) -> Term:
        return self._on_one_shoe(self.past_springs(self.piston(state.pressure_min)), ratio)

    def greatest(self, state: State, ratio: float) -> Term:
        return self._on_one_shoe(self.piston(state.pressure_max) - self.short_stroke_spring, ratio)

    def _on_one_shoe(self, force: Term, ratio: float) -> Term:
        return self.through_rigging(force, ratio) / named("m", self.inputs.shoes_per_cylinder)


def taken(force: Term) -> float:
    """A shoe force as it is used further: to 0.01 kN, and none where the springs win."""
    return hundredths(max(0.0, force.value))


def write_springs(inputs: Inputs, working: Working) -> Forces:
    working.chapter(_("Springs of the cylinder and the slack adjuster"))
    cylinder = inputs.cylinder

    def release_spring(title: Text, stroke: float) -> Term:
        preload, rate = named("P_0", cylinder.spring_preload_kn), named("Ж_ц", cylinder.spring_rate_kn_per_m)
        return working.formula("(2)", title, "F_1", preload + rate * named("l_шт", stroke), "kN")

    return Forces(
        inputs,
        release_spring(_("Release spring at the longest stroke"), cylinder.stroke_max_m),
        release_spring(_("Release spring at the shortest stroke"), cylinder.stroke_min_m),
        _adjuster_spring(inputs, working),
    )


def write_shoe_forces(forces: Forces, states: list[State], ratio: float, working: Working) -> None:
    working.chapter(_("Shoe forces"))
    working.remark(
        _(
            "The least force takes the least pressure, the longest stroke and the adjuster's "
            "spring. The greatest, for skid and power, takes the greatest pressure, the "
            "shortest stroke and no adjuster's spring, as annex Г does."
        )
    )
    if ratio != forces.inputs.rigging_ratio:
        working.formula("8.3.1.2", _("Rigging ratio, rounded"), "n", ratio)
    rows = []
    for state in states:
        least, greatest = forces.least(state, ratio), forces.greatest(state, ratio)
        for end, title, force in (
            ("min", _("Least shoe force"), least),
            ("max", _("Greatest shoe force"), greatest),
        ):
            working.formula("(1)", join([title, state.title], ", "), "K_д", force, "kN")
            working.results[f"shoe_force_{state.key}_{end}_kn"] = taken(force)
        rows.append((state.title, taken(least), taken(greatest)))
    working.table(
        _("Forces used below, rounded to 0.01 kN (8.3.1.1)"),
        (_("brake|Load"), _("Least, kN"), _("Greatest, kN")),
        rows,
    )


def _adjuster_spring(inputs: Inputs, working: Working) -> Term:
    adjuster = inputs.adjuster
    title = _("Adjuster's spring, referred to the rod")
    if inputs.brake_type == "disc" and adjuster == Adjuster():
        return working.formula("(3)", join([title, _("no adjuster is given")], ": "), "F_2", 0, "kN")
    preload, rate, compression = (
        _given(adjuster, symbol, key)
        for symbol, key in (
            ("P_р", "spring_preload_kn"),
            ("Ж_р", "spring_rate_kn_per_m"),
            ("l_р", "compression_m"),
        )
    )
    drive = _drive_ratio(adjuster, working)
    working.results["adjuster_drive_ratio"] = drive.value
    return working.formula("(3)", title, "F_2", (preload + rate * compression) * drive, "kN")


def _drive_ratio(adjuster: Adjuster, working: Working) -> Term:
    if adjuster.drive == "given":
        return _given(adjuster, "n_р", "drive_ratio")
    a, b = (_given(adjuster, arm, f"{arm}_mm") for arm in "ab")
    if adjuster.drive == "lever":
        c, d, e = (_given(adjuster, arm, f"{arm}_mm") for arm in "cde")
        number, ratio = "(Д.1)", b / a - c / a * (d + e) / d
    else:
        number, ratio = ("(Д.2)", b / a) if adjuster.drive == "rod" else ("(Д.3)", b / (a + b))
    if ratio.value <= 0:
        raise InputError("adjuster.c_mm", _("with these arms formula Д.1 gives no positive ratio"))
    working.warn(
        _(
            "Our copy of the standard lacks figures Д.1–Д.5. Check the letters of the arms "
            "against the official text."
        )
    )
    return working.formula(number, _("Ratio of the adjuster's drive"), "n_р", ratio)


def _given(adjuster: Adjuster, symbol: str, key: str) -> Term:
    return named(symbol, needed(f"adjuster.{key}", getattr(adjuster, key)))
