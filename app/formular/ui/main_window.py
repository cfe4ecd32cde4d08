"""The rail, the search-or-scan box, and the screen in view."""

from collections import deque
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QPushButton, QTabBar, QWidget

from formular.errors import InputError, Refusal
from formular.store import components, inspections
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import say, tr
from formular.ui.common.tasks import Reader, is_reading, stop_tasks
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import (
    Action,
    Badge,
    Choice,
    Stack,
    button,
    column,
    guarded,
    holder,
    label,
    notice,
    refusals_shown,
    row,
    scrolled,
)
from formular.ui.hub.badge import HubBadge
from formular.ui.places import PLACES, RAIL
from formular.ui.scanner import Scanner
from formular.workshop import people
from formular.workshop.ledger import codes
from formular.workshop.ledger.depot import Depot

NOTICE_MS = 7000
_PREPARED = ("components", "component", "inspection", "inspections", "wagon")


class MainWindow(QWidget):
    page: Page

    def __init__(self, depot: Depot, place: str = "today") -> None:
        super().__init__()
        self.context = Context(depot, self)
        self._pages: dict[str, Page] = {}
        self._visited: deque[tuple[str, tuple[str, ...]]] = deque(maxlen=50)
        self._stack, self._finder = Stack(), Reader(self.context)
        self._tabs, self._tab_places = QTabBar(expanding=False, drawBase=False), list[str]()
        self._tabs.currentChanged.connect(lambda at: self.context.go(self._tab_places[at]))
        self.notice = ""
        self.message = notice()
        self._fade = QTimer(self, singleShot=True, interval=NOTICE_MS)
        self._fade.timeout.connect(lambda: self._notify("", ""))
        self._news, self._later = set[str](), QTimer(self, singleShot=True, interval=100)
        self._later.timeout.connect(lambda: self._take_news(set()))
        body = column(self._tabs, (scrolled(holder(row(self._stack))), 1), self.message, margin=12)
        self.setLayout(
            row(self._build_rail(), (column(self._build_bar(), (body, 1), spacing=0), 1), spacing=0)
        )
        self.resize(1366, 728)
        self.context.asked.connect(self._ask)
        self.context.returned.connect(guarded(self, self.go_back))
        self.context.changed.connect(guarded(self, self._refresh))
        self.context.notified.connect(self._notify)
        scanner = Scanner(self)
        scanner.scanned.connect(self.open_code)
        scanner.pressed.connect(self.context.note_move)
        for keys, action in (
            ("Ctrl+F", self._to_search),
            ("F3", self._to_search),
            ("F1", self.show_guide),
            ("F2", self.person.showPopup),
            ("Alt+Left", self.go_back),
            ("F5", self._refresh),
            ("F6", self.receive),
        ):
            self._shortcut(keys, action)
        people.sit_down(depot)
        self._show_people()
        self.open(place)
        self.hub.follow()

    @property
    def place(self) -> str:
        return self._visited[-1][0]

    def open(self, place: str, *arguments: str) -> None:
        """A place that refuses to open leaves the window where it was."""
        if place == "component" and (known := components.get(self.context.depot.db, arguments[0])):
            place = known.kind if known.kind in PLACES else place
        self.context.note_move()
        self._build(place)
        self._stack.setCurrentWidget(self._pages[place])
        try:
            self._pages[place].open(*arguments)
        except Refusal:
            self._stack.setCurrentWidget(self.page)
            raise
        self.page = self._pages[place]
        if self._visited and self.place == place and place not in ("component", "inspection"):
            self._visited.pop()
        if not self._visited or self._visited[-1] != (place, arguments):
            self._visited.append((place, arguments))
        self._show_place()

    def prepare(self) -> None:
        """Load what the screens need, and build those that a scan or a search opens, each in its own turn."""
        from formular.ui.warming import warm_up

        if self.isVisible():
            warm_up(self.context, [partial(self._build, place) for place in _PREPARED])

    def go_back(self) -> None:
        if len(self._visited) > 1:
            self._visited.pop()
            place, arguments = self._visited.pop()
            self.open(place, *arguments)

    def open_code(self, code: str) -> None:
        """Open what a code names. A preview gives way; a dialog that holds work does not."""
        from formular.ui.common.dialogs import Dialog
        from formular.workshop.inspections.inspection import find_row
        from formular.workshop.ledger import history

        if isinstance(modal := QApplication.activeModalWidget(), QDialog):
            if not isinstance(modal, Dialog) or modal.holds_work:
                QApplication.beep()
                self._notify(tr("Finish or close the dialog, then scan again."), "warn")
                return
            modal.reject()
        try:
            if self.page.takes_scan(code):
                return
            if codes.target_of(code) == "inspection":
                self.open("inspection", find_row(self.context.depot, code).id)
            else:
                self.open("component", history.load(self.context.depot, code).code)
        except InputError as error:
            QApplication.beep()
            self._notify(say(error.reason), "fail")

    def receive(self) -> None:
        from formular.ui.repairs.arrival import ArrivalDialog

        ArrivalDialog(self.context).open()

    def show_guide(self) -> None:
        from formular.ui.guide import Guide

        Guide(self).show()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._later.stop()
        stop_tasks(self.context)

    def _build(self, place: str) -> None:
        if place not in self._pages:
            self._pages[place] = PLACES[place].build(self.context)
            self._stack.addWidget(self._pages[place])
            self._pages[place].ensurePolished()

    def _build_rail(self) -> QWidget:
        self.rail: dict[str, QPushButton] = {}
        for number, (place, title) in enumerate(RAIL.items(), 1):
            go = partial(self.context.go, place)
            self.rail[place] = button(title, go)
            self.rail[place].setCheckable(True)
            self.rail[place].setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self.rail[place].setToolTip(f"Ctrl+{number}")
            self._shortcut(f"Ctrl+{number}", go)
        name = label(tr("Formular"), "title")
        name.setContentsMargins(10, 6, 0, 14)
        rail = holder(
            column(
                name, *self.rail.values(), 1, button(tr("Guide (F1)"), self.show_guide), spacing=2, margin=8
            )
        )
        rail.setObjectName("rail")
        rail.setFixedWidth(156)
        return rail

    def _build_bar(self) -> QWidget:
        self.back = button("←", self.go_back)
        self.back.setToolTip(tr("Back (Alt+←)"))
        self.back.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.search = QLineEdit(
            placeholderText=tr("Search or scan: number, wagon, heat, drawing, tag code (F3)")
        )
        self.search.textEdited.connect(self._search)
        self.search.returnPressed.connect(guarded(self, self._take_search))
        self.person = Choice()
        self.person.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.person.setMinimumWidth(230)
        self.person.setToolTip(tr("Who is working (F2)"))
        self.person.on_change(self._sit_down)
        self.hub = HubBadge(self.context)
        self.hub.brought.connect(self._take_news)
        sample = Badge(tr("Sample data · PIN 0000") if self.context.depot.is_sample else "", "warn")
        bar = holder(row(self.back, (self.search, 1), sample, self.hub, self.person, margin=7))
        bar.setObjectName("bar")
        return bar

    def _shortcut(self, keys: str, action: Action) -> None:
        QShortcut(QKeySequence(keys), self).activated.connect(guarded(self, action))

    def _ask(self, place: str, arguments: tuple[str, ...]) -> None:
        guarded(self, lambda: self.open(place, *arguments))()

    def _show_place(self) -> None:
        place = PLACES[self.place]
        for section, rail_button in self.rail.items():
            rail_button.setChecked(section == place.section)
        tabs = [
            key for key, each in PLACES.items() if place.tab and each.tab and each.section == place.section
        ]
        self._tabs.blockSignals(True)
        if tabs != self._tab_places:
            self._tab_places = tabs
            while self._tabs.count():
                self._tabs.removeTab(0)
            for key in tabs:
                self._tabs.addTab(say(PLACES[key].tab))
        self._tabs.setCurrentIndex(tabs.index(self.place) if tabs else -1)
        self._tabs.blockSignals(False)
        self._tabs.setVisible(bool(tabs))
        self.back.setEnabled(len(self._visited) > 1)
        if self._visited[-1][1][:1] != ("text",):
            self.search.clear()

    def _show_people(self) -> None:
        depot = self.context.depot
        self.person.offer(
            [(each.person.id, each.person.name) for each in people.active(depot)], depot.author.id
        )
        self.setWindowTitle(f"{tr('Formular')} — {depot.shop.name}")

    def _refresh(self) -> None:
        self._show_people()
        self.page.refresh()

    def _take_news(self, subjects: set[str]) -> None:
        """News waits for a slow reading, which would otherwise be begun again and again."""
        self._news |= subjects
        if self.page.live and is_reading(self.context):
            self._later.start()
            return
        subjects, self._news = self._news, set()
        with refusals_shown(self):
            people.sit_down(self.context.depot)
            self._show_people()
            self.page.take_news(subjects)

    def _sit_down(self) -> None:
        depot = self.context.depot
        people.sit_down(depot, self.person.value)
        if not people.has_pin(depot, depot.author.id):
            self.context.notify(people.no_pin_here(depot.author), "warn")

    def _notify(self, text: str, tone: Tone) -> None:
        self.notice = text
        self.message.tell(text, tone)
        if text:
            self._fade.start()

    def _to_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _search(self, text: str) -> None:
        self.context.go("components", "text", text)
        self.search.setFocus()

    def _take_search(self) -> None:
        text = self.search.text().strip()
        if codes.target_of(digits := codes.digits_of(text)):
            self.open_code(digits)
        elif protocol := inspections.by_number(self.context.depot.db, text):
            self.open("inspection", protocol.id)
        else:
            self._finder.read(
                lambda depot: components.find(depot.db, components.Query(text=text), limit=2) if text else [],
                self.context.unless_moved(partial(self._take_found, digits)),
            )

    def _take_found(self, digits: str, rows: list[components.ComponentRow]) -> None:
        if not rows and digits.isdigit() and len(digits) in codes.LENGTHS:
            self.open_code(digits)  # It says what is wrong with the code.
        elif len(rows) == 1:
            self.open("component", rows[0].code)
        elif self.place == "components":
            self.page.setFocus()
