"""Making a lot, drawing its samples, and suspending and resuming acceptance."""

import secrets
from collections.abc import Sequence
from datetime import date

from formular.errors import InputError, Refusal
from formular.rules import sampling
from formular.rules.fields import required_text
from formular.rules.sampling import METHODS, Method, Plan
from formular.standards import catalog
from formular.store import components, inspections
from formular.store import lots as store
from formular.text import Text, _, join
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import LotClosed, LotDrawn, Scrapped
from formular.workshop.lots import periodic
from formular.workshop.lots.lot import FINISHED, STANDINGS, Lot, load, tests_of
from formular.workshop.people import Approval
from formular.workshop.reminder import Reminder


def accepted_between(depot: Depot, kind: str, first: date, last: date) -> list[str]:
    """The codes of the parts accepted in a period, in the order of their acceptance."""
    if last < first:
        raise InputError("last", _("it is before the first day"))
    return store.passed_between(depot.db, periodic.acceptance_checklists(depot, kind), first, last)


def draw(
    depot: Depot,
    plan: Plan,
    name: str,
    codes: Sequence[str],
    size: int | None = None,
    seed: int | None = None,
) -> Lot:
    """Make a lot and draw its sample. `size` is for a plan that gives only the least."""
    id = f"lot-{secrets.token_hex(16)}"
    with depot.transaction():
        members = _checked(depot, plan, codes)
        size, method = plan.sample_size(len(members), size), plan.size_for(len(members)).method
        return _draw(depot, id, plan, required_text(name, "name"), members, size, method, seed)


def repeat_size(lot: Lot) -> int | None:
    """None where the standard leaves it to the user."""
    times = lot.plan.failure.times
    return times and times * len(lot.draws[0].event.sample)


def undrawn(depot: Depot, lot: Lot) -> list[str]:
    """The parts of the lot that a repeat can take."""
    rows = (components.get(depot.db, code) for code in lot.members if code not in lot.draws[0].event.sample)
    return [row.code for row in rows if row and row.state != "scrapped"]


def draw_repeat(
    depot: Depot, id: str, size: int | None = None, further: Sequence[str] = (), seed: int | None = None
) -> Lot:
    """After a failure. `further` parts make up a lot that is too small, where the standard allows that."""
    with depot.transaction():
        lot = load(depot, id)
        plan, first = lot.plan, lot.draws[0].event
        if lot.standing != "repeat":
            raise Refusal(_("This lot needs no repeat sample."))
        added = [] if plan.failure.same_lot else [code for code in further if code not in lot.members]
        pool = _checked(depot, plan, [*undrawn(depot, lot), *added], like=first.members[0])
        needed = repeat_size(lot) or len(first.sample)
        if plan.failure.same_lot and pool:
            needed = min(needed, len(pool))  # All that is left of the lot is tested.
        if len(pool) < needed:
            raise Refusal(
                _(
                    "The repeat needs {needed} parts that were not in the first sample, and there are "
                    "{count}.",
                    needed=needed,
                    count=len(pool),
                )
            )
        size = needed if repeat_size(lot) else sampling.checked_size(size, needed, len(pool))
        return _draw(depot, id, plan, lot.name, pool, size, first.method, seed)


def close(depot: Depot, id: str, reason: str, approval: Approval) -> None:
    """Say that the cause of a lot's failure is removed, which resumes acceptance, or give the lot up."""
    by = approval.acting_as("inspector")
    with depot.transaction():
        lot = load(depot, id)
        if lot.standing in FINISHED:
            raise Refusal(_("This lot is already finished."))
        failed = lot.standing in ("failed", "suspended")
        begun = (open_test(depot, lot, each.code) for each in lot.waiting)
        if not failed and any(row and row.verdict == "fail" for row in begun):
            raise Refusal(_("An unsigned test of its sample has found a failure. Sign that first."))
        event = LotClosed(name=lot.name, reason=required_text(reason, "reason"), cause_removed=failed)
        depot.write(id, event, by=by)
        settle(depot)


def to_scrap(depot: Depot, lot: Lot) -> list[str]:
    """The parts still in use of a condemned lot, or of a sample that one record says was destroyed."""
    destroyed = [each.code for each in lot.specimens if each.record and each.record.destroyed]
    rows = (components.get(depot.db, code) for code in (lot.members if lot.condemned else destroyed))
    return [row.code for row in rows if row and row.state != "scrapped"]


def scrap(depot: Depot, id: str, reason: str, approval: Approval) -> None:
    event = Scrapped(reason=required_text(reason, "reason"))
    with depot.transaction():
        for code in to_scrap(depot, load(depot, id)):
            history.write(depot, code, event, by=approval.acting_as("inspector"))


