"""The brake calculation's inputs, and the ways in which they can contradict one another."""

from collections.abc import Iterator
from itertools import pairwise

from msgspec import Struct

from formular.errors import InputError
from formular.standards.brake.equipment import MANUAL_PRESSURES
from formular.text import _

AXLES = {"four-axle-open": 4, "four-axle-tank": 4, "six-axle": 6, "eight-axle": 8}
MAX_AXLE_LOAD = 30


class Cylinder(Struct, frozen=True):
    diameter_m: float
    efficiency: float
    spring_preload_kn: float
    spring_rate_kn_per_m: float
    stroke_min_m: float
    stroke_max_m: float


class Adjuster(Struct, frozen=True):
    drive: str = "given"
    spring_preload_kn: float | None = None
    spring_rate_kn_per_m: float | None = None
    compression_m: float | None = None
    drive_ratio: float | None = None
    a_mm: float | None = None
    b_mm: float | None = None
    c_mm: float | None = None
    d_mm: float | None = None
    e_mm: float | None = None


class Pressures(Struct, frozen=True):
    empty_min: float
    empty_max: float
    loaded_min: float
    loaded_max: float


class Mode(Struct, frozen=True):
    mode: str
    payload_from_t: float
    pressure_min_kpa: float | None = None
    pressure_max_kpa: float | None = None

    @property
    def pressures(self) -> tuple[float, float]:
        least, most = MANUAL_PRESSURES[self.mode]
        return self.pressure_min_kpa or least, self.pressure_max_kpa or most


class Disc(Struct, frozen=True):
    friction_radius_m: float
    wheel_radius_min_m: float
    wheel_radius_max_m: float


class Friction(Struct, frozen=True):
    speed_kmh: float
    coefficient: float


class Parking(Struct, frozen=True):
    drive: str
    gear: str
    torque_nm: float
    efficiency: float
    count: int
    shoes: int | None = None
    arm_m: float | None = None
    worm_ratio: float | None = None
    lever_ratio: float | None = None
    spring_force_kn: float | None = None
    static_friction: float | None = None
    bogie_ratios: tuple[float, ...] = ()


class Inputs(Struct, frozen=True, kw_only=True):
    wagon_type: str
    suspension: str
    tare_min_t: float
    tare_max_t: float
    payload_t: float
    max_speed_empty_kmh: float
    max_speed_loaded_kmh: float
    brake_type: str
    shoe_material: str
    control: str
    load_control: str
    shoes: int
    shoes_per_cylinder: int
    shoes_per_axle: int
    rigging_ratio: float
    rigging_efficiency: float
    cylinder: Cylinder
    time_step_s: float
    articulated: bool
    pressures_agreement: str = ""
    adjuster: Adjuster = Adjuster()
    pressure_kpa: Pressures | None = None
    modes: tuple[Mode, ...] = ()
    disc: Disc | None = None
    friction: tuple[Friction, ...] = ()
    parking: Parking | None = None
    distance_limit_m: float | None = None
    power_limit_kw: float | None = None
    cast_iron_force_empty_tf: float | None = None
    cast_iron_force_loaded_tf: float | None = None

    @property
    def composite(self) -> bool:
        return self.brake_type == "shoe" and self.shoe_material == "composite"

    def axle_load(self, mass: float) -> float:
        """Rounded, so that a load on a table's boundary is not carried over it by binary dust."""
        return round(mass / AXLES[self.wagon_type], 9)


def needed(key: str, value: float | None) -> float:
    if value is None:
        raise InputError(key, _("a value is required"))
    return value


