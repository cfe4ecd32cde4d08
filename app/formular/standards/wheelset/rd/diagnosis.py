"""Which repair a wheelset needs: 12.3, 12.4.1, 12.5.1, 12.6.1, 28.2, 31.6.5 and table Б.1."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

import msgspec
from msgspec.structs import replace

from formular.rules.checklist import Check, Checklist, Step
from formular.rules.evidence import Evidence, Outcomes, Trial
from formular.rules.outcome import Outcome
from formular.rules.quantities import add_months
from formular.rules.repair import Kind, Need, Reason, Work, weight
from formular.standards import catalog
from formular.standards.wheelset.rd import periods
from formular.standards.wheelset.rd.values import SIDES, defect, sizes_of
from formular.text import BLANK, Text, _, join

#: What a list's `need`, or a failed check's remedy, calls for. A remedy that is not here is the
#: operation's own business: it is simply done again.
_CALLS: dict[str, tuple[Kind, Work]] = {
    "current": ("current", ""),
    "turning": ("current", "turning"),
    "turn": ("current", "turning"),
    "dressing": ("current", "dressing"),
    "repair": ("current", "dressing"),
    "medium": ("medium", ""),
    "replace": ("medium", ""),
    "capital": ("capital", ""),
    "re-form": ("capital", ""),
    "scrap": ("scrap", ""),
}
#: 12.5.1.16: the size from which a tread's defect has harmed cylindrical or twin bearings, and cassettes.
_HARMFUL = {"uneven_wear": (2, 3), "flat_depth": (1, 2), "build_up": (1, 2)}
#: The date by which each kind of repair shows.
_STAMPED = {"medium": "last_full_examination_on", "capital": "formed_on"}


def diagnose(checklist: Checklist, outcomes: Outcomes, evidence: Evidence, trial: Trial) -> Need:
    reasons = [*_listed(checklist, evidence), *_harm_to_bearings(checklist, outcomes, evidence)]
    reasons += _too_wide(outcomes)
    if checklist.purpose != "intake":
        reasons += _failed(checklist, outcomes, evidence)
        if checklist.remedy == "re-form" and evidence.readings.get("wheels") == ["used"]:
            worn = _("Used wheels may show no wear after a capital repair")
            reasons.append(Reason("current", worn, "table 12.3, 3.3", work="turning"))
        return _unless_ru1(Need.of(reasons), evidence)
    unturned = trial(_unturned())
    own = {
        key: each for key, each in outcomes.items() if key not in unturned or unturned[key].status != "fail"
    }
    reasons += [
        *_failed(checklist, own, evidence),
        *map(_at_release, _failed(_unturned(), unturned, evidence)),
    ]
    reasons += [*_too_narrow(unturned, evidence), *_overdue(evidence)]
    reasons += [each for each in _owed(evidence) if weight(each.kind) > weight(Need.of(reasons).kind)]
    need = Need.of(reasons)
    need = conclude(need.without_turning() if need.kind == "capital" else need, evidence)
    unknown = [*_unknown(checklist, outcomes, evidence, need), *_unknown_widths(unturned, need)]
    return replace(need, unknown=tuple(dict.fromkeys(unknown)), warning=_thin(need, unturned, trial))


def conclude(need: Need, evidence: Evidence) -> Need:
    """What the findings call for together."""
    reasons = list(need.reasons)
    if need.kind == "current" and need.turning and periods.turnings_used_up(evidence):
        reasons.append(Reason("medium", _("It has been turned twice since its medium repair"), "12.5.1.6"))
    if need.kind == "current":  # The period may end while it waits in the shop.
        reasons += _period_over(evidence)
    return _unless_ru1(Need.of(reasons), evidence)


def _unless_ru1(need: Need, evidence: Evidence) -> Need:
    if need.kind != "capital" or not _is_ru1(evidence):
        return need
    return Need.of(
        [Reason("scrap", _("An РУ1 axle may not be formed again"), "12.6.3.4, 28.2"), *need.reasons]
    )


def _is_ru1(evidence: Evidence) -> bool:
    return evidence.attributes.get("axle_type") == "РУ1"


@cache
def _unturned() -> Checklist:
    """Table 12.1 for wheels that are not turned, as far as an arrival measures it."""
    release = catalog.checklist_given("freight-wheelset-current", profile="not-turned")
    sizes = (step for step in release.steps if step.key not in ("marked", "vibration"))
    return replace(release, steps=tuple(sizes))


def _reason(calls: str, text: Text, clause: str, code: str = "") -> Iterator[Reason]:
    if calls in _CALLS:
        kind, work = _CALLS[calls]
        yield Reason(kind, text, clause, code, work)


def _listed(checklist: Checklist, evidence: Evidence) -> Iterator[Reason]:
    """What was picked from a list. A defect's sizes, once measured, speak in its place."""
    for step in checklist.steps:
        for key in evidence.picked(step.key) if step.kind == "set" else ():
            item: dict[str, Any] = catalog.listed(checklist.kind, step.list)[key]
            calls = item.get("on_ru1") if _is_ru1(evidence) and "on_ru1" in item else item.get("need", "")
            code = key if step.list == "defects" else ""
            if code and not _still_calls(checklist, step, code, evidence):
                continue
            yield from _reason(str(calls), msgspec.convert(item["title"], Text), item.get("clause", ""), code)


