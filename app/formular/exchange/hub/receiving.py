"""Taking in the hub's rows. One that cannot come in is set aside, and holds up nothing but its own part."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from hashlib import sha256
from typing import NamedTuple, TypeVar

import msgspec

from formular.exchange.hub.disputes import repetitions
from formular.exchange.incoming import checks, merge
from formular.exchange.incoming.form import Incoming, Unsound, ill_stamped, read_entry, unpacked
from formular.store import blobs, ledger, outbox
from formular.store.hub.tables import Row
from formular.text import Text, _
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Cancelled, Signed
from formular.workshop.link import Aside, Notice

#: About so many entries go into one transaction, for which a technician's Enter may have to wait.
_AT_ONCE = 25
_T = TypeVar("_T")


class _Names(msgspec.Struct):
    id: str = ""
    subject: str = ""


class _Arrival(NamedTuple):
    row: Row
    incoming: Incoming


class Intake:
    """What became of some rows."""

    def __init__(self, depot: Depot) -> None:
        self._depot = depot
        self._file = lru_cache(maxsize=32)(lambda digest: blobs.get(depot.db, digest))
        self.added = 0
        self.subjects: set[str] = set()
        self.aside: list[Aside] = []
        self.notices: list[Notice] = []

    def take(self, rows: Sequence[Row], pause: Callable[[], None]) -> None:
        """Rows of entries, whose files are stored. `pause` is called between transactions."""
        subjects: dict[str, list[tuple[Row, bytes]]] = defaultdict(list)
        held = []
        for row in rows:
            try:
                content = unpacked(row.packed)
            except Unsound as fault:
                self._set_aside(row, fault.message)
                continue
            names = names_of(row, content)
            if ledger.get(self._depot.db, names.id) == content:
                held.append(names.id)
            else:
                subjects[names.subject].append((row, content))
        if held:
            with self._depot.transaction():
                outbox.strike(self._depot.db, held)
        for batch in _batches(list(subjects.values())):
            checked = [arrivals for each in batch if (arrivals := list(self._checked(each)))]
            with self._depot.transaction():
                for arrivals in checked:
                    self._merge(arrivals)
            pause()

    def _checked(self, rows: list[tuple[Row, bytes]]) -> Iterator[_Arrival]:
        for row, content in rows:
            try:
                incoming = read_entry(content, row.seq)
                event = incoming.entry.event
                if (row.digest, row.kind) != (sha256(content).digest(), event.tag()):
                    raise ill_stamped(row.seq)
                if not all(blobs.holds(self._depot.db, digest) for digest in event.blobs):
                    raise Unsound(_("its files are not those that its entries name"))
                checks.check_entry(incoming.entry, self._file)
            except Unsound as fault:
                self._set_aside(row, fault.message)
            else:
                yield _Arrival(row, incoming)

    def _merge(self, arrivals: list[_Arrival]) -> None:
        """One subject's: all together or, failing that, each that can."""
        try:
            with self._depot.transaction():
                self._add([each.incoming for each in arrivals])
        except (Unsound, merge.Clash) as fault:
            if len(arrivals) > 1:
                for each in arrivals:
                    self._merge([each])
                return
            ((row, (entry, _content)),) = arrivals
            ours = self._depot.entry(entry.id)
            closed = {type(entry.event), ours and type(ours.event)}
            if closed != {Cancelled}:  # Two cancellations of one inspection say the same.
                self._set_aside(row, fault.message, twice=closed <= {Signed, Cancelled})

    def _add(self, there: list[Incoming]) -> None:
        depot, first = self._depot, there[0].entry
        here = depot.entries(first.subject)
        new = merge.lacking(depot, here, there, self._file)
        merge.add(depot, new)
        outbox.strike(depot.db, (each.entry.id for each in there))
        if new and checks.sort_of(first.event) == "component":
            entries = sorted([*here, *(each.entry for each in new)], key=lambda each: (each.tick, each.id))
            part = history.compose(depot, first.subject, entries)
            checks.check_history(part)
            notices = list(repetitions(depot, part, [each.entry for each in new]))
            with checks.making_sense():
                merge.settle(depot, part)
            self.notices += notices
        self.added += len(new)
        self.subjects.add(first.subject)

    def _set_aside(self, row: Row, reason: Text, twice: bool = False) -> None:
        names = names_of(row)
        id, today = names.id[:40] or row.digest.hex()[:32], self._depot.today()
        self.aside.append(Aside(row.seq, id, names.subject[:60], row.account, reason, today, twice))


def names_of(row: Row, content: bytes = b"") -> _Names:
    """As far as they can be read."""
    try:
        return msgspec.json.decode(content or unpacked(row.packed), type=_Names)
    except (Unsound, msgspec.DecodeError, UnicodeError, RecursionError):
        return _Names()


def _batches(subjects: list[list[_T]]) -> Iterator[list[list[_T]]]:
    batch: list[list[_T]] = []
    for entries in subjects:
        batch.append(entries)
        if sum(map(len, batch)) >= _AT_ONCE or entries is subjects[-1]:
            yield batch
            batch = []
