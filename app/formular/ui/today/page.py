"""What needs doing. Each line opens its work."""

from functools import partial

from formular.store import components
from formular.text import join
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import ICONS, TONES
from formular.ui.common.widgets import button, column, label, notice, row
from formular.ui.passports import actions
from formular.ui.passports.new_passport import new_passport_button
from formular.ui.repairs.arrival import ArrivalDialog
from formular.workshop import due
from formular.workshop.ledger.fitness import STATES
from formular.workshop.reminder import Reminder

LINES_A_TOPIC = 12


class TodayPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._most = LINES_A_TOPIC
        self.title = label(role="title")
        self.welcome = notice()
        self.arrival = button(tr("Arrival (F6)"), lambda: ArrivalDialog(context).open(), "primary")
        self.new = new_passport_button(context)
        self.counts = {
            state: button("", partial(context.go, "components", "state", state)) for state in STATES
        }
        columns: list[Column[Reminder]] = [
            Column(tr("Topic"), lambda each: due.TOPICS[each.topic], 205),
            Column(tr("What"), lambda each: each.text),
            Column(tr("Date"), lambda each: each.day, 120, lambda each: "fail" if each.overdue else ""),
        ]
        self.table = Table(
            context, columns, opened=lambda each: context.go(*each.opens), empty=tr("Nothing is due.")
        )
        buttons = row(*self.counts.values(), 1, self.table.export_button(tr("Today")))
        self.setLayout(
            column(row(self.title, 1, self.arrival, self.new), self.welcome, buttons, (self.table, 1))
        )

    def open(self, *arguments: str) -> None:
        self._most = -1 if "all" in arguments else LINES_A_TOPIC
        self.refresh()
        (self.new if self.welcome.text() else self.table).setFocus()
        if "clock" in arguments:
            actions.confirm_clock(self.context)

    def refresh(self) -> None:
        self.title.setText(say(join([tr("Today"), self.depot.today()], ", ")))
        self.table.show_rows(due.reminders(self.depot, self._most), keep_place=True)
        counts = {state: components.count(self.depot.db, components.Query(state=state)) for state in STATES}
        for state, count in counts.items():
            self.counts[state].setText(f"{ICONS[TONES[state]]} {say(STATES[state])}: {count}")
        first_steps = tr(
            "Begin with “New passport”, or import your components from Excel on the Components "
            "screen. F1 opens the guide."
        )
        self.welcome.tell("" if any(counts.values()) else first_steps)
