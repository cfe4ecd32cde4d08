"""When each periodic test was last passed and is next due."""

from dataclasses import dataclass
from datetime import date, timedelta

from formular.errors import InputError
from formular.rules.fields import required_text
from formular.rules.quantities import add_months
from formular.rules.sampling import Plan
from formular.standards import catalog
from formular.store import lots, results
from formular.text import _
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import ChecklistSet, IntervalSet
from formular.workshop.people import Approval
from formular.workshop.reminder import NOTICE_DAYS, Reminder

#: A depot that has accepted no part of a kind for this long is not reminded of its tests.
IDLE_MONTHS = 12
#: A test is shown a week ahead for each month of its interval, but no more than NOTICE_DAYS.
NOTICE_DAYS_PER_MONTH = 7
LONGEST_INTERVAL_MONTHS = 120


@dataclass(frozen=True)
class Test:
    plan: Plan
    #: The depot's interval, else the standard's.
    months: int | None
    last: date | None
    #: None where the depot does not accept such parts, or no interval is known.
    due: date | None

    def is_near(self, today: date) -> bool:
        notice = timedelta(days=min(NOTICE_DAYS, NOTICE_DAYS_PER_MONTH * (self.months or 0)))
        return self.due is not None and self.due - notice <= today


def schedule(depot: Depot) -> list[Test]:
    """Every periodic test of the standards, the soonest first."""
    entered = {entry.event.plan: entry for entry in depot.current(IntervalSet) if entry.event.months}
    tests = []
    for plan in catalog.sampling_plans():
        if plan.periodic:
            own = entered.get(plan.key)
            months = min(filter(None, (plan.every_months, own.event.months if own else None)), default=None)
            last = lots.last_passed(depot.db, plan.checklist, plan.shown_by, plan.least_records)
            since = _accepting_since(depot, plan) or (own.at.date() if own else None)
            due = add_months(last or since, months) if since and months else None
            tests.append(Test(plan, months, last, due))
    return sorted(tests, key=lambda test: test.due or date.max)


def reminders(depot: Depot) -> list[Reminder]:
    today = depot.today()
    return [
        Reminder("periodic", test.plan.title, ("lots",), test.due, overdue=test.due < today)
        for test in schedule(depot)
        if test.due and test.is_near(today)
    ]


def set_interval(depot: Depot, plan: Plan, months: int | None, document: str, approval: Approval) -> None:
    """The depot's own interval, never longer than the standard's. None withdraws it."""
    most = plan.every_months or LONGEST_INTERVAL_MONTHS
    if months is not None and not 1 <= months <= most:
        raise InputError("months", _("enter from {least} to {most}", least=1, most=most))
    event = IntervalSet(
        plan=plan.key, title=plan.title, months=months, document=required_text(document, "document")
    )
    depot.write_version(f"interval-{plan.key}", event, by=approval.acting_as("metrologist"))


def acceptance_checklists(depot: Depot, kind: str) -> list[str]:
    """Their keys, found without loading any."""
    shipped = [key for key in catalog.checklist_keys(kind) if key == f"{kind}-acceptance"]
    own = (entry.event for entry in depot.current(ChecklistSet))
    keys = [each.key for each in own if (each.kind, each.purpose) == (kind, "acceptance")]
    return list(dict.fromkeys([*shipped, *keys]))


def _accepting_since(depot: Depot, plan: Plan) -> date | None:
    """The day of the first acceptance, if the depot still does the work that the test watches."""
    days = [
        day for key in acceptance_checklists(depot, plan.kind) for day in lots.passing_days(depot.db, key)
    ]
    if not days or add_months(max(days), IDLE_MONTHS) < depot.today():
        return None
    return min(days) if not plan.needed_with or results.is_measured(depot.db, plan.needed_with) else None
