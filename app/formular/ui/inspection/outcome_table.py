"""Checks with norm beside result."""

from collections.abc import Callable, Iterable

from formular.rules.checklist import REMEDIES
from formular.rules.outcome import Outcome
from formular.text import Text, join
from formular.ui.common.check_row import status_tone
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table

_URGENCY = ("fail", "no-limit", "missing", "pass", "not-applicable")


def outcome_table(context: Context, opened: Callable[[Outcome], object] | None = None) -> Table[Outcome]:
    columns: list[Column[Outcome]] = [
        Column(tr("Check"), _subject),
        Column(tr("Norm"), lambda each: each.describe_norm(), 120),
        Column(tr("Result"), lambda each: each.describe_result(), 130),
        Column(
            tr("Verdict"),
            lambda each: join([each.describe_status(), each.remedy and REMEDIES[each.remedy]], ": "),
            140,
            status_tone,
        ),
    ]
    return Table(context, columns, opened=opened, wrap=True)


def _subject(outcome: Outcome) -> Text:
    """A note goes in the wide column."""
    return join([outcome.title, outcome.note], " — ")


def urgent_first(outcomes: Iterable[Outcome]) -> list[Outcome]:
    return sorted(
        (each for each in outcomes if each.status != "not-applicable"),
        key=lambda each: (_URGENCY.index(each.status), each.only_recorded),
    )
