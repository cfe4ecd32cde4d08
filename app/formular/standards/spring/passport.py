"""What follows from a spring's passport."""

from decimal import Decimal
from typing import Any

from formular.rules.evidence import Evidence
from formular.standards.spring.size_factors import THICKEST, THINNEST
from formular.text import Text, _

#: 10.5. Of the range 0.2 to 0.25 the harsher end stands, unless the passport names another.
_DYNAMIC_FACTORS = {"locomotive-axle-box": "0.3", "central": "0.25", "wagon-axle-box": "0.35"}
LOW_PROOF_LOAD = _("The proof load is not above the static load: check both against the drawing.")


def dynamic_factor(passport: Evidence) -> Decimal:
    stage = passport.text("suspension_stage")
    if stage == "central" and passport.has("central_dynamic_factor"):
        return passport.number("central_dynamic_factor")
    return Decimal(_DYNAMIC_FACTORS[stage])


def service_inputs(passport: Evidence) -> dict[str, Any]:
    """What both calculations take from the passport under another name."""
    return {"dynamic_factor": str(dynamic_factor(passport))} if passport.has("suspension_stage") else {}


def review_wire(passport: Evidence) -> Text | None:
    if THINNEST <= passport.number("wire_diameter_mm") <= THICKEST:
        return None
    return _(
        "GOST 32208 gives a test regime only for bars of {low} to {high} mm.", low=THINNEST, high=THICKEST
    )


def review_loads(passport: Evidence) -> Text | None:
    return None if passport.number("proof_load_kn") > passport.number("static_load_kn") else LOW_PROOF_LOAD
