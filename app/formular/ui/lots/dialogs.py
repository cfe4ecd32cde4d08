"""What is asked when a lot is made, drawn again or closed, and when an interval is set."""

from collections.abc import Sequence
from datetime import date

from formular.errors import InputError, Refusal
from formular.rules.fields import Field, parse_fields
from formular.rules.sampling import METHODS, Plan
from formular.standards import catalog
from formular.store import components
from formular.text import Text, _, join
from formular.ui.common.context import Context
from formular.ui.common.dialogs import REASON, FormDialog, Values, ask, ask_approved
from formular.ui.common.i18n import tr
from formular.workshop.ledger.depot import Depot
from formular.workshop.lots import draws, periodic
from formular.workshop.lots.lot import Lot

_PERIOD = (
    Field(key="first", title=_("Accepted from"), kind="date", required=True),
    Field(key="last", title=_("Accepted until"), kind="date", required=True),
)
_SIZE = _("Parts in the sample")
_FROM_REGISTER = _("To pick the parts yourself, select them under Components and make a lot there.")


def source(plan: Plan, clause: str = "") -> Text:
    return join([catalog.passport_form(plan.kind).document, clause or plan.clause], ", ")


def new_lot(context: Context, codes: Sequence[str] = (), plan_key: str = "") -> FormDialog:
    """Of the given components or, without any, of those accepted in a period."""
    depot, plans = context.depot, _plans_for(context.depot, codes)
    if plan_key and plan_key not in plans:
        raise Refusal(_FROM_REGISTER)
    open_sized = tuple(key for key, plan in plans.items() if any(size.or_more for size in plan.sizes))
    fields = (
        Field(
            key="plan",
            title=_("lot|Test"),
            kind="choice",
            choices={key: plan.title for key, plan in plans.items()},
            default=plan_key or next(iter(plans)),
        ),
        *(() if codes else _PERIOD),
        Field(key="name", title=_("Name of the lot"), kind="text", required=True),
        Field(
            key="size",
            title=_SIZE,
            hint=_("If more than the standard's least"),
            kind="integer",
            when={"plan": open_sized},
        ),
    )

    def members(values: Values) -> Sequence[str]:
        return codes or _accepted(depot, plans[values["plan"]], values)

    def preview() -> None:
        try:
            values = parse_fields(fields, dialog.form.values())
            plan, count = plans[values["plan"]], len(members(values))
            size = _(
                "In the lot: {count}. To be drawn: {size}, {method} ({source}).",
                count=count,
                size=plan.sample_size(count, _whole(values, "size")),
                method=METHODS[plan.size_for(count).method],
                source=source(plan),
            )
            dialog.problem.tell(size)
        except Refusal as refusal:
            dialog.problem.tell(dialog.form.explain(refusal), "warn")

    def submit(values: Values) -> None:
        lot = draws.draw(
            depot, plans[values["plan"]], values["name"], members(values), _whole(values, "size")
        )
        context.go("lots", lot.id)

    today = depot.today()
    dialog = ask(
        context,
        _("New lot"),
        fields,
        submit,
        verb=tr("Draw the sample"),
        text=join([_("The draw is recorded and cannot be changed."), "" if codes else _FROM_REGISTER], " "),
        values={"name": tr("Lot of {day}", day=today), "first": today, "last": today},
    )
    dialog.fit(820, 400)
    dialog.form.changed.connect(preview)
    preview()
    return dialog


