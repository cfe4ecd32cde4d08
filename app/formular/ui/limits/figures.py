"""The figures that bear on one check, in words: the depot's versions, the documents' and the suggestions."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from formular.rules.checklist import Check, Checklist
from formular.rules.limits import Source
from formular.rules.wording import describe_condition, describe_row
from formular.standards import catalog
from formular.text import BLANK, Text, _, join, unit_name
from formular.ui.common.context import Context
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import Action
from formular.ui.limits import dialogs
from formular.workshop.ledger.entries import Entry, LimitSet
from formular.workshop.ledger.narration import describe_limit
from formular.workshop.norms import limits


@dataclass(frozen=True)
class Figure:
    origin: Text
    figure: Text
    scope: Text
    source: Text
    tone: Tone = ""
    act: Action | None = None
    #: Of a depot's limit that is in force.
    version: Entry[LimitSet] | None = None


def written(checklist: Checklist, check: Check) -> Iterator[Figure]:
    """Each under the document that states it."""
    form = catalog.passport_form(checklist.kind)
    origin = _("Repair document") if checklist.route else _("Standard")
    if check.clause and not check.numeric:
        step = checklist.step(check.of[0])
        answers = join((step.choices[key] for key in check.accept), " / ") or _("yes")
        typed = _("to be recorded")
        yield Figure(
            origin,
            {"set": _("set|none that rejects"), "date": typed, "text": typed}.get(step.kind, answers),
            describe_condition(check.when, form, checklist),
            Source(checklist.document, check.clause).describe(),
        )
    for at, each in enumerate(check.limits):
        yield Figure(
            _("Repair document") if each.document else origin,
            describe_row(each, check, form),
            describe_condition(each.when, form, checklist) or (_("otherwise") if at else BLANK),
            Source(each.document or checklist.document, each.clause or check.clause).describe(),
        )


def suggested(context: Context, checklist: Checklist, check: Check) -> Iterator[Figure]:
    for each in limits.suggestions(checklist, check):
        yield Figure(
            _("Only a suggestion"),
            join([each.describe(), unit_name(check.unit)], "\u00a0"),
            describe_condition(each.when, catalog.passport_form(checklist.kind), checklist),
            each.known,
            "warn",
            partial(dialogs.confirm_suggestion, context, checklist, check, each),
        )


def entered(context: Context, checklist: Checklist, check: Check) -> Iterator[Figure]:
    """The newest first."""
    form = catalog.passport_form(checklist.kind)
    versions = limits.versions(context.depot, checklist, check.family)
    latest = {each.subject: each for each in versions}
    for entry in reversed(versions):
        event, limit = entry.event, entry.event.limit
        series = [each.id for each in versions if each.subject == entry.subject]
        in_force = entry is latest[entry.subject] and not event.withdrawn
        here = limits.inherited_by(event, checklist)
        own = latest.get(limits.slot(event.kind, here)) if here else None
        effect, tone = _effect(event, checklist, check, replaced=bool(own and not own.event.withdrawn))
        drawing = limit.drawing and _("drawing {number}", number=limit.drawing)
        yield Figure(
            _("The depot's, version {number}", number=series.index(entry.id) + 1),
            _("withdrawn") if event.withdrawn else describe_limit(limit, check.unit),
            join([drawing, describe_condition(limit.when, form, checklist), effect if in_force else BLANK]),
            join([limit.source.describe(), join([entry.by.name, entry.at], ", "), event.reason], " · "),
            tone if in_force else "muted",
            partial(dialogs.enter_limit, context, checklist, check, here or limit) if in_force else None,
            entry if in_force else None,
        )


def _effect(event: LimitSet, checklist: Checklist, check: Check, replaced: bool) -> tuple[Text, Tone]:
    """What an entry in force does to the checklist's own figure, where that is not plain tightening."""
    limit = event.limit
    if replaced:
        return _("replaced here by a later entry"), "muted"
    if limits.is_open(check) or not limit.bounds.edges:
        return BLANK, "pass"
    looser = limits.is_looser(limit, check)
    if limits.inherited_by(event, checklist):
        said = _("entered under release 1; stands in place of the document's figure")
        return join([said, _("and is looser") if looser else BLANK], " "), "warn" if looser else "pass"
    if limit.loosens and check.may_loosen:
        return _("stands in place of the document's figure"), "pass"
    if limits.adds_nothing(limit, check) and not limit.warning:
        return _("no effect here: the document's figure is as strict"), "muted"
    return BLANK, "pass"
