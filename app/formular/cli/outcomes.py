"""Results that several commands answer with, as JSON and as lines for people."""

from typing import TYPE_CHECKING

from formular.rules.outcome import Outcome
from formular.rules.repair import Need
from formular.text import Text, join

if TYPE_CHECKING:
    from formular.workshop.safekeeping.damage import Verification


def verification_json(found: "Verification") -> dict[str, object]:
    return {
        "ok": found.sound,
        "entries": found.entries,
        "fingerprint": found.fingerprint,
        "compared_with_backup": found.compared,
        "rebuildable": found.rebuildable,
        "findings": [
            {
                "level": each.level,
                "text": each.text,
                "entry": each.about.entry,
                "protocol": each.about.protocol or None,
                "component": each.about.component or None,
            }
            for each in found.findings
        ],
    }


def need_json(need: Need) -> dict[str, object]:
    reasons = [{"clause": each.clause, "code": each.code or None, "text": each.text} for each in need.reasons]
    return {"kind": need.kind, "turning": need.turning, "settled": need.settled, "reasons": reasons}


def outcome_json(outcome: Outcome) -> dict[str, object]:
    if outcome.status == "not-applicable" and not outcome.values:
        return {"status": outcome.status}
    bounds, limit = outcome.bounds, outcome.limit
    known = {
        "status": outcome.status,
        "title": outcome.title,
        "value": outcome.value,
        "values": outcome.values if len(outcome.values) > 1 else None,
        "answers": outcome.answers or None,
        "min": bounds.low,
        "max": bounds.high,
        "min_strict": bounds.above is not None or None,
        "max_strict": bounds.below is not None or None,
        "unit": outcome.unit or None,
        "document": (limit.source if limit else outcome.source).document or None,
        "clause": (limit.source if limit else outcome.source).clause or None,
        "near_limit": outcome.near_limit or None,
        "suspect": outcome.suspect or None,
        "lacks": outcome.lacks or None,
        "note": outcome.note or None,
        "remedy": outcome.remedy,
    }
    return {key: value for key, value in known.items() if value is not None}


def outcome_line(outcome: Outcome) -> Text:
    norm = outcome.state_norm()
    details = join([outcome.describe_result(), norm, outcome.describe_source(), outcome.note], " | ")
    return join([outcome.describe_status(), join([outcome.title, details], ": ")], "\t")
