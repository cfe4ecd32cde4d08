"""Workstations of one depot, on a real hub."""

from contextlib import ExitStack

from formular.exchange.hub import membership, session
from formular.store import components, inspections, ledger
from formular.workshop import due, people
from formular.workshop.catching_up import catch_up
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from tests.exchange.transfers import quick_depot
from tests.support.depot import Clock, approval
from tests.support.postgres import ACCOUNTS


def join(depot, address):
    membership.join_hub(
        depot, address, approval(depot) if membership.needs_approval(depot, address) else None
    )
    return session.sync(depot)


def settle(*depots):
    """Exchange until nobody has anything more to say."""
    for _round in range(5):
        if not any([tally.sent or tally.received for tally in map(session.sync, depots)]):  # noqa: C419
            return
    raise AssertionError("the workstations never come to rest")


def today(depot, *topics):
    return [each.text.en for each in due.reminders(depot) if each.topic in topics]


def state_of(depot):
    """All that must be the same on every workstation."""
    catch_up(depot)
    rows = components.find(depot.db, components.Query(with_withdrawn=True))
    entries = {each.id: ledger.unpack(each.packed) for each in ledger.links(depot.db)}
    closed = [
        row for row in inspections.find(depot.db, inspections.Query()) if row.status not in inspections.OPEN
    ]
    return (
        entries,
        sorted(rows),
        sorted(closed),
        {row.code: history.load(depot, row.code).fitness for row in rows},
    )


class Posts(ExitStack):
    def __init__(self, folder, hub):
        super().__init__()
        self.folder, self.hub = folder, hub

    def first(self, depot=None):
        """Set up, and joined by the owner's account and then by its own."""
        depot = depot or self.enter_context(quick_depot(self.folder / "post1.db"))
        membership.join_hub(depot, self.hub.address(), approval(depot))
        join(depot, self.hub.address(ACCOUNTS[0]))
        return depot

    def empty(self, name):
        depot = self.enter_context(Depot(self.folder / f"{name}.db", Clock()))
        depot.db.run("PRAGMA synchronous = OFF")
        return depot

    def new(self, account="post2", port=None):
        """Filled from the hub."""
        join(depot := self.empty(account), self.hub.address(account, port))
        people.sit_down(depot)
        return depot
