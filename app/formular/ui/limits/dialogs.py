"""Entering a limit, and adding the depot's own checks and checklists."""

from collections.abc import Callable, Sequence
from typing import Any

import msgspec

from formular.rules.checklist import REMEDIES, Check, Checklist, LimitRow, Suggestion
from formular.rules.conditions import Condition
from formular.rules.depot_limits import DepotLimit
from formular.rules.fields import Field
from formular.rules.limits import UNBOUNDED
from formular.rules.wording import describe_condition
from formular.standards import catalog
from formular.text import BLANK, Text, _, join, unit_name
from formular.ui.common.context import Context
from formular.ui.common.dialogs import REASON, Values, ask_approved
from formular.ui.common.i18n import tr
from formular.ui.limits.blanks import BlanksDialog
from formular.workshop.ledger.entries import Entry, LimitSet
from formular.workshop.norms import blanks, checklists, instruments, limits, sharing
from formular.workshop.norms.limit_form import (
    SOURCE_FIELDS,
    bounds_fields,
    limit_from,
    values_of,
    warning_fields,
)
from formular.workshop.norms.sharing import Reach
from formular.workshop.people import Approval

_TITLE = Field(key="title", title=_("Name"), kind="text", required=True)


def supply_limit(context: Context, checklist: Checklist, check: Check) -> None:
    """For a check that was found to have no limit: the table of blanks, where it is in that."""
    current = checklists.get(context.depot, checklist.key)
    if any(each.check.family == check.family for each in blanks.of(context.depot, current)):
        BlanksDialog(context, current, check.family).open()
    else:
        enter_limit(context, current, check)


def enter_limit(
    context: Context, checklist: Checklist, check: Check, start: DepotLimit | None = None, text: object = ""
) -> None:
    """`start` is the version being replaced, or a suggestion."""
    form = catalog.passport_form(checklist.kind)
    rows: list[LimitRow | Suggestion] = [*check.limits, *check.suggestions]
    offered = [{}, start.when if start else {}, *(each.when for each in rows)]
    scopes: dict[Text, Condition] = {
        describe_condition(each, form, checklist) or _("any component"): each for each in offered
    }
    fields = [*bounds_fields(check.unit), *warning_fields(check.unit)] if check.numeric else []
    if limits.would_replace(check):
        fields.append(Field(key="loosens", kind="flag", default=False, **_replacing(checklist, check)))
    if limits.can_waive(check):
        title = _("blank|Not measured here") if check.numeric else _("Not checked here")
        hint = _("The paper will say so")
        fields.append(Field(key="waived", title=title, hint=hint, kind="flag", default=not check.numeric))
    fields.append(Field(key="drawing", title=_("Only for drawing No."), kind="text"))
    if len(scopes) > 1:
        fields.append(
            Field(
                key="scope",
                title=_("Applies to"),
                kind="choice",
                choices={f"scope-{at}": name for at, name in enumerate(scopes)},
                default="scope-0",
            )
        )
    reaches = _reaches(context, checklist, check, start)
    if len(reaches) > 1:
        same = [each.title for each in limits.alike(context.depot, checklist, check) if each != checklist]
        fields.append(
            Field(
                key="reach",
                title=_("Enter it"),
                hint=_("The figure is the same in: {checklists}", checklists=join(same)) if same else BLANK,
                kind="choice",
                choices={f"reach-{at}": each.title for at, each in enumerate(reaches)},
                default="reach-0",
            )
        )
    conditions = list(scopes.values())
    values = values_of(start) | {"scope": f"scope-{conditions.index(start.when)}"} if start else {}

    def submit(given: Values, approval: Approval) -> None:
        when, reach = (int(given.get(key, f"{key}-0").partition("-")[2]) for key in ("scope", "reach"))
        limit = limit_from(given, check.family, checklist.key, conditions[when])
        sharing.enter(context.depot, checklist, limit, reaches[reach], given["reason"], approval)

    _ask(
        context,
        checklist.family_title(check),
        [*fields, *SOURCE_FIELDS, REASON],
        submit,
        values=values,
        text=text,
    )


def _replacing(checklist: Checklist, check: Check) -> dict[str, Any]:
    if not checklist.route:
        return {"title": _("In place of the standard's limit, as {clause} allows", clause=check.may_loosen)}
    return {
        "title": _("In place of the document's figure"),
        "hint": _(
            "By a later amendment or the railway's order ({clause}): name it below", clause=check.may_loosen
        ),
    }


def _reaches(context: Context, checklist: Checklist, check: Check, start: DepotLimit | None) -> list[Reach]:
    """A change goes first to where its entry stands."""
    offered = sharing.reaches(context.depot, checklist, check)
    if not (start and start.document):
        return offered
    twins = [each.event.limit.checklist for each in sharing.twins(context.depot, checklist, start)]
    stands = {start.checklist, *twins}
    known = (each for each in (*offered, sharing.EVERYWHERE) if set(each.scopes) == stands)
    first = next(known, Reach(_("Where it stands now: {count}", count=len(stands)), tuple(sorted(stands))))
    return list(dict.fromkeys([first, *offered]))


