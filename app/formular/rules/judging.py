"""Judges readings against a checklist."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, partial

from msgspec.structs import replace

from formular.errors import Refusal
from formular.rules.checklist import Check, Checklist, LimitRow, Step
from formular.rules.conditions import Attribute, Unknown, Value, holds, may_hold
from formular.rules.depot_limits import DepotLimit, combine, select
from formular.rules.evidence import Evidence, Rules
from formular.rules.fields import describe_value
from formular.rules.limits import UNBOUNDED, Bounds, Figure, Limit, Source
from formular.rules.outcome import Outcome, Status, Verdict, verdict_of
from formular.rules.passport import PassportForm
from formular.rules.quantities import to_decimal, trimmed
from formular.rules.reductions import REDUCTIONS
from formular.rules.report import Report
from formular.text import BLANK, Text, _, join, plain

#: By step; None is a point not yet measured.
Readings = Mapping[str, Sequence[Value | None]]
DERIVED_PLACES = 3


@dataclass(frozen=True)
class Basis:
    """Everything but the readings that a judgement depends on."""

    checklist: Checklist
    form: PassportForm
    rules: Rules
    attributes: Mapping[str, Attribute]
    depot_limits: Sequence[DepotLimit] = ()

    @cached_property
    def ruled_out(self) -> dict[str, Outcome]:
        """The checks that the passport alone makes not applicable, whatever is read."""
        return {
            check.key: replace(_unjudged(self.checklist, check), status="not-applicable")
            for step in self.checklist.steps
            for check in step.checks
            if not (may_hold(step.when, self.attributes) and may_hold(check.when, self.attributes))
        }

    @cached_property
    def checks_using(self) -> dict[str, list[str]]:
        """By step, the keys of the checks that use its readings and that the passport does not rule out."""
        using: dict[str, list[str]] = {step.key: [] for step in self.checklist.steps}
        for check in self.checklist.checks:
            for step in () if check.key in self.ruled_out else check.of:
                using[step].append(check.key)
        return using

    def count(self, step: Step) -> int | None:
        """How many readings the step needs; None while the passport does not say."""
        if isinstance(step.count, int):
            return step.count
        return int(str(self.attributes[step.count])) if step.count in self.attributes else None


@dataclass(frozen=True)
class Judgement:
    outcomes: dict[str, Outcome]
    #: The steps to ask: those that feed a check that applies.
    steps: tuple[Step, ...]
    evidence: Evidence
    #: What conditions see: the attributes, and the first reading of each complete step.
    facts: Mapping[str, Attribute]

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.outcomes.values())

    def is_done(self, step: Step) -> bool:
        return step.key in self.evidence.readings

    def status_of_reading(self, step: Step, value: Value) -> Status | None:
        """The verdict on one reading before its step is complete; None where it is not judged alone."""
        verdicts = [
            outcome.bounds.holds(Decimal(value)) if check.numeric else check.accepts(value)
            for check in step.checks
            if check.judges_readings_of(step) and (outcome := self.outcomes[check.key]).limit
        ]
        return None if not verdicts else "pass" if all(verdicts) else "fail"

    def report(self, step: Step, rules: Rules) -> Report | None:
        """The working that belongs to a step, once its readings allow it."""
        if step.report:
            with suppress(Unknown, Refusal, ArithmeticError):
                return rules.reports[step.report](self.evidence.about(step.side, (step.key,)))
        return None


def judge(basis: Basis, readings: Readings) -> Judgement:
    judging = _Judging(basis, readings)
    steps = basis.checklist.steps
    outcomes = {
        check.key: basis.ruled_out.get(check.key) or judging.outcome(step, check)
        for step in steps
        for check in step.checks
    }
    asked = tuple(
        step
        for step in steps
        if any(outcomes[key].status != "not-applicable" for key in basis.checks_using[step.key])
        and may_hold(step.when, judging.facts)
    )
    return Judgement(outcomes, asked, judging.evidence, judging.facts)


class _Judging:
    def __init__(self, basis: Basis, readings: Readings) -> None:
        self.basis = basis
        self.steps = {step.key: step for step in basis.checklist.steps}
        self.facts: dict[str, Attribute] = dict(basis.attributes)
        complete: dict[str, list[Value]] = {}
        for step in basis.checklist.steps:
            taken = [value for value in readings.get(step.key, ()) if value is not None]
            count = basis.count(step)
            if taken and count is not None and len(taken) >= count and may_hold(step.when, self.facts):
                complete[step.key] = taken
                self.facts[step.key] = taken[0]
        self.evidence = Evidence(basis.attributes, complete)

    def outcome(self, step: Step, check: Check) -> Outcome:
        blank = _unjudged(self.basis.checklist, check)
        if not (may_hold(step.when, self.facts) and may_hold(check.when, self.facts)):
            return replace(blank, status="not-applicable")
        evidence = self.evidence.about(step.side, check.of)
        found = blank
        try:
            found = self._with_limit(step, check, evidence, found)
            if found.status == "not-applicable":
                return found
            found, passed = self._measure(check, evidence, found)
        except Unknown as unknown:
            return self._without(unknown.key, found)
        except Refusal as refusal:
            return replace(found, note=refusal.message)
        except ArithmeticError:
            return replace(found, note=_("these readings give no result; check them"))
        if found.limit is None:
            return found
        if passed and all(map(found.bounds.holds, found.values)):
            objection = self.basis.rules.objection(check.family, evidence)
            return replace(found, note=objection) if objection else replace(found, status="pass")
        low = found.bounds.low
        below = low is not None and any(
            value <= low and not found.bounds.holds(value) for value in found.values
        )
        return replace(found, status="fail", remedy=(check.remedy_below if below else None) or check.remedy)

    def _without(self, key: str, found: Outcome) -> Outcome:
        """The outcome when a reading or an attribute is not there."""
        if key in self.steps:
            count = self.steps[key].count
            if isinstance(count, int) or count in self.facts:
                return found
            key = count
        note = _("the passport does not give: {field}", field=self.basis.form.titles.get(key, key))
        return replace(found, status="no-limit", lacks=key, note=note)

    def _measure(self, check: Check, evidence: Evidence, blank: Outcome) -> tuple[Outcome, bool]:
        """The outcome with what was found, and whether every answer among it is the right one."""
        if check.rule:
            measured = self.basis.rules.values[check.rule](evidence)
        elif check.numeric:
            measured = REDUCTIONS[check.reduce]([evidence.numbers(key) for key in check.of])
        else:
            given = [(self.steps[key], value) for key in check.of for value in evidence.answers(key)]
            right = (check.accepts(value) for _step, value in given)
            answers = tuple(describe_value(step, value) for step, value in given)
            return replace(blank, answers=answers), check.reduce == "recorded" or all(right)
        if not measured:
            raise Refusal(_("these readings give no result; check them"))
        if not check.numeric:
            return replace(blank, answers=tuple(map(plain, measured))), all(measured)
        values = tuple(map(to_decimal, measured))
        if not all(value.is_finite() for value in values):
            raise ArithmeticError
        as_typed = not check.rule and check.reduce in ("each", "recorded", "min", "max")
        return replace(blank, values=values, places=None if as_typed else DERIVED_PLACES), True

    def _with_limit(self, step: Step, check: Check, evidence: Evidence, found: Outcome) -> Outcome:
        try:
            holds(step.when, self.facts)
            holds(check.when, self.facts)
            limit = self._own_limit(check, evidence, found.source)
            depot = select(self.basis.depot_limits, check, self.basis.checklist.key, self.facts)
            if depot and depot.waived and limit is None:
                return replace(found, status="not-applicable", source=depot.source)
            limit = combine(limit, depot, check) if depot else limit
        except Unknown as unknown:
            return self._without(unknown.key, found)
        except ValueError:
            return replace(found, status="no-limit", note=_("the limits that apply contradict each other"))
        if limit is None:
            return replace(found, status="no-limit", note=_("no figure has been entered for this check"))
        if not check.numeric and check.reduce != "recorded":
            limit = replace(limit, expected=self._expected(check))
        return replace(found, limit=limit)

    def _own_limit(self, check: Check, evidence: Evidence, source: Source) -> Limit | None:
        """The limit of the standard or of the passport."""
        if check.reduce == "recorded" or (not check.numeric and check.clause):
            return Limit(UNBOUNDED, source)
        for row in check.limits:
            if row.passport and row.passport not in self.facts:
                continue
            if not holds(row.when, self.facts):
                continue
            if isinstance(figure := self.facts.get(row.passport), Figure):
                held = self.basis.rules.limits[row.rule](evidence) if row.rule else figure.bounds
                return Limit(held, Source(plain(figure.source)), "passport") if held else None
            bounds = self.basis.rules.limits[row.rule](evidence) if row.rule else _bounds(row, evidence)
            cited = Source(self.basis.checklist.document, row.clause or check.clause)
            return Limit(bounds, cited) if bounds else None
        return None

    def _expected(self, check: Check) -> Text:
        choices = self.steps[check.of[0]].choices
        return join((choices[key] for key in check.accept), " / ") or _("yes")


def _unjudged(checklist: Checklist, check: Check) -> Outcome:
    source = Source(checklist.document if check.clause else BLANK, check.clause)
    return Outcome(key=check.key, title=check.title, status="missing", source=source, unit=check.unit)


def _bounds(row: LimitRow, evidence: Evidence) -> Bounds:
    edge = partial(_edge, row, evidence)
    return Bounds(min=edge(row.min), max=edge(row.max), above=edge(row.above), below=edge(row.below))


def _edge(row: LimitRow, evidence: Evidence, written: Decimal | None) -> Decimal | None:
    if written is not None and row.times:
        written = trimmed(written * evidence.number(row.times))
    if written is not None and row.around:
        written += evidence.number(row.around)
    return written
