"""What in a passport governs a verdict: the part's identity, its limits and its assigned life."""

from datetime import date

from formular.rules.conditions import Attribute, Attributes
from formular.rules.evidence import Rules
from formular.rules.fields import Field
from formular.rules.passport import PassportForm
from formular.rules.sheet import apply_known

#: The key of the deadline, and of the passport's field, by which any kind states an assigned life.
LIFE, ASSIGNED_MILEAGE = "service-life", "assigned_mileage_km"


def differing(form: PassportForm, old: Attributes, new: Attributes) -> list[Field]:
    """The fields in which a pass judged by the old passport does not speak for the new one."""
    old, new = form.defaults | old, form.defaults | new
    return [
        field
        for field in form.fields
        if old.get(field.key) != new.get(field.key) and _governs(field, blank=field.key not in old)
    ]


def life(rules: Rules, attributes: Attributes) -> tuple[date | None, Attribute | None]:
    """The day and the mileage at which the assigned life ends."""
    days = (each.day for each in apply_known(rules.deadlines, attributes) if each and each.key == LIFE)
    return min(days, default=None), attributes.get(ASSIGNED_MILEAGE)


def _governs(field: Field, blank: bool) -> bool:
    """No check passes by an unknown attribute, so filling a blank matters only where it brings a limit."""
    if field.essential or field.kind == "figure" or field.key == "number":
        return True
    stamped = field.role in ("drawing", "heat", "stamp")
    return not (blank or field.composed) and (stamped or field.kind not in ("text", "date"))
