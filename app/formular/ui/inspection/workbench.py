"""An open inspection: the whole sheet on the left, the current step beside it."""

from PySide6.QtCore import QEvent, QObject, QSize, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QWidget

from formular.rules.checklist import Step
from formular.rules.outcome import Outcome
from formular.text import _, join
from formular.ui.common.check_row import advice, status_tone
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.tolerance_bar import ToleranceBar
from formular.ui.common.widgets import (
    Stack,
    column,
    guarded,
    holder,
    label,
    notice,
    refusals_shown,
    row,
    scrolled,
)
from formular.ui.inspection.sheet import Sheet
from formular.ui.inspection.step_panel import StepPanel
from formular.ui.inspection.summary import Summary
from formular.ui.repairs.need import NeedLine
from formular.workshop.inspections.inspection import Inspection


class Workbench(QWidget):
    inspection: Inspection

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        #: None on the summary.
        self.step: Step | None = None
        self.sheet = Sheet()
        self.sheet.chosen.connect(self._chosen)
        self.last = notice()
        self.need = NeedLine()
        self.last_bar = ToleranceBar()
        self.panel = StepPanel(context, self._supply)
        self.panel.grid.entered.connect(self._entered)
        self.panel.grid.moved.connect(self._mirror)
        self.panel.grid.objected.connect(lambda: QTimer.singleShot(50, self, self._show_objection))
        self.panel.grid.commanded.connect(self._command)
        self.summary = Summary(context, self._attend)
        for widget in (self.summary.pin_box.pin, self.summary.table):
            widget.installEventFilter(self)
        self._scroll = scrolled(self.panel)
        self._stack = Stack()
        self._stack.addWidget(self._scroll)
        self._stack.addWidget(self.summary)
        keys = label(
            tr("Enter — save and go on     + — skip the step     * — back     F4 — instrument"),
            "small",
            wrap=True,
        )
        # Of one height, so that the fields below never move under the technician's eye.
        banner = scrolled(holder(row((self.last, 1), self.last_bar)))
        banner.setFixedHeight(46)
        card = holder(row(self._stack, margin=1), "card")
        self.setLayout(
            row(
                self.sheet,
                (column(banner, (card, 1), self.need, keys, spacing=6), 1),
                spacing=10,
            )
        )

    def resume(self, inspection: Inspection) -> None:
        """At the step where the work stopped."""
        self.warn_of_unsaved()
        self.inspection = inspection
        self._tell_last(None)
        self.show_step(inspection.next_step(inspection.draft.step))

    def refresh(self) -> None:
        """After the passport or the limits have changed: stay on the step if it is still asked."""
        self.warn_of_unsaved()
        self.inspection.reload()
        still = self.step is None or self.step in self.inspection.judgement.steps
        self.show_step(self.step if still else self.inspection.next_step())

    def show_step(self, step: Step | None) -> None:
        self.step = step
        self._fit_sheet()
        if step:
            self.panel.show_step(self.inspection, step)
            self._stack.setCurrentWidget(self._scroll)
            self.panel.grid.take_focus()
        else:
            self.summary.show_inspection(self.inspection)
            self._stack.setCurrentWidget(self.summary)
            self.summary.take_focus()
        self._show_progress()

    def _show_progress(self) -> None:
        inspection, need = self.inspection, self.inspection.judgement.need
        self.sheet.show_steps(inspection, self.step.key if self.step else "")
        self._mirror()
        arriving = inspection.checklist.purpose == "intake"
        sized = any(step.numeric and step.key in inspection.readings for step in inspection.judgement.steps)
        told = (
            self.step and need and (sized or need.kind in ("capital", "scrap") if arriving else need.reasons)
        )
        self.need.show_need(need if told else None)

    def _show_objection(self) -> None:
        """Once it is laid out: on a low screen it may lie below the edge."""
        self._scroll.ensureWidgetVisible(self.panel.grid.message, 0, 0)

    def _mirror(self) -> None:
        self.sheet.show_typed(self.panel.grid.typed() if self.step else "")

    def warn_of_unsaved(self) -> None:
        """A value that was typed but not entered may be half of one, so it is not kept."""
        for field in self.panel.grid.unsaved()[:1] if self.step else ():
            self._context.notify(
                tr("“{value}” was typed but not entered, and is not saved.", value=field.line.text()), "warn"
            )
            field.line.setText(field.stored)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The pad's way back from the summary."""
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and event.key() == Qt.Key.Key_Asterisk
        ):
            guarded(self, lambda: self._command("back"))()
            return True
        return False

    def minimumSizeHint(self) -> QSize:
        return QSize(600, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_sheet()

    def _fit_sheet(self) -> None:
        """On a narrow screen the step comes first, and the summary needs all the room."""
        self.sheet.setVisible(self.step is not None or self.width() > 1000)
        self.sheet.setFixedWidth(max(240, min(self.width() - 510, self.width() * 43 // 100, 640)))

    def _entered(self, through: bool) -> None:
        step, inspection = self.panel.step, self.inspection
        if not through:
            self.panel.show_results()
            self._show_progress()
            if field := self.panel.grid.current:
                self._scroll.ensureWidgetVisible(field)
        elif inspection.awaits(step):
            self._command("next")
        else:
            self._tell_last(step)
            self.show_step(inspection.next_step(step.key))

    def _tell_last(self, step: Step | None) -> None:
        """Keep the verdict of the step just left in view."""
        judged = (
            [each for each in self.inspection.outcomes_at(step) if each.status != "missing"] if step else []
        )
        worst = min(
            judged, key=lambda each: ("fail", "warn", "pass", "info").index(status_tone(each)), default=None
        )
        self.last_bar.show_values(worst.limit if worst else None, worst.values if worst else ())
        self.last_bar.setVisible(self.last_bar.limit is not None)
        if worst is None:
            hint = _("Each reading is saved as you press Enter.")
            saved = step and step.key in self.inspection.readings and _("{step}: saved", step=step.question)
            self.last.tell(saved or hint, "info" if saved else "muted")
            return
        norm = worst.state_norm() if worst.bounds.edges else ""
        found = join([worst.describe_result(), norm, advice(worst)], " · ")
        self.last.tell(
            join([join([worst.describe_status(), worst.title], " — "), found], ": "), status_tone(worst)
        )
        if worst.status == "fail":
            QApplication.beep()

    def _command(self, command: str) -> None:
        if command == "timer":
            if self.step and self.step.timer:
                self.panel.stopwatch.toggle_running()
            return
        order: list[Step | None] = [
            *(
                each
                for each in self.inspection.judgement.steps
                if self.inspection.basis.count(each) or each == self.step
            ),
            None,
        ]
        target = order.index(self.step) + (1 if command == "next" else -1)
        self._go(order[max(0, min(target, len(order) - 1))])

    def _chosen(self, key: str) -> None:
        if self.step is None or self.panel.grid.store_typed():
            self._go(next((each for each in self.inspection.judgement.steps if each.key == key), None))
        else:
            self.sheet.show_steps(self.inspection, self.panel.step.key)

    def _go(self, step: Step | None) -> None:
        self._tell_last(self.step if self.step and self.inspection.judgement.is_done(self.step) else None)
        self.show_step(step)
        if step:
            with refusals_shown(self.window()):
                self.inspection.go_to(step)

    def _attend(self, outcome: Outcome) -> None:
        if outcome.status == "no-limit":
            self._supply(outcome)
            return
        check = self.inspection.checklist.check(outcome.key)
        steps = [step for step in self.inspection.judgement.steps if step.key in check.of]
        self._go(next((step for step in steps if self.inspection.awaits(step)), steps[0] if steps else None))

    def _supply(self, outcome: Outcome) -> None:
        """Ask for the lacking figure: in the passport, in the table of blanks, or by itself."""
        from formular.ui.limits.dialogs import supply_limit
        from formular.ui.passports.passport_dialog import PassportDialog

        inspection = self.inspection
        if field := outcome.lacks or inspection.passport_field_for(outcome):
            PassportDialog(self._context, inspection.component.kind, inspection.component, field).open()
        else:
            supply_limit(self._context, inspection.checklist, inspection.checklist.check(outcome.key))
