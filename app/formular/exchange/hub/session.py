"""An open connection to the hub, and the exchange over it: read what is new there, then send what waits.

An entry leaves the outbox only when it has come back in the hub's chain, and the place in that chain is
stored only after what it covers. So the exchange may be cut at any point, and is simply done again.
"""

import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from hashlib import sha256

from formular.errors import Refusal
from formular.exchange.hub import disputes, membership
from formular.exchange.hub.receiving import Intake, names_of
from formular.store import blobs, outbox
from formular.store.hub import tables
from formular.store.hub.connection import Connection
from formular.store.hub.tables import FILE, Altered, Place, Row
from formular.text import BLANK, _
from formular.workshop import link as links
from formular.workshop.catching_up import catch_up
from formular.workshop.inspections import numbering
from formular.workshop.ledger.depot import DATA, Depot, decode_entry
from formular.workshop.ledger.entries import Noted
from formular.workshop.lots import draws
from formular.workshop.progress import Progress, unwatched

PAGE, AUDIT_PAGE = 200, 2000
#: Clocks that differ by fewer minutes than this misjudge nothing.
_CLOCK_SLACK = 10


@dataclass
class Tally:
    """In entries; files are not counted."""

    sent: int = 0
    received: int = 0
    #: What the received ones are about.
    subjects: set[str] = field(default_factory=set)
    #: The hub was found to have lost rows.
    rewound: bool = False


def sync(depot: Depot, progress: Progress = unwatched, tally: Tally | None = None) -> Tally:
    """Check the whole hub, and exchange once. A `tally` that is given shows what a failure left done."""
    with connected(depot, progress, tally or Tally()) as session:
        session.audit_all()
        session.exchange()
        return session.tally


@contextmanager
def connected(depot: Depot, progress: Progress, tally: Tally) -> Iterator["Session"]:
    """A failure is also noted in the link, for Today."""
    if not (address := membership.address_of(depot)):
        raise Refusal(_("No hub is set on this workstation."))
    membership.remember(depot, address)
    session = None
    try:
        with closing(Connection(address, lambda: progress(*session.done if session else (0, 0)))) as hub:
            session = Session(depot, hub, progress, tally)
            yield session
    except Refusal as refusal:
        with suppress(Refusal):
            broken = isinstance(refusal, Altered) or links.required(depot).broken
            links.update(depot, trouble=refusal.message, broken=broken)
        raise


