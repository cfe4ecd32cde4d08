"""The wheelset register: a line for each stay of a wheelset in the shop, from coming in to going out.

It follows what form ВУ-53 is known to hold, and claims no conformity with that form.
"""

from collections.abc import Container
from dataclasses import dataclass, field
from datetime import date

from formular.documents import measured, repair_words
from formular.documents.lines import Column, Lines, Period, touched
from formular.documents.repair_words import SIDES
from formular.documents.wheelset import words
from formular.exchange.tables.spreadsheets import Cell
from formular.text import BLANK, Text, _, join, plain
from formular.workshop.ledger import history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Event, Forwarded, Mounted, Removed, Repaired, Scrapped, Signed
from formular.workshop.ledger.narration import HEADINGS
from formular.workshop.ledger.record import Record
from formular.workshop.ledger.repairs import Repair
from formular.workshop.progress import Progress

_SIZES = {
    "rim_thickness": _("register|Rim"),
    "tread_wear": _("register|Wear"),
    "flange_thickness": _("register|Flange"),
    "tread_diameter": _("register|Diameter"),
}
_IN, _OUT = _("register|In"), _("register|Out")
_COLUMNS = (
    words.NUMBER,
    Column(_("register|Came in"), 20, _IN),
    Column(_("register|From, or wagon"), 24, _IN),
    Column(words.TYPE, 14, _IN),
    Column(_("register|Defect"), 38, _IN),
    Column(words.AXLE_MADE, 24, _IN),
    Column(words.FORMED, 24, _IN),
    Column(_("register|Last full examination"), 28, _IN),
    *(Column(join([_("register|Diameter on arrival"), side], ", "), 19, _IN) for side in SIDES.values()),
    Column(_("register|Went out"), 19, _OUT),
    Column(_("register|To, or wagon"), 22, _OUT),
    *(Column(join([name, side], ", "), 14, _OUT) for side in SIDES.values() for name in _SIZES.values()),
    Column(_("register|Back-to-back"), 17, _OUT),
    Column(_("register|Work done"), 44, _OUT),
    Column(words.NEEDED, 33, _IN),
    Column(_("register|Tester, signature"), 26, _OUT),
)
_MOVES = (Removed, Repaired, Mounted, Forwarded, Scrapped)


@dataclass
class Stay:
    came: date
    origin: str = ""
    reason: str = ""
    records: list[Record] = field(default_factory=list)
    work: list[str] = field(default_factory=list)
    #: The day of mounting, forwarding or scrapping or, until then, of the pass that released it.
    went: date | None = None
    destination: Text = BLANK

    def take(self, event: Event, day: date, releases: Container[str]) -> None:
        """`releases` are the ids of the repairs' releases that still have all their operations under them."""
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
                elif record.id in releases if record.need else record.purpose in ("acceptance", "release"):
                    self.went = day
            case Mounted() | Forwarded():
                self.went, self.destination = day, plain(event.place)
            case Scrapped():
                self.went, self.destination = day, join([HEADINGS[Scrapped], event.reason], ": ")

    def is_over_before(self, event: Event) -> bool:
        if isinstance(event, Removed):
            return bool(self.went or self.origin)
        arrives = isinstance(event, Signed) and event.record.purpose in ("arrival", "intake")
        return bool(self.destination or (self.went and arrives))


def stays(part: Component) -> list[Stay]:
    found: list[Stay] = []
    releases = {each.release.id for each in part.repairs if each.release}
    for entry in part.standing(Event):
        event, day = entry.event, entry.at.date()
        if isinstance(event, _MOVES) or (isinstance(event, Signed) and event.record.purpose != "service"):
            if not found or found[-1].is_over_before(event):
                if isinstance(event, Mounted):  # It was found under a wagon, and has not been in the shop.
                    continue
                found.append(Stay(day))
            found[-1].take(event, day, releases)
    if found and not found[-1].destination and (scrapped := words.scrapping(part)):  # By what was found.
        found[-1].went, found[-1].destination = scrapped[0], HEADINGS[Scrapped]
    return found


def lines(depot: Depot, period: Period, progress: Progress) -> Lines:
    """The stays that began or ended in the period."""
    codes, found = touched(depot, words.KIND, period, *_MOVES), []
    for done, code in enumerate(codes):
        progress(done, len(codes))
        part = history.load(depot, code)
        for stay in stays(part):
            if any(day and period.first <= day <= period.last for day in (stay.came, stay.went)):
                found.append((stay.came, part.number, _line(part, stay)))
    found.sort(key=lambda each: each[:2])
    note = _(
        "Sizes are in mm. Defect codes are of table Б.1 of the repair document. The last forming and full "
        "examination are as an arrival by that document found them, else as the passport gives them today."
    )
    return Lines(_COLUMNS, [line for *_order, line in found], [note])


def _line(part: Component, stay: Stay) -> list[Cell]:
    ids = {each.id for each in stay.records}
    repair = next((each for each in reversed(part.repairs) if ids & {it.id for it in each.entries}), None)
    intake = repair.arrival if repair else None
    arrival = intake or next((each for each in stay.records if each.purpose == "arrival"), None)
    # Sizes read before a repair say nothing of the wheelset that left.
    passed = [record for record in stay.records if record.verdict == "pass" and stay.went]
    final = [record for record in passed if record.purpose in ("acceptance", "release")]
    leaving = repair.release if repair else next(reversed(final or passed), None)
    protocol = leaving and _("No. {number}", number=leaving.number)
    done = repair and repair_words.with_codes(repair.need)
    testers = dict.fromkeys(each.signer.name for each in stay.records if each.certificate and each.signer)
    return [
        part.number,
        stay.came,
        stay.origin or words.origin(intake),
        words.stated(part, "axle_type") or words.stated(part, "wagon_type"),
        _defects(stay, repair),
        *words.marks(part, repair).values(),
        *(measured.size(arrival, f"tread_diameter_{side}") for side in SIDES),
        stay.went,
        stay.destination,
        *(measured.size(leaving, f"{size}_{side}") for side in SIDES for size in _SIZES),
        measured.size(leaving, "back_to_back"),
        join([*stay.work, leaving and join([done or leaving.title, protocol], ", ")]),
        repair.need.describe() if repair else None,
        join(testers),
    ]


def _defects(stay: Stay, repair: Repair | None) -> Text:
    """A repair's are its codes (23.4) or, where it has none, its heaviest reason."""
    if repair is None:
        faults = dict.fromkeys(outcome.title for record in stay.records for outcome in record.failures)
        return join([stay.reason, *faults])
    reasons = repair.need.reasons
    return join(repair.need.codes, ", ") or (reasons[0].describe() if reasons else plain(stay.reason))
