"""Measured fits: the form of a bore, interference, and the limits of pressing."""

from decimal import Decimal
from fractions import Fraction

from formular.errors import Refusal
from formular.rules.evidence import Evidence
from formular.rules.limits import Bounds, Figure
from formular.rules.quantities import mean, trimmed
from formular.standards.wheelset import press_limits
from formular.text import _

#: A seat further than this from the passport's, in mm, is queried. It is no limit of the standard.
SEAT_LEEWAY = 2
#: A typed force within this of a diagram's, in kN, is that diagram's, rounded.
SAME_FORCE = Decimal("0.05")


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
    inner, outer = _ends(evidence, evidence.of[0])
    return [inner - outer]


def tapers_agree(evidence: Evidence) -> list[bool]:
    """7.3: opposed tapers may add up to no more than 4.2.2 allows the bore alone."""
    seat, bore = (inner - outer for inner, outer in (_ends(evidence, key) for key in evidence.of))
    return [seat * bore >= 0 or abs(bore - seat) <= Fraction("0.1")]


def end_interference(evidence: Evidence) -> list[Fraction]:
    """7.3: a seat less its bore in the two end sections."""
    seat, bore = (_ends(evidence, key) for key in evidence.of)
    return [own - other for own, other in zip(seat, bore, strict=True)]


def _ends(evidence: Evidence, step: str) -> tuple[Fraction, Fraction]:
    diameters = evidence.numbers(step)
    return mean(diameters[:2]), mean(diameters[-2:])


def seat_agrees(attribute: str, evidence: Evidence) -> list[bool]:
    """A seat far from the passport's is no fault of the axle, but one of the two figures is wrong."""
    measured = _measured_seat(evidence, evidence.of[0])
    if evidence.has(attribute) and abs(measured - evidence.number(attribute)) > SEAT_LEEWAY:
        raise Refusal(
            _(
                "the seat measures {measured} mm and the passport says {nominal} mm; correct one of them",
                measured=measured,
                nominal=evidence.number(attribute),
            )
        )
    return [True]


def _measured_seat(evidence: Evidence, step: str) -> Decimal:
    diameters = evidence.numbers(step)
    return press_limits.whole(sum(diameters, Decimal()) / len(diameters))


def wheel_seat(evidence: Evidence) -> Decimal:
    """The diameter that the limits follow: as measured, to 1 mm, else the passport's."""
    if not evidence.has("wheel_seat_{side}"):
        return evidence.number("seat_diameter_mm")
    return _measured_seat(evidence, "wheel_seat_{side}")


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
    return (
        (evidence.has(recorded) and evidence.flag(recorded))
        or _follows_rejection(evidence)
        or evidence.flag(key)
    )


def _follows_rejection(evidence: Evidence) -> bool:
    """The joint's last diagram failed, and the force that is entered is not the one read from it."""
    step = "disc_force_{side}" if evidence.side.isdigit() else "final_force_{side}"
    if not (evidence.has("rejected_force_{side}") and evidence.has(step)):
        return False
    return abs(evidence.number(step) - evidence.number("rejected_force_{side}")) > SAME_FORCE


def may_be_pressed(evidence: Evidence) -> list[bool]:
    """4.4.8, RD 17.16: no answer passes a joint whose re-presses have failed, until it is machined."""
    evidence.answers(evidence.of[0])
    return [not evidence.has("presses_spent_{side}")]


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