class Session:
    def __init__(self, depot: Depot, hub: Connection, progress: Progress, tally: Tally) -> None:
        self._depot, self._hub, self._progress, self.tally = depot, hub, progress, tally
        #: Of the work at hand, and its whole.
        self.done = (0, 0)
        self._audited, self._is_new = Place(), True
        self._state = self._meet()

    def exchange(self) -> None:
        depot, before = self._depot, (self.tally.sent, self.tally.received)
        if links.required(depot).broken:
            self.audit_all()
        self._read()
        self._claim_series()
        while waiting := outbox.oldest(depot.db, PAGE):
            self._send(waiting)
            self._read()
            if [each.seq for each in outbox.oldest(depot.db, 1)] == [waiting[0].seq]:
                raise tables.altered(0)
        link, now = links.required(depot), depot.clock().replace(microsecond=0)
        idle = before == (self.tally.sent, self.tally.received) and not link.trouble
        if not (idle and link.caught_up and abs(now - link.caught_up) < links.STAMP_EVERY):
            links.update(depot, caught_up=now, trouble=BLANK)

    def audit(self) -> bool:
        """Check a further stretch of the hub's chain. True at its end, after which it begins again."""
        if self._audited.seq < self._state.last:
            self._audited = tables.audit(self._hub, self._audited, self._state.last, AUDIT_PAGE)
        if self._audited.seq < self._state.last:
            return False
        self._audited = Place()
        links.update(self._depot, broken=False)
        return True

    def audit_all(self) -> None:
        self._audited = Place()
        while not self.audit():
            self._report(self._audited.seq, self._state.last)

    def _meet(self) -> tables.State:
        """Make sure that it is our hub, and still the one that we have read."""
        depot, link = self._depot, links.required(self._depot)
        state = tables.state(self._hub, Place(*link.place))
        membership.refuse_other_depot(depot, self._hub, state)
        if state.id != link.hub or not state.holds:
            self._audited = Place()
            with depot.transaction():
                if state.id == link.hub:
                    self.tally.rewound = True
                    links.notice(depot, [links.Notice(links.rewound_words(), depot.today())])
                    depot.write(DATA, Noted(text=links.rewound_words()))
                links.update(depot, hub=state.id, place=Place(), granted="", aside=())
                outbox.fill(depot.db)
        if state.depot and not link.depot:
            membership.adopt(depot, state.depot)
        off = round(abs(time.time() - state.time) / 60)
        if abs(off - link.clock_off) >= _CLOCK_SLACK:
            links.update(depot, clock_off=off if off >= _CLOCK_SLACK else 0)
        if self._is_new:
            links.update(depot, encrypted=self._hub.encrypted, overpowered=tables.can_alter(self._hub))
        return state

    def _read(self) -> None:
        depot, self._state = self._depot, self._meet()
        link, is_new, self._is_new = links.required(depot), self._is_new, False
        place, first = Place(*link.place), link.place[0]
        if place.seq >= self._state.last and not is_new:
            return
        touched: set[str] = set()
        while place.seq < self._state.last:
            self._report(place.seq - first, self._state.last - first)
            rows, place = tables.read(self._hub, place, self._state.last, PAGE)
            aside = self._take(rows)
            with depot.transaction():
                known = [
                    each for each in links.required(depot).aside if not rows[0].seq <= each.seq <= place.seq
                ]
                links.update(depot, hub=self._state.id, place=place, aside=(*known, *aside))
            touched |= {names_of(row).subject for row in rows if known or aside}
        self._try_again([each for each in links.required(depot).aside if is_new or each.subject in touched])
        catch_up(depot)
        if is_new:
            draws.settle(depot)

    def _take(self, rows: Sequence[Row]) -> list[links.Aside]:
        for row in rows:
            if row.kind == FILE and not blobs.holds(self._depot.db, row.digest.hex()):
                blobs.put(self._depot.db, tables.file(self._hub, row))
        intake = Intake(self._depot)
        try:
            intake.take([row for row in rows if row.kind != FILE], lambda: self._report(*self.done))
        finally:
            self.tally.received += intake.added
            self.tally.subjects |= intake.subjects
        if intake.notices:
            links.notice(self._depot, intake.notices)
        return intake.aside

    def _try_again(self, tried: list[links.Aside]) -> None:
        """What it waited for may have come, or been put right here."""
        if tried:
            depot = self._depot
            still = {each.seq for each in self._take(tables.read_again(self._hub, [it.seq for it in tried]))}
            settled = [each for each in tried if each.seq not in still]
            with depot.transaction():
                left = tuple(each for each in links.required(depot).aside if each not in settled)
                links.update(depot, aside=left)
                disputes.close_for(depot, settled)
                disputes.open_for(depot, left)
            self.tally.subjects |= {each.subject for each in tried}

    def _send(self, waiting: Sequence[outbox.Waiting]) -> None:
        depot, hub = self._depot, self._hub
        if not self._state.depot:
            tables.claim_depot(hub, links.required(depot).depot or membership.new_depot_id(depot))
            self._state = self._meet()
        self._report(self.tally.sent, self.tally.sent + outbox.count(depot.db))
        named = {digest for each in waiting for digest in decode_entry(each.content).event.blobs}
        for digest in tables.lacking(hub, [bytes.fromhex(each) for each in named]) if named else ():
            tables.append(hub, [(digest, FILE, blobs.get(depot.db, digest.hex()))])
        rows = [(sha256(each.content).digest(), each.kind, each.packed) for each in waiting]
        self.tally.sent += tables.append(hub, rows)

    def _claim_series(self) -> None:
        depot = self._depot
        while True:
            claim = numbering.series(depot, numbering.SHORT), numbering.workstation(depot)
            if links.required(depot).granted == " ".join(claim) or tables.claim_series(self._hub, *claim):
                links.update(depot, granted=" ".join(claim))
                return
            numbering.give_up_series(depot)

    def _report(self, done: int, total: int) -> None:
        self.done = done, total
        self._progress(done, total)
