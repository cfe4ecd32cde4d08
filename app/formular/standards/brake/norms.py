"""The limits that the calculation and the design review share: table 1, section 8 and annex А."""

from bisect import bisect_left
from collections.abc import Sequence
from decimal import Decimal

from formular.rules.limits import Bounds

Number = Decimal | float

ADHESION_USE = Bounds(max=Decimal(1))
COMPOSITE_SHOE_POWER = Bounds(max=Decimal(70))
PARKING_GRADIENT = Bounds(min=Decimal(30))

#: The top of each band, km/h. The tables below have one entry a band.
_SPEEDS = (90, 100, 120, 140, 160)
_LOADED_DISTANCE = (1060, 1040, 1200, 1340, 1720)
_EMPTY_DISTANCE = (720, 890, 1200, 1340, 1720)
_LOADED_RATIO = (0.14, 0.18, 0.25, 0.3)
_EMPTY_RATIO = (0.22, 0.22, 0.25, 0.28)
#: Over 120 km/h. The figure for the last band is lost from our copy.
_ELECTRIC_DISTANCE = (1130,)

#: The top of each band of axle load, t. A row ends where the table has dashes.
_LOADED_AXLE = (18, 20.5, 21.5, 23.5, 25, 27, 30)
_LOADED_CAST_IRON = (
    (6.0, 7.0, 7.5, 8.0, 8.5, 9.0, 10.0),
    (8.5, 9.5, 10.0, 10.5, 11.5),
    (11.0, 12.5, 13.0, 14.5),
    (14.0, 16.0),
    (14.5,),
)
_EMPTY_AXLE = (5, 6, 7, 8, 9, 10, 11)
_EMPTY_CAST_IRON = (
    (3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0),
    (3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0),
    (3.0, 4.5, 4.5, 5.0, 5.5, 6.0, 6.5),
    (4.0, 5.0, 5.5, 6.5, 7.0, 8.0, 8.5),
    (4.0, 5.0, 5.5, 6.5, 7.0, 8.0, 8.5),
)


def stopping_distance(speed: Number, loaded: bool, electric: bool) -> Bounds | None:
    if electric and speed > 120:
        figure = _entry(_ELECTRIC_DISTANCE, _SPEEDS[-2:], speed)
    else:
        figure = _entry(_LOADED_DISTANCE if loaded else _EMPTY_DISTANCE, _SPEEDS, speed)
    return None if figure is None else Bounds(max=figure)


def brake_ratio(speed: Number, loaded: bool) -> Bounds | None:
    """None over 140 km/h, where the ratio is not used."""
    figure = _entry(_LOADED_RATIO if loaded else _EMPTY_RATIO, _SPEEDS, speed)
    return None if figure is None else Bounds(min=figure)


def cast_iron_force(speed: float, axle_load: float, loaded: bool) -> Bounds | None:
    """Tonnes-force an axle."""
    rows, bands = (_LOADED_CAST_IRON, _LOADED_AXLE) if loaded else (_EMPTY_CAST_IRON, _EMPTY_AXLE)
    figure = _entry(rows[bisect_left(_SPEEDS, speed)], bands, axle_load)
    return None if figure is None else Bounds(min=figure)


def _entry(row: Sequence[float], tops: Sequence[float], value: Number) -> Decimal | None:
    """A boundary belongs to the lower band."""
    return next((Decimal(str(figure)) for figure, top in zip(row, tops, strict=False) if value <= top), None)
