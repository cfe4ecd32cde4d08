"""Moving data between test depots."""

from decimal import Decimal
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from formular.exchange import lists
from formular.exchange.bundles.checking import read_bundle
from formular.exchange.bundles.merging import plan_merge
from formular.exchange.bundles.packing import every_code, pack_components
from formular.exchange.lists.importing import Import
from formular.exchange.lists.source import Choices, Source
from formular.exchange.tables.reading import read_sheets
from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.store import components, ledger
from formular.workshop import people
from formular.workshop.ledger import history, measurements
from formular.workshop.ledger.depot import Depot
from formular.workshop.norms import limits
from tests.support.depot import Clock, approval, new_depot

GAUGE = {
    "kind": "other",
    "name": "Штихмас",
    "serial": "007",
    "certificate": "С-1",
    "verified_on": "2026-01-10",
    "valid_until": "2027-01-09",
}


@cache
def _empty_database():
    with TemporaryDirectory() as folder:
        new_depot(Path(folder, "empty.db")).close()
        return Path(folder, "empty.db").read_bytes()


def quick_depot(path):
    """As `new_depot`, for property tests that need dozens: no PIN to hash, no waiting for the disk."""
    path.write_bytes(_empty_database())
    depot = Depot(path, Clock())
    depot.db.run("PRAGMA synchronous = OFF")
    people.sit_down(depot)
    return depot


def planned(depot, what, scope, content, **choices):
    content = content.encode() if isinstance(content, str) else content
    source = Source("t.csv", content, read_sheets("t.csv", content))
    importing = Import(lists.listing(depot, what, scope, source.labels), source, Choices(**choices))
    assert [column for column in importing.columns if column.doubtful] == []
    return importing.plan(depot)


def imported(depot, what, scope, content, **choices):
    plan = planned(depot, what, scope, content, **choices)
    plan.apply(depot, approval(depot))
    return plan


def exported(depot, what, scope, path, language="ru"):
    lists.listing(depot, what, scope).export(depot, path, language)
    return path.read_bytes()


def statuses(plan):
    return [item.status for item in plan.items]


def head(depot):
    return ledger.head(depot.db)


def passports_of(depot):
    return {code: history.load(depot, code).attributes for code in every_code(depot)}


def bundled(depot, path):
    pack_components(depot, every_code(depot), path)
    return path


def merged(depot, path):
    plan = plan_merge(depot, read_bundle(path))
    plan.apply(depot, approval(depot))
    return plan


def set_rim(depot, least, **scope):
    limit = DepotLimit(
        check="rim_thickness", document="Образец", clause="1.10", bounds=Bounds(min=Decimal(least)), **scope
    )
    limits.enter(depot, "wheelset", limit, "образец", approval(depot))


def measured(depot):
    """By the number of each passport in the register, its measurements."""
    return {
        row.number: [
            (each.day, each.mileage_km, each.readings)
            for each in measurements.of_component(history.load(depot, row.code))
        ]
        for row in components.find(depot.db, components.Query(order="number", descending=False))
    }
