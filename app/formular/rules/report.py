"""A calculation's report: the same object goes to the window, the PDF, the JSON and the history."""

import re
from typing import Any, Literal

from msgspec import Struct

from formular.rules.outcome import Outcome, Verdict, verdict_of
from formular.text import BLANK, Text, join, unit_name

_DECIMAL_POINT = re.compile(r"(?<=\d)\.(?=\d)")


class Formula(Struct, frozen=True, tag="formula", omit_defaults=True):
    #: Its number or clause in the standard.
    number: str
    title: Text
    symbol: str
    symbolic: str
    substituted: str
    value: float
    unit: str = ""

    def describe(self) -> Text:
        """`D = D_2 + d = 139 + 29.5 = 168.5 mm`; `_` starts a subscript and `^` a power."""
        parts = " = ".join(dict.fromkeys(filter(None, (self.symbol, self.symbolic, self.substituted))))
        result = join([self.value, unit_name(self.unit)], "\u00a0")
        return join([Text(parts, _DECIMAL_POINT.sub(",", parts)), result], " = ")


class Grid(Struct, frozen=True, tag="table"):
    title: Text
    columns: tuple[Text, ...]
    rows: tuple[tuple[Text, ...], ...]


class Remark(Struct, frozen=True, tag="remark"):
    text: Text


class Chapter(Struct, frozen=True):
    title: Text
    items: list[Formula | Grid | Remark]


class Series(Struct, frozen=True, omit_defaults=True):
    label: Text
    x: tuple[float, ...]
    y: tuple[float, ...]
    #: `limit` is a dashed line, `open-points` are run-outs, `fault` is drawn heavy and red.
    style: Literal["line", "limit", "points", "open-points", "fault"] = "line"


class Mark(Struct, frozen=True):
    label: Text
    x: float
    y: float


class Plot(Struct, frozen=True, kw_only=True, omit_defaults=True):
    title: Text
    x_label: Text
    y_label: Text
    series: tuple[Series, ...]
    log_x: bool = False
    log_y: bool = False
    #: A shaded range of y.
    band: tuple[float, float] | None = None
    marks: tuple[Mark, ...] = ()
    #: Millimetres of paper per unit of x and of y, for a plot that is read with a ruler.
    paper_scale: tuple[float, float] | None = None


class Report(Struct, frozen=True, kw_only=True, omit_defaults=True):
    title: Text
    document: Text
    inputs: tuple[Grid, ...] = ()
    chapters: tuple[Chapter, ...] = ()
    criteria: tuple[Outcome, ...] = ()
    plots: tuple[Plot, ...] = ()
    warnings: tuple[Text, ...] = ()
    #: The answer in a sentence, where a verdict alone does not give it.
    conclusion: Text = BLANK
    #: The conclusion says what must be done, so `pass` means only that there is a way.
    instructs: bool = False
    #: Plain JSON values by their public keys.
    results: dict[str, Any] = {}

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.criteria)

    @property
    def shown_verdict(self) -> Verdict | None:
        """None where `pass` would mislead: nothing was judged, or work is still called for."""
        judged = any(each.status != "not-applicable" for each in self.criteria)
        return self.verdict if judged and not (self.instructs and self.verdict == "pass") else None
