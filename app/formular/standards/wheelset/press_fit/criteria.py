"""Writes findings into the report: each as a criterion, a row of the table and a mark on the plot."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from formular.rules.limits import Bounds
from formular.rules.outcome import Status
from formular.rules.working import Working
from formular.standards.wheelset.press_fit.plot import Marked
from formular.standards.wheelset.press_fit.ripple import Finding
from formular.text import BLANK, Text, _, join, unit_name

#: Of one kind, only the largest findings are listed and marked; all are judged.
MOST_LISTED = 4
#: A passing finding longer than this, in mm, is of the whole curve and has no place to be marked at.
LONGEST_MARKED = 100


@dataclass(frozen=True)
class Blur:
    """What a noisy record leaves in doubt."""

    #: By unit, how far from its limit a value must be.
    margins: dict[str, float]
    #: A fault of shape may not show at all.
    hides_shapes: bool
    words: Text

    def covers(self, value: float, bounds: Bounds, unit: str) -> bool:
        margin, least = float(bounds.margin(Decimal(str(value)))), self.margins.get(unit, 0)
        is_shape = bounds.low is None and unit != "mm/s"
        if self.hides_shapes and is_shape:
            return not least or margin > -1.5 * least
        return bool(value) and abs(margin) < least


class Criteria:
    def __init__(self, working: Working, origin: float, doubt: Text, blur: Blur | None) -> None:
        """With a `doubt` about the record, nothing that is read from it passes or fails."""
        self._working, self._origin, self._doubt, self._blur = working, origin, doubt, blur
        self._rows: list[tuple[object, ...]] = []
        self.marked: list[Marked] = []
        working.results["findings"] = []

    def judge(
        self,
        key: str,
        title: Text,
        findings: Sequence[Finding],
        bounds: Bounds | None,
        unit: str,
        *,
        clause: str = "4.4.8",
        total: bool = False,
        note: Text = BLANK,
        doubt: Text = BLANK,
    ) -> None:
        """Judge the largest finding, or with `total` their sum. A `doubt` withholds the verdict."""
        sizes = [each.size for each in findings]
        value = round(sum(sizes) if total else max(sizes, default=0), 2)
        listed = sorted(findings, key=lambda each: -each.size)[:MOST_LISTED]
        listed = sorted((each for each in listed if each.size), key=lambda each: each.start)
        doubt = self._doubt or doubt
        if not doubt and bounds and self._blur and self._blur.covers(value, bounds, unit):
            doubt = _("the noise leaves it in doubt")
        status: Status | None = "missing" if doubt else None
        places = join(map(self.place, listed))
        outcome = self._working.criterion(
            key, title, value, bounds, clause, unit, status=status, note=join([places, note, doubt])
        )
        self._working.results[f"{key}_{unit.lower().replace('/', '_') or 'count'}"] = value
        for each in listed:
            size = Decimal(str(round(each.size, 2)))
            failed = outcome.status == "fail" and (total or not outcome.bounds.holds(size))
            shown = join([outcome.bounds.rounded(size, 1) if unit else int(size), unit_name(unit)], "\u00a0")
            self._list(key, title, each, shown, outcome.describe_norm(), clause, failed)

    def mention(self, key: str, title: Text, finding: Finding, unit: str, clause: str = "4.4.8") -> None:
        """Something that is allowed at any size."""
        shown = join([round(finding.size, 1), unit_name(unit)], "\u00a0")
        self._list(key, title, finding, shown, _("allowed"), clause, False)

    def place(self, finding: Finding) -> Text:
        start, end = (round(each - self._origin, 1) for each in (finding.start, finding.end))
        if start == end:
            return _("at {place} mm", place=start)
        return _("from {start} to {end} mm", start=start, end=end)

    def write_table(self) -> None:
        columns = (
            _("Finding"),
            _("Place on the stroke"),
            _("finding|Size"),
            _("finding|Limit"),
            _("finding|Clause"),
        )
        self._working.table(_("Findings; the stroke counts from the start of the rise"), columns, self._rows)

    def _list(
        self, key: str, title: Text, finding: Finding, size: Text, norm: Text, clause: str, failed: bool
    ) -> None:
        self._rows.append((title, self.place(finding), size, norm, clause))
        if failed or finding.end - finding.start < LONGEST_MARKED:
            self.marked.append(Marked(join([title, size], ": "), finding, failed))
        self._working.results["findings"].append(
            {
                "kind": key,
                "from_mm": round(finding.start - self._origin, 2),
                "to_mm": round(finding.end - self._origin, 2),
                "size": round(finding.size, 2),
                "failed": failed,
            }
        )
