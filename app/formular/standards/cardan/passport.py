"""What follows from a cardan shaft's passport: its warranties, and what in it cannot be right."""

from datetime import date

from formular.errors import InputError
from formular.rules.conditions import Unknown
from formular.rules.evidence import Deadline, Evidence
from formular.rules.quantities import add_months
from formular.text import Text, _

LONGEST_STORAGE_MONTHS = 12
SHORT_SPAN = _(
    "The span between the joints is less than the shaft's own tube or rod. Check it: "
    "too short a span overstates the critical speed."
)


def storage_warranty(passport: Evidence) -> Deadline:
    if passport.has("installed_on"):
        raise Unknown("shipped_on")  # An installed shaft has no storage deadline left.
    return Deadline("storage-warranty", _("The shaft's storage warranty ends"), _storage_end(passport), "9.3")


def service_warranty(passport: Evidence) -> Deadline:
    """9.2: original equipment counts from the start of the vehicle's warranty, a spare from its fitting."""
    start = passport.day("vehicle_warranty_from" if _is_original(passport) else "installed_on")
    end = add_months(start, int(passport.number("warranty_months")))
    return Deadline("service-warranty", _("The shaft's service warranty ends"), end, "9.2")


def review_tube(passport: Evidence) -> None:
    if not (passport.has("construction") and passport.text("construction") == "rod"):
        require_wall(float(passport.number("tube_outer_mm")), float(passport.number("tube_inner_mm")))


def require_wall(outer_mm: float, inner_mm: float) -> None:
    if inner_mm >= outer_mm:
        raise InputError("tube_inner_mm", _("the tube's inner diameter must be less than its outer"))


def review_construction(passport: Evidence) -> None:
    """One decides whether runout is measured, the other whether table 1 applies."""
    if (passport.text("construction") == "rod") != (passport.number("tube_length_mm") == 0):
        raise InputError("tube_length_mm", _("it is 0 for a solid rod, and only then"))


def review_span(passport: Evidence) -> Text | None:
    return SHORT_SPAN if passport.number("joint_span_mm") < passport.number("tube_length_mm") else None


def review_dates(passport: Evidence) -> Text | None:
    days = [passport.day(key) for key in ("made_on", "shipped_on", "installed_on") if passport.has(key)]
    if days == sorted(days):
        return None
    return _("The dates of making, shipment and installation are out of order.")


def review_life(passport: Evidence) -> Text | None:
    if _falls_short(passport, "life_km"):
        return _("The shaft's specified life is less than the vehicle's (4.10).")
    return None


def review_warranty_term(passport: Evidence) -> Text | None:
    if _is_original(passport) and _falls_short(passport, "warranty_months"):
        return _("The shaft's warranty is shorter than the vehicle's (9.1).")
    return None


def review_warranty_run(passport: Evidence) -> Text | None:
    if _is_original(passport) and _falls_short(passport, "warranty_run_km"):
        return _("The shaft's warranted run is less than the vehicle's (9.1).")
    return None


def review_storage_term(passport: Evidence) -> Text | None:
    if passport.number("storage_months") > LONGEST_STORAGE_MONTHS:
        return _(
            "9.3 allows a storage warranty of at most {months} months, so only that is counted.",
            months=LONGEST_STORAGE_MONTHS,
        )
    return None


def review_installation(passport: Evidence) -> Text | None:
    end = _storage_end(passport)
    if _is_original(passport) and passport.day("installed_on") > end:
        return _("The shaft was installed after its storage warranty ended on {day} (9.2).", day=end)
    return None


def _storage_end(passport: Evidence) -> date:
    months = LONGEST_STORAGE_MONTHS
    if passport.has("storage_months"):
        months = min(months, int(passport.number("storage_months")))
    return add_months(passport.day("shipped_on"), months)


def _is_original(passport: Evidence) -> bool:
    return passport.text("supplied_as") == "original"


def _falls_short(passport: Evidence, key: str) -> bool:
    return passport.number(key) < passport.number(f"vehicle_{key}")
