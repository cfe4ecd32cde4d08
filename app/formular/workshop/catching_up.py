"""Brings the register up to date with what no part records: an upgrade, a new limit, the passing of days."""

from contextlib import suppress

from formular.errors import Refusal
from formular.store import components, ledger
from formular.workshop.inspections import inspection
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import OUTDATED, Depot
from formular.workshop.ledger.entries import LimitSet
from formular.workshop.ledger.governing import LIFE

#: The setting that holds the hash of the last limit that the register has taken in.
_LIMITS = "limits-taken-in"


def catch_up(depot: Depot) -> None:
    """Call before listing components by their state. It writes only where something has changed."""
    upgraded, limits = depot.setting(OUTDATED, bool, False), ledger.last_hash(depot.db, LimitSet.tag())
    if upgraded or depot.setting(_LIMITS, bytes, b"") != limits:
        with suppress(Refusal), depot.transaction():
            _project(depot, components.judged(depot.db, mounted_too=upgraded))
            inspection.rejudge(depot)
            depot.set_setting(OUTDATED, False)
            depot.set_setting(_LIMITS, limits)
    _project(depot, components.fit_past(depot.db, LIFE, depot.latest_day()))


def _project(depot: Depot, codes: list[str]) -> None:
    for code in codes:
        with suppress(Refusal), depot.transaction():  # A damaged history is for `verify` to report.
            history.project(depot, history.load(depot, code))
