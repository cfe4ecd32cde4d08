"""Builds a large depot: the sample one, and copies of its signed wheelset records over ten years."""

from datetime import timedelta
from random import Random

from msgspec.structs import replace

from formular.store import components
from formular.workshop import sample
from formular.workshop.ledger import codes, history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import PassportChanged, Signed, Started
from formular.workshop.parts import passports

DAYS, BATCH = 3650, 500


def build(path, count):
    """`count` passports, each with an acceptance and two service inspections; one in fifty is in repair."""
    random = Random(1)
    with Depot(path) as depot:
        sample.fill(depot)
    with Depot(path) as depot:
        depot.db.run("PRAGMA cache_size = -500000")
        rows = components.find(depot.db, components.Query(kind="wheelset"))
        records = [record for row in rows for record in history.load(depot, row.code).records]

        def like(checklist, verdict):
            return [
                each
                for each in records
                if (each.checklist, each.verdict, each.follows) == (checklist, verdict, "")
            ]

        accepted = [
            each
            for each in like("wheelset-acceptance", "pass")
            if not any(step.report for step in each.steps)
        ]
        passed, failed = like("wheelset-arrival", "pass"), like("wheelset-arrival", "fail")
        now = depot.clock()
        for first in range(0, count, BATCH):
            with depot.transaction():
                for serial in range(first, min(first + BATCH, count)):
                    begun = now - timedelta(days=DAYS * (1 - serial / count) + 3)
                    story = [
                        random.choice(each) for each in (accepted, passed, passed if serial % 50 else failed)
                    ]
                    _add(depot, serial, begun, story)


def passport(serial):
    return {
        "number": f"{serial % 97:04}-{serial * 7919 % 1_000_003:06}-{serial % 26:02}",
        "drawing": f"ОБРАЗЕЦ-{serial % 40}",
        "axle_heat": f"П{serial // 30}",
        "wheel_number_left": str(2 * serial),
        "wheel_number_right": str(2 * serial + 1),
    }


def _add(depot, serial, begun, story):
    code = codes.new_code("component")
    given = {key: value for key, value in story[0].attributes.items() if not key.startswith("recorded_")}
    attributes = passports.parse("wheelset", given | passport(serial) | {"formed_on": begun.date()})
    depot.clock = lambda: begun
    entries = [
        depot.write(
            code,
            PassportChanged(
                kind="wheelset", changes={key: (None, value) for key, value in attributes.items()}
            ),
        )
    ]
    for place, model in enumerate(story):
        at, id = (begun + timedelta(days=place)).replace(microsecond=0), codes.new_code("inspection")
        depot.clock = lambda at=at: at
        record = replace(
            model,
            id=id,
            component=code,
            number=f"00001-{3 * serial + place + 1:06}",
            attributes=attributes,
            signed=at,
            started=at,
        )
        entries.append(depot.write(code, Started(inspection=id, title=model.title)))
        entries.append(depot.write(code, Signed(record=record), by=model.signer, id=id))
    history.project(depot, Component(code, entries, depot.today()))
