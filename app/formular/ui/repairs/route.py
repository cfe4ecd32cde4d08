"""An open repair: what it needs, and its operations as buttons."""

from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

from formular.rules.fields import Field
from formular.rules.repair import KINDS, weight
from formular.text import _, join
from formular.ui.common.context import Context
from formular.ui.common.dialogs import REASON, ask_approved
from formular.ui.common.i18n import say, tr
from formular.ui.common.widgets import Badge, Flow, button, column, holder, label, row
from formular.ui.passports import actions
from formular.ui.repairs.need import NEED_TONES, plain_tip, reasons_of
from formular.workshop.ledger.repairs import Operation, Repair
from formular.workshop.parts import repairing

_MOST_REASONS = 4


class RoutePanel(QWidget):
    repair: Repair

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.need, self.reasons = Badge(), label(role="muted", wrap=True)
        self.buttons: dict[str, QPushButton] = {}
        self._flow = Flow()
        self.order = button(tr("Change the repair…"), self._order, "link")
        head = row(self.need, 1, self.order)
        self.setLayout(row(holder(column(head, self.reasons, self._flow, margin=10, spacing=6), "card")))

    @property
    def next(self) -> QPushButton | None:
        """The button of the first operation that can be done now."""
        ready = self.repair.ready if not self.isHidden() else []
        return self.buttons[ready[0].head.key] if ready else None

    def show_repair(self, repair: Repair | None) -> None:
        self.setVisible(repair is not None and repair.need.kind != "scrap")
        if repair is None:
            return
        self.repair, need = repair, repair.need
        self.need.tell(need.describe(), NEED_TONES[need.kind])
        firsts = {(each.code or each.text, each.kind): each for each in reversed(need.reasons)}.values()
        named = [each.describe() for each in need.reasons if each in firsts][:_MOST_REASONS]
        rest = len(need.reasons) - len(named)
        self.reasons.setText(say(join([*named, _("…and {count} more", count=rest) if rest else ""], "\n")))
        self.reasons.setToolTip(plain_tip(reasons_of(need)))
        self.reasons.setVisible(bool(named))
        self.order.setVisible(not (need.kind == "capital" and need.turning))
        self.buttons = {each.head.key: self._button(each) for each in repair.route}
        self._flow.fill(self.buttons.values())
        for before, made in pairwise((self.order, *self.buttons.values())):
            self.setTabOrder(before, made)

    def _button(self, operation: Operation) -> QPushButton:
        name, signed = operation.route.name, operation.signed
        if signed:
            made = button(join(["✓", name], " "), partial(self._context.go, "inspection", signed.id))
            made.setToolTip(plain_tip(join([signed.by.describe(), signed.at], ", ")))
        else:
            begin = partial(actions.inspect, self._context, self.repair.part.code, operation.head.key)
            made = button(
                join(["▶" if operation.ready else "○", name], " "),
                begin,
                "primary" if operation.ready else "",
            )
            made.setEnabled(operation.ready)
            if operation.waits_for:
                made.setToolTip(plain_tip(_("After: {names}", names=join(operation.waits_for, ", "))))
        made.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        return made

    def _order(self) -> None:
        context, code, need = self._context, self.repair.part.code, self.repair.need
        kinds = {
            str(key): name
            for key, name in KINDS.items()
            if weight(need.kind) <= weight(key) < weight("scrap")
        }
        fields = [
            Field(key="kind", title=_("Kind of repair"), kind="choice", choices=kinds, required=True),
            Field(key="turning", title=_("Turn the wheels"), kind="flag", default=need.turning),
            REASON,
        ]
        ask_approved(
            context,
            tr("Order a heavier repair"),
            fields,
            ["inspector"],
            lambda values, approval: repairing.order(context.depot, code, approval=approval, **values),
            values={"kind": need.kind},
        )


def forward(context: Context, code: str) -> None:
    fields = [
        Field(key="to", title=_("To which shop"), kind="text", required=True),
        Field(key="note", title=_("Note"), kind="text"),
    ]
    ask_approved(
        context,
        tr("Send to another shop"),
        fields,
        ["inspector"],
        lambda values, approval: repairing.forward(
            context.depot, code, values["to"], values.get("note", ""), approval
        ),
        text=tr("Its repair here ends. It comes back through an arrival."),
    )
