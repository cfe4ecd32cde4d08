"""Joining a hub, and leaving it."""

import secrets
from collections.abc import Iterator
from contextlib import closing, suppress

from formular.errors import Refusal
from formular.exchange.incoming.form import read_entry, unpacked
from formular.rules.search import fold
from formular.store import outbox
from formular.store.hub import tables
from formular.store.hub.address import Address
from formular.store.hub.connection import Connection
from formular.text import _, join
from formular.workshop import link as links
from formular.workshop import people
from formular.workshop.files import replacing, write_file
from formular.workshop.ledger.depot import DATA, SAMPLE, Depot
from formular.workshop.ledger.entries import Noted, ShopSet
from formular.workshop.ledger.record import Author, Shop
from formular.workshop.people import Approval
from formular.workshop.progress import Progress, unwatched

#: The start of a sample depot's id.
_SAMPLE = "sample"


def address_of(depot: Depot) -> Address | None:
    """The file beside the database has the password, and outlives a restore. The database has the rest."""
    with suppress(OSError, UnicodeError, Refusal):
        return Address.parse(links.secret_file(depot.path).read_text(encoding="utf-8"))
    link = links.link_of(depot)
    return Address.parse(link.address) if link else None


def needs_approval(depot: Depot, address: Address) -> bool:
    """A new password or account for the same hub needs none. Nor can a PIN be asked where nobody has one."""
    known = address_of(depot)
    return not (people.is_new_post(depot) or (known and known.is_same_place(address)))


def join_hub(
    depot: Depot, address: Address, approval: Approval | None, progress: Progress = unwatched
) -> None:
    """Remember a hub, once it has answered and is found to be this depot's."""
    by, known = _manager(approval, needs_approval(depot, address)), address_of(depot)
    with closing(Connection(address, lambda: progress(0, 0))) as hub:
        refuse_other_depot(depot, hub, tables.state(hub, tables.Place()))
    with depot.transaction():
        remember(depot, address)
        if by and not (known and known.is_same_place(address)):
            depot.write(
                DATA, Noted(text=_("A workstation joined the hub: {hub}", hub=address.describe())), by=by
            )
        with replacing(links.secret_file(depot.path)) as draft:
            draft.touch(0o600, exist_ok=False)
            draft.write_text(address.url(secret=True), encoding="utf-8")


def remember(depot: Depot, address: Address) -> None:
    if links.link_of(depot):
        links.update(depot, address=address.url(), name=address.describe())
    else:
        with depot.transaction():
            depot.set_setting(outbox.LINK, links.Link(address.url(), address.describe()))
            outbox.fill(depot.db)


def leave(depot: Depot, approval: Approval | None) -> None:
    """Work alone from now on, with all the data. Nothing may be exchanging meanwhile."""
    by = _manager(approval, needed=not people.is_new_post(depot))
    with depot.transaction():
        waiting = _("Entries to send: {count}.", count=outbox.count(depot.db))
        outbox.abolish(depot.db)
        depot.write(DATA, Noted(text=join([_("The workstation left the hub."), waiting], " ")), by=by)
        write_file(links.secret_file(depot.path), b"")


def new_depot_id(depot: Depot) -> str:
    return _SAMPLE * depot.is_sample + secrets.token_hex(16)


def adopt(depot: Depot, id: str) -> None:
    """What is filled from a sample depot is marked as one."""
    with depot.transaction():
        links.update(depot, depot=id)
        if id.startswith(_SAMPLE):
            depot.set_setting(SAMPLE, True)


def refuse_other_depot(depot: Depot, hub: Connection, state: tables.State) -> None:
    """A workstation that has been on a hub knows its depot's id. Any other is known by its shop."""
    link = links.link_of(depot)
    known = link.depot if link else ""
    if not state.depot or known == state.depot or not (known or state.last):  # The last is its own claim.
        return
    shops = dict(_shops(hub))
    theirs = shops[max(shops)] if shops else None
    shared = any(depot.entry(id) for _tick, id in shops)
    sample = state.depot.startswith(_SAMPLE) or depot.is_sample  # They all have one name.
    alike = not sample and (not theirs or _is_same_shop(depot.shop, theirs))
    if known or not (shared or alike or not depot.shop.name):
        raise Refusal(
            _(
                "The hub {hub} is another depot's: {shop}. Nothing was exchanged.",
                hub=hub.address.describe(),
                shop=(theirs and join([theirs.name, theirs.stamp_code], ", ")) or "—",
            )
        )


def _manager(approval: Approval | None, needed: bool) -> Author | None:
    if approval is None and needed:
        raise Refusal(_("This needs approval with a PIN."))
    return approval.acting_as(*people.MANAGERS) if approval else None


def _shops(hub: Connection) -> Iterator[tuple[tuple[int, str], Shop]]:
    """Each version, after its tick and id."""
    for packed in tables.shops(hub):
        with suppress(Refusal):
            entry = read_entry(unpacked(packed), 0).entry
            if isinstance(entry.event, ShopSet):
                yield (entry.tick, entry.id), entry.event.shop


def _is_same_shop(ours: Shop, theirs: Shop) -> bool:
    if ours.stamp_code and theirs.stamp_code:
        return fold(ours.stamp_code).lstrip("0") == fold(theirs.stamp_code).lstrip("0")
    return fold(ours.name) == fold(theirs.name)
