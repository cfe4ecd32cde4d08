"""The end of an open inspection: every check, and the signature."""

from collections.abc import Callable

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from formular.errors import InputError, Refusal
from formular.rules.outcome import VERDICTS, Outcome, Verdict
from formular.text import Text, join
from formular.ui.common.context import Context
from formular.ui.common.dialogs import PinBox, ask
from formular.ui.common.i18n import say, tr
from formular.ui.common.theme import TONES
from formular.ui.common.widgets import Badge, button, column, holder, label, notice, row, scrolled
from formular.ui.inspection.outcome_table import outcome_table, urgent_first
from formular.ui.passports import actions
from formular.ui.repairs.need import NEED_TONES, name_of, reasons_of
from formular.workshop import clock
from formular.workshop.inspections import review, routing, signing
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.inspections.particulars import PARTICULARS


class Summary(QWidget):
    inspection: Inspection

    def __init__(self, context: Context, attend: Callable[[Outcome], object]) -> None:
        """`attend` leads to what a check still needs."""
        super().__init__()
        self._context = context
        self._seen: Verdict = "incomplete"
        self._cautions: list[Text] = []
        self.verdict = Badge()
        self.table = outcome_table(context, attend)
        self.reasons, self.obstacles, self.cautions, self.problem = notice(), notice(), notice(), notice()
        self.pin_box = PinBox(context.depot, ["inspector"])
        self.pin_box.pin.returnPressed.connect(self.sign)
        self.sign_button = button("", self.sign, "primary")
        self.signature = holder(row((self.pin_box, 1), self.sign_button))
        self.approve = button(
            tr("Approve the change…"), lambda: actions.approve(context, self.inspection.component)
        )
        self.confirm_clock = button(tr("Confirm the clock…"), lambda: actions.confirm_clock(context))
        self.begin_again = button(tr("Begin again"), self._begin_again)
        self.supply = button(tr("Enter the limit…"), lambda: attend(self._unlimited[0]))
        self._unlimited: list[Outcome] = []
        self._notices = scrolled(holder(column(self.obstacles, self.reasons, self.cautions, 1)))
        head = row(
            label(tr("summary|Result"), "title"),
            self.verdict,
            1,
            self.begin_again,
            self.supply,
            self.approve,
            self.confirm_clock,
            button(tr("Remarks…"), self._ask_particulars),
        )
        self.setLayout(column(head, (self.table, 1), self._notices, self.problem, self.signature, margin=14))

    def show_inspection(self, inspection: Inspection) -> None:
        self.inspection, self._seen = inspection, inspection.verdict
        need, arrival = inspection.judgement.need, inspection.checklist.purpose == "intake"
        result = need.describe() if need and arrival else VERDICTS[self._seen]
        if need and arrival:
            self.verdict.tell(name_of(need) if self._seen == "incomplete" else result, NEED_TONES[need.kind])
        else:
            self.verdict.tell(result, TONES[self._seen])
        lead = need and need.reasons and not arrival and need.describe()
        self.reasons.tell(
            join([lead or "", need and reasons_of(need)], "\n"), NEED_TONES[need.kind] if need else ""
        )
        self.table.show_rows(urgent_first(inspection.outcomes.values()))
        obstacles, self._cautions = review.obstacles(inspection), review.cautions(inspection)
        barred = [tr("It cannot be signed yet."), *obstacles] if obstacles else []
        hint = [tr("Press Enter on a line to go to it.")] if self._seen == "incomplete" else []
        self.obstacles.tell(join([*barred, *hint], " "), "warn")
        self.cautions.tell(join(self._cautions, "\n"), "warn" if inspection.withdrawn_failures() else "info")
        self._fit_notices()
        self._unlimited = [each for each in inspection.outcomes.values() if each.status == "no-limit"]
        overtaken = routing.overtaking(inspection.component, inspection.checklist, inspection.id)
        self.begin_again.setVisible(bool(obstacles and overtaken))
        self.supply.setVisible(bool(obstacles and self._unlimited and not overtaken))
        self.approve.setVisible(bool(inspection.component.unapproved))
        self.confirm_clock.setVisible(bool(clock.warning(inspection.depot)))
        self.problem.tell("")
        self.pin_box.refresh(signing.signers(inspection.checklist))
        self.signature.setVisible(not obstacles)
        self.sign_button.setText(tr("Sign: {verdict}", verdict=say(result).lower()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_notices()

    def _fit_notices(self) -> None:
        """All of them, unless they would push the checks and the signature off the screen."""
        told = [each for each in (self.obstacles, self.reasons, self.cautions) if each.text()]
        needed = sum(each.heightForWidth(self.width() - 50) + 10 for each in told)
        self._notices.setFixedHeight(min(needed, self.height() // 2))

    def take_focus(self) -> None:
        (self.table if self.signature.isHidden() else self.pin_box).setFocus()

    def sign(self) -> None:
        if not self.pin_box.pin.text():  # A spare Enter after the last reading is no attempt.
            self.pin_box.setFocus()
            return
        try:
            signing.sign(self.inspection, self._seen, self.pin_box.approve(), self._cautions)
        except InputError as error:
            self.problem.tell(error.reason, "fail")
        except Refusal as refusal:
            self._context.changed.emit()
            self.problem.tell(refusal.message, "fail")
        else:
            self._context.changed.emit()

    def _begin_again(self) -> None:
        old = self.inspection
        signing.cancel(old, tr("Begun again after an earlier operation"))
        actions.inspect(self._context, old.component.code, old.checklist.key)

    def _ask_particulars(self) -> None:
        ask(
            self._context,
            tr("For the protocol"),
            PARTICULARS,
            self.inspection.set_particulars,
            values=self.inspection.particulars,
        )
