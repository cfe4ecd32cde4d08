"""The lists that go in and out as tables. docs/import-export.md describes their columns."""

from collections.abc import Sequence
from typing import Literal

from formular.exchange.lists.history import History
from formular.exchange.lists.instruments import Instruments
from formular.exchange.lists.limits import Limits
from formular.exchange.lists.listing import Listing
from formular.exchange.lists.passports import Passports
from formular.exchange.lists.readings import Readings
from formular.standards import catalog
from formular.text import Text
from formular.workshop.ledger.depot import Depot
from formular.workshop.norms import checklists

What = Literal["passports", "history", "readings", "instruments", "limits"]


def scopes(depot: Depot, what: What) -> dict[str, Text]:
    """What one table can be about: a checklist for readings, else a kind of component."""
    if what in ("passports", "history"):
        return {kind: catalog.passport_form(kind).title for kind in catalog.kinds()}
    if what == "readings":
        found = (each for kind in catalog.kinds() for each in checklists.of_kind(depot, kind))
        return {each.key: each.title for each in found if each.steps}
    return {}


def listing(depot: Depot, what: What, scope: str = "", header: Sequence[str] = ()) -> Listing:
    """`header` is that of the table to be read: it says how many readings a step may have."""
    match what:
        case "passports":
            return Passports(scope)
        case "history":
            return History(scope)
        case "readings":
            return Readings.for_header(checklists.get(depot, scope), header)
        case "instruments":
            return Instruments()
        case "limits":
            return Limits()


def likely_scopes(depot: Depot, what: What, header: Sequence[str]) -> list[str]:
    """Those whose columns a header fits best. Only a lone one may be taken without asking."""
    if what == "history":
        return [catalog.kinds()[0]]  # Journals are of the first kind, unless the user says otherwise.
    fits = {
        scope: len(listing(depot, what, scope, header).names.match(header)) for scope in scopes(depot, what)
    }
    return [scope for scope, fit in fits.items() if fit == max(fits.values())]
