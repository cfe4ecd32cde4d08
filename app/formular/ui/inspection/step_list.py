"""The steps with their states, and the summary as the last line."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget

from formular.rules.checklist import Step
from formular.ui.i18n import say, tr
from formular.ui.theme import ICONS, Tone, colour
from formular.workshop.inspection import Inspection


def step_tone(inspection: Inspection, step: Step) -> Tone:
    outcomes = [inspection.judgement.outcomes[check.key] for check in step.checks]
    statuses = {outcome.status for outcome in outcomes}
    if "fail" in statuses:
        return "fail"
    if "no-limit" in statuses or any(outcome.near_limit for outcome in outcomes):
        return "warn"
    return "pass" if inspection.judgement.is_done(step) else "muted"


class StepList(QListWidget):
    #: The key of a step, or blank for the summary.
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._shown: list[tuple[str, Tone]] = []
        self.setWordWrap(True)
        self.setFixedWidth(290)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.clicked.connect(lambda index: self.chosen.emit(self._shown[index.row()][0]))

    def show_steps(self, inspection: Inspection, current: str) -> None:
        steps = inspection.judgement.steps
        titles = [*(say(step.title) for step in steps), tr("Summary and signature")]
        states: list[tuple[str, Tone]] = [
            *((step.key, step_tone(inspection, step)) for step in steps),
            ("", "info"),
        ]
        if len(states) != len(self._shown):
            self.clear()
            self.addItems(titles)
            self._shown = [("", "")] * len(states)
        for at, (state, title) in enumerate(zip(states, titles, strict=True)):
            if state != self._shown[at] or not self.item(at).text().endswith(title):
                self.item(at).setText(f"{ICONS[state[1]]} {title}")
                self.item(at).setForeground(colour("text" if state[1] == "muted" else state[1]))
        self._shown = states
        place = [key for key, _tone in states].index(current)
        if place != self.currentRow():
            self.setCurrentRow(place)
            self.scrollToItem(self.item(min(place + 2, len(states) - 1)))
