"""The gradient on which the parking brake holds the loaded wagon: 8.6."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import add

from formular.errors import InputError
from formular.rules.terms import Operand, Term, named
from formular.rules.working import Working
from formular.standards.brake import formulas
from formular.standards.brake.forces import Forces
from formular.standards.brake.inputs import Parking, needed
from formular.standards.brake.motion import at_the_rail
from formular.standards.brake.states import State
from formular.text import BLANK, Text, _, join

LOCKED_SHARE = 0.85
#: Takes what `Working.formula` does.
Line = Callable[[str, Text, str, Operand, str], Term]


def _unwritten(number: str, title: Text, symbol: str, term: Operand, unit: str) -> Term:
    return named(symbol, float(term))


@dataclass(frozen=True)
class ParkingBrake:
    forces: Forces
    parking: Parking
    shoes: float
    loaded: State

    def gradient(self, ratio: float, line: Line = _unwritten) -> float:
        inputs = self.forces.inputs
        rod = line(*self._rod_force(), "kN")
        # The bogies' own ratios change in step with the wagon's when the range of ratios is sought.
        scale = ratio / formulas.hundredths(inputs.rigging_ratio)
        ratios = [each * scale for each in self.parking.bogie_ratios] or [self._share_of(ratio, line)]
        holds = []
        for number, own in enumerate(ratios, 1):
            bogie = _("bogie {number}", number=number) if self.parking.bogie_ratios else BLANK
            holds.append(self._hold(rod, own, self.shoes / len(ratios), bogie, line))
        weight = formulas.G * (named("T", inputs.tare_max_t) + named("Q", inputs.payload_t))
        gradient = at_the_rail(
            1000 * reduce(add, holds) * named("k", self.parking.count) / weight, inputs, False
        )
        return line("(28)", _("Gradient on which the wagon is held"), "i", gradient, "‰").value

    def _share_of(self, ratio: float, line: Line) -> float:
        """8.6.4: the wagon's ratio serves all of a cylinder's shoes, so fewer shoes get a part of it."""
        served = self.forces.inputs.shoes_per_cylinder
        if self.shoes >= served:
            return ratio
        title = _("Rigging ratio to the parking shoes")
        return line(
            "8.6.4", title, "n_ст", named("n", ratio) * named("m_ст", self.shoes) / named("m", served), ""
        ).value

    def _rod_force(self) -> tuple[str, Text, str, Operand]:
        parking, title = self.parking, _("Force of the parking drive on the rod")
        if parking.drive == "spring":
            return "8.6.7", title, "F_ст", needed("parking.spring_force_kn", parking.spring_force_kn)
        if parking.drive == "locking":
            return "8.6.7", title, "F_ст", LOCKED_SHARE * self.forces.piston(self.loaded.pressure_min)
        arm = named("L", needed("parking.arm_m", parking.arm_m))
        worm = named("n_чп", needed("parking.worm_ratio", parking.worm_ratio))
        levers = named("n_рп", needed("parking.lever_ratio", parking.lever_ratio))
        pull = named("M", parking.torque_nm) / (1000 * arm)
        return "(25)", title, "F_ст", pull * worm * levers * named("η_ст", parking.efficiency)

    def _hold(self, rod: Term, ratio: float, shoes: float, bogie: Text, line: Line) -> Term:
        """The friction force of the shoes that one ratio serves."""
        title = join([_("Force on all the parking shoes"), bogie], ", ")
        total = line(
            "(25)", title, "ΣK_дс", self.forces.through_rigging(self.forces.past_springs(rod), ratio), "kN"
        )
        if total.value < 0:
            total = line("(25)", _("The springs take all the force"), "ΣK_дс", 0, "kN")
        force = line("(27)", _("Force on one shoe"), "K_дс", total / named("m_ст", shoes), "kN")
        title, inputs = _("Static friction coefficient"), self.forces.inputs
        if inputs.composite or inputs.brake_type == "disc":
            return total * line("(26)", title, "φ_кс", formulas.static_friction(force), "")
        return total * line(
            "8.3.2.6", title, "φ_кс", needed("parking.static_friction", self.parking.static_friction), ""
        )


def parking_brake(forces: Forces, loaded: State) -> ParkingBrake | None:
    """None while the inputs hold nothing of it but defaults."""
    parking = forces.inputs.parking
    if parking is None or not any(
        (parking.shoes, parking.arm_m, parking.worm_ratio, parking.lever_ratio, parking.spring_force_kn)
    ):
        return None
    shoes = needed("parking.shoes", parking.shoes)
    if parking.bogie_ratios and shoes % len(parking.bogie_ratios):
        raise InputError("parking.bogie_ratios", _("the shoes do not divide evenly among these bogies"))
    return ParkingBrake(forces, parking, shoes, loaded)


def write_parking(brake: ParkingBrake, ratio: float, working: Working) -> None:
    working.chapter(_("Parking brake"))
    working.remark(
        _(
            "The longest stroke and the adjuster's spring are taken, as in annex Г. Gradients "
            "that the standard prints as % are ‰."
        )
    )
    if brake.parking.drive != "hand":
        working.remark(
            _(
                "The force of 8.6.7 stands in formula 25 for that of the hand wheel, so both "
                "springs are subtracted from it."
            )
        )
    if brake.shoes != brake.forces.inputs.shoes_per_cylinder and not brake.parking.bogie_ratios:
        working.warn(
            _(
                "The parking brake and a cylinder act on different numbers of shoes. The force is "
                "taken as shared equally among the shoes; if it is not, give the ratio to each "
                "bogie (8.6.4)."
            )
        )
    working.results["parking_gradient_permille"] = brake.gradient(ratio, working.formula)