def open_test(depot: Depot, lot: Lot, code: str) -> inspections.InspectionRow | None:
    return next((row for row in tests_of(depot, lot.plan, code) if row.status in inspections.OPEN), None)


def describe_draw(drawn: LotDrawn) -> Text:
    return _(
        "{sample} of {members}, {method}, seed {seed}",
        sample=len(drawn.sample),
        members=len(drawn.members),
        method=METHODS[drawn.method],
        seed=drawn.seed,
    )


def page(depot: Depot, offset: int = 0, limit: int = -1) -> list[Lot]:
    """The newest first, but unfinished ones before the rest."""
    return [load(depot, id) for id in store.newest(depot.db, offset, limit)]


def unfinished(depot: Depot) -> list[Lot]:
    """Oldest first."""
    watched = (load(depot, id) for id in store.watched(depot.db))
    return sorted((lot for lot in watched if _needs_work(depot, lot)), key=lambda lot: lot.draws[0].tick)


def settle(depot: Depot) -> None:
    """Stop watching finished lots. It changes no answer, and keeps `unfinished` quick."""
    with depot.transaction():
        for id in store.watched(depot.db):
            lot = load(depot, id)
            if lot.standing in FINISHED and not lot.condemned:
                store.stop_watching(depot.db, id, (each.code for each in lot.specimens))


def suspensions(depot: Depot, kind: str) -> list[Text]:
    """Why no part of this kind can be accepted now."""
    return [
        _(
            "Acceptance is suspended: the lot “{name}” failed its test. An inspector can resume"
            " it under Lots.",
            name=lot.name,
        )
        for lot in unfinished(depot)
        if lot.standing == "suspended" and lot.plan.kind == kind
    ]


def reminders(depot: Depot) -> list[Reminder]:
    found = []
    for lot in unfinished(depot):
        if lot.standing == "waiting":
            state = _("Sampled parts to test: {count}", count=len(lot.waiting))
        elif lot.standing in FINISHED:
            state = _("Parts that must be scrapped are still in use")
        else:
            state = STANDINGS[lot.standing]
        text = join([state, lot.name, lot.plan.title], " · ")
        found.append(
            Reminder("lot", text, ("lots", lot.id), lot.draws[-1].at.date(), lot.standing != "waiting")
        )
    return sorted(found, key=lambda each: not each.overdue)


def _needs_work(depot: Depot, lot: Lot) -> bool:
    return lot.standing not in FINISHED or bool(to_scrap(depot, lot))


def _draw(
    depot: Depot,
    id: str,
    plan: Plan,
    name: str,
    members: list[str],
    size: int,
    method: Method,
    seed: int | None,
) -> Lot:
    seed = secrets.randbelow(10**9) if seed is None else seed
    sample = sampling.draw(members, size, method, seed)
    earlier = (row.id for code in sample for row in tests_of(depot, plan, code) if row.status == "signed")
    event = LotDrawn(
        name=name,
        plan=plan,
        members=tuple(members),
        sample=sample,
        method=method,
        seed=seed,
        earlier=tuple(earlier),
    )
    depot.write(id, event)
    settle(depot)
    return load(depot, id)


def _checked(depot: Depot, plan: Plan, codes: Sequence[str], like: str = "") -> list[str]:
    """The codes without repeats, if each may be in the lot. `like` is a part that is in it already."""
    members = list(dict.fromkeys(codes))
    for code in members:
        row = components.get(depot.db, code)
        if row is None:
            raise InputError("members", _("no passport here has the code {code}", code=code[:40]))
        if problem := _objection(depot, plan, row):
            raise InputError("members", problem)
    if plan.same:
        parts = (history.load(depot, code) for code in filter(None, [like, *members]))
        if len({part.attributes.get(plan.same) for part in parts}) > 1:
            field = catalog.passport_form(plan.kind).titles[plan.same]
            raise InputError("members", _("their passports differ in “{field}”", field=field))
    return members


def _objection(depot: Depot, plan: Plan, row: components.ComponentRow) -> Text | None:
    if row.kind != plan.kind:
        return _("{number} is another kind of component", number=row.number)
    if row.state == "scrapped":
        return _("{number} is scrapped", number=row.number)
    if plan.accepted:
        passes = inspections.find(
            depot.db, inspections.Query(component=row.code, status="signed", verdict="pass")
        )
        if {each.checklist for each in passes}.isdisjoint(periodic.acceptance_checklists(depot, plan.kind)):
            return _("{number} has not passed acceptance", number=row.number)
    return None
