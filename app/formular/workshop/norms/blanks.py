"""All that a checklist still asks of the depot, answered at once under one document."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from formular.errors import InputError, Refusal
from formular.rules.checklist import Check, Checklist, Suggestion
from formular.rules.conditions import Condition
from formular.rules.depot_limits import DepotLimit
from formular.rules.fields import parse_fields, required_text
from formular.rules.limits import UNBOUNDED, Bounds
from formular.text import Language, Text, _
from formular.workshop.ledger.depot import Depot
from formular.workshop.norms import limits, sharing
from formular.workshop.norms.limit_form import bounds_fields, limit_from
from formular.workshop.people import Approval

Decision = Literal["later", "filled", "confirmed", "waived"]
DECISIONS: dict[Decision, Text] = {
    "later": _("blank|Later"),
    "filled": _("blank|Filled in"),
    "confirmed": _("blank|As suggested"),
    "waived": _("blank|Not measured here"),
}


@dataclass(frozen=True)
class Blank:
    """One figure to give."""

    checklist: Checklist
    check: Check
    #: The keys of the checklists that it is entered for; a blank key is all of them.
    scopes: tuple[str, ...]
    suggestion: Suggestion | None = None

    @property
    def title(self) -> Text:
        return self.checklist.family_title(self.check)

    @property
    def when(self) -> Condition:
        return self.suggestion.when if self.suggestion else {}

    @property
    def suggested(self) -> Bounds:
        return UNBOUNDED.over(self.suggestion or UNBOUNDED)

    @property
    def replaces(self) -> bool:
        return limits.would_replace(self.check)

    @property
    def decisions(self) -> list[Decision]:
        barred = {"confirmed": not self.suggestion, "waived": not limits.can_waive(self.check)}
        return [each for each in DECISIONS if not barred.get(each)]


@dataclass(frozen=True)
class Answer:
    """A row as typed. A bound that begins with `>` or `<` is strict."""

    blank: Blank
    decision: Decision
    least: str = ""
    most: str = ""
    clause: str = ""


class RowError(InputError):
    def __init__(self, place: int, error: InputError) -> None:
        super().__init__(error.key, error.reason)
        self.place = place


def of(depot: Depot, checklist: Checklist) -> list[Blank]:
    """The blanks of the checklist, or of its whole repair document, and then its other suggestions."""
    in_force = limits.in_force(depot, checklist.kind)
    found: dict[tuple[str, str], Blank] = {}
    candidates = [
        (each, check)
        for each in limits.companions(depot, checklist)
        for check in limits.families(each).values()
        if limits.is_open(check)
    ]
    candidates += [(checklist, each) for each in limits.families(checklist).values() if each.suggestions]
    for each, check in candidates:
        given = [limit.when for limit in in_force if limits.settles(limit, each, check)]
        for suggestion in _rows(each, check):
            when = suggestion.when if suggestion else {}
            if {} not in given and when not in given and (check.family, repr(when)) not in found:
                scopes = _scopes(depot, each, check, in_force)
                found[check.family, repr(when)] = Blank(each, check, scopes, suggestion)
    return list(found.values())


def fill(depot: Depot, answers: Sequence[Answer], document: str, approval: Approval) -> int:
    """All or nothing. Returns how many rows were entered."""
    by = approval.acting_as("metrologist")
    with depot.transaction():
        entries = list(prepare(depot, answers, document))
        for place, kind, limit, reason in entries:
            try:
                limits.put(depot, kind, limit, reason, by)
            except InputError as error:
                raise RowError(place, error) from None
    return len({place for place, *_rest in entries})


def prepare(depot: Depot, answers: Sequence[Answer], document: str) -> list[tuple[int, str, DepotLimit, str]]:
    """Each entry with its row, kind and reason. Refuses what `fill` would, before a PIN is asked."""
    language: Language = depot.setting("document-language", Language, "ru")
    entries = []
    for place, answer in enumerate(answers):
        if answer.decision == "later":
            continue
        kind = answer.blank.checklist.kind
        try:
            for scope in answer.blank.scopes:
                limit = _limit(answer, scope, document)
                limits.validate(depot, kind, limit)
                entries.append((place, kind, limit, _reason(answer)(language)))
        except InputError as error:
            raise RowError(place, error) from None
    if not entries:
        raise Refusal(_("Every row is left for later, so there is nothing to save."))
    required_text(document, "document")
    return entries


def _rows(checklist: Checklist, check: Check) -> Iterator[Suggestion | None]:
    """None is the row for every component that no suggestion speaks of."""
    offered = limits.suggestions(checklist, check)
    yield from offered
    if limits.is_open(check) and all(each.when for each in offered):
        yield None


def _scopes(
    depot: Depot, checklist: Checklist, check: Check, in_force: Sequence[DepotLimit]
) -> tuple[str, ...]:
    """A checklist that has its own entry keeps it."""
    settled = {each.checklist for each in in_force if each.check == check.family and not each.when}
    reach = sharing.reaches(depot, checklist, check)[0]
    return tuple(each for each in reach.scopes if each in ("", checklist.key) or each not in settled)


def _limit(answer: Answer, scope: str, document: str) -> DepotLimit:
    blank = answer.blank
    if answer.decision not in blank.decisions:
        raise InputError("decision", _("this row does not take that answer"))
    values = {"document": document.strip(), "clause": answer.clause.strip() or "—", "loosens": blank.replaces}
    if answer.decision == "filled":
        least, most = answer.least.strip(), answer.most.strip()
        typed = {
            "above" if least.startswith(">") else "min": least.removeprefix(">"),
            "below" if most.startswith("<") else "max": most.removeprefix("<"),
        }
        values |= parse_fields(bounds_fields(blank.check.unit), typed)
    elif answer.decision == "confirmed":
        edges = {key: getattr(blank.suggested, key) for key in Bounds.__struct_fields__}
        values |= {key: edge for key, edge in edges.items() if edge is not None}
    else:
        values["waived"] = True
    return limit_from(values, blank.check.family, scope, blank.when)


def _reason(answer: Answer) -> Text:
    if answer.decision == "confirmed" and answer.blank.suggestion:
        return _("Confirmed from a suggestion ({known})", known=answer.blank.suggestion.known)
    return DECISIONS["waived"] if answer.decision == "waived" else _("Entered in the table of blanks")
