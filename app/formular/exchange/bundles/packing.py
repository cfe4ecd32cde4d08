"""Making a bundle: of components with their history and files, or of the depot's limits and checklists."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from formular.errors import Refusal
from formular.exchange.bundles import archive
from formular.store import blobs, components, ledger
from formular.store.inspections import InspectionRow
from formular.text import BLANK, Text, _, join
from formular.workshop.inspections import inspection
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import (
    Cancelled,
    ChecklistSet,
    Event,
    LimitSet,
    Signed,
)
from formular.workshop.progress import Progress, unwatched

_NAMED = 10


@dataclass(frozen=True)
class Packed:
    #: Components, or limits and checklists.
    count: int
    #: The open inspections that stayed behind.
    drafts: Sequence[InspectionRow] = ()

    @property
    def warning(self) -> Text:
        if not self.drafts:
            return BLANK
        return _(
            "Unsigned inspections stay on this workstation ({count}): {numbers}. Any failure that they "
            "have found goes with the bundle.",
            count=len(self.drafts),
            numbers=_numbers(self.drafts),
        )


def every_code(depot: Depot) -> list[str]:
    return [row.code for row in components.find(depot.db, components.Query(with_withdrawn=True))]


def pack_components(depot: Depot, codes: Sequence[str], path: Path, progress: Progress = unwatched) -> Packed:
    if not codes:
        raise Refusal(_("There is nothing to export."))
    packed: set[str] = set()
    digests: set[str] = set()
    left: list[InspectionRow] = []

    def entries() -> Iterator[bytes]:
        used: set[str] = set()
        for done, typed in enumerate(codes):
            progress(done, len(codes))
            component = history.load(depot, typed)
            if component.code in packed:
                continue
            packed.add(component.code)
            left.extend(inspection.unfinished(depot, component.code))
            for entry in component.entries:
                digests.update(entry.event.blobs)
                used.update(instruments_of(entry.event))
            yield from ledger.about(depot.db, component.code)
        for id in sorted(used):
            yield from ledger.about(depot.db, id)

    def files() -> Iterator[bytes]:
        for done, digest in enumerate(sorted(digests)):
            progress(done, len(digests))
            yield blobs.get(depot.db, digest)

    inspection.rejudge(depot)
    with depot.db.snapshot():
        archive.write(path, "components", depot.shop.name, depot.clock(), entries(), files())
    return Packed(len(packed), left)


def pack_rules(depot: Depot, path: Path) -> Packed:
    """Every version of every limit and checklist of the depot's, the withdrawn ones too."""
    with depot.db.snapshot():
        entries = [each for type in (ChecklistSet, LimitSet) for each in ledger.of_kind(depot.db, type.tag())]
        if not entries:
            raise Refusal(_("There is nothing to export."))
        archive.write(path, "rules", depot.shop.name, depot.clock(), entries, ())
        return Packed(len(depot.current(ChecklistSet)) + len(depot.current(LimitSet)))


def instruments_of(event: Event) -> set[str]:
    """The ids of the instruments that a record relies on."""
    return {each.id for each in event.record.instruments} if isinstance(event, Signed | Cancelled) else set()


def _numbers(rows: Iterable[InspectionRow]) -> Text:
    numbers = list(dict.fromkeys(row.component_number for row in rows))
    return join([*numbers[:_NAMED], "…" if numbers[_NAMED:] else ""], ", ")
