"""Keeping up with the hub for as long as the window is open."""

import math
import time
from datetime import datetime
from queue import SimpleQueue

from formular.errors import Refusal
from formular.exchange.hub.session import Session, Tally, connected
from formular.store.database import Busy, Damaged
from formular.store.hub.connection import Unreachable
from formular.store.hub.tables import Altered
from formular.workshop.ledger.depot import DATA, Depot
from formular.workshop.progress import Progress

#: In seconds: between two exchanges; after a failure that may pass, and one that needs a person;
#: between two checks of the whole chain.
POLL, SOON, LATER, AUDIT = 0.25, 2, 30, 3600
#: It is out of touch when it has not caught up for so long.
STALE = 3
_NAP = 0.05


class Follower:
    """`run` goes on in a thread until its `progress` raises. The rest is for another thread."""

    def __init__(self) -> None:
        self.caught_up: datetime | None = None
        #: Of a long exchange: what is done, and the whole.
        self.done = (0, 0)
        self._news: SimpleQueue[set[str]] = SimpleQueue()
        self._failed: bool | None = None
        self._hurried, self._heard = False, -math.inf

    @property
    def in_touch(self) -> bool:
        return time.monotonic() - self._heard < STALE

    def take_news(self) -> set[str]:
        """What the entries that came since the last call are about."""
        return {subject for _each in range(self._news.qsize()) for subject in self._news.get()}

    def hurry(self) -> None:
        """Do not sit out a pause, and check the hub anew."""
        self._hurried = True

    def run(self, depot: Depot, progress: Progress) -> None:
        tally = Tally()

        def report(done: int, total: int) -> None:
            if self.done == (done, total):  # Between transactions: let the window have the database.
                time.sleep(0.002)
            self.done = done, total
            progress(done, total)

        while True:
            self._hurried = False
            try:
                with connected(depot, report, tally) as session:
                    self._follow(depot, session, progress)
            except Damaged:
                raise
            except Refusal as refusal:
                self._heard = -math.inf
                self._tell(tally, failed=True)
                passing = isinstance(refusal, Unreachable | Busy) and not isinstance(refusal, Altered)
                self._pause(SOON if passing else LATER, progress)

    def _follow(self, depot: Depot, session: Session, progress: Progress) -> None:
        audit_at = 0.0
        while not self._hurried:
            session.exchange()
            self.caught_up, self._heard = depot.clock(), time.monotonic()
            session.done = (0, 0)
            self._tell(session.tally)
            if time.monotonic() >= audit_at:
                audit_at = time.monotonic() + (AUDIT if session.audit() else SOON)
            self._pause(POLL, progress)

    def _tell(self, tally: Tally, failed: bool = False) -> None:
        """That the hub is lost, or is back, is news about the data as a whole."""
        if failed != self._failed:
            tally.subjects.add(DATA)
        self.done, tally.sent, self._failed = (0, 0), 0, failed
        if tally.subjects:
            self._news.put(tally.subjects)
            tally.subjects = set()

    def _pause(self, seconds: float, progress: Progress) -> None:
        end = time.monotonic() + seconds
        while not self._hurried and time.monotonic() < end:
            progress(0, 0)
            time.sleep(_NAP)
