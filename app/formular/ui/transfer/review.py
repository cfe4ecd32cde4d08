"""The preview of an import or a merge, and the approval that lets it go ahead."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QLayout, QProgressBar
from shiboken6 import isValid

from formular.errors import Refusal
from formular.exchange.bundles.checking import read_bundle
from formular.exchange.bundles.merging import plan_merge
from formular.exchange.plan import STATUSES, Item, Plan, Status
from formular.text import Text, _, join
from formular.ui.common.context import Context
from formular.ui.common.dialogs import Dialog, PinBox
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.tasks import Task, run_task
from formular.ui.common.theme import ICONS, Tone
from formular.ui.common.widgets import button, column, label, message_box, notice, row
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import ROLES
from formular.workshop.progress import Progress

_TONES: dict[Status, Tone] = {
    "error": "fail",
    "conflict": "warn",
    "changed": "info",
    "new": "pass",
    "skipped": "muted",
    "unchanged": "muted",
}
_T = TypeVar("_T")


class ReviewDialog(Dialog):
    """A subclass lays out `items` and `footer()`, and gives `show_plan` what `work_out` has made."""

    def __init__(self, context: Context, title: object, *, lines: bool) -> None:
        """`lines`: whether the items are a table's rows, whose changes overwrite what is stored."""
        super().__init__(context.window, title)
        self.context, self._overwrites = context, lines
        self.plan: Plan | None = None
        self.pin_box: PinBox | None = None
        self._task: Task | None = None
        columns: list[Column[Item]] = [
            Column(
                tr("import|Line"),
                lambda item: join([item.sheet, item.line or ""], ": ") if item.sheet else item.line,
                95,
            ),
            Column(
                tr("import|Result"), lambda item: STATUSES[item.status], 140, lambda item: _TONES[item.status]
            ),
            Column(tr("import|What"), lambda item: item.name, 150 if lines else 380),
            Column(tr("import|Details"), _particulars),
        ]
        self.items = Table(context, columns if lines else columns[1:], wrap=True)
        self.state = notice()
        self._bar = QProgressBar(textVisible=False)
        self._bar.setMaximumHeight(8)
        self._ticker = QTimer(self, interval=100)
        self._ticker.timeout.connect(self._show_progress)
        self.consent = QCheckBox(tr("Make the changes shown"))
        self.consent.toggled.connect(self._enable)
        self._approver = row()
        self._role = label()
        self._save = self.items.export_button(tr("Import report"))
        self.ok = button(tr("verb|Import"), self.submit, "primary")
        self.finished.connect(self.abandon)

    def footer(self) -> QLayout:
        buttons = row(
            self._save,
            self.consent,
            1,
            self._role,
            self._approver,
            self.ok,
            button(tr("Cancel"), self.reject),
        )
        return column(self._bar, self.state, buttons)

    def work_out(
        self,
        work: Callable[[Depot, Progress], _T],
        done: Callable[[_T], object],
        refused: Callable[[Refusal], object] = lambda _refusal: None,
    ) -> None:
        """In the background, in place of any work still under way. Meanwhile there is no plan."""

        def attempt(depot: Depot, progress: Progress) -> _T | Refusal:
            try:
                return work(depot, progress)
            except Refusal as refusal:
                return refusal

        def deliver(result: _T | Refusal) -> None:
            if self._task is task:
                self._task = None
                self.show_plan(None)
                if isinstance(result, Refusal):
                    self.state.tell(result.message, "fail")
                    refused(result)
                else:
                    done(result)

        self.abandon()
        task = self._task = Task(self.context, attempt, deliver)
        self.show_plan(None)
        self.state.tell(tr("Reading and checking…"), "muted")
        self._ticker.start()
        task.start()

    def show_plan(self, plan: Plan | None) -> None:
        self.plan = plan
        # What is left out comes before what is new, where a long journal would bury it.
        order = sorted(STATUSES, key=lambda status: status in ("new", "unchanged"))
        listed = (
            sorted(plan.items, key=lambda item: (order.index(item.status), not item.warning)) if plan else []
        )
        self.items.show_rows(listed)
        self._bar.setVisible(self._task is not None)
        self._save.setEnabled(bool(listed))
        ready = plan is not None and plan.pending and not plan.counts["error"]
        self.consent.setChecked(False)
        self.consent.setVisible(bool(ready and plan and self._overwrites and plan.counts["changed"]))
        role = plan.role if plan and ready else None
        self._role.setText(say(role and _("Approved by the {role}", role=ROLES[role])))
        if role and not self.pin_box:
            self.pin_box = PinBox(self.context.depot, [role])
            self.pin_box.person.fitted()
            self._approver.addWidget(self.pin_box)
            self.setTabOrder(self.consent, self.pin_box.person)
            self.setTabOrder(self.pin_box.person, self.pin_box.pin)
        if self.pin_box:
            self.pin_box.setVisible(bool(role))
        self.ok.setDefault(True)  # Only now is it sure to be in the dialog.
        self._enable()
        self.state.tell(*(_verdict(plan) if plan else ("", "info")))

    def submit(self) -> None:
        if not (plan := self.plan):
            return
        if self.pin_box and not self.pin_box.pin.text():
            self.pin_box.setFocus()
            return
        try:
            approval = self.pin_box.approve() if self.pin_box else None
        except Refusal as refusal:
            self.state.tell(getattr(refusal, "reason", refusal.message), "fail")
            return

        def apply(depot: Depot, progress: Progress) -> Refusal | None:
            try:
                plan.apply(depot, approval, progress)
            except Refusal as refusal:
                return refusal
            return None

        def done(refusal: Refusal | None) -> None:
            if refusal:
                message_box(self, refusal.message).open()
                self.work_again()
                return
            self.accept()
            self.context.changed.emit()
            self.context.notify(join([plan.title, plan.summary()], ": "))

        run_task(self.context, self.windowTitle(), apply, done)

    def work_again(self) -> None:
        """Make the plan anew."""
        raise NotImplementedError

    def _enable(self) -> None:
        ready = self.plan is not None and self.plan.pending and not self.plan.counts["error"]
        self.ok.setEnabled(ready and (self.consent.isHidden() or self.consent.isChecked()))

    def _show_progress(self) -> None:
        if self._task is None:
            self._ticker.stop()
        else:
            done, total = self._task.progress
            self._bar.setMaximum(total)
            self._bar.setValue(done)

    def abandon(self) -> None:
        if self._task and isValid(self._task):
            self._task.requestInterruption()
        self._task = None


