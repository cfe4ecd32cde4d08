"""Keeps the exchange with the hub running, and says in the window's bar how it stands."""

import time
from datetime import datetime
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

from formular.store import outbox
from formular.text import Text, _, join
from formular.ui.common.context import Context
from formular.ui.common.tasks import Task
from formular.ui.common.widgets import Badge
from formular.workshop import link as links
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress

if TYPE_CHECKING:
    from formular.exchange.hub.following import Follower

TICK_MS = 200
#: An exchange that has ended in an error is not begun again sooner, unless someone asks.
_REST_SECONDS = 60
#: Fewer entries than this pass too quickly to be worth counting aloud.
_MANY = 200


class HubBadge(Badge):
    #: The subjects of the entries that have come. Never while a dialog or a menu is open.
    brought = Signal(set)
    #: What it says has changed.
    turned = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._task: Task | None = None
        self._follower: Follower | None = None
        self._begun = -float("inf")
        self._said: tuple[object, ...] = ()
        self._ticks = QTimer(self, interval=TICK_MS)
        self._ticks.timeout.connect(self._tick)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        context.changed.connect(self.follow)
        context.asked.connect(self.follow)

    @property
    def in_touch(self) -> bool:
        return bool(self._task and self._follower and self._follower.in_touch)

    @property
    def caught_up(self) -> datetime | None:
        link = links.link_of(self._context.depot)
        return (self._follower.caught_up if self._follower else None) or (link.caught_up if link else None)

    def follow(self, *_signal_arguments: object) -> None:
        """Begin the exchange, if a hub is set and it is not running."""
        rested = time.monotonic() - self._begun > _REST_SECONDS
        if not self._task and rested and links.is_linked(self._context.depot):
            self._begun, self._task = time.monotonic(), Task(self._context, self._work, bool)
            self._task.endless = True
            self._task.ended.connect(self._ended)
            self._task.start()
            self._ticks.start()
            self._tick()

    def hurry(self) -> None:
        if self._task and self._follower:
            self._follower.hurry()
        self._begun = -float("inf")
        self.follow()

    def stop(self) -> None:
        if task := self._task:
            task.ended.disconnect(self._ended)
            task.requestInterruption()
            task.wait()
        self._ended()
        self._begun = -float("inf")
        self.tell("")

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._context.go("hub")

    def _work(self, depot: Depot, progress: Progress) -> None:
        from formular.exchange.hub.following import Follower

        self._follower = Follower()
        self._follower.run(depot, progress)

    def _ended(self) -> None:
        self._ticks.stop()
        self._task, self._follower, self._said = None, None, ()
        self.tell(_("Hub: stopped"), "fail")

    def _tick(self) -> None:
        if not (self._task and self._task.isRunning()):  # The database may have been closed since.
            return
        depot, follower = self._context.depot, self._follower
        link = links.link_of(depot)
        state = self._words(link), self.in_touch, link
        if state != self._said:
            self._said = state
            self.tell(state[0], "pass" if self.in_touch else "fail" if link and link.trouble else "warn")
            self.turned.emit()
        busy = (
            QApplication.activeModalWidget()
            or QApplication.activePopupWidget()
            or QApplication.mouseButtons()
        )
        if follower and not busy and (news := follower.take_news()):
            self.brought.emit(news)

    def _words(self, link: links.Link | None) -> Text:
        depot, follower = self._context.depot, self._follower
        done, total = follower.done if follower else (0, 0)
        if total >= _MANY:
            return _("Hub: {done} of {total}", done=done, total=total)
        last = self.caught_up
        moment = (f"{last:%H:%M}" if last.date() == depot.today() else last) if last else "—"
        waiting = outbox.count(depot.db)
        lead = (
            _("No hub since {moment}", moment=moment)
            if link and link.trouble
            else _("Hub: {moment}", moment=moment)
        )
        return join([lead, _("to send: {count}", count=waiting) if waiting else ""], " · ")
