"""The inputs of annex А, its table of speeds, and the choice of method."""

from bisect import bisect_left
from typing import Any, Literal, NamedTuple

from msgspec import Struct

from formular.errors import InputError
from formular.text import Text, _, join

Method = Literal["computed", "spectrum", "rms", "record"]

#: Table А.3: the upper edge of each speed band, m/s.
BAND_EDGES = (12.5, 15.0, 17.5, 20.0, 22.5, 25.0, 27.5, 30.0, 32.5, 35.0)
#: The key of a load that serves every kind of track. The kinds are 1, 2 and 3.
ANY_TRACK = 0


class Speeds(NamedTuple):
    """A column of table А.3."""

    mean: float
    shares: tuple[float, ...]


SPEEDS = {
    "120": Speeds(22.4, (0.03, 0.07, 0.10, 0.18, 0.15, 0.15, 0.15, 0.09, 0.06, 0.02)),
    "100": Speeds(19.2, (0.05, 0.12, 0.30, 0.20, 0.15, 0.10, 0.06, 0.02)),
    "90": Speeds(17.0, (0.15, 0.30, 0.35, 0.13, 0.05, 0.02)),
}


def band_of(speed: float) -> int:
    """Bands count from 1, and an edge belongs to the lower one."""
    return bisect_left(BAND_EDGES, round(speed, 9)) + 1


def band_middle(band: int) -> float:
    return sum((0.0, *BAND_EDGES)[band - 1 : band + 1]) / 2


def band_name(band: int) -> Text:
    return _("{band} ({range} m/s)", band=band, range=join((0.0, *BAND_EDGES)[band - 1 : band + 1], "–"))


class Level(Struct):
    band: int
    amplitude: float
    probability: float
    track: int = ANY_TRACK


class Inputs(Struct, kw_only=True):
    purpose: Literal["assigned", "actual"]
    assigned_life_years: float | None = None
    quantity: Literal["stress", "force"] | None = None
    method: Method | None = None
    static_stress_mpa: float | None = None
    static_force_kn: float | None = None
    stress_rms_mpa: list[float] = []
    force_rms_kn: list[float] = []
    wide_curve_rms: list[float] = []
    tight_curve_rms: list[float] = []
    spectrum: list[Level] = []
    #: A SourceFile, passed through unconverted.
    record: Any = None
    static_deflection_m: float | None = None
    frequency_hz: float | None = None
    tested_endurance_limit_mpa: float | None = None
    tested_endurance_limit_kn: float | None = None
    tensile_strength_mpa: float | None = None
    specimen_endurance_mpa: float | None = None
    reduction_factor: float | None = None
    exponent: float | None = None
    design_speed_kmh: str
    empty_run_share: float
    load_factor: float
    daily_run_km: float
    track_shares: list[float]

    @property
    def speeds(self) -> Speeds:
        return SPEEDS[self.design_speed_kmh]

    def needed(self, key: str) -> float:
        if (value := getattr(self, key)) is None:
            raise InputError(key, _("a value is required"))
        return float(value)


class Measure(NamedTuple):
    """Stresses or forces: the same formulas under other symbols, numbers and keys."""

    symbol: str
    unit: str
    limit_key: str
    static_key: str
    rms_key: str
    by_amplitudes: str
    by_rms: str
    amplitude_formula: str

    @property
    def load_keys(self) -> dict[Method, str]:
        return {"computed": self.static_key, "rms": self.rms_key, "spectrum": "spectrum", "record": "record"}


STRESS = Measure(
    "σ", "MPa", "endurance_limit_mpa", "static_stress_mpa", "stress_rms_mpa", "(А.1)", "(А.2)", "(А.12)"
)
FORCE = Measure(
    "P", "kN", "endurance_limit_kn", "static_force_kn", "force_rms_kn", "(А.3)", "(А.4)", "(А.13)"
)


def measure_of(inputs: Inputs) -> Measure:
    if inputs.quantity:
        return FORCE if inputs.quantity == "force" else STRESS
    in_forces: object = inputs.static_force_kn or inputs.force_rms_kn
    in_stresses: object = inputs.static_stress_mpa or inputs.stress_rms_mpa
    if not (in_forces or in_stresses):
        in_forces = inputs.tested_endurance_limit_kn
        in_stresses = (
            inputs.tested_endurance_limit_mpa or inputs.tensile_strength_mpa or inputs.specimen_endurance_mpa
        )
    if in_forces and in_stresses:
        raise InputError("quantity", _("both stresses and forces are given; choose one"))
    return FORCE if in_forces else STRESS


def method_of(inputs: Inputs, measure: Measure) -> Method:
    keys = measure.load_keys
    given = [method for method, key in keys.items() if getattr(inputs, key)]
    if inputs.method:
        if inputs.method not in given:
            raise InputError(keys[inputs.method], _("a value is required"))
        return inputs.method
    if not given:
        raise InputError(measure.static_key, _("give one of: {keys}", keys=", ".join(keys.values())))
    if len(given) > 1:
        raise InputError(
            "method",
            _("several loads are given ({keys}); choose one", keys=", ".join(keys[each] for each in given)),
        )
    return given[0]
