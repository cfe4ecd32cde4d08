"""The sheet on which a calculation writes its working."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from formular.rules.limits import Bounds, Limit, Source
from formular.rules.outcome import Outcome, Status
from formular.rules.quantities import places, to_decimal
from formular.rules.report import Chapter, Formula, Grid, Plot, Remark, Report
from formular.rules.terms import Operand, Term, named
from formular.text import BLANK, Text, _, join, plain, significant


def at_least(value: Operand) -> Bounds:
    return Bounds(min=_figure(value))


def at_most(value: Operand) -> Bounds:
    return Bounds(max=_figure(value))


def between(low: Operand, high: Operand) -> Bounds:
    return Bounds(min=_figure(low), max=_figure(high))


def _figure(value: Operand) -> Decimal:
    """A computed limit, cut to digits that can be printed."""
    return significant(_finite(value), 7)


def _finite(value: Operand) -> float:
    if not math.isfinite(number := float(value)):
        raise OverflowError
    return number


class Working:
    def __init__(self, title: Text, document: Text) -> None:
        self.title = title
        self.document = document
        self.results: dict[str, Any] = {}
        self.conclusion = BLANK
        self.instructs = False
        self._chapters = [Chapter(BLANK, [])]
        self._criteria: list[Outcome] = []
        self._disputes: list[Text] = []
        self._plots: list[Plot] = []
        self._warnings: list[Text] = []

    def chapter(self, title: Text) -> None:
        self._chapters.append(Chapter(title, []))

    def formula(
        self, number: str, title: Text, symbol: str, term: Operand, unit: str = "", key: str = ""
    ) -> Term:
        """Write a line and return its result by its symbol. A plain number is a value taken from a table."""
        value = _finite(term)
        shown = (term.symbolic, term.substituted) if isinstance(term, Term) else ("", "")
        self._chapters[-1].items.append(Formula(number, title, symbol, *shown, value, unit))
        if key:
            self.results[key] = value
        return named(symbol, value)

    def table(self, title: Text, columns: Sequence[Text], rows: Iterable[Iterable[object]]) -> None:
        cells = tuple(tuple(map(plain, row)) for row in rows)
        self._chapters[-1].items.append(Grid(title, tuple(columns), cells))

    def remark(self, text: Text) -> None:
        self._chapters[-1].items.append(Remark(text))

    def criterion(
        self,
        key: str,
        title: Text,
        value: Operand | None,
        bounds: Bounds | None,
        clause: str,
        unit: str = "",
        *,
        status: Status | None = None,
        note: Text = BLANK,
    ) -> Outcome:
        """Judge a value: without one it is `missing`, without bounds `no-limit`. `status` overrides."""
        source = Source(self.document, clause)
        # Twelve digits drop the binary dust that would fail a value lying exactly on its limit.
        values = () if value is None else (to_decimal(significant(_finite(value), 12)),)
        if status is None:
            if bounds is None:
                status = "no-limit"
            else:
                status = "missing" if not values else "pass" if bounds.holds(values[0]) else "fail"
        outcome = Outcome(
            key=key,
            title=title,
            status=status,
            source=source,
            limit=Limit(bounds, source) if bounds else None,
            values=values,
            unit=unit,
            places=None if value is None else places(significant(float(value), 4)),
            note=note,
        )
        self._criteria.append(outcome)
        return outcome

    def withhold(self, key: str, title: Text, clause: str, why: Text) -> None:
        """Keep the verdict from `pass`, because something given cannot be judged."""
        self.criterion(key, title, None, None, clause, status="missing", note=why)

    def dispute(self, key: str, clause: str, why: Text) -> None:
        """Withhold the pass, because the input `key` contradicts another, the passport or the standard."""
        disputed = self.results.setdefault("disputed", [])
        if key not in disputed:
            disputed.append(key)
            self.withhold(f"input_{key}", _("Disputed input"), clause, why)
            self._disputes.append(why)

    def add(self, outcome: Outcome) -> None:
        """A criterion that is already judged."""
        self._criteria.append(outcome)

    def plot(self, plot: Plot) -> None:
        self._plots.append(plot)

    def warn(self, warning: Text) -> None:
        if warning not in self._warnings:
            self._warnings.append(warning)

    def report(self, inputs: Sequence[Grid] = ()) -> Report:
        return Report(
            title=self.title,
            document=self.document,
            inputs=tuple(inputs),
            chapters=tuple(chapter for chapter in self._chapters if chapter.items),
            criteria=tuple(self._criteria),
            plots=tuple(self._plots),
            warnings=tuple(self._warnings),
            conclusion=join([*self._disputes[:1], self.conclusion], " "),
            instructs=self.instructs,
            results=self.results,
        )
