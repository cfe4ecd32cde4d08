"""Keeping up with the hub for as long as the window is open."""

import time
from datetime import datetime
from queue import SimpleQueue

from formular.errors import Refusal
from formular.exchange.hub.session import Session, Tally, connected
from formular.store.database import Busy, Damaged
from formular.store.hub.connection import Unreachable
from formular.store.hub.tables import Altered
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress

#: In seconds: between two exchanges; after a failure that may pass, and one that needs a person;
#: between two checks of the whole chain.
POLL, SOON, LATER, AUDIT = 0.25, 2, 30, 3600
_NAP = 0.05


class Follower:
    """`run` goes on in a thread until its `progress` raises. Other threads may read the attributes."""

    def __init__(self) -> None:
        self.caught_up: datetime | None = None
        #: Of a long exchange: what is done, and the whole.
        self.done = (0, 0)
        #: For each exchange that brought something, what that is about.
        self.news: SimpleQueue[set[str]] = SimpleQueue()
        self._hurried = False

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
                self._tell(tally)
                passing = isinstance(refusal, Unreachable | Busy) and not isinstance(refusal, Altered)
                self._pause(SOON if passing else LATER, progress)

    def _follow(self, depot: Depot, session: Session, progress: Progress) -> None:
        audit_at = 0.0
        while not self._hurried:
            session.exchange()
            self.caught_up = depot.clock()
            session.done = (0, 0)
            self._tell(session.tally)
            if time.monotonic() >= audit_at:
                audit_at = time.monotonic() + (AUDIT if session.audit() else SOON)
            self._pause(POLL, progress)

    def _tell(self, tally: Tally) -> None:
        self.done, tally.sent = (0, 0), 0
        if tally.subjects:
            self.news.put(tally.subjects)
            tally.subjects = set()

    def _pause(self, seconds: float, progress: Progress) -> None:
        end = time.monotonic() + seconds
        while not self._hurried and time.monotonic() < end:
            progress(0, 0)
            time.sleep(_NAP)
