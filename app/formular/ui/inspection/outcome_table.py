"""Checks with norm beside result."""

from collections.abc import Callable, Iterable

from formular.rules.outcome import Outcome
from formular.text import join
from formular.ui.common.check_row import advice, status_tone
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table

_URGENCY = ("fail", "no-limit", "missing", "pass", "not-applicable")


def outcome_table(context: Context, opened: Callable[[Outcome], object] | None = None) -> Table[Outcome]:
    columns: list[Column[Outcome]] = [
        Column(tr("Check"), lambda each: each.title),
        Column(tr("Norm"), lambda each: each.describe_norm(), 140),
        Column(tr("Result"), lambda each: each.describe_result(), 150),
        Column(tr("Verdict"), lambda each: join([each.describe_status(), advice(each)]), 140, status_tone),
    ]
    return Table(context, columns, opened=opened, wrap=True)


def urgent_first(outcomes: Iterable[Outcome]) -> list[Outcome]:
    return sorted(
        (each for each in outcomes if each.status != "not-applicable"),
        key=lambda each: (_URGENCY.index(each.status), each.only_recorded),
    )
