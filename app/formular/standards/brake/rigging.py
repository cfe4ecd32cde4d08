"""Beyond the standard: the rigging ratios at which every criterion holds."""

from bisect import bisect_left
from collections.abc import Sequence
from decimal import Decimal

from formular.rules.working import Working
from formular.standards.brake.design import Criterion
from formular.text import Text, _, join, significant

#: In hundredths (8.3.1.2): all that the input allows.
_RATIOS = range(10, 5001)


def write_range(criteria: Sequence[Criterion], working: Working) -> Text:
    """Returns the answer in a sentence."""
    working.chapter(_("Range of the rigging ratio"))
    working.remark(
        _(
            "Not a part of the standard. Each criterion is solved for the ratio n to 0.01, "
            "between 0.1 and 50, with all other inputs as given."
        )
    )
    edges = [(each, _edge(each)) for each in criteria if each.bounds and each.measure]
    working.table(
        _("What each criterion asks"),
        (_("Criterion"), _("Rigging ratio")),
        ((each.title, _demand(each, edge)) for each, edge in edges),
    )
    working.results |= dict.fromkeys(f"rigging_ratio_{key}" for key in ("min", "max", "min_by", "max_by"))
    if hopeless := [each.title for each, edge in edges if edge not in _RATIOS]:
        return _("No rigging ratio meets: {criteria}.", criteria=join(hopeless))
    lows, highs = ([pair for pair in edges if pair[0].wants_force == side] for side in (True, False))
    if not lows:
        return _("Nothing given bounds the rigging ratio from below.")
    (lower, low), (upper, high) = max(lows, key=lambda pair: pair[1]), min(highs, key=lambda pair: pair[1])
    working.results |= {"rigging_ratio_min_by": lower.key, "rigging_ratio_max_by": upper.key}
    if low > high:
        return _(
            "No rigging ratio meets all the criteria: “{lower}” needs at least {low}, and "
            "“{upper}” at most {high}.",
            lower=lower.title,
            low=_ratio(low),
            upper=upper.title,
            high=_ratio(high),
        )
    working.results |= {"rigging_ratio_min": low / 100, "rigging_ratio_max": high / 100}
    answer = _(
        "The rigging ratio may be from {low} (bounded by “{lower}”) to {high} (bounded by “{upper}”).",
        lower=lower.title,
        low=_ratio(low),
        upper=upper.title,
        high=_ratio(high),
    )
    if len(edges) < sum(each.applies for each in criteria):
        return join([answer, _("Criteria that lack data or a limit may narrow this range.")], " ")
    return answer


def _edge(criterion: Criterion) -> int:
    """The last ratio that meets the criterion; outside `_RATIOS` if none does. Each is monotonic."""
    first_strong = _RATIOS.start + bisect_left(
        _RATIOS, True, key=lambda ratio: _holds(criterion, ratio / 100) == criterion.wants_force
    )
    return first_strong if criterion.wants_force else first_strong - 1


def _holds(criterion: Criterion, ratio: float) -> bool:
    assert criterion.bounds and criterion.measure
    value = criterion.measure(ratio)
    return not criterion.wants_force if value is None else criterion.bounds.holds(significant(value, 12))


def _demand(criterion: Criterion, edge: int) -> Text:
    if edge not in _RATIOS:
        return _("ratio|none will do")
    return join(["≥" if criterion.wants_force else "≤", _ratio(edge)], "\u00a0")


def _ratio(hundredths: int) -> Decimal:
    return Decimal(hundredths).scaleb(-2)
