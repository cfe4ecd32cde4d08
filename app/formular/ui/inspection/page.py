"""One inspection, open or closed."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent

from formular.standards import catalog
from formular.store.inspections import OPEN
from formular.text import _, join
from formular.ui import paper
from formular.ui.common.context import Context, Page
from formular.ui.common.dialogs import REASON, ask, ask_approved
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import Action, ElidedLabel, Stack, button, column, menu_button, row
from formular.ui.inspection.gauge_feed import GaugeFeed
from formular.ui.inspection.record_view import RecordView
from formular.ui.inspection.workbench import Workbench
from formular.workshop.inspections import signing
from formular.workshop.inspections.inspection import Inspection, find_row
from formular.workshop.ledger import history, narration
from formular.workshop.norms import checklists


class InspectionPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._id = self._code = ""
        self.heading = ElidedLabel("heading")
        self.workbench = Workbench(context)
        self.gauges = GaugeFeed(context, self.workbench)
        self.record_view = RecordView(context)
        self.more = menu_button(tr("More"), self._more)
        self.more.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._stack = Stack()
        self._stack.addWidget(self.workbench)
        self._stack.addWidget(self.record_view)
        passport = button(tr("Passport"), lambda: context.go("component", self._code))
        self.setLayout(
            column(row((self.heading, 1), self.gauges.badge, passport, self.more), (self._stack, 1))
        )

    def open(self, *arguments: str) -> None:
        self._id = arguments[0]
        self._show(resume=True)

    def refresh(self) -> None:
        self._show(resume=False)

    def take_news(self, subjects: set[str]) -> None:
        """An open one is left as it is: signing judges it anew."""
        if self._code not in subjects:
            return
        if (
            self._stack.currentWidget() is self.record_view
            or find_row(self.depot, self._id).status not in OPEN
        ):
            self.refresh()
        else:
            last = history.load(self.depot, self._code).entries[-1]
            words = join(
                [narration.HEADINGS[type(last.event)], narration.tell(last.event), last.by.name], " · "
            )
            self.context.notify(
                _("Another workstation has added to its history: {entry}", entry=words), "warn"
            )

    def showEvent(self, event: QShowEvent) -> None:
        self.gauges.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self.gauges.stop()
        if not event.spontaneous():  # Minimising the window keeps what is typed.
            self.workbench.warn_of_unsaved()

    def _show(self, resume: bool) -> None:
        found = find_row(self.depot, self._id)
        self._id, self._code = found.id, found.component
        part = join([catalog.passport_form(found.kind).title, found.component_number], " ")
        self.heading.show_text(join([part, checklists.title(self.depot, found.checklist)], " · "))
        self.more.setVisible(found.status in OPEN)
        if found.status not in OPEN:
            self.record_view.show_protocol(signing.protocol(self.depot, found.id))
            self._stack.setCurrentWidget(self.record_view)
            self.record_view.take_focus()
            return
        self._stack.setCurrentWidget(self.workbench)
        if resume:
            self.workbench.resume(Inspection(self.depot, found.id))
        else:
            self.workbench.refresh()

    def _more(self) -> list[tuple[object, Action]]:
        from formular.ui.passports.passport_dialog import PassportDialog

        context, inspection = self.context, self.workbench.inspection
        return [
            (
                tr("Edit the passport…"),
                lambda: PassportDialog(context, inspection.component.kind, inspection.component).open(),
            ),
            (tr("Draft of the protocol"), lambda: paper.show_protocol(context, self._id)),
            (f"{tr('Cancel this inspection')}…", self._cancel),
        ]

    def _cancel(self) -> None:
        inspection, title = self.workbench.inspection, tr("Cancel this inspection")
        if inspection.failures or not (withdrawn := inspection.withdrawn_failures() + inspection.suspicions):
            ask(self.context, title, [REASON], lambda values: signing.cancel(inspection, values["reason"]))
            return
        ask_approved(
            self.context,
            title,
            [REASON],
            ["inspector"],
            lambda values, approval: signing.cancel(inspection, values["reason"], approval),
            text=tr("Found failing, then changed or hidden: {findings}.", findings=join(withdrawn)),
        )
