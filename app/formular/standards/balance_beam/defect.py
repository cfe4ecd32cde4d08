"""The defect log: one run judges one defect and shows it among the beam's others."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import msgspec

from formular.rules.evidence import Evidence, SavedRun
from formular.rules.fields import Field
from formular.rules.limits import Bounds, Figure
from formular.rules.outcome import Status
from formular.rules.working import Working, at_most
from formular.standards.balance_beam import defect_rules
from formular.standards.balance_beam.defect_decisions import judge
from formular.standards.balance_beam.defect_history import log_of, next_number
from formular.standards.balance_beam.defect_inputs import (
    is_oversize,
    read_earlier,
    refuse_contradictions,
    was_treated,
)
from formular.standards.balance_beam.defect_judging import (
    Answer,
    Defect,
    Finding,
    asked,
    entry_of,
    tally_title,
)
from formular.standards.balance_beam.defect_rules import WELDS, Entry, rule_book
from formular.text import BLANK, Text, _, join, plain, unit_name


def prefill(passport: Evidence, runs: Sequence[SavedRun]) -> dict[str, Any]:
    log = log_of(runs)
    given: dict[str, Any] = {"defect_number": str(next_number(log))}
    if log:
        given["earlier"] = [
            {key: str(value) for key, value in msgspec.to_builtins(entry).items()} for entry in log
        ]
    if passport.has("heat_treatments"):
        given["stage"] = "after" if passport.number("heat_treatments") else "before"
    elif was_treated(log):
        given["stage"] = "after"
    walls = passport.attributes.get("wall_deviation_limit")
    if isinstance(walls, Figure) and walls.min is not None and walls.min <= 0:
        given["wall_tolerance_mm"] = f"{abs(walls.min):f}"
    return given


def run(inputs: dict[str, Any], working: Working) -> None:
    """The inputs stay in stored form, because a defect is judged in decimals like any reading."""
    earlier = read_earlier(inputs.get("earlier", []))
    number = int(inputs.get("defect_number", next_number(earlier)))
    others = [entry for entry in earlier if entry.number != number]
    refuse_contradictions(inputs, [entry for entry in others if entry.number < number])
    defect = asked(inputs)
    answer = judge(defect, others)
    own = entry_of(number, defect, answer)
    if len(others) < len(earlier):
        working.warn(_("This run replaces the earlier entry of defect {number}.", number=number))
    if answer.clause and defect.get("decision", answer.action) != answer.action:
        working.warn(_("The standard gives the answer here, so the decision is not used."))
    if _overlooks_neighbour(defect, answer, others):
        working.warn(
            _(
                "The log has another defect under this clause. If it is on the same surface, enter "
                "the distance to it."
            )
        )
    working.results |= {
        "defect_number": number,
        "action": answer.action,
        "clause": answer.clause,
        "silent": answer.silent,
        "needs": answer.trial.lacking if answer.trial and answer.action == "undecided" else [],
    }
    _write_answer(answer, working)
    if oversize := [entry.number for entry in others if is_oversize(entry)]:
        why = _("More than their clauses allow to one defect: rows {numbers}.", numbers=join(oversize, ", "))
        working.dispute("earlier", "4.3", why)
    log = sorted([*others, own], key=lambda entry: entry.number)
    _write_log(log, working)
    _write_totals(log, working)
    working.instructs = True
    working.conclusion = join(
        [_("Defect {number}.", number=number), _conclusion(answer, own), _judge_others(others, working)], " "
    )


def _overlooks_neighbour(defect: Defect, answer: Answer, others: Sequence[Entry]) -> bool:
    spaced = answer.trial is not None and "spacing_mm" in answer.trial.rule.needs
    alone = defect.get("has_neighbour") is False
    return spaced and alone and any(each.is_counted and each.clause == answer.clause != "" for each in others)


def _write_answer(answer: Answer, working: Working) -> None:
    working.chapter(_("This defect"))
    if answer.ruled_out:
        working.table(
            _("Clauses whose limits it does not meet"),
            (_("defect|Clause"), _("defect|Would allow"), _("defect|Why not")),
            (
                (trial.rule.clause, _word("action", trial.rule.action), join(map(_describe, trial.failures)))
                for trial in answer.ruled_out
            ),
        )
    clause = answer.trial.rule.clause if answer.trial else ""
    # Where two clauses bound one size, the finding that is not a pass is the one shown.
    found = sorted(answer.trial.findings if answer.trial else (), key=lambda each: each.status != "pass")
    findings = {each.key: each for each in found}
    for each in findings.values():
        value = None if each.value is None else float(each.value)
        working.criterion(
            each.key,
            each.title,
            value,
            each.bounds,
            clause or "4.3.7",
            each.unit,
            status=each.status,
            note=each.note,
        )
    status: Status = (
        "fail" if answer.action == "scrap" else "missing" if answer.action == "undecided" else "pass"
    )
    working.criterion(
        "answer",
        _("The defect may be left or repaired"),
        None,
        None,
        answer.clause or answer.within or "4.3",
        status=status,
        note=_word("action", answer.action),
    )
    if answer.silent:
        working.remark(_("No clause of 4.3.6–4.3.20 says what to do with this defect."))
    if answer.action in WELDS:
        working.remark(
            _(
                "Cut out mechanically, weld by the maker's instruction, grind flush, check and "
                "stamp (4.3.7–4.3.9)."
            )
        )
        working.remark(
            _(
                "After a repair in a zone of obligatory testing and its heat treatment, repeat the "
                "test (4.3.10)."
            )
        )
    if answer.clause == "4.3.19.4" and answer.action == "weld":
        working.remark(_("Drill the hole out before welding; then drill and tap it anew."))


def _describe(finding: Finding) -> Text:
    if finding.bounds is None:
        return join([finding.title, finding.note], ": ")
    value = join([finding.value, unit_name(finding.unit)], "\u00a0")
    return _(
        "{title}: {value}, allowed {limit}", title=finding.title, value=value, limit=finding.bounds.describe()
    )


def _conclusion(answer: Answer, own: Entry) -> Text:
    action = _word("action", answer.action)
    if answer.action != "undecided":
        if answer.clause:
            return _("{action}, by clause {clause}.", action=action, clause=answer.clause)
        return _("{action}, by decision: {reason}.", action=action, reason=own.reason.rstrip("."))
    if answer.trial is None:
        return _("The standard is silent: enter a decision and its ground.")
    if answer.trial.failures:
        return _(
            "The standard does not allow the repair decided on: {why}.",
            why=join(map(_describe, answer.trial.failures)),
        )
    titles = {
        each.lacks: join([each.title, each.note], " — ") for each in answer.trial.findings if each.lacks
    }.values()
    return _("To get an answer, enter: {inputs}.", inputs=join(titles))


def _judge_others(others: Sequence[Entry], working: Working) -> Text:
    """The beam is no better than its worst defect."""
    if not others:
        return BLANK
    scrap = [entry.number for entry in others if entry.action == "scrap"]
    undecided = [entry.number for entry in others if entry.action == "undecided"]
    working.criterion(
        "earlier_scrap", _("Other defects that scrap the beam"), len(scrap), at_most(0), "5.2.3"
    )
    if undecided:
        title = _("Other defects without an answer")
        working.criterion("earlier_open", title, len(undecided), at_most(0), "5.2.3", status="missing")
    if scrap:
        return _("The beam is scrap for defects: {numbers}.", numbers=join(scrap, ", "))
    return _("Still undecided: {numbers}.", numbers=join(undecided, ", ")) if undecided else BLANK


def _write_log(log: Sequence[Entry], working: Working) -> None:
    working.chapter(_("Defect log of the beam"))
    columns = _columns()
    keys = ("number", "location", "kind", "zone", "action", "clause")
    working.table(
        BLANK,
        (*(columns[key].title for key in keys), _("defect|Running total")),
        (
            (
                entry.number,
                entry.location,
                _word("kind", entry.kind),
                _word("zone", entry.zone),
                _word("action", entry.action),
                join([entry.clause, entry.reason], ": "),
                _running(entry, log[: at + 1]),
            )
            for at, entry in enumerate(log)
        ),
    )
    welded = sum((entry.amount or Decimal() for entry in log if entry.action in WELDS), Decimal())
    working.results |= {"defects": len(log), "weld_volume_cm3": float(welded)}


def _running(entry: Entry, log: Sequence[Entry]) -> Text:
    tally = rule_book().tallies.get(entry.clause)
    if tally is None or not entry.is_counted:
        return BLANK
    total = tally.total(entry.clause, tally.place(entry), log)
    return join([join([total, tally.max], " / "), _unit(tally.of)], "\u00a0") if total else BLANK


def _write_totals(log: Sequence[Entry], working: Working) -> None:
    rows, totals = [], []
    for clause, tally in rule_book().tallies.items():
        for place in dict.fromkeys(
            tally.place(each) for each in log if each.is_counted and each.clause == clause
        ):
            total = tally.total(clause, place, log)
            where = _word("side", place) if tally.per == "side" else plain(place)
            left = None if tally.max is None else tally.max - total
            rows.append(
                (
                    clause,
                    join([tally_title(tally), _unit(tally.of)], ", "),
                    where,
                    total,
                    tally.max or "—",
                    "—" if left is None else left,
                )
            )
            totals.append(
                {
                    "clause": clause,
                    "place": place,
                    "of": tally.of or "count",
                    "total": float(total),
                    "max": tally.max and float(tally.max),
                }
            )
            if left is not None and left < 0:
                working.criterion(
                    f"total_{len(rows)}",
                    tally_title(tally),
                    float(total),
                    Bounds(max=tally.max),
                    clause,
                    status="fail",
                )
    working.results["totals"] = totals
    if rows:
        columns = (
            _("defect|Clause"),
            _("Quantity"),
            _columns()["location"].title,
            _("defect|Total"),
            _("defect|At most"),
            _("defect|Left"),
        )
        working.table(_("Counts and weld volumes"), columns, rows)
        working.remark(_("Each clause keeps its own count or total."))


def _columns() -> dict[str, Field]:
    return {column.key: column for column in defect_rules.inputs()["earlier"].fields}


def _word(column: str, choice: str) -> Text:
    return _columns()[column].choices.get(choice, BLANK)


def _unit(key: str) -> Text:
    return unit_name(defect_rules.inputs()[key].unit) if key else BLANK
