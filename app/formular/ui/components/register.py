"""The register of components."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent

from formular.standards import catalog
from formular.store import components
from formular.store.components import ComponentRow, Order, Query
from formular.ui import lots, paper, transfer
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import TONES
from formular.ui.common.widgets import Action, Choice, button, column, label, menu_button, row
from formular.ui.passports.new_passport import new_passport_button
from formular.workshop.catching_up import catch_up
from formular.workshop.ledger import codes
from formular.workshop.ledger.fitness import STATES

_ORDERS: tuple[Order | None, ...] = ("number", "kind", "drawing", "state", "place", "changed", None)


def component_table(context: Context, empty: str) -> Table[ComponentRow]:
    columns: list[Column[ComponentRow]] = [
        Column(tr("Number"), lambda each: each.number),
        Column(tr("Kind"), lambda each: catalog.passport_form(each.kind).title, 195),
        Column(tr("Drawing"), lambda each: each.drawing, 150),
        Column(tr("State"), lambda each: STATES[each.state], 165, lambda each: TONES[each.state]),
        Column(tr("Wagon"), lambda each: each.place, 110),
        Column(tr("Changed"), lambda each: datetime.fromisoformat(each.changed), 135),
        Column(tr("Tag code"), lambda each: codes.grouped(each.code), 165),
    ]
    return Table(
        context, columns, empty=empty, opened=lambda each: context.go("component", each.code), many=True
    )


class RegisterPage(Page):
    """Opens with pairs of a `Query` field and its value: `("text", "0060")`, `("heat", "А17")`."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.query = Query()
        self.kind = Choice(
            [("", tr("All kinds")), *((each, catalog.passport_form(each).title) for each in catalog.kinds())]
        ).fitted()
        self.state = Choice([("", tr("Any state")), *STATES.items()]).fitted()
        self.found = label(role="muted")
        self._counting = QTimer(self, singleShot=True, interval=200)
        self._counting.timeout.connect(self._count)
        self.table = component_table(context, "")
        for choice in (self.kind, self.state):
            choice.on_change(
                lambda: self._show(replace(self.query, kind=self.kind.value, state=self.state.value))
            )
        self.setFocusProxy(self.table)
        header = self.table.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.sectionClicked.connect(self._sort)
        self.new = new_passport_button(context)
        self.bulk = menu_button(tr("With the selected"), self._bulk_items)
        buttons = row(
            self.bulk,
            button(tr("From Excel…"), lambda: transfer.start_import(context, "passports")),
            1,
            self.found,
            self.table.export_button(tr("Components")),
        )
        self.setLayout(
            column(
                row(label(tr("Components"), "title"), 1, self.kind, self.state, self.new),
                (self.table, 1),
                buttons,
            )
        )

    def open(self, *arguments: str) -> None:
        given = dict(zip(arguments[::2], arguments[1::2], strict=True))
        query = replace(self.query, text="", heat="")
        if given:
            query = replace(
                query,
                text=given.get("text", ""),
                heat=given.get("heat", ""),
                kind="",
                state=given.get("state", ""),
            )
            for choice, value in ((self.kind, query.kind), (self.state, query.state)):
                choice.blockSignals(True)
                choice.choose(value)
                choice.blockSignals(False)
        self._show(query, keep_place=query == self.query)
        if "text" not in given:
            (self.table if self.table.rows else self.new).setFocus()

    def hideEvent(self, event: QHideEvent) -> None:
        self._counting.stop()

    def refresh(self) -> None:
        self._show(self.query, keep_place=True)

    def _show(self, query: Query, keep_place: bool = False) -> None:
        self.query = query
        catch_up(self.depot)
        filtered = query.text or query.kind or query.state or query.heat
        self.table.empty = (
            tr("Nothing found. Try a shorter part of the number, or clear the filters.")
            if filtered
            else tr("No components yet. Press “New passport”, or import them from Excel.")
        )
        if codes.target_of(codes.digits_of(query.text)):
            self.table.empty = tr("Press Enter to open this code.")
        self.table.show_pages(
            lambda depot, offset, limit: components.find(depot.db, query, offset, limit), keep_place
        )
        order = Qt.SortOrder.DescendingOrder if query.descending else Qt.SortOrder.AscendingOrder
        self.table.horizontalHeader().setSortIndicator(_ORDERS.index(query.order), order)
        self.bulk.setEnabled(bool(self.table.rows))
        self.found.clear()
        self._counting.start()

    def _count(self) -> None:
        """Once the typing pauses: counting takes as long as finding."""
        heat, count = self.query.heat, components.count(self.depot.db, self.query)
        self.found.setText(
            tr("Heat {heat}: {count}", heat=heat, count=count) if heat else tr("Found: {count}", count=count)
        )

    def _sort(self, section: int) -> None:
        order = _ORDERS[section]
        self._show(
            replace(
                self.query, order=order, descending=order == self.query.order and not self.query.descending
            )
            if order
            else self.query
        )

    def _bulk_items(self) -> list[tuple[object, Action]]:
        chosen = [each.code for each in self.table.selected()]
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
