"""The merge: the ledger gains the entries that it lacks, and the register is made again from them.

A subject is the set of its entries, ordered by tick and id, so merging twice or in any order ends the same.
"""

from collections.abc import Iterable, Sequence

from formular.errors import Refusal
from formular.exchange.incoming.checks import Files, sort_of
from formular.exchange.incoming.form import Incoming
from formular.exchange.positions import readings_in, readings_of
from formular.store import drafts, inspections, ledger
from formular.text import _
from formular.workshop.inspections import inspection
from formular.workshop.ledger import history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Body, Cancelled, Corrected, Entry, Signed
from formular.workshop.ledger.record import Record


class Clash(Refusal):
    """An entry that is sound cannot stand beside what is here."""


def lacking(
    depot: Depot, here: Sequence[Entry[Body]], there: Sequence[Incoming], files: Files
) -> list[Incoming]:
    """Of one subject's entries from elsewhere, those that are not among its entries here."""
    found: dict[str, Incoming] = {}
    for each in there:
        entry = each.entry
        held = found[entry.id].content if entry.id in found else ledger.get(depot.db, entry.id)
        if held is None:
            found[entry.id] = each
            if isinstance(entry.event, Signed | Cancelled):
                _keep_readings(depot, entry.event.record, [*here, *(it.entry for it in there)], files)
        elif held != each.content:
            raise Clash(
                _(
                    "Entry {id} is here already, with other content: one of the two was altered, or one"
                    " inspection was closed on two copies of a database.",
                    id=entry.id,
                )
            )
    # An instrument's id must not be a person's here, nor a wheelset's code a spring's.
    events = [each.event for each in (*here[:1], *(it.entry for it in there))]
    if len(set(map(sort_of, events))) > 1 or len({getattr(each, "kind", "") for each in events} - {""}) > 1:
        raise Clash(
            _("The code {code} stands for one thing here and another there.", code=there[0].entry.subject)
        )
    return list(found.values())


def add(depot: Depot, entries: Iterable[Incoming]) -> None:
    """Call inside a transaction, with their files stored. A component's must be followed by `settle`."""
    for entry, content in entries:
        ledger.append(depot.db, entry.id, entry.event.tag(), entry.subject, entry.tick, content)
        if isinstance(entry.event, Signed | Cancelled):
            drafts.close(depot.db, entry.id)


def settle(depot: Depot, merged: Component) -> None:
    history.project(depot, merged)
    if inspection.unfinished(depot, merged.code):
        inspection.rejudged(depot, merged.code)


def _keep_readings(depot: Depot, record: Record, entries: Sequence[Entry[Body]], files: Files) -> None:
    """The database was copied or backed up while this inspection was open. Closing it must lose nothing."""
    if not (draft := inspections.get(depot.db, record.id)):
        return
    kept = readings_in(record, files(record.definition))
    events = (each.event for each in entries)
    replaced = [
        each.old.value for each in events if isinstance(each, Corrected) and each.inspection == record.id
    ]
    if draft.component != record.component or any(
        each.value not in replaced and (place not in kept or kept[place].value != each.value)
        for place, each in readings_of(depot, record.id).items()
    ):
        raise Clash(
            _(
                "The inspection {id} of {number} is closed there and open here with other readings. "
                "Clear or correct them first.",
                id=record.id,
                number=draft.component_number,
            )
        )
