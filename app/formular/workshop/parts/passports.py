"""Registering and editing passports."""

import secrets
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import msgspec

from formular.errors import InputError
from formular.rules.conditions import Attributes, may_hold
from formular.rules.fields import describe_value
from formular.rules.passport import PassportForm
from formular.rules.sheet import parse_passport, passport_warnings
from formular.standards import catalog
from formular.store import components, ledger
from formular.text import Text, _, join
from formular.workshop.ledger import codes, history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Entry, PassportChanged
from formular.workshop.ledger.record import Line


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
        component = Component(new.code, [depot.write(new.code, new.event)])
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
            history.project(depot, Component(entry.subject, [entry]))


def edit(depot: Depot, code: str, given: Mapping[str, object], path: str = "") -> Component:
    """Change the given fields; a blank clears one. Signed records keep the passport that they had."""
    with depot.transaction():
        component = history.load(depot, code)
        fields = {field.key: field for field in component.form.fields}
        old = {key: value for key, value in component.attributes.items() if key in fields}
        new = parse(component.kind, {**old, **given}, path)
        changes = {key: (old.get(key), new.get(key)) for key in fields if old.get(key) != new.get(key)}
        if not changes:
            return component
        event = PassportChanged(
            kind=component.kind, changes=changes, resets=resets(component.form, old, changes)
        )
        history.write(depot, component.code, event)
        return history.load(depot, code)


def resets(form: PassportForm, old: Attributes, changed: Collection[str]) -> bool:
    """Whether changing these fields takes away the ground of an earlier pass."""
    return any(
        field.essential or field.role == "drawing" or field.kind in ("flag", "choice", "figure")
        for field in form.fields
        if field.key in changed and field.key in old and field.key != "number"
    )


def warnings(depot: Depot, kind: str, attributes: Attributes, code: str = "") -> list[Text]:
    """What is odd about a passport. Stamped numbers do repeat in the fleet, so a twin is no error."""
    found = passport_warnings(catalog.rules(kind), attributes)
    twins = components.numbered(depot.db, kind, str(attributes["number"])) if "number" in attributes else []
    if others := [codes.grouped(twin.code) for twin in twins if twin.code != code]:
        found.append(_("Another passport has the same number: code {codes}.", codes=join(others[:3], ", ")))
    return found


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
