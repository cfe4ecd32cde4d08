"""Compares the look-up tables with what `history.project` makes of the ledger."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from formular.errors import Refusal
from formular.rules.search import fold
from formular.store import components, examining, ledger, lookups, settings, waiting
from formular.store.components import ComponentRow
from formular.store.database import Database
from formular.text import _
from formular.workshop.ledger import history, list_vouchers, numbers
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import OUTDATED, decode_entry
from formular.workshop.ledger.entries import PassportChanged
from formular.workshop.ledger.glance import glance, waits
from formular.workshop.safekeeping.damage import Finding, about_component, about_inspection


class _Outdated(NamedTuple):
    """What an upgrade has left for the program to make anew."""

    states: bool
    numbers: bool


def component_codes(db: Database) -> list[str]:
    return lookups.subjects(db, PassportChanged.tag())


def load(db: Database, code: str) -> Component:
    """By its entries alone: no life has ended, and the depot has no limits."""
    return Component(code, list(map(decode_entry, ledger.about(db, code))), date.min)


def are_outdated(db: Database) -> bool:
    """After an upgrade, until the program has made them anew, less is asked of them."""
    return settings.get(db, OUTDATED, bool, False) or numbers.are_outdated(db)


def unfounded(db: Database) -> Iterator[Finding]:
    """These rows are what names a record that was removed from the ledger."""
    what = _("it is in the lists, but not in the ledger")
    for row in lookups.unfounded_inspections(db):
        yield Finding("lookup", what, about_inspection(db, row))
    for code, number in lookups.unfounded_components(db):
        yield Finding("lookup", what, about_component(db, code, number))


def differences(
    db: Database, suspects: Collection[str], step: Callable[[], None], right: set[bytes]
) -> Iterator[Finding]:
    """For every component but those whose entries are in doubt, and those that `right` vouches for.

    `right` is left with the vouchers of those that are right now. A voucher covers a component's own
    entries and its rows in `lookups.TABLES`, so nothing else may decide what is found.
    """
    sums, stale, known = lookups.checksums(db), 0, right.copy()
    totals = lookups.component_checksums(db, sums)
    outdated = _Outdated(settings.get(db, OUTDATED, bool, False), numbers.are_outdated(db))
    right.clear()
    for code in component_codes(db):
        step()
        if code in suspects:
            continue
        if (voucher := list_vouchers.voucher(code, totals[code])) not in known:
            try:
                component = load(db, code)
                found, is_stale = _compare(db, component, sums, outdated)
            except (*examining.UNREADABLE, LookupError, AttributeError):
                yield Finding("record", _("its history cannot be put together"), about_component(db, code))
                continue
            yield from found
            stale += is_stale
            if found or is_stale:
                continue
        right.add(voucher)
    if stale:
        yield Finding(
            "stale",
            _(
                "Components whose search words, heats or deadlines need refreshing, as after an "
                "upgrade: {count}.",
                count=stale,
            ),
        )


def _compare(
    db: Database, component: Component, sums: Counter[str], outdated: _Outdated
) -> tuple[list[Finding], bool]:
    """What differs, and whether its keys are stale."""
    what, found = _("the lists differ from the ledger"), []
    row, stored = history.register_row(component), components.get(db, component.code)
    keys = lookups.keys(db, row.code) if stored and not outdated.numbers else None
    # The day or a limit can take fitness away, and after an upgrade the states are yet to be judged again.
    if stored and ((row.state, stored.state) == ("fit", "awaiting") or outdated.states):
        row = row._replace(state=stored.state)
    if (
        stored != row
        or (keys and keys[:2] != (history.spelling(component).key, row.holder))
        or not (outdated.states or _glance_agrees(db, component))
    ):
        found.append(Finding("lookup", what, about_component(db, row.code, row.number)))
    listed = lookups.inspections_of(db, row.code)
    for closed, record in history.closed_inspections(component):
        if closed not in listed or sums[closed.id] != history.results_checksum(closed, record):
            found.append(Finding("lookup", what, about_inspection(db, closed, number=row.number)))
    return found, keys is not None and _is_stale(component, row, keys)


def _glance_agrees(db: Database, component: Component) -> bool:
    """A route depends on the day, so it is laid again for the day that the list names."""
    listed = waiting.of(db, component.code)
    judged = max((each.judged for each in listed), default="")
    try:
        then = replace(component, day=date.fromisoformat(judged)) if judged else component
        return (components.glance(db, component.code), listed) == (glance(component), waits(then))
    except ValueError:
        return False


def _is_stale(component: Component, row: ComponentRow, keys: lookups.Keys) -> bool:
    """Whether what depends on a standard's data files differs from what today's files give."""
    try:
        words, heats, deadlines = history.lookup_keys(component)
    except Refusal:  # This release does not know the kind.
        return False
    return keys[2:] != (
        set(components.search_words(row, history.spelling(component), words)),
        set(map(fold, heats)),
        {key: str(day) for key, day in deadlines.items()},
    )
