"""The stock of wheelsets by owner, type and rim, with the wheelsets of the current line."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from formular.text import join
from formular.ui.common.catching_up import when_caught_up
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.tasks import Reader, run_brief_task, run_task
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import Action, Badge, button, column, label, row
from formular.workshop.ledger.depot import Depot
from formular.workshop.wagons import stock
from formular.workshop.wagons.stock import SHELVES, Item, Shelf, Tally

_T = TypeVar("_T")
_TONES: dict[Shelf, Tone] = {"fit": "pass", "awaiting_repair": "warn", "scrapped": "fail"}


def read_stock(
    context: Context,
    reader: Reader,
    work: Callable[[Depot], _T],
    show: Callable[[_T], object],
    cancelled: Action,
) -> None:
    """`work` asks for `stock.items`. After many changes those are first read behind a progress dialog."""
    if stock.is_ready(context.depot):
        when_caught_up(context, lambda: reader.read(work, show), cancelled)
    else:
        run_task(
            context, tr("Reading the stock"), stock.items, lambda _items: reader.read(work, show), cancelled
        )


def size_columns() -> list[Column[Item]]:
    return [
        Column(tr("Number"), lambda each: each.known.wheelset.number, 135),
        Column(tr("Diameters, mm"), lambda each: join(each.known.wheelset.diameters, " / "), 115),
        Column(
            tr("Rims, mm"), lambda each: join(each.known.wheelset.sizes.get("rim_thickness", ()), " / "), 100
        ),
        Column(tr("Medium repair by"), lambda each: each.known.wheelset.medium_repair_due, 150),
    ]


class StockPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._items: Sequence[Item] = []
        self._reader = Reader(context)
        self.totals = {shelf: Badge() for shelf in SHELVES}
        columns: list[Column[Tally]] = [
            Column(tr("Owner"), lambda each: each.sort.owner or "—"),
            Column(tr("Axle type"), lambda each: each.sort.axle_type or "—", 80),
            Column(tr("Rim, mm"), lambda each: each.sort.rims, 110),
            *(Column(name, partial(_count, shelf), 120) for shelf, name in SHELVES.items()),
        ]
        self.table = Table(
            context, columns, empty=tr("Reading…"), opened=lambda _each: self.wheelsets.setFocus()
        )
        state: Column[Item] = Column(
            tr("State"), lambda each: SHELVES[each.shelf], 0, lambda each: _TONES[each.shelf]
        )
        self.wheelsets = Table(
            context,
            [*size_columns(), state],
            opened=lambda each: context.go("component", each.known.wheelset.code),
        )
        self.table.on_move(self._show_line)
        self.print = button(tr("Print…"), self._print)
        self.setLayout(
            column(
                row(
                    label(tr("Stock of wheelsets"), "title"),
                    1,
                    self.print,
                    self.table.export_button(tr("Stock of wheelsets")),
                ),
                row(*self.totals.values(), 1),
                (self.table, 3),
                (self.wheelsets, 2),
            )
        )

    def open(self, *arguments: str) -> None:
        self.refresh()
        self.table.setFocus()

    def refresh(self) -> None:
        read_stock(self.context, self._reader, stock.items, self._show, self._give_up)

    def _give_up(self) -> None:
        self.table.give_up()
        for badge in self.totals.values():
            badge.tell("")

    def _show(self, items: Sequence[Item]) -> None:
        self._items = items
        self.table.empty = tr("No wheelset is in stock. One that is under no wagon appears here.")
        for shelf, badge in self.totals.items():
            badge.tell(
                join([SHELVES[shelf], sum(each.shelf == shelf for each in items)], ": "), _TONES[shelf]
            )
        self.table.show_rows(stock.tally(items), keep_place=True)

    def _show_line(self) -> None:
        line = self.table.current()
        self.wheelsets.show_rows([each for each in self._items if line and each.sort == line.sort])

    def _print(self) -> None:
        """From a reading of its own: the screen's may be old, or not there yet."""
        run_brief_task(self.context, tr("Reading the stock"), stock.items, self._preview)

    def _preview(self, items: Sequence[Item]) -> None:
        from formular.documents.wagon.stock import TITLE, stock_pdf
        from formular.ui.paper.preview import Preview

        pdf = stock_pdf(
            stock.tally(items), self.depot.shop, self.context.document_language, self.depot.today()
        )
        Preview(self.context, TITLE, pdf).open()


def _count(shelf: Shelf, tally: Tally) -> int | None:
    return tally.counts[shelf] or None