def draw_repeat(context: Context, lot: Lot) -> FormDialog | None:
    """Asks only for what the standard and the lot leave open."""
    depot, size = context.depot, draws.repeat_size(lot)
    left, needed = len(draws.undrawn(depot, lot)), size or len(lot.draws[0].event.sample)
    short = not lot.plan.failure.same_lot and left < needed
    fields = [] if size else [Field(key="size", title=_SIZE, kind="integer", required=True)]
    fields += _PERIOD if short and periodic.acceptance_checklists(depot, lot.plan.kind) else ()
    if not fields:
        draws.draw_repeat(depot, lot.id)
        context.changed.emit()
        return None

    def submit(values: Values) -> None:
        further = _accepted(depot, lot.plan, values) if "first" in values else ()
        draws.draw_repeat(depot, lot.id, _whole(values, "size"), further)

    unsized = _("The standard does not size the repeat: take it from your own documents.")
    few = _("Too few parts are left in the lot, so those accepted in this period are added.")
    return ask(
        context,
        _("Repeat sample"),
        fields,
        submit,
        verb=tr("Draw the sample"),
        text=join(["" if size else unsized, few if _PERIOD[0] in fields else ""], " "),
        values={"first": lot.draws[0].at.date(), "last": depot.today()},
    )


def closing_verb(lot: Lot) -> Text:
    if lot.standing == "suspended":
        return _("Resume acceptance")
    return _("The cause is removed") if lot.standing == "failed" else _("Give the lot up")


def close(context: Context, lot: Lot) -> FormDialog:
    failed = lot.standing in ("failed", "suspended")
    cause = Field(key="reason", title=_("The cause, and how it was removed"), kind="text", required=True)
    return ask_approved(
        context,
        join([closing_verb(lot), lot.name], ": "),
        [cause if failed else REASON],
        ["inspector"],
        lambda values, approval: draws.close(context.depot, lot.id, values["reason"], approval),
        verb=closing_verb(lot),
    )


def scrap(context: Context, lot: Lot) -> FormDialog:
    return ask_approved(
        context,
        _("Scrap the parts"),
        [REASON],
        ["inspector"],
        lambda values, approval: draws.scrap(context.depot, lot.id, values["reason"], approval),
        verb=tr("Scrap"),
        text=_("Parts to be scrapped: {count}.", count=len(draws.to_scrap(context.depot, lot))),
        values={
            "reason": join([lot.name, source(lot.plan, lot.plan.failure.clause)])(context.document_language)
        },
    )


def set_interval(context: Context, test: periodic.Test) -> FormDialog:
    plan = test.plan
    given = _(
        "{source}: at least once in {months} mo. Yours may be shorter; a blank restores the standard's.",
        source=source(plan),
        months=plan.every_months,
    )
    left_open = _("{source} gives no interval. Enter yours, and Today will remind you.", source=source(plan))
    return ask_approved(
        context,
        plan.title,
        [
            Field(key="months", title=_("Months between tests"), kind="integer"),
            Field(key="document", title=_("Document that sets it"), kind="text", required=True),
        ],
        ["metrologist"],
        lambda values, approval: periodic.set_interval(
            context.depot, plan, _whole(values, "months"), values["document"], approval
        ),
        text=given if plan.every_months else left_open,
        values={"months": test.months},
    )


def _plans_for(depot: Depot, codes: Sequence[str]) -> dict[str, Plan]:
    if codes:
        kinds = list({row.kind for code in codes if (row := components.get(depot.db, code))})
        if len(kinds) != 1:
            raise Refusal(_("A lot is of one kind of component. Select only those."))
    else:
        kinds = [kind for kind in catalog.kinds() if periodic.acceptance_checklists(depot, kind)]
    plans = (plan for kind in kinds for plan in catalog.sampling_plans() if plan.kind == kind)
    found = {plan.key: plan for plan in plans if codes or plan.periodic}
    if not found:
        raise Refusal(_("Their standard has no sampling plan."))
    return found


def _accepted(depot: Depot, plan: Plan, values: Values) -> list[str]:
    first, last = (date.fromisoformat(values[field.key]) for field in _PERIOD)
    if found := draws.accepted_between(depot, plan.kind, first, last):
        return found
    raise InputError("first", _("nothing of this kind was accepted in this period"))


def _whole(values: Values, key: str) -> int | None:
    return int(values[key]) if key in values else None
