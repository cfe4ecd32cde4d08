"""The final force and the engagement of a press fit: 4.4.5–4.4.8 and 7.11, and the RD's table 17.1."""

from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal

from formular.rules.limits import Bounds

#: kN for each 100 mm of the seat's diameter.
Rate = tuple[int, int]
REPRESS_FACTOR = Decimal("1.15")
REPRESSES = 2
FAST_WHEEL: Rate = (340, 580)
ENGAGEMENT = {"wheel": Decimal(145), "disc": Decimal(105)}


def wheel_rate(bore_rz: Decimal) -> Rate | None:
    """Up to 160 km/h. The standard gives no force for a bore rougher than Rz 32."""
    if bore_rz <= 20:
        return (382, 569)
    return (422, 569) if bore_rz <= 32 else None


def rd_rate(bore_rz: Decimal) -> Rate | None:
    """The RD's table 17.1, which ends at Rz 30. Its 17.16 and 29.10 are `force_bounds`."""
    if bore_rz <= 20:
        return (383, 569)
    return (422, 569) if bore_rz <= 30 else None


def is_fast_fit(speed: Decimal, alternative: bool) -> bool:
    return speed > 160 or (speed == 160 and alternative)


def disc_rate(speed: Decimal) -> Rate:
    if speed < 160:
        return (80, 145)
    return (147, 294) if speed <= 200 else (105, 180)


def force_bounds(rate: Rate, seat_diameter: Decimal, repress: bool) -> Bounds:
    """The seat is taken to 1 mm, a re-press raises the lower limit, and then both round up to 10 kN."""
    hundreds = whole(seat_diameter) / 100
    low = rate[0] * hundreds * (REPRESS_FACTOR if repress else 1)
    return Bounds(min=_up_to_ten(low), max=_up_to_ten(rate[1] * hundreds))


def documented_bounds(figure: Bounds, standard: Bounds, speed: Decimal, repress: bool) -> Bounds:
    """A disc hub's force by its own documents: up to 200 km/h they may only lower it. Raises ValueError."""
    low, high = standard.edges
    if figure.min is not None:
        low = _up_to_ten(figure.min * REPRESS_FACTOR) if repress else figure.min
    if figure.max is not None:
        high = figure.max if speed > 200 else min(figure.max, high)
    return Bounds(min=low, max=high)


def whole(diameter: Decimal) -> Decimal:
    return diameter.to_integral_value(ROUND_HALF_UP)


def force_clause(speed: Decimal) -> str:
    return "4.4.5" if speed <= 160 else "4.4.6" if speed <= 200 else "4.4.7"


def _up_to_ten(force: Decimal) -> Decimal:
    return Decimal(int((force / 10).to_integral_value(ROUND_CEILING)) * 10)
