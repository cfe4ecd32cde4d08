"""The wagons: those in repair first."""

from PySide6.QtWidgets import QLineEdit

from formular.standards.wagon.passport import KIND
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.tasks import Reader, run_brief_task
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import button, column, guarded, label, row
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress
from formular.workshop.wagons import fleet, service
from formular.workshop.wagons.fleet import Line, Stage

TONES: dict[Stage, Tone] = {
    "repair": "warn",
    "doubt": "fail",
    "released": "pass",
    "away": "info",
    "unregistered": "muted",
}


class WagonsPage(Page):
    live = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.number = QLineEdit(placeholderText=tr("Wagon number, then Enter"))
        self.number.setAccessibleName(self.number.placeholderText())
        self.number.setFixedWidth(230)
        self.number.textEdited.connect(guarded(self, self._list))
        self.number.returnPressed.connect(guarded(self, self._enter))
        columns: list[Column[Line]] = [
            Column(tr("Number"), lambda each: each.number, 95),
            Column(tr("State"), lambda each: each.state, 215, lambda each: TONES[each.stage]),
            Column(tr("Type"), lambda each: each.body, 120),
            Column(tr("Owner"), lambda each: each.owner),
            Column(tr("column|Parts"), lambda each: each.parts or None, 70),
            Column(tr("Planned repair"), lambda each: each.next_repair_on, 140),
        ]
        empty = tr("No such wagon yet. Type its number above and press Enter to register it.")
        self.table = Table(
            context, columns, empty=empty, opened=self._open, identity=lambda each: each.code or each.number
        )
        self.new = button(tr("New wagon…"), self._register, "primary")
        self.adopt = button("", self._adopt_all)
        self._counter, self._listed_for = Reader(context), ""
        self.adopt.hide()
        self.setLayout(
            column(
                row(label(tr("Wagons"), "title"), 1, self.number, self.new),
                (self.table, 1),
                row(self.adopt, 1, self.table.export_button(tr("Wagons"))),
            )
        )

    def open(self, *arguments: str) -> None:
        self.number.clear()
        self.refresh()
        self.number.setFocus()

    def refresh(self) -> None:
        self._list()
        self._counter.read(lambda depot: len(service.unregistered(depot)), self._offer_adoption)

    def _list(self) -> None:
        text = self.number.text()
        keep_place, self._listed_for = text == self._listed_for, text
        self.table.show_pages(
            lambda depot, offset, limit: fleet.lines(depot, text, offset, limit), keep_place
        )

    def _offer_adoption(self, waiting: int) -> None:
        self.adopt.setText(tr("Give a passport to each that has none ({count})", count=waiting))
        self.adopt.setVisible(bool(waiting))

    def _open(self, line: Line) -> None:
        self.context.go(KIND, line.code or service.adopt(self.depot, line.number).code)

    def _enter(self) -> None:
        self.table.when_read(self.context.unless_moved(self._take_number))

    def _take_number(self) -> None:
        if len(self.table.rows) == 1:
            self._open(self.table.rows[0])
        elif self.table.rows:
            self.table.setFocus()
        else:
            self._register()

    def _register(self) -> None:
        from formular.ui.passports.passport_dialog import PassportDialog

        dialog = PassportDialog(self.context, KIND)
        dialog.form.fill({"number": self.number.text()})
        dialog.open()

    def _adopt_all(self) -> None:
        run_brief_task(self.context, self.adopt.text(), _adopt, lambda _none: self.context.changed.emit())


def _adopt(depot: Depot, progress: Progress) -> None:
    with depot.transaction():
        places = service.unregistered(depot)
        for done, place in enumerate(places):
            progress(done, len(places))
            service.adopt(depot, place)
