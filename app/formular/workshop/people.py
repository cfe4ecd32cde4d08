"""The shop, its people, their roles and their PINs."""

import hashlib
import hmac
import math
import platform
import secrets
from collections.abc import Sequence

from msgspec.structs import replace

from formular.errors import InputError, Refusal
from formular.rules.fields import required_text
from formular.store import pins
from formular.text import Text, _, join
from formular.workshop.ledger.depot import SHOP, Depot
from formular.workshop.ledger.entries import PersonSet, PinSet, ShopSet
from formular.workshop.ledger.record import ROLES, Author, Certificate, Role, Shop

#: Either may change the shop's details and its people.
MANAGERS: tuple[Role, ...] = ("inspector", "metrologist")
FREE_ATTEMPTS = 3
LONGEST_WAIT_S = 900
_SITTING = "person"


class Approval:
    """A person has just given their PIN. Only `approve` makes one."""

    def __init__(self, person: PersonSet) -> None:
        self._person = person

    @property
    def certificate(self) -> Certificate | None:
        return self._person.certificate

    def acting_as(self, *roles: Role) -> Author:
        if not set(roles) & set(self._person.roles):
            needed = join((ROLES[role] for role in roles), " / ")
            raise Refusal(_("This needs the role: {role}.", role=needed))
        return self._person.person


def everyone(depot: Depot) -> list[PersonSet]:
    return sorted((entry.event for entry in depot.current(PersonSet)), key=lambda each: each.person.name)


def active(depot: Depot, *roles: Role) -> list[PersonSet]:
    """Those at work; with any of the roles, if some are given."""
    return [each for each in everyone(depot) if each.active and (not roles or set(roles) & set(each.roles))]


def set_up(depot: Depot, shop: Shop, name: str, position: str, pin: str) -> None:
    """The first start. The first person holds every role."""
    with depot.transaction():
        if everyone(depot):
            raise Refusal(_("This depot is already set up."))
        _check_shop(shop)
        person = Author(id=secrets.token_hex(16), name=required_text(name, "name"), position=position.strip())
        depot.write_version(SHOP, ShopSet(shop=shop), by=person)
        depot.write_version(person.id, PersonSet(person=person, roles=tuple(ROLES)), by=person)
        _store_pin(depot, person, pin, person)
    sit_down(depot, person.id)


def change_shop(depot: Depot, shop: Shop, approval: Approval) -> None:
    _check_shop(shop)
    depot.write_version(SHOP, ShopSet(shop=shop), by=approval.acting_as(*MANAGERS))


def save_person(
    depot: Depot,
    name: str,
    position: str,
    roles: Sequence[Role],
    approval: Approval,
    *,
    id: str = "",
    pin: str = "",
    at_work: bool = True,
    certificate: Certificate | None = None,
) -> Author:
    """Add a person, who needs a PIN, or change one. A PIN given for a known person resets theirs."""
    by = approval.acting_as(*MANAGERS)
    person = Author(
        id=id or secrets.token_hex(16), name=required_text(name, "name"), position=position.strip()
    )
    if not roles:
        raise InputError("roles", _("choose at least one role"))
    with depot.transaction():
        event = PersonSet(person=person, roles=tuple(roles), active=at_work, certificate=certificate)
        depot.write_version(person.id, event, by=by)
        if not active(depot, *MANAGERS):
            raise InputError("roles", _("at least one inspector or metrologist must remain"))
        if pin or not id:
            _store_pin(depot, person, pin, by, reset=bool(id) and by.id != id)
    if depot.author.id == person.id:
        sit_down(depot, person.id)
    return person


def change_pin(depot: Depot, pin: str, approval: Approval) -> None:
    person = approval.acting_as(*ROLES)
    with depot.transaction():
        _store_pin(depot, person, pin, person)


def has_pin(depot: Depot, id: str) -> bool:
    """PINs do not travel: a person who was added on another workstation has none here at first."""
    return pins.get(depot.db, id) is not None


def without_pin(depot: Depot) -> list[PersonSet]:
    return [each for each in active(depot) if not has_pin(depot, each.person.id)]


def is_new_post(depot: Depot) -> bool:
    """Nobody has a PIN on this workstation."""
    return not pins.exist(depot.db)


