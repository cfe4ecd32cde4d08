"""The shop's board: what waits for which operation, what is in stock, and what is due."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, get_args

from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QApplication, QWidget

from formular.store.components import State
from formular.text import Text, _, join
from formular.ui.common.catching_up import when_caught_up
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.tasks import Reader
from formular.ui.common.theme import ICONS, TONES
from formular.ui.common.turns import in_turns
from formular.ui.common.widgets import Action, ElidedLabel, Flow, button, column, holder, label, notice, row
from formular.ui.passports.new_passport import new_passport_button
from formular.ui.today.tiles import Face, Share, Tile
from formular.workshop.ledger.depot import Depot
from formular.workshop.reminder import TOPICS, Reminder

if TYPE_CHECKING:
    from formular.rules.overview import Overview
    from formular.ui.today.reading import Board
    from formular.workshop.board import Band, Queue

LINES_A_TOPIC = 12


def _read(most: int, depot: Depot) -> "Board":
    from formular.ui.today.reading import read

    return read(depot, most)


class _Shelf(QWidget):
    """Tiles under a heading; hidden while it has none."""

    def __init__(self, title: object) -> None:
        super().__init__()
        self.flow = Flow(growth=48)
        self._tiles: list[Tile] = []
        self.setLayout(column(label(title, "strong"), self.flow, spacing=4))
        self.hide()

    def show_tiles(self, faces: list[Face]) -> None:
        """Making tiles takes longer than all the rest of the board, so those that are there serve again."""
        if len(faces) == len(self._tiles):
            for tile, face in zip(self._tiles, faces, strict=True):
                tile.show_face(face)
            self.flow.arrange()
        else:
            self._tiles = list(map(Tile, faces))
            self.flow.fill(self._tiles)
        self.setVisible(bool(faces))


class TodayPage(Page):
    live = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._most, self._reader = LINES_A_TOPIC, Reader(context)
        self._painted = False
        self.title = ElidedLabel("title")
        self.welcome = notice()
        self.arrival = button(tr("Arrival (F6)"), self._receive, "primary")
        self.new = new_passport_button(context, "")
        self.counts = {state: button("", self._opener("state", state), "link") for state in get_args(State)}
        self._totals = holder(row(*self.counts.values(), 1, spacing=18))
        self.queues = _Shelf(tr("In repair, by the operation that they wait for, and how long"))
        self.stocks: dict[str, _Shelf] = {}
        self._shelves = column(self.queues)
        columns: list[Column[Reminder]] = [
            Column(tr("Topic"), lambda each: TOPICS[each.topic], 232, groups=True),
            Column(tr("What"), lambda each: each.text),
            Column(tr("Date"), lambda each: each.day, 120, lambda each: "fail" if each.overdue else ""),
        ]
        self.table = Table(
            context,
            columns,
            opened=lambda each: context.go(*each.opens),
            empty=tr("Reading…"),
            identity=lambda each: each.text,
        )
        self.table.setMinimumHeight(150)
        context.backed_up.connect(self.refresh_in_view)
        self._export = button(tr("To Excel…"), lambda: self.table.export(tr("Today")), "link")
        self.setLayout(
            column(
                row((self.title, 1), self.arrival, self.new),
                self.welcome,
                self._totals,
                self._shelves,
                (
                    column(
                        row(label(tr("Due, the most urgent first"), "strong"), 1, self._export),
                        self.table,
                        spacing=2,
                    ),
                    1,
                ),
            )
        )

    @property
    def tiles(self) -> list[QWidget]:
        return [each for shelf in (self.queues, *self.stocks.values()) for each in shelf.flow.members]

    def open(self, *arguments: str) -> None:
        self._most = -1 if "all" in arguments else LINES_A_TOPIC
        (self.arrival if self.welcome.text() else self.table).setFocus()
        if self.table.currentIndex().row() == 0:  # Then on the most urgent line, whichever that now is.
            self.table.clearSelection()
        self.refresh()
        if "clock" in arguments:
            from formular.ui.passports import actions

            actions.confirm_clock(self.context)

    def refresh(self) -> None:
        self.title.show_text(join([tr("Today"), self.depot.today()], ", "))
        if self._painted:
            read = partial(self._reader.read, partial(_read, self._most), self._show)
            when_caught_up(self.context, read, self._give_up)

    def _give_up(self) -> None:
        self.table.give_up()
        for outdated in (self._totals, self.queues, *self.stocks.values()):
            outdated.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        """The first reading waits until the window is on the screen and takes keys."""
        if not self._painted:
            self._painted = True
            in_turns(self.context, self.refresh)

    def _show(self, found: "Board") -> None:
        from formular.workshop.ledger.fitness import STATES

        self.table.empty, counts = tr("Nothing is due."), found.counts
        self.table.show_rows(found.reminders, keep_place=True)
        for state, link in self.counts.items():
            link.setText(f"{ICONS[TONES[state]]} {say(STATES[state])}: {counts[state]}")
        first_steps = tr(
            "Press F6 and type the number of the first part that has come in: its arrival begins. "
            "A list that you keep in Excel is imported on the Components screen. F1 opens the guide."
        )
        was_empty = bool(self.welcome.text())
        self.welcome.tell("" if counts else first_steps)
        if was_empty == bool(counts) and self.window().focusWidget() in (self.arrival, self.table):
            (self.table if counts else self.arrival).setFocus()
        self._totals.setVisible(bool(counts))
        self._show_tiles(found)

    def _receive(self) -> None:
        from formular.ui.repairs.arrival import ArrivalDialog

        ArrivalDialog(self.context).open()

    def _show_tiles(self, found: "Board") -> None:
        focused = [at for at, each in enumerate(self.tiles) if each is QApplication.focusWidget()]
        self.queues.show_tiles([*self._queues(found.queues, found.unrouted)])
        for kind, (overview, bands) in found.stocks.items():
            if kind not in self.stocks:
                self.stocks[kind] = _Shelf(overview.stock_title)
                self._shelves.addWidget(self.stocks[kind])
            self.stocks[kind].show_tiles([*self._stock(kind, overview, bands)])
        order = [self.arrival, self.new, *self.counts.values(), *self.tiles, self.table, self._export]
        for before, after in pairwise(order):
            self.setTabOrder(before, after)
        for at in focused:
            [*self.tiles, self.table][min(at, len(self.tiles))].setFocus()

    def _opener(self, *filters: str) -> Action:
        return partial(self.context.go, "components", *filters)

    def _queues(self, queues: "list[Queue]", unrouted: int) -> Iterator[Face]:
        most = max([unrouted, *(each.parts for each in queues)])
        for name, checklists, parts, since in queues:
            days = (self.depot.today() - since).days
            note = _("up to {days} d", days=days) if days > 0 else _("since today")
            yield Face(name, parts, note, self._opener("waits", checklists[0]), [Share(parts / most, "warn")])
        if unrouted:
            opener, share = self._opener("state", "unrouted"), Share(unrouted / most, "warn")
            yield Face(_("Other repairs"), unrouted, _("with no route"), opener, [share])

    def _stock(self, kind: str, overview: "Overview", bands: "list[Band]") -> Iterator[Face]:
        most = max((each.fit + each.others for each in bands if each.start is not None), default=0)
        for start, fit, others in bands:
            name: Text = _("not measured") if start is None else overview.describe_band(start)
            whole = max(most, fit + others)
            span = "?" if start is None else f"≥{start} <{start + overview.band}"
            yield Face(
                name,
                fit + others,
                _("fit: {count}", count=fit),
                self._opener("kind", kind, "state", "stock", "size_1", span),
                [Share(fit / whole, "pass"), Share(others / whole, "warn")],
            )
