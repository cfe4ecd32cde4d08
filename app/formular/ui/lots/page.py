"""The lots, the one that is selected, and the schedule of periodic tests."""

from formular.text import _
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import button, column, holder, label, row
from formular.ui.lots import dialogs
from formular.ui.lots.panel import STANDING_TONES, LotPanel
from formular.workshop.lots import draws, periodic
from formular.workshop.lots.lot import STANDINGS, Lot


class LotsPage(Page):
    live = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        lot_columns: list[Column[Lot]] = [
            Column(_("lot|Drawn"), lambda lot: lot.draws[0].at.date(), 95),
            Column(_("lot|Lot"), lambda lot: lot.name),
            Column(
                _("lot|Standing"),
                lambda lot: STANDINGS[lot.standing],
                230,
                lambda lot: STANDING_TONES[lot.standing],
            ),
        ]
        test_columns: list[Column[periodic.Test]] = [
            Column(_("lot|Test"), lambda test: test.plan.title),
            Column(_("lot|Months"), lambda test: test.months or _("interval|not set"), 90),
            Column(_("lot|Last passed"), lambda test: test.last or "—", 100),
            Column(_("lot|Due"), lambda test: test.due or "—", 115, self._urgency),
        ]
        self.lots = Table(
            context,
            lot_columns,
            empty=_(
                "No lots yet. Press New lot to draw a sample from the parts accepted on a day, or "
                "select parts under Components."
            ),
            opened=lambda _lot: self.panel.sample.setFocus(),
            identity=lambda lot: lot.id,
        )
        self.schedule = Table(
            context, test_columns, opened=lambda test: dialogs.new_lot(context, (), test.plan.key)
        )
        self.panel = LotPanel(context)
        self._card = holder(column(self.panel, margin=12), "card")
        self._card.hide()
        self.new_button = button(tr("New lot…"), lambda: dialogs.new_lot(context), "primary")
        self.interval_button = button(tr("Interval…"), self._set_interval)
        lists = column(
            row(label(_("Lots"), "heading"), 1, self.new_button),
            (self.lots, 1),
            row(
                label(_("Periodic tests"), "heading", wrap=True),
                1,
                button(tr("Make its lot…"), self.schedule.open_current),
                self.interval_button,
            ),
            (self.schedule, 1),
        )
        self.setLayout(row((lists, 3), (self._card, 2), spacing=12))
        self.lots.on_move(self._show_current)

    def open(self, lot_id: str = "", *_others: str) -> None:
        self._list(keep_place=not lot_id)
        if lot_id:
            self.lots.when_read(lambda: self._select(lot_id))

    def refresh(self) -> None:
        self._list(keep_place=True)

    def _list(self, keep_place: bool) -> None:
        self.schedule.show_rows(periodic.schedule(self.depot), keep_place=True)
        self.lots.show_pages(draws.page, keep_place)

    def _select(self, lot_id: str) -> None:
        """Unfinished and recent lots are in the rows already loaded."""
        ids = [lot.id for lot in self.lots.rows]
        if lot_id in ids:
            self.lots.selectRow(ids.index(lot_id))
        else:
            self._card.hide()
            self.lots.select_where(lambda lot: lot.id == lot_id)

    def _show_current(self) -> None:
        self._card.setVisible(bool(self.lots.rows))
        if lot := self.lots.current():
            self.panel.show_lot(lot)

    def _set_interval(self) -> None:
        if test := self.schedule.current():
            dialogs.set_interval(self.context, test)

    def _urgency(self, test: periodic.Test) -> Tone:
        today = self.depot.today()
        if test.due and test.is_near(today):
            return "fail" if test.due < today else "warn"
        return ""