def confirm_suggestion(context: Context, checklist: Checklist, check: Check, suggestion: Suggestion) -> None:
    start = DepotLimit(
        check=check.family,
        document="",
        clause="",
        bounds=UNBOUNDED.over(suggestion),
        when=suggestion.when,
        loosens=limits.would_replace(check),
    )
    text = tr(
        "This is a suggestion, not a quotation of a norm: {known}. Check it against your "
        "document and name that document.",
        known=suggestion.known,
    )
    enter_limit(context, checklist, check, start, text)


def withdraw_limit(context: Context, checklist: Checklist, version: Entry[LimitSet]) -> None:
    event = version.event
    twins = sharing.twins(context.depot, checklist, event.limit)
    where = join(checklists.title(context.depot, each.event.limit.checklist) for each in twins)
    too = Field(key="twins", title=_("In the other checklists too"), hint=where, kind="flag", default=True)
    inherited = _(
        "The repair document's figure will judge instead. "
        "The entry also leaves the checklists that it was made for."
    )

    def submit(given: Values, approval: Approval) -> None:
        with context.depot.transaction():
            for each in (version, *(twins if given.get("twins") else ())):
                limits.withdraw(context.depot, each, given["reason"], approval)

    _ask(
        context,
        tr("Withdraw the limit"),
        [too, REASON] if twins else [REASON],
        submit,
        text=join([event.title, inherited if limits.inherited_by(event, checklist) else BLANK], ". "),
    )


def add_check(context: Context, checklist: Checklist) -> None:
    measured: Condition = {"answer": "number"}
    reductions = {
        "each": _("each reading"),
        "mean": _("their mean"),
        "spread": _("the greatest less the least"),
    }
    fields = [
        _TITLE,
        Field(key="how", title=_("How to check"), kind="text"),
        Field(
            key="answer",
            title=_("Answer"),
            kind="choice",
            choices={"number": _("a number"), "flag": _("yes or no; yes passes")},
            default="number",
        ),
        Field(
            key="unit",
            title=_("Unit"),
            kind="choice",
            choices={each: unit_name(each) for each in instruments.UNITS},
            when=measured,
        ),
        Field(key="count", title=_("Number of readings"), kind="integer", default=1),
        Field(
            key="reduce",
            title=_("What is judged"),
            kind="choice",
            choices=reductions,
            default="each",
            when=measured,
        ),
        Field(key="sides", title=_("On the left and on the right"), kind="flag", default=False),
        Field(
            key="instrument",
            title=_("Kind of instrument"),
            kind="choice",
            choices=instruments.kinds(),
            when=measured,
        ),
        Field(
            key="remedy",
            title=_("Remedy if it fails"),
            kind="choice",
            choices=dict[str, Text](REMEDIES.items()),
        ),
        *(msgspec.structs.replace(each, when=measured) for each in bounds_fields("")),
        *SOURCE_FIELDS,
        REASON,
    ]

    def submit(given: Values, approval: Approval) -> None:
        steps = checklists.new_steps(
            given["title"],
            numeric=given["answer"] == "number",
            count=int(given["count"]),
            **{
                key: given[key]
                for key in ("unit", "sides", "reduce", "how", "instrument", "remedy")
                if key in given
            },
        )
        with context.depot.transaction():
            checklists.add_steps(context.depot, checklist.key, steps, given["reason"], approval)
            limit = limit_from(given, steps[0].checks[0].family, checklist.key)
            limits.enter(context.depot, checklist.kind, limit, given["reason"], approval)

    _ask(context, tr("Add a check"), fields, submit, text=checklist.title)


def remove_check(context: Context, checklist: Checklist, check: Check) -> None:
    _ask(
        context,
        tr("Remove the check"),
        [REASON],
        lambda given, approval: checklists.remove_check(
            context.depot, checklist.key, check.family, given["reason"], approval
        ),
        text=checklist.family_title(check),
    )


def new_checklist(context: Context, kind: str) -> None:
    purpose = Field(
        key="purpose",
        title=_("Purpose"),
        hint=_("A pass of an acceptance, an arrival or a release makes the component fit"),
        kind="choice",
        choices=dict[str, Text](checklists.PURPOSES.items()),
        default="test",
    )

    def submit(given: Values, approval: Approval) -> None:
        context.go(
            "limits",
            checklists.create(
                context.depot, kind, given["title"], given["purpose"], given["reason"], approval
            ),
        )

    _ask(
        context,
        tr("New checklist"),
        [_TITLE, purpose, REASON],
        submit,
        text=catalog.passport_form(kind).title,
    )


def _ask(
    context: Context,
    title: object,
    fields: Sequence[Field],
    submit: Callable[[Values, Approval], object],
    **options: Any,
) -> None:
    ask_approved(context, title, fields, ["metrologist"], submit, **options)
