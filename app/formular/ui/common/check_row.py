"""One check at a step: its limit and clause, the tolerance bar, and the verdict."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from formular.rules.checklist import REMEDIES
from formular.rules.outcome import Outcome
from formular.text import Text, _, join
from formular.ui.common.i18n import say, tr
from formular.ui.common.theme import TONES, Tone
from formular.ui.common.tolerance_bar import ToleranceBar
from formular.ui.common.widgets import Badge, button, column, holder, label, row


def status_tone(outcome: Outcome) -> Tone:
    if outcome.suspect:
        return "fail"
    return "warn" if outcome.near_limit else "info" if outcome.only_recorded else TONES[outcome.status]


def advice(outcome: Outcome) -> Text:
    remedy = outcome.remedy and _("remedy: {remedy}", remedy=REMEDIES[outcome.remedy])
    return join([outcome.note, remedy])


class CheckRow(QWidget):
    def __init__(self, supply: Callable[[Outcome], object]) -> None:
        """`supply` leads to where a lacking figure is entered."""
        super().__init__()
        self.outcome: Outcome | None = None
        self.title = label(wrap=True)
        self.norm = label(role="strong")
        self.source = label(role="small", wrap=True)
        self.bar = ToleranceBar()
        self.badge = Badge()
        self.link = button("", lambda: self.outcome and supply(self.outcome), "link")
        self.link.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        verdict = holder(row(1, self.badge))
        verdict.setMinimumWidth(130)
        words = column(self.title, row(self.norm, self.link, (self.source, 1)), spacing=0)
        self.setLayout(row((words, 2), (self.bar, 1), verdict))

    def show_outcome(self, outcome: Outcome, pending: Sequence[Decimal] = ()) -> None:
        """`pending` are readings to mark on the bar before the check can be judged."""
        self.bar.show_values(outcome.limit, pending or outcome.values)
        self.bar.setVisible(self.bar.limit is not None)
        if outcome == self.outcome:
            return
        self.outcome = outcome
        derived = outcome.places is not None
        self.title.setText(say(join([outcome.title, outcome.describe_result() if derived else ""], " = ")))
        self.norm.setText(say(outcome.describe_norm()))
        self.norm.setWordWrap(len(self.norm.text()) > 30)
        self.norm.setVisible(outcome.limit is not None)
        self.source.setText(say(join([outcome.describe_source(), advice(outcome)], " · ")))
        self.link.setText(tr("Complete the passport") if outcome.lacks else tr("Enter the limit"))
        self.link.setVisible(outcome.status == "no-limit")
        self.badge.tell(outcome.describe_status(), status_tone(outcome))