def _still_calls(checklist: Checklist, step: Step, code: str, evidence: Evidence) -> bool:
    """Outside an arrival, a defect that its step accepts is left as it is."""
    if checklist.purpose in ("operation", "release") and code in step.checks[0].accept:
        return False
    sizes = sizes_of(code, evidence)
    return not (sizes and any(sizes))


def _failed(checklist: Checklist, outcomes: Outcomes, evidence: Evidence) -> Iterator[Reason]:
    for check in checklist.checks:
        if (outcome := outcomes.get(check.key)) and outcome.status == "fail":
            found = join([outcome.describe_result(), outcome.state_norm() if outcome.values else ""], ", ")
            text = join([outcome.title, found], ": ")
            yield from _reason(outcome.remedy or "", text, _clause(outcome), _code(check, evidence))


def _at_release(reason: Reason) -> Reason:
    """An arrival's own limits are those in service."""
    return replace(reason, text=_("{finding} at release", finding=reason.text))


def _clause(outcome: Outcome) -> str:
    source = outcome.limit.source if outcome.limit else outcome.source
    return source.describe().en if outcome.limit and outcome.limit.origin == "depot" else source.clause


def _code(check: Check, evidence: Evidence) -> str:
    """The code that was picked for this size, where several share it."""
    picked = (code for code in evidence.picked("defects") if check.family in defect(code).get("sizes", ()))
    return next(picked, check.code)


def _harm_to_bearings(checklist: Checklist, outcomes: Outcomes, evidence: Evidence) -> Iterator[Reason]:
    """While the bearings are not known, only a size that harms any kind counts."""
    bearings = periods.bearings(evidence)
    for check in checklist.checks if checklist.purpose != "operation" else ():
        if check.family in _HARMFUL and (outcome := outcomes[check.key]).values:
            least = _HARMFUL[check.family][bearings in ("tapered", "")]
            if max(outcome.values) >= least:
                text = _(
                    "{size}: {found}; from {least} mm it harms the bearings",
                    size=check.title,
                    found=outcome.describe_result(),
                    least=least,
                )
                yield Reason("medium", text, "12.5.1.16", _code(check, evidence))


def _too_wide(outcomes: Outcomes) -> Iterator[Reason]:
    """Table Б.1, 1.4. The check's own remedy is turning as soon as one point is too close."""
    gap = outcomes.get("back_to_back")
    if gap and gap.remedy == "turn" and gap.bounds.high is not None and max(gap.values) > gap.bounds.high:
        yield Reason("capital", _("The rims are too far apart at one point"), "table Б.1, 1.4", "931")


def _unknown_widths(unturned: Outcomes, need: Need) -> Iterator[Text]:
    """Rims that stand too close may yet prove too narrow to turn."""
    if need.kind != "capital" and unturned["back_to_back"].remedy == "turn":
        widths = (unturned[f"rim_width_{side}"] for side in SIDES)
        yield from (each.title for each in widths if each.status in ("missing", "no-limit"))