def give_pin(depot: Depot, id: str, pin: str, approval: Approval | None) -> None:
    """A person's first PIN on this workstation. Only the very first needs no approval, and is a manager's.

    Whoever approves it could choose it, so a technician can approve only a technician's.
    """
    with depot.transaction():
        person = next((each for each in without_pin(depot) if each.person.id == id), None)
        if person is None:
            raise InputError("person", _("choose a person who has no PIN here"))
        manages = not set(person.roles).isdisjoint(MANAGERS)
        if approval:
            by = approval.acting_as(*(MANAGERS if manages or person.certificate else ROLES))
        elif manages and is_new_post(depot):
            by = person.person
        else:
            raise Refusal(_("This needs approval with a PIN."))
        _store_pin(depot, person.person, pin, by)


def sit_down(depot: Depot, id: str = "") -> None:
    """Make someone the person at the keyboard: the one given, else the last one, else the first."""
    last = depot.setting(_SITTING, str, "")
    at_work = {each.person.id: each.person for each in active(depot)}
    depot.author = at_work.get(id or last) or next(iter(at_work.values()), Author())
    if depot.author.id != last:
        depot.set_setting(_SITTING, depot.author.id)


def approve(depot: Depot, id: str, pin: str) -> Approval:
    """Check a PIN. Call it outside any transaction, so that a failed attempt stays counted."""
    person = next((each for each in active(depot) if each.person.id == id), None)
    stored = pins.get(depot.db, id)
    if person is None:
        raise InputError("person", _("choose a person"))
    if stored is None:
        raise InputError("person", no_pin_here(person.person))
    now = depot.clock().timestamp()
    if stored.failures >= FREE_ATTEMPTS:
        wait = min(LONGEST_WAIT_S, 5 * 2 ** min(stored.failures - FREE_ATTEMPTS, 10))
        if 0 <= now - stored.failed < wait:
            left = math.ceil(stored.failed + wait - now)
            raise InputError("pin", _("too many wrong attempts; wait {seconds} s", seconds=left))
    if not hmac.compare_digest(_hashed(pin, stored.salt), stored.hash):
        pins.put(depot.db, id, stored._replace(failures=stored.failures + 1, failed=now))
        raise InputError("pin", _("wrong PIN"))
    if stored.failures:
        pins.put(depot.db, id, stored._replace(failures=0))
    return Approval(person)


def no_pin_here(person: Author) -> Text:
    return _("{name} has no PIN on this workstation yet. Set one under Settings, People.", name=person.name)


def reset_lost_pin(depot: Depot, name: str) -> str:
    """The way back when nobody can approve. Returns a new PIN; the ledger and Today show that it happened."""
    named = [each for each in active(depot) or everyone(depot) if name in (each.person.name, each.person.id)]
    if len(named) != 1:
        known = join(f"{each.person.name} ({each.person.id})" for each in active(depot) or everyone(depot))
        raise InputError("name", _("give one of these names or ids: {people}", people=known))
    pin = f"{secrets.randbelow(10**6):06}"
    with depot.transaction():
        (lost,) = named
        if not active(depot, *MANAGERS):  # Two workstations have each demoted the other's.
            event = replace(lost, roles=tuple(dict.fromkeys((*lost.roles, MANAGERS[0]))), active=True)
            depot.write_version(lost.person.id, event, by=Author())
        _store_pin(depot, lost.person, pin, Author(), reset=True)
    return pin


def _check_shop(shop: Shop) -> None:
    required_text(shop.name, "shop_name")


def _store_pin(depot: Depot, person: Author, pin: str, by: Author, reset: bool = False) -> None:
    if not (pin.isascii() and pin.isdigit() and 4 <= len(pin) <= 12):
        raise InputError("new_pin", _("a PIN is 4 to 12 digits"))
    salt = secrets.token_bytes(16)
    elsewhere = not has_pin(depot, person.id) and depot.entries(person.id, PinSet)
    pins.put(depot.db, person.id, pins.Pin(salt, _hashed(pin, salt)))
    event = PinSet(person=person, reset=reset, workstation=(platform.node() or "?") if elsewhere else "")
    depot.write(person.id, event, by=by)


def _hashed(pin: str, salt: bytes) -> bytes:
    return hashlib.scrypt(pin.encode(errors="replace"), salt=salt, n=2**15, r=8, p=1, maxmem=2**26)
