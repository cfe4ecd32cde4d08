"""A closed inspection: its result, and what can be done next."""

from PySide6.QtWidgets import QWidget

from formular.rules.outcome import VERDICTS
from formular.text import _, join
from formular.ui import paper
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.theme import TONES
from formular.ui.common.widgets import button, column, notice, row
from formular.ui.inspection.outcome_table import outcome_table, urgent_first
from formular.ui.passports import actions
from formular.workshop.inspections.signing import Protocol
from formular.workshop.ledger import history


class RecordView(QWidget):
    protocol: Protocol

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._depot = context.depot
        self.standing, self.fitness = notice(), notice()
        self.table = outcome_table(context)
        self.protocol_button = button(
            tr("Protocol"), lambda: paper.show_protocol(context, self.protocol.record.id), "primary"
        )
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
        buttons = row(
            self.protocol_button,
            self.tag_button,
            self.defects_button,
            self.repair_button,
            self.act_button,
            1,
            self.annul_button,
        )
        self.setLayout(column(self.standing, self.fitness, buttons, (self.table, 1)))

    def show_protocol(self, protocol: Protocol) -> None:
        self.protocol = protocol
        record, signed = protocol.record, protocol.status == "signed"
        signature = record.signer and _(
            "Protocol No. {number}, signed {at} by {signer}.",
            number=record.number,
            at=record.signed,
            signer=record.signer.describe(),
        )
        repeat = record.follows_number and _(
            "It repeats the failed inspection No. {number}.", number=record.follows_number
        )
        if signed:
            self.standing.tell(
                join([join([VERDICTS[record.verdict], signature], ". "), repeat], " "), TONES[record.verdict]
            )
        elif protocol.status == "annulled":
            self.standing.tell(
                join([_("Annulled: {reason}.", reason=protocol.reason), signature], " "), "warn"
            )
        else:
            self.standing.tell(_("Cancelled unsigned: {reason}.", reason=protocol.reason), "muted")
        fitness = history.load(self._depot, record.component).fitness
        now = join([_("State: {state}", state=fitness.title), fitness.explain()], ". ")
        self.fitness.tell(now if signed and record.verdict == "pass" and fitness.reasons else "", "warn")
        self.table.show_rows(urgent_first(record.outcomes))
        for failed_only in (self.defects_button, self.repair_button):
            failed_only.setVisible(signed and record.verdict == "fail")
        self.act_button.setVisible(signed and record.is_periodic)
        self.annul_button.setVisible(signed)
