"""Builds a large depot: the sample one, and copies of its wheelsets' repairs over ten years."""

from datetime import timedelta
from random import Random

import msgspec
from msgspec.structs import replace

from formular.store import components
from formular.workshop import sample
from formular.workshop.ledger import codes, history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Calculated, Found, Mounted, PassportChanged, Signed, Started

DAYS, BATCH = 3650, 500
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
        depot.db.run("PRAGMA cache_size = -500000")
        rows = components.find(depot.db, components.Query(kind="wheelset", order="number"))
        parts = [history.load(depot, row.code) for row in rows]
        unfinished = [each for each in parts if each.repair]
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
                    _copy(depot, model, serial, begun, mounted=not model.repair and serial < count - STOCK)


def passport(serial):
    return {
        "number": f"{serial % 97:04}-{serial * 7919 % 1_000_003:06}-{serial % 26:02}",
        "drawing": f"ОБРАЗЕЦ-{serial % 40}",
        "axle_heat": f"П{serial // 30}",
        "wheel_number_left": str(2 * serial),
        "wheel_number_right": str(2 * serial + 1),
    }


def _copy(depot, model, serial, begun, mounted):
    """The model's passport and signed records under new names. The dates inside them stay the model's."""
    code, own = codes.new_code("component"), passport(serial)
    names = {model.code: code} | {each.id: codes.new_code("inspection") for each in model.records}
    entries = []
    for place, entry in enumerate(model.entries):
        event, at = entry.event, (begun + timedelta(minutes=20 * place)).replace(microsecond=0)
        if not isinstance(event, PassportChanged | Started | Found | Calculated | Signed):
            continue
        if isinstance(event, Started | Found) and event.inspection not in names:
            continue
        event = _renamed(event, names)
        if isinstance(event, PassportChanged):
            changes = {key: change for key, change in event.changes.items() if key not in own}
            first = {} if entries else {key: (None, value) for key, value in own.items()}
            event = replace(event, changes=changes | first)
        elif isinstance(event, Signed):
            number = f"00001-{100 * serial + place:08}"
            attributes = event.record.attributes | own
            event = replace(
                event,
                record=replace(event.record, number=number, attributes=attributes, signed=at, started=at),
            )
        depot.clock = lambda at=at: at
        entries.append(depot.write(code, event, by=entry.by, id=names.get(entry.id, "")))
        names[entry.id] = entries[-1].id
    if mounted:
        entries.append(
            depot.write(code, Mounted(place=str(70_000_000 + serial // 4), position=str(1 + serial % 4)))
        )
    history.project(depot, Component(code, entries, depot.today()))


def _renamed(event, names):
    text = msgspec.json.encode(event)
    for old, new in names.items():
        text = text.replace(old.encode(), new.encode())
    return msgspec.json.decode(text, type=type(event))
