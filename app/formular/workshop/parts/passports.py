"""Registering and editing passports."""

import secrets
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import msgspec

from formular.errors import InputError, Refusal
from formular.rules.conditions import Attribute, Attributes, may_hold
from formular.rules.fields import describe_value
from formular.rules.passport import PassportForm
from formular.rules.sheet import parse_passport, passport_warnings
from formular.standards import catalog
from formular.store import ledger
from formular.text import Text, _, join
from formular.workshop.ledger import codes, governing, history, numbers
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import (
    Approved,
    Entry,
    Found,
    PassportChanged,
    Scrapped,
    Signed,
)
from formular.workshop.ledger.record import Author, Line
from formular.workshop.people import MANAGERS, Approval


class New(NamedTuple):
    """A passport to be registered under an unused code, with attributes that `parse` gave."""

    code: str
    kind: str
    attributes: Attributes

    @property
    def event(self) -> PassportChanged:
        changes = self.attributes.items()
        return PassportChanged(kind=self.kind, changes={key: (None, value) for key, value in changes})


def parse(kind: str, given: Mapping[str, object], path: str = "") -> Attributes:
    attributes = parse_passport(catalog.passport_form(kind), catalog.rules(kind), given, path)
    if "number" not in attributes:
        raise InputError(f"{path}.number".lstrip("."), _("a value is required"))
    return attributes


def register(
    depot: Depot, kind: str, given: Mapping[str, object], path: str = "", code: str = ""
) -> Component:
    """A new passport. A number that is already registered is allowed: see `warnings`."""
    new = New(code or codes.new_code("component"), kind, parse(kind, given, path))
    with depot.transaction():
        component = history.compose(depot, new.code, [depot.write(new.code, new.event)])
        history.project(depot, component)
    return component


def register_many(depot: Depot, passports: Sequence[New]) -> None:
    """As `register` for each, but several times quicker."""
    now = depot.clock()
    tick, at = int(now.timestamp() * 1e6), now.replace(microsecond=0)
    entries = [
        Entry(id=secrets.token_hex(16), subject=new.code, tick=tick, at=at, by=depot.author, event=new.event)
        for new in passports
    ]
    kind = PassportChanged.tag()
    with depot.transaction():
        additions = ((each.id, kind, each.subject, tick, msgspec.json.encode(each)) for each in entries)
        ledger.append_many(depot.db, additions, deflate=False)
        for entry in entries:
            history.project(depot, Component(entry.subject, [entry], now.date()))


def edit(
    depot: Depot, code: str, given: Mapping[str, object], path: str = "", approval: Approval | None = None
) -> Component:
    """Change the given fields; a blank clears one. Signed records keep the passport that they had.

    A change that `needs_approval` and has none puts the part in doubt until `approve`.
    """
    by = approval.acting_as(*MANAGERS) if approval else None
    with depot.transaction():
        component = history.load(depot, code)
        new = edited(component, given, path)
        if not (changes := _changes(component, new)):
            return component
        unapproved = by is None and needs_approval(component, new)
        event = PassportChanged(kind=component.kind, changes=changes, unapproved=unapproved)
        history.write(depot, component.code, event, by=by)
        overridden = [each.id for each in component.unapproved if each.event.changes.keys() <= changes.keys()]
        if by and overridden:
            history.write(depot, component.code, Approved(entries=tuple(overridden)), by=by)
        return history.load(depot, code)


def edit_by_record(
    depot: Depot, code: str, given: Mapping[str, object], record: str, by: Author
) -> Component:
    """The change that goes with a signature, and so needs no other approval."""
    component = history.load(depot, code)
    if changes := _changes(component, edited(component, given)):
        history.write(
            depot, code, PassportChanged(kind=component.kind, changes=changes, record=record), by=by
        )
    return history.load(depot, code)


def _changes(component: Component, new: Attributes) -> dict[str, tuple[Attribute | None, Attribute | None]]:
    old = component.attributes
    return {
        key: (old.get(key), new.get(key)) for key in component.form.by_key if old.get(key) != new.get(key)
    }


def edited(component: Component, given: Mapping[str, object], path: str = "") -> Attributes:
    """The passport as `edit` would leave it."""
    old = {key: value for key, value in component.attributes.items() if key in component.form.by_key}
    return parse(component.kind, {**old, **given}, path)


def needs_approval(component: Component, new: Attributes) -> bool:
    """The end of a conflict or, once the part has been judged, a change of its identity, limits or life."""
    if any(component.attributes.get(key) != new.get(key) for key in component.rivals):
        return True
    judged = any(isinstance(each.event, Signed | Found | Scrapped) for each in component.entries)
    judged = judged or component.fitness.in_doubt
    return judged and governing.matters(component.form, component.rules, component.attributes, new)


def approve(depot: Depot, seen: Component, approval: Approval) -> None:
    """Accept the changes that awaited approval in the component as it was shown."""
    if not seen.unapproved:
        raise Refusal(_("No change of this passport awaits approval."))
    event = Approved(entries=tuple(entry.id for entry in seen.unapproved))
    history.write(depot, seen.code, event, by=approval.acting_as(*MANAGERS))


def warnings(depot: Depot, kind: str, attributes: Attributes, code: str = "") -> list[Text]:
    """What is odd about a passport. Stamped numbers do repeat in the fleet, so a twin is no error."""
    found = passport_warnings(catalog.rules(kind), attributes)
    return (
        [*found, *twin_warnings(depot, kind, str(attributes["number"]), code)]
        if "number" in attributes
        else found
    )


def twin_warnings(depot: Depot, kind: str, number: str, code: str = "") -> Iterator[Text]:
    twins = [twin for twin in numbers.twins(depot.db, kind, number) if twin.code != code]
    if scrapped := [codes.grouped(twin.code) for twin in twins if twin.state == "scrapped"]:
        yield _(
            "A part with the same number was SCRAPPED: code {codes}. Make sure that this is another part.",
            codes=join(scrapped[:3], ", "),
        )
    if others := [codes.grouped(twin.code) for twin in twins if twin.state != "scrapped"]:
        yield _("Another passport has the same number: code {codes}.", codes=join(others[:3], ", "))


def lines(form: PassportForm, attributes: Attributes) -> tuple[Line, ...]:
    """The fields that are filled in and apply, in words."""
    return tuple(
        Line(
            key=field.key,
            section=section.title,
            title=field.caption,
            value=describe_value(field, attributes[field.key]),
            essential=field.essential,
        )
        for section in form.sections
        for field in section.fields
        if field.key in attributes and may_hold(field.when, attributes)
    )
