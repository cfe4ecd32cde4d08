"""The limits of 4.4.4–4.4.8 for one joint, with the allowances whose preconditions are stated."""

from dataclasses import dataclass, replace
from decimal import Decimal

from formular.errors import InputError
from formular.rules.limits import Bounds
from formular.rules.working import Working
from formular.standards.wheelset import press_limits
from formular.standards.wheelset.press_fit.inputs import Inputs
from formular.text import Text, _

# 4.4.8 gives lengths on paper at 1:2; these are in real stroke.
MID_JUMP = 29.4
DROP = 9.81
RIPPLE = 9.81
END_DROP, END_DROP_LENGTH = 50, 26
CHAMFER_SHIFT = 30
PROOF_FACTOR, PROOF_LOADS = 1.2, 3
PLUNGER_SPEED = 3
ALLOWANCES_FROM_KMH = 160

# 4.4.8 does not define its shapes; these do.
JUMP_LENGTH = 2
SHORTEST_FLAT = 3
FLAT_SLOPE = 0.5
#: A higher level before the rise is taken for the idle force only on the user's word.
MOST_IDLE = 98.1


@dataclass(frozen=True, kw_only=True)
class Norms:
    engagement: float
    start_jump: float = 98.1
    #: So is a level that the record climbs to by more than this, which may as well be a start jump.
    idle_climb: float = 49
    flats: float = 10
    #: A flat or a drop may follow the start jump, above a line that starts CHAMFER_SHIFT later.
    chamfer: bool = False
    #: Where, from the start of the rise, a drop may begin, and how soon the force must be back.
    groove: tuple[float, float] | None = None
    groove_recovery: float = 26
    #: Whether the force may swing at the groove, not only drop once.
    groove_swings: bool = False
    end_drop: bool = False
    #: No fall is allowed within the rise, however small, and any is allowed after it.
    rising_only: bool = False
    #: The curve may be under the minimum line for this far from the start.
    hollow_start: float = 0


def seat_diameter(inputs: Inputs) -> Decimal:
    seat = (inputs.disc_seat_diameter_mm if inputs.part == "disc" else None) or inputs.seat_diameter_mm
    if seat is None:
        raise InputError("seat_diameter_mm", _("a value is required"))
    return seat


def force_band(inputs: Inputs, repress: bool, working: Working) -> Bounds | None:
    speed, seat = inputs.design_speed_kmh, seat_diameter(inputs)
    rate: press_limits.Rate | None = press_limits.FAST_WHEEL
    if inputs.part == "disc":
        rate = press_limits.disc_rate(speed)
    elif not press_limits.is_fast_fit(speed, inputs.alternative_fit):
        rate = press_limits.wheel_rate(inputs.bore_rz_um) if inputs.bore_rz_um else None
    if rate is None:
        return None
    band = band_of(rate, seat, repress, working, ("7.11", "4.4.8"))
    if inputs.part == "wheel" or not (figure := inputs.disc_force_limit):
        return band
    working.remark(_("The force is limited by: {source}.", source=figure.source))
    try:
        return press_limits.documented_bounds(figure.bounds, band, speed, repress)
    except ValueError:
        raise InputError("disc_force_limit", _("no force meets both this figure and the standard")) from None


def band_of(
    rate: press_limits.Rate, seat: Decimal, repress: bool, working: Working, clauses: tuple[str, str]
) -> Bounds:
    """The clauses are those of the rounding and of the re-press."""
    band = press_limits.force_bounds(rate, seat, repress)
    working.remark(
        _(
            "{low}–{high} kN for each 100 mm of a {seat} mm seat, rounded up to 10 kN ({clause}): {band} kN.",
            low=rate[0],
            high=rate[1],
            seat=seat,
            clause=clauses[0],
            band=band.describe(),
        )
    )
    if repress:
        working.remark(
            _("This is a re-press: the lower limit is raised by 15 % ({clause}).", clause=clauses[1])
        )
    return band


def norms_for(inputs: Inputs, final_force: float, length: float, working: Working) -> Norms:
    norms = Norms(engagement=float(press_limits.ENGAGEMENT[inputs.part]))
    groove = _groove(inputs)
    chamfer = (inputs.chamfer_angle_deg, inputs.chamfer_length_mm) != (None, None)
    if inputs.design_speed_kmh < ALLOWANCES_FROM_KMH:
        if groove or chamfer or inputs.strength_calculation or inputs.proof_test or inputs.engagement_limit:
            working.warn(_("The allowances of 4.4.8 start at 160 km/h and are not applied."))
        return norms
    if inputs.part == "wheel":
        norms = _with_proof(_with_engagement(norms, inputs, working), inputs, final_force, length, working)
    if not inputs.strength_calculation:
        if groove or chamfer:
            working.warn(
                _("No strength calculation is named, so the chamfer and the oil groove allow nothing.")
            )
        return norms
    working.remark(_("The joint's strength is confirmed by: {source}.", source=inputs.strength_calculation))
    if inputs.part == "disc":
        return replace(
            norms,
            start_jump=147,
            flats=40,
            end_drop=True,
            groove=groove,
            groove_recovery=30,
            groove_swings=True,
        )
    norms = replace(norms, groove=groove)
    return _with_chamfer(norms, inputs, working) if chamfer else norms


def no_band_reason(inputs: Inputs) -> Text:
    if inputs.bore_rz_um is None:
        return _("give the roughness of the hub bore")
    return _("4.4.5 gives no force for a bore rougher than Rz 32 µm")


def _groove(inputs: Inputs) -> tuple[float, float] | None:
    start, end = inputs.oil_groove_from_mm, inputs.oil_groove_to_mm
    if start is None and end is None:
        return None
    if start is None or end is None or end <= start:
        key = "oil_groove_from_mm" if start is None else "oil_groove_to_mm"
        raise InputError(key, _("give where the groove starts and, further on, where it ends"))
    return start, end


def _with_engagement(norms: Norms, inputs: Inputs, working: Working) -> Norms:
    if not (figure := inputs.engagement_limit):
        return norms
    if figure.min is None:
        raise InputError("engagement_limit", _("give the least length"))
    working.remark(_("The engagement length is limited by: {source}.", source=figure.source))
    return replace(norms, engagement=float(figure.min))


def _with_proof(norms: Norms, inputs: Inputs, final_force: float, length: float, working: Working) -> Norms:
    if not (inputs.proof_test or inputs.proof_loads_kn):
        return norms
    needed = round(PROOF_FACTOR * final_force, 3)
    if inputs.proof_test == "held" and sum(load >= needed for load in inputs.proof_loads_kn) >= PROOF_LOADS:
        working.remark(_("The joint held the proof load: flats may take 10 % of the engagement length."))
        return replace(norms, flats=max(norms.flats, length / 10))
    working.warn(
        _(
            "The proof test allows nothing: the joint must hold three loads of at least {load} kN.",
            load=needed,
        )
    )
    return norms


def _with_chamfer(norms: Norms, inputs: Inputs, working: Working) -> Norms:
    angle, length = inputs.chamfer_angle_deg, inputs.chamfer_length_mm
    if angle is not None and length is not None and angle >= 5 and length <= 5:
        return replace(norms, chamfer=True, start_jump=max(norms.start_jump, float(seat_diameter(inputs))))
    working.warn(_("The chamfer allows nothing: it must be of at least 5° and at most 5 mm long."))
    return norms
