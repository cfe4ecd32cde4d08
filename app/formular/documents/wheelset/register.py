"""The wheelset register: a line for each stay of a wheelset in the shop, from coming in to going out.

It follows what form ВУ-53 is known to hold, and claims no conformity with that form.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from formular.documents import measured
from formular.documents.passport_parts import attribute
from formular.exchange.tables.spreadsheets import Cell
from formular.text import BLANK, Text, _, join, plain
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Event, Mounted, Removed, Repaired, Scrapped, Signed
from formular.workshop.ledger.narration import HEADINGS
from formular.workshop.ledger.record import Record

_SIDES = {"right": _("register|right"), "left": _("register|left")}
_SIZES = {
    "rim_thickness": _("register|Rim"),
    "tread_wear": _("register|Wear"),
    "flange_thickness": _("register|Flange"),
    "tread_diameter": _("register|Diameter"),
}
#: Headings with their shares of the page.
NUMBER = (_("register|Wheelset No."), 26)
INCOMING = (
    (_("register|Came in"), 20),
    (_("register|From, or wagon"), 24),
    (_("register|Type"), 18),
    (_("register|Defect"), 44),
    (_("register|Axle made"), 28),
    (_("register|Last forming"), 28),
    (_("register|Last full examination"), 33),
    *((join([_("register|Diameter on arrival"), side], ", "), 21) for side in _SIDES.values()),
)
OUTGOING = (
    (_("register|Went out"), 19),
    (_("register|To, or wagon"), 24),
    *((join([name, side], ", "), 16) for side in _SIDES.values() for name in _SIZES.values()),
    (_("register|Back-to-back"), 25),
    (_("register|Work done"), 44),
)


@dataclass
class Stay:
    came: date
    origin: str = ""
    reason: str = ""
    records: list[Record] = field(default_factory=list)
    work: list[str] = field(default_factory=list)
    #: The day of mounting or scrapping or, until then, of the pass that released it.
    went: date | None = None
    destination: Text = BLANK

    def take(self, event: Event, day: date) -> None:
        match event:
            case Removed():
                self.origin, self.reason = event.place, event.reason
            case Repaired():
                self.work.append(event.work)
                self.went = None
            case Signed(record=record):
                self.records.append(record)
                if record.verdict != "pass":
                    self.went = None
                elif record.purpose in ("acceptance", "release"):
                    self.went = day
                if any(outcome.remedy == "scrap" for outcome in record.failures):
                    self.went, self.destination = day, HEADINGS[Scrapped]
            case Mounted():
                self.went, self.destination = day, plain(event.place)
            case Scrapped():
                self.went, self.destination = day, join([HEADINGS[Scrapped], event.reason], ": ")

    def is_over_before(self, event: Event) -> bool:
        if isinstance(event, Removed):
            return bool(self.went or self.origin)
        arrives = isinstance(event, Signed) and event.record.purpose == "arrival"
        return bool(self.destination or (self.went and arrives))


def stays(component: Component) -> Iterator[Stay]:
    stay = None
    for entry in component.standing(Event):
        if isinstance(entry.event, Removed | Signed | Repaired | Mounted | Scrapped):
            if stay and stay.is_over_before(entry.event):
                yield stay
                stay = None
            stay = stay or Stay(entry.at.date())
            stay.take(entry.event, entry.at.date())
    if stay:
        yield stay


def line(component: Component, stay: Stay) -> list[Cell]:
    """Under NUMBER, INCOMING and OUTGOING."""

    def stated(*keys: str) -> Text:
        return join((attribute(component, key) for key in keys), ", ")

    arrival = [record for record in stay.records if record.purpose == "arrival"][:1]
    faults = dict.fromkeys(outcome.title for record in stay.records for outcome in record.failures)
    # Sizes read before a repair say nothing of the wheelset that left.
    passed = [record for record in stay.records if record.verdict == "pass" and stay.went]
    leaving = [record for record in passed if record.purpose in ("acceptance", "release")][-1:] or passed[-1:]
    return [
        component.number,
        stay.came,
        stay.origin,
        stated("axle_type") or stated("wagon_type"),
        join([stay.reason, *faults]),
        stated("axle_year", "axle_maker"),
        stated("formed_on", "forming_shop_code"),
        stated("last_full_examination_on", "last_full_examination_by"),
        *(_size(arrival, f"tread_diameter_{side}") for side in _SIDES),
        stay.went,
        stay.destination,
        *(_size(leaving, f"{size}_{side}") for side in _SIDES for size in _SIZES),
        _size(leaving, "back_to_back"),
        join(
            [
                *stay.work,
                *(join([each.title, _("No. {number}", number=each.number)], ", ") for each in leaving),
            ]
        ),
    ]


def _size(records: list[Record], key: str) -> Decimal | Text:
    values = [value for record in records for value in measured.numbers(record, key)]
    return values[0] if len(set(values)) == 1 else measured.span(values)
