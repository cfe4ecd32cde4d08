"""The inputs of the calculation, as its form gives them."""

from decimal import Decimal
from typing import Literal

from msgspec import Struct

from formular.rules.limits import Figure
from formular.rules.table import SourceFile


class Pressing(Struct, frozen=True, kw_only=True):
    """One pressing in a wheelset's history."""

    side: str = ""
    file: str = ""
    #: The start of the file's SHA-256; blank for a pressing that left no file.
    fingerprint: str = ""
    machined: bool = False
    new_pair: bool = False
    sharp_swings: bool = False


class Inputs(Struct, frozen=True, kw_only=True):
    curve: SourceFile
    document: Literal["gost", "rd"]
    press: Literal["", "automated", "hydraulic"] = ""
    part: Literal["wheel", "disc"]
    side: str = ""
    #: The RD does not ask for it.
    design_speed_kmh: Decimal = Decimal(0)
    seat_diameter_mm: Decimal | None = None
    disc_seat_diameter_mm: Decimal | None = None
    bore_rz_um: Decimal | None = None
    alternative_fit: bool = False

    repress: bool = False
    machined: bool = False
    new_pair: bool = False
    pressings: tuple[Pressing, ...] = ()

    columns: str = ""
    force_unit: str = ""
    time_unit: str = ""
    idle_force_kn: float | None = None

    engagement_limit: Figure | None = None
    disc_force_limit: Figure | None = None
    strength_calculation: str = ""
    chamfer_angle_deg: float | None = None
    chamfer_length_mm: float | None = None
    oil_groove_from_mm: float | None = None
    oil_groove_to_mm: float | None = None
    proof_test: Literal["", "held", "shifted"] = ""
    proof_loads_kn: tuple[float, ...] = ()
