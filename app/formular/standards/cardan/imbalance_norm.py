"""Table 1. Its figures are stated once, in parts/balance.toml, and read from there."""

from decimal import Decimal

from formular.rules.checklist import LimitRow
from formular.rules.conditions import may_hold, tests_of
from formular.rules.evidence import Evidence
from formular.rules.limits import Bounds
from formular.rules.quantities import trimmed
from formular.standards import catalog


def covers(tube_length_mm: Decimal | float) -> bool:
    """False for a short shaft, whose limit is the drawing's (note 1)."""
    return any(may_hold(row.when, {"tube_length_mm": tube_length_mm}) for row in _rows())


def specific_imbalance(speed_rpm: Decimal | float) -> Decimal:
    """In g·cm per kg of the mass on a support."""
    (figure,) = (row.max for row in _rows() if may_hold(row.when, {"max_speed_rpm": speed_rpm}))
    assert figure is not None
    return figure


def speed_edges() -> list[Decimal]:
    """The speeds at which the figure changes."""
    bands = [test for row in _rows() for key, test in tests_of(row.when) if key == "max_speed_rpm"]
    return sorted({edge for band in bands if isinstance(band, Bounds) for edge in band.edges})


def at_support(shaft: Evidence) -> Bounds | None:
    if not covers(shaft.number("tube_length_mm")):
        return None
    figure = specific_imbalance(shaft.number("max_speed_rpm"))
    return Bounds(max=trimmed(figure * shaft.number("support_mass_{side}_kg")))


def _rows() -> tuple[LimitRow, ...]:
    (check,) = catalog.checklist("cardan-acceptance").step("imbalance_front").checks
    return check.limits