def validate(inputs: Inputs) -> None:
    for low_key, low, high_key, high in _ordered_pairs(inputs):
        if low > high:
            raise InputError(low_key, _("must not exceed {key}", key=high_key))
    if (load := inputs.axle_load(inputs.tare_max_t + inputs.payload_t)) > MAX_AXLE_LOAD:
        raise InputError(
            "tare_max_t" if inputs.axle_load(inputs.tare_max_t) > MAX_AXLE_LOAD else "payload_t",
            _("the axle load is {load} t, and the rules of 8.1.1 end at 30 t", load=load),
        )
    if inputs.load_control == "manual":
        _validate_modes(inputs)
    if not inputs.composite:
        _validate_friction(inputs)
    if inputs.parking:
        _validate_bogie_ratios(inputs.parking.bogie_ratios, inputs.rigging_ratio)


def _ordered_pairs(inputs: Inputs) -> Iterator[tuple[str, float, str, float]]:
    cylinder = inputs.cylinder
    yield "tare_min_t", inputs.tare_min_t, "tare_max_t", inputs.tare_max_t
    yield "shoes_per_cylinder", inputs.shoes_per_cylinder, "shoes", inputs.shoes
    yield "shoes_per_axle", inputs.shoes_per_axle, "shoes", inputs.shoes
    yield "cylinder.stroke_min_m", cylinder.stroke_min_m, "stroke_max_m", cylinder.stroke_max_m
    if inputs.load_control == "manual":
        for at, mode in enumerate(inputs.modes):
            yield f"modes.{at}.pressure_min_kpa", mode.pressures[0], "pressure_max_kpa", mode.pressures[1]
    elif pressures := inputs.pressure_kpa:
        yield "pressure_kpa.empty_min", pressures.empty_min, "empty_max", pressures.empty_max
        yield "pressure_kpa.loaded_min", pressures.loaded_min, "loaded_max", pressures.loaded_max
        yield "pressure_kpa.empty_min", pressures.empty_min, "loaded_min", pressures.loaded_min
        yield "pressure_kpa.empty_max", pressures.empty_max, "loaded_max", pressures.loaded_max
    if inputs.brake_type == "disc" and (disc := inputs.disc):
        least = disc.wheel_radius_min_m
        yield "disc.friction_radius_m", disc.friction_radius_m, "wheel_radius_min_m", least
        yield "disc.wheel_radius_min_m", least, "wheel_radius_max_m", disc.wheel_radius_max_m
    if (parking := inputs.parking) and parking.shoes:
        yield "parking.shoes", parking.shoes, "shoes / parking.count", inputs.shoes / parking.count


def _validate_modes(inputs: Inputs) -> None:
    if not inputs.modes:
        raise InputError("modes", _("a value is required"))
    if inputs.modes[0].payload_from_t:
        raise InputError("modes.0.payload_from_t", _("the first mode starts from 0 t"))
    order = list(MANUAL_PRESSURES)
    for at, (lighter, heavier) in enumerate(pairwise(inputs.modes), 1):
        if order.index(heavier.mode) <= order.index(lighter.mode):
            raise InputError(f"modes.{at}.mode", _("list each mode once, from the lightest"))
        if not lighter.payload_from_t < heavier.payload_from_t < inputs.payload_t:
            raise InputError(
                f"modes.{at}.payload_from_t",
                _("must lie between the previous mode's load and the full load"),
            )


def _validate_friction(inputs: Inputs) -> None:
    speeds = [row.speed_kmh for row in inputs.friction]
    top = max(inputs.max_speed_empty_kmh, inputs.max_speed_loaded_kmh)
    if not speeds:
        raise InputError("friction", _("a value is required"))
    rising = all(slower < faster for slower, faster in pairwise(speeds))
    if len(speeds) > 1 and not (rising and speeds[0] == 0 and speeds[-1] >= top):
        raise InputError("friction", _("the speeds must rise from 0 to at least {speed} km/h", speed=top))


def _validate_bogie_ratios(ratios: tuple[float, ...], whole: float) -> None:
    """8.6.4: the bogies share one rod's force. Each ratio may have been rounded up to 0.01."""
    if round(sum(ratios) - 0.005 * len(ratios), 9) > whole:
        raise InputError(
            "parking.bogie_ratios",
            _("together they exceed the rigging ratio of {ratio}, which the bogies share", ratio=whole),
        )
