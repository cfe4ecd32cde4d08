"""A checklist to fill in with a pen, with the limits in force."""

from collections.abc import Iterator

from msgspec.structs import replace

from formular.documents import results
from formular.documents.typesetting.paper import Paper, Row
from formular.documents.typesetting.table import Cell, centred
from formular.errors import InputError
from formular.rules.basis import Basis
from formular.rules.checklist import Check, Step
from formular.rules.conditions import Unknown, holds
from formular.rules.judging import judge
from formular.rules.outcome import Outcome
from formular.standards import catalog
from formular.text import BLANK, Language, Text, _, join
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Author
from formular.workshop.norms import checklists, limits

_BOX, _GAP = "☐", "_" * 9
#: Places for readings where their number is not fixed.
_SOME = 4


def blank_pdf(depot: Depot, checklist_key: str, language: Language, code: str = "") -> bytes:
    """For a component, only the steps that can apply to it. Otherwise all, and no limit is assumed."""
    checklist = checklists.get(depot, checklist_key)
    component = history.load(depot, code) if code else None
    if component and component.kind != checklist.kind:
        raise InputError("code", _("it belongs to another kind of component"))
    form = catalog.passport_form(checklist.kind)
    facts = component.facts if component else {}
    basis = Basis(
        checklist, form, catalog.rules(checklist.kind), facts, limits.in_force(depot, checklist.kind)
    )
    number = component.number if component else ""
    name = _("Checklist")
    identity = join([name, checklist.title, number, _("limits as of {day}", day=depot.today())], " · ")
    paper = Paper(language, identity, code=component.code if component else "")
    paper.letterhead(depot.shop)
    paper.title(name, checklist.title, join([checklist.document, checklist.clause], ", "))
    paper.facts(
        (title, Cell(value, lines=2))
        for title, value in (
            (join([form.title, _("No. {number}", number="")], " "), number),
            (_("Conditions (temperature, humidity)"), ""),
        )
    )
    paper.space(2)
    head = [
        results.NUMBER,
        _("column|What to check"),
        _("column|Requirement (clause)"),
        _("column|Readings"),
        _("column|Instrument No."),
    ]
    paper.table([7, 53, 54, 47, 19], head, _rows(basis), 7.2)
    paper.note(results.clause_note(checklist.document))
    paper.note(_("This sheet is not a protocol. Enter its readings into the program."))
    paper.signatures([(_("Measured by"), Author(), None)])
    return paper.pdf()


def _rows(basis: Basis) -> Iterator[Row]:
    judgement = judge(basis, {})
    # A step that may or may not apply still has a limit to show, so judge once more as if all did.
    steps = tuple(
        replace(step, when={}, checks=tuple(replace(check, when={}) for check in step.checks))
        for step in basis.checklist.steps
    )
    unconditional = Basis(
        replace(basis.checklist, steps=steps), basis.form, basis.rules, basis.attributes, basis.depot_limits
    )
    outcomes = judge(unconditional, {}).outcomes
    for number, step in enumerate(judgement.steps, 1):
        checks = [check for check in step.checks if judgement.outcomes[check.key].status != "not-applicable"]
        norms = join((_norm(basis, step, check, outcomes[check.key]) for check in checks), "\n")
        title = join([step.defect or step.caption, _doubt(basis, step)], " ")
        yield [centred(number), title, norms, Cell(_places(basis, step), lines=2), ""]


def _doubt(basis: Basis, conditional: Step | Check) -> Text:
    try:
        holds(conditional.when, basis.attributes)
    except Unknown:
        return _("(where it applies)")
    return BLANK


def _norm(basis: Basis, step: Step, check: Check, outcome: Outcome) -> Text:
    if outcome.lacks or (not basis.attributes and any(row.passport for row in check.limits)):
        figure = _("by the passport")
    elif outcome.status == "no-limit":
        figure = _("no limit entered")
    else:
        figure = outcome.describe_norm() or _("by the readings")
    source = results.source_of(outcome, basis.checklist.document)
    title = join([check.title if check.title != step.question else "", _doubt(basis, check)], " ")
    return join([join([title, figure], ": "), source and join(["(", source, ")"], "")], " ")


def _places(basis: Basis, step: Step) -> Text:
    """Boxes to tick or lines to write on, with a line's room above each."""
    if step.kind == "flag":
        answers = map(step.describe, (False, True) if step.defect else (True, False))
        answer = join((join([_BOX, each], "\u00a0") for each in answers), "\u00a0" * 4)
    elif step.kind == "set":
        answer = join([_("Codes or names:"), _GAP], " ")
    else:
        answer = join((join([_BOX, each], "\u00a0") for each in step.choices.values()), "\n")
    count = (basis.count(step) or _SOME) + 2 * bool(step.more)
    if count == 1:
        return answer
    return join((join(["\n", step.point(at), ": ", answer or _GAP], "") for at in range(count)), "\n")
