"""Merging a bundle: the ledger gains the entries that it lacks, and the register is made again from them.

A subject is the set of its entries, ordered by tick and id, so merging twice or in any order ends the same.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from formular.errors import Refusal
from formular.exchange.bundles.checking import Bundle
from formular.exchange.bundles.comparing import Sides, Twins, compare_component, compare_versions
from formular.exchange.plan import Item, Plan
from formular.exchange.positions import readings_in, readings_of
from formular.store import blobs, drafts, inspections, ledger
from formular.text import _
from formular.workshop.inspections import inspection
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot, decode_entry
from formular.workshop.ledger.entries import Body, Cancelled, Entry, PassportChanged, Signed
from formular.workshop.ledger.record import Author, Role
from formular.workshop.progress import Progress, unwatched


def plan_merge(depot: Depot, bundle: Bundle, progress: Progress = unwatched) -> Plan:
    role: Role = "inspector" if bundle.archive.manifest.contents == "components" else "metrologist"
    title = _("Merge of {name} ({origin})", name=bundle.archive.name, origin=bundle.describe())
    return Plan(depot, title, partial(_survey, bundle), role, progress)


def _survey(bundle: Bundle, depot: Depot, progress: Progress) -> Iterator[Item]:
    twins = Twins()
    items = []
    for done, (subject, contents) in enumerate(bundle.subjects.items()):
        progress(done, len(bundle.subjects))
        sides = Sides(depot.entries(subject), list(map(decode_entry, contents)))
        lacking = [
            content
            for content, entry in zip(contents, sides.there, strict=True)
            if _is_lacking(depot, bundle, entry, content)
        ]
        _refuse_other_sort(sides)
        if isinstance(sides.there[0].event, PassportChanged):
            item = compare_component(depot, sides, twins)
        else:
            item = compare_versions(depot, sides)
        items.append(replace(item, write=partial(_write, bundle, lacking, item.code)) if lacking else item)
    return twins.marked(depot, items)


def _is_lacking(depot: Depot, bundle: Bundle, entry: Entry[Body], content: bytes) -> bool:
    held = ledger.get(depot.db, entry.id)
    if held not in (None, content):
        raise Refusal(
            _(
                "Entry {id} is here already, with other content: one of the two was altered, or one"
                " inspection was closed on two copies of a database. Nothing was merged.",
                id=entry.id,
            )
        )
    if (
        held is None
        and isinstance(entry.event, Signed | Cancelled)
        and (draft := inspections.get(depot.db, entry.id))
    ):
        # The database was copied while this inspection was open. Closing it here must lose no reading.
        record = entry.event.record
        kept = readings_in(record, bundle.archive.definition(record.definition))
        if draft.component != entry.subject or any(
            place not in kept or kept[place].value != each.value
            for place, each in readings_of(depot, entry.id).items()
        ):
            raise Refusal(
                _(
                    "The inspection {id} of {number} is closed in the bundle and open here with other "
                    "readings. Clear or correct them first. Nothing was merged.",
                    id=entry.id,
                    number=draft.component_number,
                )
            )
    return held is None


def _refuse_other_sort(sides: Sides) -> None:
    """An instrument's id must not be a person's here, nor a wheelset's code a spring's."""
    sorts = {
        (type(each[0].event), getattr(each[0].event, "kind", ""))
        for each in (sides.here, sides.there)
        if each
    }
    if len(sorts) > 1:
        raise Refusal(
            _(
                "The code {code} stands for one thing here and another in the bundle. Nothing was merged.",
                code=sides.there[0].subject,
            )
        )


def _write(bundle: Bundle, contents: list[bytes], code: str, depot: Depot, _by: Author) -> None:
    for content in contents:
        entry = decode_entry(content)
        for digest in entry.event.blobs:
            blobs.put(depot.db, bundle.archive.file(digest))
        ledger.append(depot.db, entry.id, entry.event.tag(), entry.subject, entry.tick, content)
        if isinstance(entry.event, Signed | Cancelled):
            drafts.close(depot.db, entry.id)
    if code:
        history.project(depot, history.load(depot, code))
        inspection.rejudged(depot, code)
