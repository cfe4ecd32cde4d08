"""A depot's limit as the flat fields of a form."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from formular.errors import InputError
from formular.rules.conditions import Condition
from formular.rules.depot_limits import DepotLimit
from formular.rules.fields import Field
from formular.rules.limits import Bounds
from formular.text import _

SOURCE_FIELDS = (
    Field(key="document", title=_("Document"), kind="text", required=True),
    Field(key="clause", title=_("Clause or sheet"), kind="text", required=True),
)


def bounds_fields(unit: str) -> list[Field]:
    return [
        Field(key="min", title=_("At least (≥)"), unit=unit),
        Field(key="max", title=_("At most (≤)"), unit=unit),
        Field(key="above", title=_("Or strictly over (>)"), unit=unit),
        Field(key="below", title=_("Or strictly under (<)"), unit=unit),
    ]


def warning_fields(unit: str) -> list[Field]:
    return [
        Field(key="warning_min", title=_("Warn below"), unit=unit),
        Field(key="warning_max", title=_("Warn above"), unit=unit),
    ]


def limit_from(values: Mapping[str, Any], check: str, checklist: str, when: Condition = ()) -> DepotLimit:
    """From parsed values."""
    warning = _bounds(values, "warning_")
    return DepotLimit(
        check=check,
        checklist=checklist,
        when=when or {},
        bounds=_bounds(values, ""),
        warning=warning if warning.edges else None,
        **{
            key: values[key]
            for key in ("document", "clause", "drawing", "loosens", "waived")
            if key in values
        },
    )


def values_of(limit: DepotLimit) -> dict[str, Any]:
    band = limit.warning or Bounds()
    named = {key: getattr(limit, key) for key in ("document", "clause", "drawing", "loosens", "waived")}
    return (
        named
        | {key: getattr(limit.bounds, key) for key in Bounds.__struct_fields__}
        | {"warning_min": band.low, "warning_max": band.high}
    )


def _bounds(values: Mapping[str, Any], prefix: str) -> Bounds:
    try:
        return Bounds(
            **{
                key: Decimal(values[prefix + key])
                for key in Bounds.__struct_fields__
                if prefix + key in values
            }
        )
    except ValueError:
        raise InputError(
            f"{prefix}min", _("give one lower and one upper bound at most, the lower one first")
        ) from None
