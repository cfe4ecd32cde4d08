"""Judges readings against a checklist."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from msgspec.structs import replace

from formular.errors import Refusal
from formular.rules.applying import Applying, Readings
from formular.rules.basis import Basis
from formular.rules.checklist import Check, Checklist, LimitRow, Step
from formular.rules.conditions import Unknown, Value, holds, may_hold
from formular.rules.depot_limits import combine, select
from formular.rules.evidence import Evidence, Rules
from formular.rules.limits import UNBOUNDED, Bounds, Figure, Governs, Limit, Source
from formular.rules.outcome import Outcome, Status, Verdict, verdict_of
from formular.rules.quantities import to_decimal, trimmed
from formular.rules.reductions import REDUCTIONS
from formular.rules.repair import Need, weight
from formular.rules.report import Report
from formular.text import BLANK, Text, _, join, plain

DERIVED_PLACES = 3


@dataclass(frozen=True)
class Judgement:
    outcomes: dict[str, Outcome]
    #: The steps to ask: those that feed a check that applies.
    steps: tuple[Step, ...]
    evidence: Evidence
    #: What conditions see: the attributes, and the first reading of each complete step.
    facts: Mapping[str, object]
    #: The steps that have a reading though the passport rules them out.
    unused: tuple[Step, ...] = ()
    #: What these readings call for, where the checklist belongs to a repair.
    need: Need | None = None

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.outcomes.values())

    @property
    def warnings(self) -> list[Text]:
        unused = (
            _("“{step}” is not judged: the passport rules it out.", step=each.question)
            for each in self.unused
        )
        return [*unused, *self.queries, *([self.need.warning] if self.need and self.need.warning else [])]

    @property
    def queries(self) -> list[Text]:
        """About unlikely readings, which a limit with one bound lets pass."""
        taken = self.evidence.readings
        return [text for step in self.steps for text in step.queries(step.question, taken.get(step.key, ()))]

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
    steps, applying = basis.checklist.steps, _applying(basis, readings)
    outcomes, evidence = _outcomes(basis, applying), _evidence(basis, applying)

    def trial(other: Checklist) -> dict[str, Outcome]:
        return _outcomes(basis.of_another(other), _applying(basis.of_another(other), readings))

    need = None
    if basis.checklist.route and basis.rules.repair:
        need = basis.rules.repair.diagnose(basis.checklist, outcomes, evidence, trial)
    spared = [
        step.key
        for step in steps
        if need and step.up_to and weight(need.kind) > weight(step.up_to) and step.key not in applying.taken
    ]
    outcomes |= {check: basis.unneeded[check] for key in spared for check in basis.checks_using[key]}
    asked = tuple(
        step
        for step in steps
        if (
            any(outcomes[key].status != "not-applicable" for key in basis.checks_using[step.key])
            or (step.ask == "optional" and step.key not in spared)
        )
        and applying.may_ask(step)
    )
    unused = tuple(step for step in steps if step.key in applying.taken and not basis.checks_using[step.key])
    return Judgement(outcomes, asked, evidence, applying.facts, unused, need)


def _applying(basis: Basis, readings: Readings) -> Applying:
    return Applying(basis.checklist, basis.known, basis.defaulted, readings)


def _evidence(basis: Basis, applying: Applying) -> Evidence:
    return Evidence(
        applying.attributes, applying.complete, today=basis.day, earlier=basis.earlier, owed=basis.owed
    )


def _outcomes(basis: Basis, applying: Applying) -> dict[str, Outcome]:
    judging = _Judging(basis, applying.recalled(basis.recall))
    checks = ((step, check) for step in basis.checklist.steps for check in step.checks)
    if judging.applying is applying:
        return {check.key: judging.outcome(step, check) for step, check in checks}
    return {
        check.key: basis.recall.outcome(check.key, partial(judging.outcome, step, check))
        for step, check in checks
    }


class _Judging:
    def __init__(self, basis: Basis, applying: Applying) -> None:
        self.basis, self.applying, self.facts = basis, applying, applying.facts
        self.steps = {step.key: step for step in basis.checklist.steps}
        self.evidence = _evidence(basis, applying)

    def outcome(self, step: Step, check: Check) -> Outcome:
        unneeded = self.basis.unneeded[check.key]
        if check.key in self.basis.ruled_out or not self.applying.may_apply(step, check):
            return unneeded
        if step.ask != "always" and step.key not in self.applying.taken:
            offered = step.ask == "optional" and self._with_limit(step, check, self.evidence, unneeded)
            return replace(unneeded, limit=offered.limit) if offered else unneeded
        found = self._judged(step, check)
        if self.applying.is_revived(step) and not found.note:
            note = _("the passport or an earlier answer rules this out, but a reading is given")
            return replace(found, note=note)
        return found

    def _judged(self, step: Step, check: Check) -> Outcome:
        evidence = self.evidence.about(step.side, check.of)
        found = self.basis.unjudged[check.key]
        try:
            found = self._with_limit(step, check, evidence, found)
            if found.status == "not-applicable" and (check.numeric or not evidence.has(step.key)):
                return found
            found, passed = self._measure(check, evidence, found)
        except Unknown as unknown:
            return self._partly(step, check, self._without(unknown.key, found))
        except Refusal as refusal:
            return replace(found, note=refusal.message)
        except ArithmeticError:
            return replace(found, note=_("these readings give no result; check them"))
        if not passed or not all(map(found.bounds.holds, found.values)):
            return _failed(check, found)
        if found.limit is None:
            return self._against_suggestion(check, found)
        objection = self.basis.rules.objection(check.family, evidence)
        return replace(found, note=objection) if objection else replace(found, status="pass")

    def _partly(self, step: Step, check: Check, found: Outcome) -> Outcome:
        """A reading that fails by itself does not wait for the rest of its step."""
        taken = self.applying.taken.get(step.key, ()) if check.judges_readings_of(step) else ()
        if check.numeric:
            values = tuple(map(Decimal, taken))
            return (
                found
                if all(map(found.bounds.holds, values))
                else _failed(check, replace(found, values=values))
            )
        if all(map(check.accepts, taken)):
            return found
        return _failed(check, replace(found, answers=tuple(map(step.describe, taken))))

    def _against_suggestion(self, check: Check, found: Outcome) -> Outcome:
        suggested = [
            each
            for each in check.suggestions
            if each.checklist in ("", self.basis.checklist.key) and may_hold(each.when, self.facts)
        ]
        if not suggested or found.lacks or any(all(map(each.holds, found.values)) for each in suggested):
            return found
        note = _("outside {range}, which is only a suggestion so far", range=suggested[0].describe())
        return replace(found, suspect=True, note=note)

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
            answers = tuple(step.describe(value) for step, value in given)
            return replace(blank, answers=answers), check.reduce == "recorded" or all(right)
        if not measured:
            raise Refusal(_("these readings give no result; check them"))
        if not check.numeric:
            step = self.steps[check.of[0]]
            # A date or a name that passes says more than the rule's "yes".
            shown = step.kind in ("date", "text") and all(measured) and check.key == step.key
            said = map(step.describe, evidence.answers(step.key)) if shown else map(plain, measured)
            return replace(blank, answers=tuple(said)), all(measured)
        values = tuple(map(to_decimal, measured))
        if not all(value.is_finite() for value in values):
            raise ArithmeticError
        as_typed = not check.rule and check.reduce in ("each", "recorded", "min", "max")
        return replace(blank, values=values, places=None if as_typed else DERIVED_PLACES), True

    def _with_limit(self, step: Step, check: Check, evidence: Evidence, found: Outcome) -> Outcome:
        try:
            self.applying.ascertain(step, check)
            limit, waiver = self._limit(check, evidence, found.source)
        except Unknown as unknown:
            return self._without(unknown.key, found)
        except ValueError:
            return replace(found, status="no-limit", note=_("the limits that apply contradict each other"))
        if waiver:
            return replace(found, status="not-applicable", source=waiver, waived=True)
        if limit is None:
            return replace(found, status="no-limit", note=_("no figure has been entered for this check"))
        if limit.origin != "standard" and limit.bounds.lacks(self._governs(check, limit)):
            return replace(found, status="no-limit", note=_("its limit lacks the bound that governs"))
        if not check.numeric and check.reduce != "recorded":
            limit = replace(limit, expected=self._expected(check))
        return replace(found, limit=limit)

    def _limit(self, check: Check, evidence: Evidence, source: Source) -> tuple[Limit | None, Source | None]:
        """The limit in force or, where the depot has waived the check, the document that does so."""
        if check.reduce == "recorded" or (not check.numeric and check.clause):
            return Limit(UNBOUNDED, source), None
        depot = select(self.basis.depot_limits, check, self.basis.checklist.key, self.facts)
        yields = any(row.document for row in check.limits)
        try:
            own = self._own_limit(check, evidence)
        except Unknown:
            if not (yields and depot and (depot.bounds.edges or depot.waived)):
                raise
            own = None
        if depot and depot.waived and (own is None or yields):
            return None, depot.source
        if not check.numeric:  # A yes-or-no needs no figure.
            return Limit(UNBOUNDED, depot.source, "depot") if depot else Limit(UNBOUNDED, source), None
        return combine(own, depot, check, yields) if depot else own, None

    def _own_limit(self, check: Check, evidence: Evidence) -> Limit | None:
        """The limit of the standard or of the passport."""
        for row in check.limits:
            if row.passport and row.passport not in self.facts:
                continue
            if not holds(row.when, self.facts):
                continue
            if isinstance(figure := self.facts.get(row.passport), Figure):
                held = self.basis.rules.limits[row.rule](evidence) if row.rule else figure.bounds
                return Limit(held, Source(plain(figure.source)), "passport") if held else None
            bounds = self.basis.rules.limits[row.rule](evidence) if row.rule else _bounds(row, evidence)
            cited = Source(row.document or self.basis.checklist.document, row.clause or check.clause)
            return Limit(bounds, cited) if bounds else None
        return None

    def _governs(self, check: Check, limit: Limit) -> Governs:
        """A figure stored before its bound was asked for may lack it."""
        held = (
            row.passport for row in check.limits if limit.origin == "passport" and row.passport in self.facts
        )
        return next((self.basis.form.by_key[key].governs for key in held), "") or check.governs

    def _expected(self, check: Check) -> Text:
        step = self.steps[check.of[0]]
        if step.kind == "set" and not check.rule:
            return _("set|none that rejects") if check.accept else _("set|none")
        if step.kind in ("date", "text") and check.key == step.key:
            return BLANK
        if step.defect and not check.rule:
            return step.describe(True)
        return join((step.choices[key] for key in check.accept), " / ") or _("yes")


def _failed(check: Check, found: Outcome) -> Outcome:
    low = found.bounds.low
    below = low is not None and any(value <= low and not found.bounds.holds(value) for value in found.values)
    return replace(found, status="fail", remedy=(check.remedy_below if below else None) or check.remedy)


def _bounds(row: LimitRow, evidence: Evidence) -> Bounds:
    edge = partial(_edge, row, evidence)
    return Bounds(min=edge(row.min), max=edge(row.max), above=edge(row.above), below=edge(row.below))


def _edge(row: LimitRow, evidence: Evidence, written: Decimal | None) -> Decimal | None:
    if written is not None and row.times:
        written = trimmed(written * evidence.number(row.times))
    if written is not None and row.around:
        written += evidence.number(row.around)
    return written
