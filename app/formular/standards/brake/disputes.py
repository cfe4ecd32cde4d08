"""Inputs that can be calculated with, but that contradict each other or a figure of section 8."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec.structs import asdict

from formular.standards.brake.equipment import MANUAL_PRESSURES, valve_pressures
from formular.standards.brake.inputs import AXLES, Inputs, Parking, Pressures
from formular.text import Text, _

#: 8.6.2.
HAND_TORQUE_NM, WORM_EFFICIENCY = 100, 0.2
#: 8.2.5: up to this tare on one bogie, in t, the designer chooses the pressures.
LIGHT_BOGIE_T = 12.5
#: How many bogies a wagon of so many axles can have.
_BOGIES = {4: (2,), 6: (2, 3), 8: (2, 4)}

#: The input's key, the clause, and what is wrong.
Dispute = tuple[str, str, Text]


def disputes(inputs: Inputs) -> Iterator[Dispute]:
    if inputs.shoes != inputs.shoes_per_axle * AXLES[inputs.wagon_type]:
        why = _("The shoes on one axle times the axles is not the number of shoes on the wagon.")
        yield "shoes_per_axle", "8.5.2", why
    if inputs.shoes % inputs.shoes_per_cylinder:
        yield (
            "shoes_per_cylinder",
            "8.3.1.1",
            _("The wagon's shoes do not divide evenly among its cylinders."),
        )
    if not inputs.pressures_agreement:
        yield from _pressures(inputs)
    if inputs.parking:
        yield from _parking(inputs, inputs.parking)


def _pressures(inputs: Inputs) -> Iterator[Dispute]:
    why = _(
        "These pressures are not those of tables 4–6 for this wagon: name the agreement that allows them."
    )
    if inputs.load_control == "manual":
        if any(mode.pressures != MANUAL_PRESSURES[mode.mode] for mode in inputs.modes):
            yield "modes", "8.2.4", why
    elif inputs.pressure_kpa and not any(
        _are_tabled(inputs.pressure_kpa, tare / bogies)
        # The tables go by the nominal tare, which lies between these two.
        for tare in (inputs.tare_min_t, (inputs.tare_min_t + inputs.tare_max_t) / 2, inputs.tare_max_t)
        for bogies in _BOGIES[AXLES[inputs.wagon_type]]
    ):
        yield "pressure_kpa", "8.2.5", why


def _are_tabled(given: Pressures, bogie_tare_t: float) -> bool:
    """Also true where the standard leaves the pressures to the designer or the maker."""
    mode = "loaded" if (given.loaded_min, given.loaded_max) == MANUAL_PRESSURES["loaded"] else "medium"
    tabled = valve_pressures(mode, Decimal(str(bogie_tare_t)))
    return bogie_tare_t <= LIGHT_BOGIE_T or not tabled or tabled == asdict(given)


def _parking(inputs: Inputs, parking: Parking) -> Iterator[Dispute]:
    if parking.drive == "hand" and parking.torque_nm != HAND_TORQUE_NM:
        why = _("8.6.2 fixes the torque on the hand wheel at {torque} N·m.", torque=HAND_TORQUE_NM)
        yield "parking.torque_nm", "8.6.2", why
    if parking.drive == "hand" and parking.gear == "worm" and parking.efficiency != WORM_EFFICIENCY:
        why = _("8.6.2 fixes the efficiency of a worm gear at {efficiency}.", efficiency=WORM_EFFICIENCY)
        yield "parking.efficiency", "8.6.2", why
    if parking.count > 1 and not inputs.articulated:
        why = _("Several parking brakes are counted, which 8.6.3 allows only for an articulated wagon.")
        yield "parking.count", "8.6.3", why
    if parking.static_friction and (inputs.composite or inputs.brake_type == "disc"):
        why = _("Formula 26 gives the static friction of composite shoes and of pads, so it is not entered.")
        yield "parking.static_friction", "8.6.5", why
