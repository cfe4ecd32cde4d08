"""The result of one check or criterion, and the verdict that follows from many."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from formular.rules.checklist import Remedy
from formular.rules.limits import UNBOUNDED, Bounds, Limit, Source
from formular.text import BLANK, Text, _, join, unit_name

Status = Literal["pass", "fail", "missing", "no-limit", "not-applicable"]
Verdict = Literal["pass", "fail", "incomplete"]

STATUSES: dict[Status, Text] = {
    "pass": _("status|pass"),
    "fail": _("status|fail"),
    "missing": _("status|missing"),
    "no-limit": _("status|no limit"),
    "not-applicable": _("status|not applicable"),
}
VERDICTS: dict[Verdict, Text] = {
    "pass": _("verdict|Passed"),
    "fail": _("verdict|Failed"),
    "incomplete": _("verdict|Incomplete"),
}


class Outcome(Struct, frozen=True, kw_only=True, omit_defaults=True):
    key: str
    title: Text
    status: Status
    #: The requirement; a limit's figure may come from another document.
    source: Source
    limit: Limit | None = None
    #: The numbers judged, unrounded.
    values: tuple[Decimal, ...] = ()
    #: What was found, where it is not a number.
    answers: tuple[Text, ...] = ()
    unit: str = ""
    #: Decimal places to show; None shows the values as typed.
    places: int | None = None
    #: The attribute without which there is no limit.
    lacks: str = ""
    note: Text = BLANK
    remedy: Remedy | None = None
    #: It has no limit, and lies outside a suggested one.
    suspect: bool = False
    #: It does not apply because the depot does not measure it.
    waived: bool = False

    @property
    def bounds(self) -> Bounds:
        return self.limit.bounds if self.limit else UNBOUNDED

    @property
    def value(self) -> Decimal | None:
        """The value nearest to its limit, or farthest past it."""
        if len(self.values) == 1:
            return self.values[0]
        return min(self.values, key=self.bounds.margin, default=None)

    @property
    def near_limit(self) -> bool:
        band = self.limit.warning if self.limit else None
        return self.status == "pass" and band is not None and not all(map(band.holds, self.values))

    @property
    def only_recorded(self) -> bool:
        """It passed by being entered: any answer would have."""
        return (
            self.status == "pass"
            and self.limit is not None
            and not (self.bounds.edges or self.limit.expected)
        )

    @property
    def forbids(self) -> bool:
        """No amount of it is allowed."""
        return self.bounds == Bounds(max=Decimal(0))

    def describe_status(self) -> Text:
        if self.near_limit:
            return _("pass, near the limit")
        if self.suspect:
            return _("outside the suggestion")
        return _("status|recorded") if self.only_recorded else STATUSES[self.status]

    def describe_result(self) -> Text:
        if not self.values:
            return join(self.answers)
        shown = (
            value if self.places is None else self.bounds.rounded(value, self.places) for value in self.values
        )
        return self._with_unit(join(shown))

    def describe_norm(self) -> Text:
        if self.limit is None:
            return BLANK
        if self.forbids:
            return _("norm|not allowed")
        return self._with_unit(self.limit.describe()) if self.bounds.edges else self.limit.describe()

    def state_norm(self) -> Text:
        """For use within a sentence."""
        norm = self.describe_norm()
        return _("norm {norm}", norm=norm) if norm and not self.forbids else norm

    def describe_source(self) -> Text:
        return (self.limit.source if self.limit else self.source).describe()

    def _with_unit(self, text: Text) -> Text:
        return join([text, unit_name(self.unit)], "\u00a0")


def verdict_of(outcomes: Iterable[Outcome]) -> Verdict:
    statuses = {outcome.status for outcome in outcomes}
    if "fail" in statuses:
        return "fail"
    return "incomplete" if statuses & {"missing", "no-limit"} else "pass"
