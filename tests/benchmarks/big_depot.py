"""Builds a large depot: the sample one, and copies of its wheelsets' repairs over ten years.

python -m tests.benchmarks.big_depot DATABASE PASSPORTS
"""

import secrets
import sys
from datetime import timedelta
from pathlib import Path
from random import Random

from msgspec import Struct, json
from msgspec.structs import asdict, replace

from formular.store import components, ledger
from formular.workshop import sample
from formular.workshop.ledger import codes, history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import (
    Calculated,
    Entry,
    Found,
    Mounted,
    PassportChanged,
    Signed,
    Started,
)

DAYS, BATCH = 3650, 2000
#: Of a hundred repairs.
SHARES = {"current": 75, "medium": 21, "capital": 4}
#: So many of the last released are still in stock.
STOCK = 200


def build(path, count):
    """`count` passports, each with one repair; one in fifty is not finished. Most are under wagons again."""
    random = Random(1)
    with Depot(path) as depot:
        sample.fill(depot)
    with Depot(path) as depot:
        depot.db.run("PRAGMA cache_size = -2000000")
        rows = components.find(depot.db, components.Query(kind="wheelset", order="number"))
        parts = [history.load(depot, row.code) for row in rows]
        unfinished = [each for each in parts if each.repair]
        stories = {part.code: list(_story(part)) for part in parts}
        released = {kind: [] for kind in SHARES}
        for part in parts:
            if part.repairs and part.repairs[0].release and part.records[0].purpose == "intake":
                released[part.repairs[0].need.kind].append(part)
        now = depot.clock()
        for first in range(0, count, BATCH):
            with depot.transaction():
                for serial in range(first, min(first + BATCH, count)):
                    begun = now - timedelta(days=DAYS * (1 - serial / count) + 3)
                    (kind,) = random.choices(list(SHARES), SHARES.values())
                    model = random.choice(released[kind] if serial % 50 else unfinished)
                    mounted = not model.repair and serial < count - STOCK
                    _add(depot, list(_copy(model, stories[model.code], serial, begun, mounted)))


def passport(serial):
    return {
        "number": f"{serial % 97:04}-{serial * 7919 % 1_000_003:06}-{serial % 26:02}",
        "drawing": f"ОБРАЗЕЦ-{serial % 40}",
        "axle_heat": f"П{serial // 30}",
        "wheel_number_left": str(2 * serial),
        "wheel_number_right": str(2 * serial + 1),
    }


def _story(model):
    """The entries of its passport and signed records, each with the paths to where it names another."""
    signed = {each.id for each in model.records}
    names = {model.code, *signed, *(each.id for each in model.entries)}
    for entry in model.entries:
        event = entry.event
        if isinstance(event, PassportChanged | Calculated | Signed) or (
            isinstance(event, Started | Found) and event.inspection in signed
        ):
            yield entry, list(_paths(event, names))


def _copy(model, story, serial, begun, mounted):
    """The story under new names. The dates inside its records stay the model's."""
    code, own = codes.new_code("component"), passport(serial)
    names = {entry.id: secrets.token_hex(16) for entry, _paths in story}
    names |= {model.code: code} | {each.id: codes.new_code("inspection") for each in model.records}
    for place, (entry, paths) in enumerate(story):
        event, at = entry.event, (begun + timedelta(minutes=20 * place)).replace(microsecond=0)
        for path in paths:
            event = _renamed(event, path, names)
        if isinstance(event, PassportChanged):
            changes = {key: change for key, change in event.changes.items() if key not in own}
            first = {} if place else {key: (None, value) for key, value in own.items()}
            event = replace(event, changes=changes | first)
        elif isinstance(event, Signed):
            number = f"00001-{100 * serial + place:08}"
            attributes = event.record.attributes | own
            event = replace(
                event,
                record=replace(event.record, number=number, attributes=attributes, signed=at, started=at),
            )
        tick = int(at.timestamp() * 1e6)
        yield Entry(id=names[entry.id], subject=code, tick=tick, at=at, by=entry.by, event=event)
    if mounted:
        event = Mounted(place=str(70_000_000 + serial // 4), position=str(1 + serial % 4))
        yield Entry(id=secrets.token_hex(16), subject=code, tick=tick + 1, at=at, by=entry.by, event=event)


def _add(depot, entries):
    rows = ((each.id, each.event.tag(), each.subject, each.tick, json.encode(each)) for each in entries)
    ledger.append_many(depot.db, rows, deflate=True)
    history.project(depot, Component(entries[0].subject, entries, entries[-1].at.date()))


def _members(value):
    if isinstance(value, Struct):
        return asdict(value).items()
    if isinstance(value, dict):
        return value.items()
    return enumerate(value) if isinstance(value, tuple | list) else ()


def _paths(value, names):
    if isinstance(value, str) and value in names:
        yield ()
    for key, member in _members(value):
        yield from ((key, *path) for path in _paths(member, names))


def _renamed(value, path, names):
    """All that is off the path is shared with the model: building a record anew is the dearest step."""
    if not path:
        return names.get(value, value)
    members = dict(_members(value))
    members[path[0]] = _renamed(members[path[0]], path[1:], names)
    if isinstance(value, Struct):
        return type(value)(**members)
    return members if isinstance(value, dict) else type(value)(members.values())


if __name__ == "__main__":
    build(Path(sys.argv[1]), int(sys.argv[2]))
