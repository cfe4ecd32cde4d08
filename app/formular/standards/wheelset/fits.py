"""Measured fits: the form of a bore, interference, and the limits of pressing."""

from decimal import Decimal
from fractions import Fraction

from formular.errors import Refusal
from formular.rules.evidence import Evidence
from formular.rules.limits import Bounds, Figure
from formular.rules.quantities import mean, trimmed
from formular.standards.wheelset import press_limits
from formular.text import _


def cross_variation(evidence: Evidence) -> list[Decimal]:
    """3.9. Six diameters run by section from the inner side, two planes each."""
    diameters = evidence.numbers(evidence.of[0])
    return [max(abs(first - second) for first, second in zip(diameters[::2], diameters[1::2], strict=True))]


def length_variation(evidence: Evidence) -> list[Decimal]:
    """3.10."""
    diameters = evidence.numbers(evidence.of[0])
    return [max(max(plane) - min(plane) for plane in (diameters[::2], diameters[1::2]))]


def taper(evidence: Evidence) -> list[Fraction]:
    """7.3: the inner end section less the outer one."""
    diameters = evidence.numbers(evidence.of[0])
    return [mean(diameters[:2]) - mean(diameters[-2:])]


def wheel_seat(evidence: Evidence) -> Decimal:
    """The diameter that the limits follow: as measured, to 1 mm, else the passport's."""
    if not evidence.has("wheel_seat_{side}"):
        return evidence.number("seat_diameter_mm")
    diameters = evidence.numbers("wheel_seat_{side}")
    return press_limits.whole(sum(diameters, Decimal()) / len(diameters))


def fast_interference(evidence: Evidence) -> Bounds:
    seat = wheel_seat(evidence)
    return Bounds(
        min=trimmed(Decimal("0.0010") * seat), max=trimmed(Decimal("0.0015") * seat + Decimal("0.06"))
    )


def wheel_force(evidence: Evidence) -> Bounds | None:
    fast = press_limits.is_fast_fit(evidence.number("design_speed_kmh"), evidence.flag("alternative_fit"))
    rate = press_limits.FAST_WHEEL if fast else press_limits.wheel_rate(evidence.number("bore_rz_um"))
    return _wheel_band(rate, evidence)


def rd_final_force(evidence: Evidence) -> Bounds | None:
    return _wheel_band(press_limits.rd_rate(evidence.number("bore_rz_um")), evidence)


def _wheel_band(rate: press_limits.Rate | None, evidence: Evidence) -> Bounds | None:
    seat = wheel_seat(evidence)
    return rate and press_limits.force_bounds(rate, seat, _is_repress(evidence, "repress_{side}"))


def disc_force(evidence: Evidence) -> Bounds:
    rate = press_limits.disc_rate(evidence.number("design_speed_kmh"))
    seat = evidence.number("disc_seat_diameter_mm")
    return press_limits.force_bounds(rate, seat, _is_repress(evidence, "repress_disc_{side}"))


def documented_disc_force(evidence: Evidence) -> Bounds | None:
    """The passport's figure, with the rise for a re-press. None where that leaves no force."""
    figure, speed = evidence.value("disc_force_limit"), evidence.number("design_speed_kmh")
    assert isinstance(figure, Figure)
    try:
        return press_limits.documented_bounds(
            figure.bounds, disc_force(evidence), speed, _is_repress(evidence, "repress_disc_{side}")
        )
    except ValueError:
        return None


def _is_repress(evidence: Evidence, key: str) -> bool:
    """By the saved diagrams, or by the passport's own word."""
    recorded = f"recorded_{key}"
    return (evidence.has(recorded) and evidence.flag(recorded)) or evidence.flag(key)


def ring_interference(ring: int, evidence: Evidence) -> list[Fraction]:
    """7.15. Ring 0 is the rear one."""
    journal, bores = map(evidence.numbers, evidence.of)
    return [mean(journal[2 * ring : 2 * ring + 2]) - Fraction(bores[ring])]


def cylindrical_ring_limit(ring: int, evidence: Evidence) -> Bounds:
    """4.5.8.1: a bearing with a measured radial clearance over 0.12 mm may sit tighter."""
    step = "radial_clearance_{side}"
    loose = evidence.has(step) and evidence.numbers(step)[ring] > Decimal("0.12")
    return Bounds(min=Decimal("0.04"), max=Decimal("0.07" if loose else "0.065"))


def plunger_speed(evidence: Evidence) -> list[Fraction]:
    """7.7: the mean of the three speeds."""
    strokes, times = map(evidence.numbers, evidence.of)
    speeds = [Fraction(stroke) / Fraction(time) for stroke, time in zip(strokes, times, strict=True)]
    return [sum(speeds, Fraction()) / len(speeds)]


def flat_depth(evidence: Evidence) -> list[Decimal]:
    """The height of the segment that a flat of this length cuts off the wheel."""
    (length,), diameters = map(evidence.numbers, evidence.of)
    radius = sum(diameters, Decimal()) / len(diameters) / 2
    if length > 2 * radius:
        raise Refusal(_("the flat is longer than the wheel's diameter"))
    return [radius - (radius**2 - length**2 / 4).sqrt()]
