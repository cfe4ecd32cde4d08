"""Brings the register up to date with what writes no entry: an upgrade, and the passing of days."""

from contextlib import suppress

from formular.errors import Refusal
from formular.store import components
from formular.workshop.inspections import inspection
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import OUTDATED, Depot
from formular.workshop.ledger.governing import LIFE


def catch_up(depot: Depot) -> None:
    """Call before listing components by their state. It writes only where something has changed."""
    if depot.setting(OUTDATED, bool, False):
        with depot.transaction():
            _project(depot, [row.code for row in components.find(depot.db, components.Query())])
            with suppress(Refusal):
                inspection.rejudge(depot)
            depot.set_setting(OUTDATED, False)
    _project(depot, components.fit_past(depot.db, LIFE, depot.latest_day()))


def _project(depot: Depot, codes: list[str]) -> None:
    for code in codes:
        with suppress(Refusal), depot.transaction():  # A damaged history is for `verify` to report.
            history.project(depot, history.load(depot, code))
