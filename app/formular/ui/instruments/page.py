"""The register of instruments and rigs. Opens with an instrument's id."""

import msgspec

from formular.rules.limits import Bounds
from formular.store.inspections import Query
from formular.text import Text, _, join, unit_name
from formular.ui import transfer
from formular.ui.common.context import Context, Page
from formular.ui.common.dialogs import ask_approved
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import button, column, label, row
from formular.ui.inspection.listing import inspection_table, show_inspections
from formular.workshop.ledger.record import CONDITIONS, Instrument
from formular.workshop.norms import instruments
from formular.workshop.reminder import NOTICE_DAYS


def _span(instrument: Instrument) -> Text:
    span = Bounds(min=instrument.range_min, max=instrument.range_max).describe()
    figures = join([span, instrument.error and join(["±", instrument.error], "")])
    return figures and join([figures, unit_name(instrument.unit)], " ")


class InstrumentsPage(Page):
    live = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._today = self.depot.today()
        columns: list[Column[Instrument]] = [
            Column(tr("Name"), lambda each: each.name),
            Column(tr("Serial No."), lambda each: each.serial, 130),
            Column(tr("Range and error"), _span, 215),
            Column(tr("Certificate No."), lambda each: each.certificate, 150),
            Column(tr("Valid until"), lambda each: each.valid_until, 135),
            Column(
                tr("State"), lambda each: self._standing(each)[0], 175, lambda each: self._standing(each)[1]
            ),
        ]
        self.table = Table(
            context,
            columns,
            opened=self._edit,
            identity=lambda each: each.id,
            empty=tr("No instruments yet. Add them, and each reading will record the one it was taken with."),
        )
        self.uses = inspection_table(context, tr("No inspection has relied on it."))
        self.table.on_move(self._show_uses)
        self.add = button(tr("Add…"), self._edit, "primary")
        self.edit = button(tr("Edit or renew…"), self.table.open_current)
        head = row(
            label(tr("rail|Instruments"), "title"),
            1,
            self.add,
            self.edit,
            button(tr("From Excel…"), lambda: transfer.start_import(context, "instruments")),
            self.table.export_button(tr("Instruments")),
        )
        below = row(
            label(tr("Inspections that relied on it"), "strong"),
            1,
            self.uses.export_button(tr("Inspections")),
        )
        self.setLayout(column(head, (self.table, 3), below, (self.uses, 2)))

    def open(self, *arguments: str) -> None:
        self.refresh()
        if arguments:
            self.table.select_where(lambda each: each.id == arguments[0])
        (self.table if self.table.rows else self.add).setFocus()

    def refresh(self) -> None:
        self._today = self.depot.today()
        self.table.show_rows(instruments.by_name(self.depot), keep_place=True)

    def _standing(self, instrument: Instrument) -> tuple[Text, Tone]:
        if instrument.state != "in-use":
            return CONDITIONS[instrument.state], "fail" if instrument.state == "faulty" else "muted"
        if not instrument.is_valid_on(self._today):
            return _("Out of date"), "fail"
        if (instrument.valid_until - self._today).days <= NOTICE_DAYS:
            return _("Running out"), "warn"
        return CONDITIONS["in-use"], "pass"

    def _show_uses(self) -> None:
        instrument = self.table.current()
        self.edit.setEnabled(instrument is not None)
        if instrument:
            show_inspections(self.uses, Query(instrument=instrument.id))
        else:
            self.uses.show_rows([])

    def _edit(self, instrument: Instrument | None = None) -> None:
        ask_approved(
            self.context,
            instrument.describe() if instrument else tr("New instrument"),
            instruments.fields(),
            ["metrologist"],
            lambda values, approval: instruments.save(
                self.depot, values, approval, instrument.id if instrument else ""
            ),
            values=msgspec.structs.asdict(instrument) if instrument else {},
            text=instrument
            and tr(
                "After a new verification, enter its certificate's number and dates: the old one "
                "stays on record."
            ),
        )
