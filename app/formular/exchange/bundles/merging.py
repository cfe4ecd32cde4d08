"""What merging a bundle would do, as a plan to approve."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from formular.errors import Refusal
from formular.exchange.bundles.checking import Bundle
from formular.exchange.bundles.comparing import Sides, Twins, compare_component, compare_versions
from formular.exchange.incoming import merge
from formular.exchange.incoming.form import Incoming
from formular.exchange.plan import Item, Plan
from formular.store import blobs
from formular.text import _, join
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot, decode_entry
from formular.workshop.ledger.entries import PassportChanged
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
        there = [Incoming(decode_entry(each), each) for each in contents]
        sides = Sides(depot.entries(subject), [each.entry for each in there])
        try:
            lacking = [
                each.content for each in merge.lacking(depot, sides.here, there, bundle.archive.definition)
            ]
        except merge.Clash as clash:
            raise Refusal(join([clash.message, _("Nothing was merged.")], " ")) from None
        if isinstance(sides.there[0].event, PassportChanged):
            item = compare_component(depot, sides, twins)
        else:
            item = compare_versions(depot, sides)
        items.append(replace(item, write=partial(_write, bundle, lacking, item.code)) if lacking else item)
    return twins.marked(depot, items)


def _write(bundle: Bundle, contents: list[bytes], code: str, depot: Depot, _by: Author) -> None:
    entries = [Incoming(decode_entry(each), each) for each in contents]
    for digest in {digest for each in entries for digest in each.entry.event.blobs}:
        blobs.put(depot.db, bundle.archive.file(digest))
    merge.add(depot, entries)
    if code:
        merge.settle(depot, history.load(depot, code))
