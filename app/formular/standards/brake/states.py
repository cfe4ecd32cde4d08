"""The loads at which a wagon is calculated, and the cylinder pressures at each."""

from dataclasses import dataclass, replace

from formular.standards.brake.inputs import Inputs
from formular.text import Text, _

EMPTY = _("empty wagon")
LOADED = _("loaded wagon")
_MODES = {"empty": _("empty mode"), "medium": _("medium mode"), "loaded": _("loaded mode")}


@dataclass(frozen=True)
class State:
    #: `empty`, `loaded`, or a part load such as `medium_mode_from`.
    key: str
    title: Text
    payload: float
    speed: float
    pressure_min: float
    pressure_max: float

    @property
    def part_load(self) -> bool:
        return self.key not in ("empty", "loaded")


def states(inputs: Inputs) -> list[State]:
    """From the empty wagon to the full one: 8.3.2.7, or both ends of each manual mode by 8.3.2.8."""
    speed = inputs.max_speed_loaded_kmh
    if inputs.load_control == "valve" and (given := inputs.pressure_kpa):
        return [
            State("empty", EMPTY, 0, inputs.max_speed_empty_kmh, given.empty_min, given.empty_max),
            State("loaded", LOADED, inputs.payload_t, speed, given.loaded_min, given.loaded_max),
        ]
    ends = [mode.payload_from_t for mode in inputs.modes[1:]] + [inputs.payload_t]
    first, *between, last = (
        State(
            f"{mode.mode}_mode_{end}",
            _("{mode} with {load} t", mode=_MODES[mode.mode], load=load),
            load,
            speed,
            *mode.pressures,
        )
        for mode, heaviest in zip(inputs.modes, ends, strict=True)
        for end, load in (("from", mode.payload_from_t), ("to", heaviest))
    )
    return [
        replace(first, key="empty", title=EMPTY, speed=inputs.max_speed_empty_kmh),
        *between,
        replace(last, key="loaded", title=LOADED),
    ]