def _too_narrow(unturned: Outcomes, evidence: Evidence) -> Iterator[Reason]:
    """Table Б.1, 1.3: rims that stand too close are turned only if they have the width to spare."""
    gap, widths = unturned["back_to_back"], [unturned[f"rim_width_{side}"] for side in SIDES]
    if not gap.values or gap.bounds.low is None or any(each.status != "pass" for each in widths):
        return
    spare = sum((min(each.values) - (each.bounds.low or 0) for each in widths), Decimal())
    if gap.bounds.low - min(gap.values) > spare:
        text = _("The rims are too narrow to be turned to the back-to-back distance")
        yield Reason("capital", text, "table Б.1, 1.3", "831")


def _owed(evidence: Evidence) -> Iterator[Reason]:
    """A wheelset that left unrepaired needs what it needed, until its stamps show that work."""
    if not (owed := evidence.owed):
        return
    for reason in owed.reasons:
        if key := _STAMPED.get(reason.kind):
            then, now = (str(each.get(key, ""))[:7] for each in (owed.passport, evidence.attributes))
            if now == then or now < f"{owed.since:%Y-%m}":
                text = _(
                    "{finding}. Found on {day}; no stamp shows it mended", finding=reason.text, day=owed.since
                )
                yield replace(reason, text=text)


def _period_over(evidence: Evidence) -> Iterator[Reason]:
    term = periods.period(evidence)
    if (
        evidence.has("last_full_examination_on")
        and term.ends(last := evidence.day("last_full_examination_on")) <= evidence.today
    ):
        text = _("The last medium repair, of {day}, is {years} years old or more", day=last, years=term.years)
        yield Reason("medium", text, "12.5.1.7")


def _overdue(evidence: Evidence) -> Iterator[Reason]:
    term, today = periods.period(evidence), evidence.today
    if periods.bearings(evidence) == "none":
        yield Reason("medium", _("It has no axle boxes"), "12.5.1.9")
    if not evidence.has("last_full_examination_on"):
        yield Reason("medium", _("The date of the last medium repair is not known"), "12.5.1.4")
    yield from _period_over(evidence)
    if periods.mileage_used_up(evidence):
        km = evidence.number("mileage_since_medium_km")
        text = _("It has run {km} km since its medium repair; the period is {most} km", km=km, most=term.km)
        yield Reason("medium", text, "12.5.1.7")
    if (since := _unused_since(evidence)) and add_months(since, periods.STORE_MEDIUM) < today:
        text = _("It has stood in store since {day}, over 24 months", day=since)
        yield Reason("medium", text, "12.5.1.18, 31.6.5.3")


def _unused_since(evidence: Evidence) -> date | None:
    """By its marks, or else by the passport, unless the arrival says that it has run."""
    if evidence.has("unused_since"):
        return evidence.day("unused_since")
    ran = evidence.readings.get("came_from") == ["wagon"] or evidence.readings.get("stored") == ["ran"]
    return evidence.day("stored_since") if evidence.has("stored_since") and not ran else None


def _unknown(checklist: Checklist, outcomes: Outcomes, evidence: Evidence, need: Need) -> Iterator[Text]:
    """The steps that are still open, but for names and those that only a lighter repair needs."""
    light = need.kind == "current"
    for step in checklist.steps:
        statuses = {outcomes[check.key].status for check in step.checks}
        unanswered = bool(statuses & {"missing", "no-limit"}) and (step.kind != "text")
        if step.up_to:
            unanswered = light and (unanswered or (step.ask == "optional" and not evidence.has(step.key)))
        if unanswered:
            yield step.question


def _thin(need: Need, unturned: Outcomes, trial: Trial) -> Text:
    """Whether a turning may leave less rim than a release allows. The depth of cut is the depot's."""
    rims = [each for side in SIDES if (each := unturned[f"rim_thickness_{side}"]).status == "pass"]
    if not (need.turning and rims and (least := rims[0].bounds.low)):
        return BLANK
    spare = min(min(each.values) for each in rims) - least
    cut = trial(_cutting())["cut_depth"].bounds.high
    if cut is None:
        return _(
            "The turning may take {spare} mm at most, or the rim will be under {least} mm.",
            spare=spare,
            least=least,
        )
    if cut > spare:
        return _(
            "A turning usually takes {cut} mm, and only {spare} mm keeps the rim at {least} mm. "
            "It may need a capital repair.",
            cut=cut,
            spare=spare,
            least=least,
        )
    return BLANK


@cache
def _cutting() -> Checklist:
    turning = catalog.checklist("freight-wheelset-turning")
    return replace(turning, steps=(replace(turning.step("cut_depth"), ask="always"),))
