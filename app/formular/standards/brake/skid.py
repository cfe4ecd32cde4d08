"""The report's chapters on skid: 8.4."""

from formular.rules.report import Plot, Series
from formular.rules.terms import named
from formular.rules.working import Working
from formular.standards.brake import formulas, norms
from formular.standards.brake.design import ADHESION_USE, Design
from formular.standards.brake.motion import Grip, Motion
from formular.standards.brake.stopping import SPEED, fixed, heading, write_axle_load, write_braking
from formular.text import _, join, significant

_SKID = _("Skid check")
_BRAKING = _("Specific braking force")
_LIMIT = _("Limit of adhesion")


def write_skid(design: Design, ratio: float, working: Working) -> None:
    working.chapter(_SKID)
    working.remark(
        _(
            "The force is the greatest, and the tare is the least throughout (8.2.1). Tables "
            "Г.13 and Г.14 round the axle load in formula 20, and so differ by up to 0.3 %."
        )
    )
    for state in design.states:
        motion = design.sharpest(state, ratio)
        grips = motion.grips()
        working.chapter(join([_SKID, state.title], ", "))
        _write_worst(motion, max(grips, key=lambda grip: grip.use).speed, working)
        _write_table(grips, working)
        speeds = tuple(grip.speed for grip in grips)
        working.plot(
            Plot(
                title=join([_SKID, state.title], ", "),
                x_label=SPEED,
                y_label=heading(_BRAKING, "N/t"),
                series=(
                    Series(_BRAKING, speeds, tuple(grip.braking for grip in grips)),
                    Series(_LIMIT, speeds, tuple(grip.limit for grip in grips), "limit"),
                ),
            )
        )


def _write_worst(motion: Motion, worst: float, working: Working) -> None:
    by_load = formulas.adhesion_by_load(write_axle_load(motion, working))
    by_load = working.formula("(20)", _("Adhesion by axle load"), "ψ_q", by_load)
    working.remark(_("The wheels are nearest to a skid at {speed} km/h:", speed=worst))
    speed, central = named("v", worst), motion.inputs.suspension == "central"
    by_speed = formulas.adhesion_by_speed(central, speed)
    by_speed = working.formula("(21)" if central else "(22)", _("Adhesion by speed"), "ψ_v", by_speed)
    limit = working.formula("(18), (19)", _LIMIT, "[b]", formulas.adhesion_limit(by_load, by_speed), "N/t")
    braking = write_braking(motion, named("K_д", motion.force), speed, working)
    working.formula("(18)", ADHESION_USE, "u", braking / limit, key=f"adhesion_use_{motion.state.key}")


def _write_table(grips: list[Grip], working: Working) -> None:
    columns = (("v", "km/h"), ("φ", ""), ("ψ(v)", ""), ("[b]", "N/t"), ("b", "N/t"), ("u", ""))
    rows = []
    for grip in grips:
        use = significant(grip.use, 12)
        rows.append(
            (
                grip.speed,
                fixed(grip.friction, 3),
                fixed(grip.by_speed, 3),
                fixed(grip.limit, 1),
                fixed(grip.braking, 1),
                norms.ADHESION_USE.rounded(use, 3),
                _("wheels|roll") if norms.ADHESION_USE.holds(use) else _("wheels|skid"),
            )
        )
    headings = [*(heading(*column) for column in columns), _("brake|Wheels")]
    working.table(_("At each speed of 8.4.2"), headings, rows)
