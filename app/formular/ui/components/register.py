"""The register of components."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFocusEvent, QHideEvent

from formular.store import components
from formular.store.components import SIZES, Listed, Order, Query
from formular.ui import lots, paper, transfer
from formular.ui.common.catching_up import when_caught_up
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Table
from formular.ui.common.tasks import Reader, stoppable
from formular.ui.common.widgets import Action, ElidedLabel, button, column, guarded, label, menu_button, row
from formular.ui.components.columns import columns
from formular.ui.components.filters import Filters, lead_kind
from formular.ui.passports.new_passport import new_passport_button
from formular.workshop.catching_up import catch_up
from formular.workshop.ledger import codes
from formular.workshop.ledger.depot import Depot


def component_table(context: Context) -> Table[Listed]:
    """With the columns of a list of any kinds."""
    shown = [each for _order, each in columns(lead_kind(""), True, context.depot.today())]
    return Table(
        context,
        shown,
        opened=lambda each: context.go("component", each.row.code),
        many=True,
        identity=lambda each: each.row.code,
    )


def _page(query: Query, depot: Depot, offset: int, limit: int) -> list[Listed]:
    catch_up(depot, stoppable)
    return components.listed(depot.db, query, offset, limit)


class RegisterPage(Page):
    """Opens with pairs of a name and a value: `text`, `heat`, and what `Filters.set` takes."""

    live = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.query = Query()
        self.filters = Filters(context)
        self.filters.changed.connect(guarded(self, self.refresh))
        self._orders: list[Order | None] = []
        self._laid_for: object = None
        self.legend = ElidedLabel("muted")
        self.found = label(role="muted")
        self._counting = QTimer(self, singleShot=True, interval=200)
        self._counting.timeout.connect(self._count)
        self._counter = Reader(context)
        self.table = component_table(context)
        header = self.table.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.sectionClicked.connect(self._sort)
        self.new = new_passport_button(context)
        self.bulk = menu_button(tr("With the selected"), self._bulk_items)
        self.table.on_move(lambda: self.bulk.setEnabled(bool(self.table.rows)))
        buttons = row(
            self.bulk,
            button(tr("From Excel…"), lambda: transfer.start_import(context, "passports")),
            (self.legend, 1),
            self.found,
            self.table.export_button(tr("Components")),
        )
        self.setLayout(
            column(
                row(label(tr("Components"), "title"), 1, self.new),
                self.filters,
                (self.table, 1),
                buttons,
            )
        )

    def open(self, *arguments: str) -> None:
        given = dict(zip(arguments[::2], arguments[1::2], strict=True))
        if given:
            self.filters.set(given)
        if "text" not in given:
            self.filters.list_values()
        self._show(replace(self.query, text=given.get("text", ""), heat=given.get("heat", "")))
        if "text" not in given:
            self.table.setFocus()
            self.table.when_read(self._offer_first)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.table.setFocus()  # As the focus proxy, the table would make Tab skip the filters.

    def hideEvent(self, event: QHideEvent) -> None:
        self._counting.stop()

    def refresh(self) -> None:
        self._show(self.query)

    def _show(self, wish: Query) -> None:
        """The search and the order are the wish's, and the rest is the filters'."""
        self._lay_columns()
        query = replace(self.filters.query(), text=wish.text, heat=wish.heat)
        filtered = query != Query()
        if wish.order in self._orders:
            query = replace(query, order=wish.order, descending=wish.descending)
        keep_place, self.query = query == self.query, query
        self.table.empty = (
            tr("Nothing found. Try a shorter part of the number, or clear the filters.")
            if filtered
            else tr("No components yet. Press “New passport”, or import them from Excel.")
        )
        if codes.target_of(codes.digits_of(query.text)):
            self.table.empty = tr("Press Enter to open this code.")
        order = Qt.SortOrder.DescendingOrder if query.descending else Qt.SortOrder.AscendingOrder
        self.table.horizontalHeader().setSortIndicator(self._orders.index(query.order), order)
        self.found.clear()
        self._counting.stop()
        self._counter.stop()
        when_caught_up(self.context, partial(self._list, keep_place), self.table.give_up)

    def _list(self, keep_place: bool) -> None:
        self.table.show_pages(partial(_page, self.query), keep_place)
        self.table.when_read(self._counting.start)

    def _offer_first(self) -> None:
        if self.window().focusWidget() is self.table and not self.table.rows:
            self.new.setFocus()

    def _lay_columns(self) -> None:
        chosen, today = self.filters.kind.value, self.depot.today()
        if (chosen, today) != self._laid_for:
            self._laid_for, laid = (chosen, today), columns(lead_kind(chosen), not chosen, today)
            self._orders = [order for order, _column in laid]
            self.table.set_columns([each for _order, each in laid])
            legend = tr("Of two sides, the lesser size. ○ is from a journal.")
            self.legend.show_text(legend if SIZES[0] in self._orders else "")

    def _count(self) -> None:
        """Once the typing pauses: counting takes as long as finding."""
        query = self.query
        self._counter.read(lambda depot: components.count(depot.db, query), self._show_count)

    def _show_count(self, count: int) -> None:
        heat = self.query.heat
        self.found.setText(
            tr("Heat {heat}: {count}", heat=heat, count=count) if heat else tr("Found: {count}", count=count)
        )

    def _sort(self, section: int) -> None:
        order = self._orders[section]
        self._show(
            replace(
                self.query, order=order, descending=order == self.query.order and not self.query.descending
            )
            if order
            else self.query
        )

    def _bulk_items(self) -> list[tuple[object, Action]]:
        chosen = [each.row.code for each in self.table.selected()]
        items: list[tuple[str, Callable[[Context, list[str]], object]]] = [
            (tr("Print tags"), paper.show_tags),
            (tr("Make a lot…"), lots.new_lot),
            (tr("Export the passports…"), transfer.export_passports),
            (tr("Send with their history…"), transfer.export_bundle),
            (tr("Withdraw as a mistake…"), transfer.withdraw_passports),
        ]
        return [
            (f"{title} ({len(chosen)})", partial(act, self.context, chosen)) for title, act in items if chosen
        ]
