"""Brings the register up to date with what no part records: an upgrade, limits, instruments, the day.

The start asks whether there is any such work, so what does it loads on first use.
"""

from collections.abc import Collection
from contextlib import suppress

from formular.errors import Refusal
from formular.store import components, inspections, ledger, waiting
from formular.workshop.ledger.depot import OUTDATED, Depot
from formular.workshop.ledger.entries import InstrumentSet, LimitSet
from formular.workshop.progress import Progress, unwatched

#: The setting that holds the place in the ledger up to which limits and instruments are taken in.
_LIMITS = "limits-taken-in"


def is_upgraded(depot: Depot) -> bool:
    """Then `catch_up` judges every part again, which takes a while."""
    return depot.setting(OUTDATED, bool, False)


def is_behind(depot: Depot) -> bool:
    """Then `catch_up` may judge many parts again."""
    return is_upgraded(depot) or any(_news(depot))


def catch_up(depot: Depot, progress: Progress = unwatched) -> None:
    """Call before listing components by their state. It writes only where something has changed."""
    from formular.workshop.ledger.governing import LIFE

    upgraded, (changed, gauges) = is_upgraded(depot), _news(depot)
    if upgraded or changed or gauges:
        from formular.workshop.inspections import inspection

        with suppress(Refusal), depot.transaction():
            _project(
                depot, components.every_code(depot.db) if upgraded else _touched(depot, changed), progress
            )
            used = (
                row for id in gauges for row in inspections.find(depot.db, inspections.Query(instrument=id))
            )
            _project(depot, {row.component for row in used})
            inspection.rejudge(depot)
            depot.set_setting(OUTDATED, False)
            depot.set_setting(_LIMITS, ledger.head(depot.db)[0])
    day = depot.latest_day()
    _project(depot, [*components.fit_past(depot.db, LIFE, day), *waiting.overtaken(depot.db, day)], progress)


def _news(depot: Depot) -> tuple[set[str], set[str]]:
    """The limits, and the instruments ever found faulty, that have changed since they were taken in."""
    since = depot.setting(_LIMITS, int, 0)
    gauges = ledger.subjects_since(depot.db, InstrumentSet.tag(), since)
    return ledger.subjects_since(depot.db, LimitSet.tag(), since), gauges and gauges & _ever_faulty(depot)


def _ever_faulty(depot: Depot) -> set[str]:
    return {each.subject for each in depot.versions(InstrumentSet) if each.event.instrument.state == "faulty"}


def _touched(depot: Depot, slots: set[str]) -> set[str]:
    """The stock with a passed value that some version of these limits may fail."""
    limits = (entry.event.limit for entry in depot.versions(LimitSet) if entry.subject in slots)
    spans = {(each.check, each.bounds.low, each.bounds.high) for each in limits if each.bounds.edges}
    return {code for span in spans for code in components.passed_outside(depot.db, *span)}


def _project(depot: Depot, codes: Collection[str], progress: Progress = unwatched) -> None:
    from formular.workshop.ledger import history

    for done, code in enumerate(codes):
        progress(done, len(codes))
        with suppress(Refusal), depot.transaction():  # A damaged history is for `verify` to report.
            history.project(depot, history.load(depot, code))
