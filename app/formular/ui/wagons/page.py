"""One wagon: its drawing, what stands in the way of its release, and the stock that it can draw on."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QApplication, QTabWidget

from formular.errors import Refusal
from formular.rules.limits import cite
from formular.rules.outcome import Outcome
from formular.standards.wagon.choosing import Offer
from formular.standards.wagon.passport import KIND
from formular.text import _, join, plain
from formular.ui.common.check_row import status_tone
from formular.ui.common.context import Context, Page, concerns
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.tasks import Reader
from formular.ui.common.theme import TONES
from formular.ui.common.widgets import (
    Action,
    Badge,
    ElidedLabel,
    button,
    column,
    guarded,
    menu_button,
    notice,
    row,
)
from formular.ui.components.timeline import Timeline
from formular.ui.inspection.outcome_table import urgent_first
from formular.ui.wagons import actions, listing, menus
from formular.ui.wagons.axle_bar import AxleBar
from formular.ui.wagons.chooser import Chooser
from formular.ui.wagons.drawing import WagonDrawing
from formular.ui.wagons.picture import picture_of
from formular.ui.wagons.stock import read_stock
from formular.workshop.ledger import codes, history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.parts import passports
from formular.workshop.wagons import fleet, mounting, release, standing, stock, wagon, wheelsets
from formular.workshop.wagons.stock import Item
from formular.workshop.wagons.wagon import Wagon

#: The least height of a window that has room for the wagon's body and its line of facts.
_TALL = 600


class WagonPage(Page):
    wagon: Wagon

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.title, self.facts = ElidedLabel("title"), ElidedLabel("muted")
        self.state, self.warning, self.answer = Badge(), notice(), notice()
        self.next = button("", self._go_on, "primary")
        self.more = menu_button(tr("More"), lambda: menus.more(context, self.wagon))
        self.print = menu_button(tr("Print"), lambda: menus.papers(context, self.wagon))
        self.drawing = WagonDrawing()
        self.bar = AxleBar(context, self._choose)
        self.drawing.moved.connect(guarded(self, self._show_axle))
        self.drawing.opened.connect(self.bar.press_first)
        self.drawing.cleared.connect(self.bar.out.click)
        self.checks = Table(context, _check_columns(), opened=self._attend, wrap=True)
        self.chooser = Chooser(context, self._roll_in)
        self._reader = Reader(context)
        #: Leads to the whole set, if that was asked for before there was an offer.
        self._on_offer: Action = bool
        #: By code, the axles of the offer last seen. They guide a scan while the next one is being read.
        self._offered_axles: dict[str, int] = {}
        self.parts = Table(
            context,
            _part_columns(),
            empty=tr("Scan a spring, a beam, a shaft or a brake system to put it on the wagon in repair."),
            opened=lambda each: context.go("component", each.code),
        )
        self.timeline = Timeline(context)
        self.tabs = QTabWidget()
        for tab, name in (
            (self.checks, tr("tab|For the release")),
            (self.chooser, tr("tab|From stock")),
            (self.parts, tr("Other parts")),
            (self.timeline, tr("History")),
        ):
            self.tabs.addTab(tab, name)
        self.tabs.currentChanged.connect(guarded(self, self._fill_tab))
        head = row(self.state, (self.title, 1), self.next, self.print, self.more)
        self.setLayout(
            column(
                head, self.facts, self.warning, self.answer, self.drawing, self.bar, (self.tabs, 1), spacing=6
            )
        )

    def open(self, *arguments: str) -> None:
        same = hasattr(self, "wagon") and self.wagon.code == arguments[0]
        self._show(wagon.load(self.depot, arguments[0]), keep_place=same)
        (self.drawing if same and self.wagon.repair else self.next).setFocus()

    def refresh(self) -> None:
        focus = self.window().focusWidget()
        self._show(wagon.load(self.depot, self.wagon.code), keep_place=True)
        if focus and self.isAncestorOf(focus) and not focus.isVisible():
            (self.next if self._ready else self.drawing).setFocus()

    def take_news(self, subjects: set[str]) -> None:
        """A part that is rolled in or out is also an entry about the wagon."""
        if concerns(subjects, [self.wagon.code, *(each.code for each in self.wagon.parts)]):
            self.refresh()

    def minimumSizeHint(self) -> QSize:
        """With its notices as they wrap, or they would be laid over the drawing."""
        least, layout = super().minimumSizeHint(), self.layout()
        if not layout or self.isHidden():  # Every other screen's layout asks too.
            return least
        return least.expandedTo(QSize(0, layout.minimumHeightForWidth(self.width())))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_window()

    def _fit_window(self) -> None:
        """A small one keeps its room for the wagon's number and for the stock."""
        tall, choosing = self.window().height() >= _TALL, self.tabs.currentWidget() is self.chooser
        self.drawing.show_body(tall)
        self.facts.setVisible(tall)
        self.bar.setVisible(tall or not choosing)
        self.tabs.setMinimumHeight(130 if not choosing else 215 if tall else 175)
        if hasattr(self, "wagon"):
            number = self.wagon.number
            self.title.show_text(_("Wagon {number}", number=number) if tall else plain(number))

    def takes_scan(self, code: str) -> bool:
        """In a repair, a part that is under the wagon is rolled out, and any other is rolled in."""
        if not self.wagon.repair or codes.target_of(code) != "component":
            return False
        scanned = history.load(self.depot, code)
        if scanned.kind == KIND:
            return False
        self.refresh()
        part = self.wagon.part(scanned.code)
        if part and part.mounting:
            self.drawing.go_to(self.wagon.axle_of(part) or self.drawing.axle)
            actions.roll_out(self.context, self.wagon, part)
        elif not part:
            self._roll_in(scanned.code, scanned=True)
        return not part or bool(part.mounting)

    def _show(self, carrier: Wagon, keep_place: bool) -> None:
        was_in_repair = keep_place and bool(self.wagon.repair)
        self.wagon, part = carrier, carrier.component
        doubts = release.doubts(carrier)
        stage, words = fleet.stage_of(part, bool(doubts))
        self.state.tell(words, listing.TONES[stage])
        self.facts.show_text(fleet.describe(carrier))
        own = release.against(carrier)
        odd = passports.warnings(self.depot, KIND, part.attributes, part.code)
        self.warning.tell(join([*(doubts or own), *odd], " "), "fail" if doubts or own else "warn")
        self.answer.tell("")
        self._ready = not release.obstacles(self.depot, carrier)
        self.next.setText(self._next_step()[0])
        self.checks.show_rows(urgent_first(standing.outcomes(carrier)) if carrier.repair else [])
        self.parts.show_rows([*carrier.unplaced, *carrier.beside])
        self.tabs.blockSignals(True)
        for tab in (self.checks, self.chooser):
            self.tabs.setTabVisible(self.tabs.indexOf(tab), bool(carrier.repair))
        if not keep_place or was_in_repair != bool(carrier.repair):
            self.tabs.setCurrentWidget(
                self.checks if carrier.repair else self.parts if self.parts.rows else self.timeline
            )
            self.drawing.axle, self._offered_axles = 1, {}
        self.tabs.blockSignals(False)
        self._fill_tab()

    def _fill_tab(self) -> None:
        self._offered, self._on_offer = False, bool
        self._reader.stop()
        self._fit_window()
        self.drawing.show_picture(picture_of(self.wagon))
        self._show_axle()
        if self.tabs.currentWidget() is self.chooser:
            read = partial(_read_offer, self.wagon.code)
            read_stock(self.context, self._reader, read, self._show_offer, self.chooser.table.give_up)
            if not self._offered:
                self.chooser.withdraw()
            return
        self._offered_axles = {}
        if self.tabs.currentWidget() is self.timeline:
            self.timeline.show_component(self.wagon.component)

    def _show_offer(self, found: tuple[Sequence[Item], Offer]) -> None:
        self.chooser.show_stock(self.wagon, *found)
        self._offered = True
        offer = self.chooser.offer
        self._offered_axles = self.chooser.axles
        self.drawing.show_picture(picture_of(self.wagon, offer if offer.whole or offer.needs else None))
        self._show_axle()
        self._on_offer()

    def _show_axle(self) -> None:
        self.bar.show_axle(self.wagon, self.drawing.axle)
        if self._offered:
            self.chooser.show_axle(self.drawing.axle)

    def _next_step(self) -> tuple[str, Action]:
        if not self.wagon.repair:
            return tr("Take in…"), partial(actions.take_in, self.context, self.wagon)
        if standing.wants_wheelsets(self.wagon):
            return tr("Choose wheelsets"), partial(self._choose, whole=True)
        if self._ready:
            return tr("Release…"), partial(actions.sign_release, self.context, self.wagon)
        return tr("Release…"), self._show_obstacles

    def _go_on(self) -> None:
        self.refresh()
        self._next_step()[1]()

    def _show_obstacles(self) -> None:
        first = release.obstacles(self.depot, self.wagon)[:2]
        self.answer.tell(_("The wagon cannot be released: {reasons}", reasons=join(first)), "warn")
        self.tabs.setCurrentWidget(self.checks)
        self.checks.setFocus()

    def _choose(self, whole: bool = False) -> None:
        self.tabs.setCurrentWidget(self.chooser)
        if whole and self._offered:
            pairs = enumerate(zip(self.wagon.placed, self.chooser.offer.placed, strict=True), 1)
            self.drawing.go_to(next((at for at, (there, wanted) in pairs if not there or there != wanted), 1))
        (self.chooser.apply if whole and self.chooser.apply.isVisible() else self.chooser.table).setFocus()
        if whole and not self._offered:
            self._on_offer = self.context.unless_moved(partial(self._choose, whole=True))

    def _roll_in(self, code: str, scanned: bool = False) -> None:
        """A scanned wheelset goes where it is offered or, failing that, on an empty axle."""
        part, axle = history.load(self.depot, code), self.drawing.axle
        empty = [number for number, there in enumerate(self.wagon.axles, 1) if not there]
        if scanned:
            offered = self._offered_axles.get(code, 0)
            axle = next((each for each in (offered, axle, *empty) if each in empty), axle)
        try:
            mounting.mount(
                self.depot, code, self.wagon.number, str(axle) if part.kind == wheelsets.KIND else ""
            )
        except Refusal as refusal:
            QApplication.beep()
            self.answer.tell(getattr(refusal, "reason", refusal.message), "fail")
            return
        self.drawing.axle = next((each for each in empty if each != axle), axle)
        self.context.notify(_("{part} is under the wagon.", part=join([part.form.title, part.number], " ")))
        self.context.changed.emit()

    def _attend(self, outcome: Outcome) -> None:
        """Lead to what a check needs."""
        axle, brakes = outcome.key.rpartition("_")[2], self.wagon.of_kind(wagon.BRAKE)
        if outcome.lacks in self.wagon.component.form.by_key or outcome.key == "next_repair_on":
            menus.edit(self.context, self.wagon, outcome.lacks or outcome.key)
        elif outcome.key.startswith(wagon.BRAKE):
            if not brakes:
                brakes = [passports.register(self.depot, wagon.BRAKE, fleet.brake_passport(self.wagon))]
            self.context.go("component", brakes[0].code)
        elif self.wagon.part(axle):
            self.context.go("component", axle)
        else:
            self.drawing.go_to(
                int(axle) if axle.isdecimal() and "bogie" not in outcome.key else self.drawing.axle
            )
            self.drawing.setFocus()


def _read_offer(code: str, depot: Depot) -> tuple[Sequence[Item], Offer]:
    listed = stock.items(depot)
    return listed, stock.offer(depot, wagon.load(depot, code), listed)


def _check_columns() -> list[Column[Outcome]]:
    return [
        Column(tr("Verdict"), lambda each: each.describe_status(), 150, status_tone),
        Column(tr("Check"), lambda each: each.title),
        Column(tr("Result"), lambda each: join([each.describe_result(), each.note], ". ")),
        Column(tr("Norm"), lambda each: join([each.describe_norm(), cite(each.source.clause)], " · ")),
    ]


def _part_columns() -> list[Column[Component]]:
    return [
        Column(tr("Kind"), lambda each: each.form.title),
        Column(tr("Number"), lambda each: each.number, 150),
        Column(tr("Position"), lambda each: each.mounting and each.mounting.position, 100),
        Column(tr("State"), lambda each: each.fitness.title, 170, lambda each: TONES[each.state]),
        Column(tr("Mileage, km"), lambda each: each.mileage_km, 110),
    ]
