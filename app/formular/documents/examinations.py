"""A component's examinations and repairs, in the columns of GOST 4835 figure Ж.4."""

from collections.abc import Iterator
from datetime import date

from formular.documents.typesetting.paper import Paper, Row
from formular.documents.typesetting.table import Cell, centred
from formular.text import Text, _, join
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Event, Mileage, Repaired, Scrapped, Signed
from formular.workshop.ledger.narration import HEADINGS, tell

_HEAD = (
    _("column|Place"),
    _("column|Kind of examination"),
    _("column|Date"),
    _("column|Result, repair, flaw detection, changes"),
    _("column|Position, name, signature"),
    _("column|Run since the last, km"),
    _("column|Total run, km"),
)


def add_examinations(paper: Paper, component: Component, title: Text, spare_rows: int = 0) -> None:
    """Annulled entries are left out. The spare rows are for a pen."""
    paper.heading(title, need=36)
    spare = [[Cell(lines=3)] * len(_HEAD)] * spare_rows
    paper.table([23, 32, 17, 46, 23, 23, 16], _HEAD, [*_rows(component), *spare], 7)


def _rows(component: Component) -> Iterator[Row]:
    """A run is shown only where it was noted since the previous row's day: an older one would mislead."""
    mileages = [(entry.at.date(), entry.event.total_km) for entry in component.standing(Mileage)]
    last_day, last_total = date.min, None
    for entry in component.standing(Event):
        event, day = entry.event, entry.at.date()
        if isinstance(event, Signed):
            record = event.record
            faults = join(outcome.title for outcome in record.failures)
            remarks = (line.value for line in record.particulars if line.key == "remarks")
            protocol = _("Protocol No. {number}", number=record.number)
            outcome = join([join([record.describe_result(), faults], ": "), protocol, *remarks], ". ")
            place, kind = record.shop.name, record.title
        elif isinstance(event, Repaired | Scrapped):
            place, kind, outcome = "", HEADINGS[type(event)], tell(event)
        else:
            continue
        total = next((km for noted, km in reversed(mileages) if last_day < noted <= day), None)
        since = None if total is None or last_total is None else total - last_total
        if day != last_day:
            last_day, last_total = day, total
        yield [place, kind, centred(day), outcome, entry.by.describe(), centred(since), centred(total)]