class MergeDialog(ReviewDialog):
    def __init__(self, context: Context, path: Path) -> None:
        title = tr("Merge a bundle")
        super().__init__(context, title, lines=False)
        self._path = path
        self._origin = label(path.name, "muted", wrap=True)
        self.setLayout(
            column(label(title, "heading"), self._origin, (self.items, 1), self.footer(), margin=16)
        )
        self.fit(1160, 640)
        self.work_again()

    def work_again(self) -> None:
        path = self._path

        def show(plan: Plan) -> None:
            self._origin.setText(say(plan.title))
            self.show_plan(plan)

        self.work_out(lambda depot, progress: plan_merge(depot, read_bundle(path, progress), progress), show)


def _particulars(item: Item) -> Text:
    return join([item.warning and join([ICONS["warn"], item.warning], " "), item.details], "\n")


def _verdict(plan: Plan) -> tuple[Text, Tone]:
    counts = Text(plan.summary().en.capitalize(), plan.summary().ru.capitalize())
    if plan.counts["error"]:
        return join(
            [counts, _("Correct the file and read it again, or leave out the rows with errors.")], ". "
        ), "fail"
    if not plan.pending:
        return join([counts, _("There is nothing to add.")], ". "), "muted"
    if plan.counts["conflict"]:
        return join(
            [counts, _("Conflicts do not stop the merge; both versions stay in the history.")], ". "
        ), "warn"
    return counts, "info"
