"""A closed inspection: its result, and what can be done next."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from formular.text import _, join
from formular.ui import paper
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.theme import TONES
from formular.ui.common.widgets import Action, Flow, button, column, literal, menu_button, notice
from formular.ui.inspection.outcome_table import outcome_table, urgent_first
from formular.ui.passports import actions
from formular.ui.repairs.arrival import ArrivalDialog
from formular.ui.repairs.need import NEED_TONES
from formular.ui.repairs.route import RoutePanel
from formular.ui.repairs.stamps import StampsView
from formular.workshop.inspections.signing import Protocol
from formular.workshop.ledger import history
from formular.workshop.ledger.component import Component


class RecordView(QWidget):
    protocol: Protocol

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.standing, self.fitness = notice(), notice()
        self.table = outcome_table(context)
        self._papers: list[tuple[object, Action]] = []
        self.paper_button = button("", lambda: self._papers[0][1](), "primary")
        self.other_papers = menu_button(tr("Other papers"), lambda: self._papers[1:])
        self.tag_button = button(
            tr("Tag"), lambda: paper.show_tags(context, [self.protocol.record.component])
        )
        self.defects_button = button(
            tr("Defect list"), lambda: paper.show_defect_list(context, self.protocol.record.id)
        )
        self.repair_button = button(
            tr("Record a repair…"), lambda: actions.repair(context, self.protocol.record.component)
        )
        self.act_button = button(tr("Test act"), lambda: paper.show_act(context, [self.protocol.record.id]))
        self.annul_button = button(tr("Annul…"), lambda: actions.annul(context, self.protocol.record.id))
        self.next_part = button(tr("Next arrival (F6)"), lambda: ArrivalDialog(context).open())
        self.route, self.stamps = RoutePanel(context), StampsView()
        papers = (self.paper_button, self.other_papers, self.next_part, self.tag_button, self.defects_button)
        self._buttons = Flow([*papers, self.repair_button, self.act_button, self.annul_button])
        self.setLayout(
            column(self.standing, self.fitness, self._buttons, self.route, self.stamps, (self.table, 1))
        )

    def show_protocol(self, protocol: Protocol) -> None:
        self.protocol = protocol
        record, signed = protocol.record, protocol.status == "signed"
        signature = record.signer and _(
            "Protocol No. {number}, signed {at} by {signer}.",
            number=record.number,
            at=record.signed,
            signer=record.signer.describe(),
        )
        follows = "" if record.need else record.follows_number
        repeat = follows and _("It repeats the failed inspection No. {number}.", number=follows)
        if signed:
            need = record.need if record.purpose == "intake" else None
            self.standing.tell(
                join([join([record.describe_result(), signature], ". "), repeat], " "),
                NEED_TONES[need.kind] if need else TONES[record.verdict],
            )
        elif protocol.status == "annulled":
            self.standing.tell(
                join([_("Annulled: {reason}.", reason=protocol.reason), signature], " "), "warn"
            )
        else:
            self.standing.tell(_("Cancelled unsigned: {reason}.", reason=protocol.reason), "muted")
        part = history.load(self._context.depot, record.component)
        fitness, routed = part.fitness, record.need is not None
        self.route.show_repair(part.repair if routed else None)
        self.stamps.show_stamps(record.stamps if signed and record.verdict == "pass" else ())
        self.next_part.setVisible(signed and routed)
        now = join([_("State: {state}", state=fitness.title), fitness.explain()], ". ")
        unfit = fitness.reasons and (record.verdict == "pass" or routed)
        self.fitness.tell(now if signed and unfit and self.route.isHidden() else "", "warn")
        self._offer_papers(part)
        self.table.show_rows(urgent_first(record.outcomes))
        self.defects_button.setVisible(signed and record.verdict == "fail")
        self.repair_button.setVisible(signed and record.verdict == "fail" and not routed)
        self.act_button.setVisible(signed and record.is_periodic)
        self.annul_button.setVisible(signed)
        self._buttons.arrange()

    def _offer_papers(self, part: Component) -> None:
        """The first button gives the paper that this work is kept on; where there is none, the protocol."""
        context, id = self._context, self.protocol.record.id
        self._papers = [
            *paper.forms_of(context, part, id, leading=True),
            (tr("Protocol"), partial(paper.show_protocol, context, id)),
            *paper.forms_of(context, part, id, leading=False),
        ]
        self.paper_button.setText(literal(self._papers[0][0]))
        self.other_papers.setVisible(len(self._papers) > 1)

    def take_focus(self) -> None:
        """The arrival's post goes on to the next part; any other, to this part's next operation."""
        arrived = self.protocol.record.purpose == "intake" and not self.next_part.isHidden()
        first = self.next_part if arrived else self.route.next or self.paper_button
        first.setFocus(Qt.FocusReason.OtherFocusReason)
