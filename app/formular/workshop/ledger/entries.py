"""What the ledger holds. These structures are stored: a field may be added with a default, never removed."""

from datetime import date, datetime
from decimal import Decimal
from typing import Any, Generic, Literal, TypeVar

from formular.rules.checklist import Purpose, Remedy, Step
from formular.rules.conditions import Attribute
from formular.rules.depot_limits import DepotLimit
from formular.rules.repair import Reason
from formular.rules.report import Report
from formular.rules.sampling import Method, Plan
from formular.text import Text
from formular.workshop.ledger.record import (
    Author,
    Certificate,
    Instrument,
    Reading,
    Record,
    Role,
    Shop,
    Stored,
)


class Event(Stored, frozen=True, kw_only=True):
    @classmethod
    def tag(cls) -> str:
        return str(cls.__struct_config__.tag)

    @property
    def blobs(self) -> tuple[str, ...]:
        """The digests of the stored files that it refers to."""
        return ()

    @property
    def caution(self) -> tuple[int | Decimal, ...]:
        """Of two versions that were made apart, the one with more of this stands."""
        return ()


class File(Stored, frozen=True, kw_only=True):
    name: str
    sha256: str


# About a component, under its code.


class PassportChanged(Event, frozen=True, kw_only=True, tag="passport"):
    """The first one registers the component."""

    kind: str
    #: Old and new value by key; None is blank.
    changes: dict[str, tuple[Attribute | None, Attribute | None]]
    #: Written by release 1 only: what selects limits has changed.
    resets: bool = False
    #: It can change a verdict, and was made without a PIN.
    unapproved: bool = False
    #: The record whose signing made it.
    record: str = ""


class Approved(Event, frozen=True, kw_only=True, tag="approved"):
    """Changes of the passport that were made without a PIN are accepted."""

    entries: tuple[str, ...]


class Started(Event, frozen=True, kw_only=True, tag="started"):
    inspection: str
    title: Text


class Corrected(Event, frozen=True, kw_only=True, tag="corrected"):
    """A reading of an open inspection was changed or cleared."""

    inspection: str
    step: Text
    old: Reading
    new: Reading | None = None


class Found(Event, frozen=True, kw_only=True, tag="found"):
    """An open inspection has found failures. They count until it is closed, whatever is typed over them."""

    inspection: str
    title: Text
    findings: tuple[Text, ...]


class Signed(Event, frozen=True, kw_only=True, tag="signed"):
    """Its entry has the inspection's id, as has a cancellation's."""

    record: Record

    @property
    def blobs(self) -> tuple[str, ...]:
        return (self.record.definition,)


class Cancelled(Event, frozen=True, kw_only=True, tag="cancelled"):
    """An inspection given up unsigned, with what had been entered."""

    record: Record
    reason: str

    @property
    def blobs(self) -> tuple[str, ...]:
        return (self.record.definition,)


class Annulled(Event, frozen=True, kw_only=True, tag="annulled"):
    """An earlier entry no longer counts. It stays in the ledger."""

    entry: str
    reason: str


class Disputed(Event, frozen=True, kw_only=True, tag="disputed"):
    """The hub holds an entry about the part that could not be taken in. It may be a failure."""

    entry: str
    reason: Text
    #: It is a second protocol under one id. Only annulling that protocol ends the dispute.
    twice: bool = False


class Repaired(Event, frozen=True, kw_only=True, tag="repaired"):
    remedy: Remedy
    work: str
    #: The failed inspection that called for it.
    inspection: str = ""


class Ordered(Event, frozen=True, kw_only=True, tag="ordered"):
    """The open repair is made heavier than its findings call for."""

    reason: Reason


class Forwarded(Event, frozen=True, kw_only=True, tag="forwarded"):
    """Sent to another shop."""

    place: str
    note: str = ""


class Scrapped(Event, frozen=True, kw_only=True, tag="scrapped"):
    reason: str


class Mileage(Event, frozen=True, kw_only=True, tag="mileage"):
    #: Since the part was new.
    total_km: int


class Measured(Event, frozen=True, kw_only=True, tag="measured"):
    """A row of a journal that was kept before Formular, or beside it. It is judged by nobody."""

    day: date
    #: By the key of their step.
    readings: dict[str, tuple[Decimal, ...]]
    mileage_km: int | None = None
    wagon: str = ""
    #: The journal says that the worn surface was made anew before it was measured.
    renewed: bool = False
    #: The file's name, and the id of the import.
    source: str
    batch: str


class Withdrawn(Event, frozen=True, kw_only=True, tag="withdrawn"):
    """The passport was made by mistake, and stands for no part."""

    reason: str


class Mounted(Event, frozen=True, kw_only=True, tag="mounted"):
    #: The number of a wagon or an assembly.
    place: str
    position: str = ""
    #: The entry that took the wagon in for the repair in which it was rolled in.
    repair: str = ""
    #: It came with the wagon, so nothing was asked of it.
    found: bool = False


class Removed(Event, frozen=True, kw_only=True, tag="removed"):
    #: The wagon, assembly or shop that it came from.
    place: str
    reason: str = ""
    #: From under a wagon that was in repair in this depot.
    here: bool = False


class TakenIn(Removed, frozen=True, kw_only=True, tag="taken-in"):
    """A wagon is received for a repair, which lasts until its release is signed. The place is the shop."""

    repair: Literal["current", "depot", "capital"]
    #: The run left to its planned repair.
    remaining_km: int | None = None


class Exchanged(Repaired, frozen=True, kw_only=True, tag="exchanged"):
    """In a wagon's history: a part went under it or came out. The work is that part's number."""

    code: str
    title: Text
    position: str = ""
    way: Literal["in", "out", "found"]


class Attended(Event, frozen=True, kw_only=True, tag="attended"):
    """A deadline was dealt with: stored stock was tended, or an ending warranty noted."""

    key: str
    title: Text
    note: str = ""


class Attached(Event, frozen=True, kw_only=True, tag="attached"):
    file: File
    caption: str = ""

    @property
    def blobs(self) -> tuple[str, ...]:
        return (self.file.sha256,)


class Calculated(Event, frozen=True, kw_only=True, tag="calculated"):
    name: str
    #: In stored form; a file stands as its name and digest.
    inputs: dict[str, Any]
    report: Report
    files: tuple[File, ...] = ()
    #: It changed a fact that the checklists judge by.
    resets: bool = False

    @property
    def side(self) -> str:
        """Which of the part's twin members it is about, if it says."""
        return str(self.inputs.get("side", ""))

    @property
    def blobs(self) -> tuple[str, ...]:
        return tuple(file.sha256 for file in self.files)


# About the depot. The last entry of a subject is its present version.


class ShopSet(Event, frozen=True, kw_only=True, tag="shop"):
    shop: Shop


class PersonSet(Event, frozen=True, kw_only=True, tag="person"):
    person: Author
    roles: tuple[Role, ...]
    active: bool = True
    #: Of a tester by non-destructive methods.
    certificate: Certificate | None = None

    @property
    def caution(self) -> tuple[int | Decimal, ...]:
        return not self.active, -len(self.roles)


class PinSet(Event, frozen=True, kw_only=True, tag="pin"):
    person: Author
    #: Set without the old PIN.
    reset: bool = False
    #: The computer on which it is the person's first, where they were added on another.
    workstation: str = ""


class InstrumentSet(Event, frozen=True, kw_only=True, tag="instrument"):
    instrument: Instrument

    @property
    def caution(self) -> tuple[int | Decimal, ...]:
        return self.instrument.state == "faulty", self.instrument.state == "retired"


class LimitSet(Event, frozen=True, kw_only=True, tag="limit"):
    kind: str
    title: Text
    unit: str = ""
    limit: DepotLimit
    reason: str
    withdrawn: bool = False
    #: 1 where it was entered before the program had the repair document's figures.
    release: int = 1

    @property
    def caution(self) -> tuple[int | Decimal, ...]:
        limit, (low, high) = self.limit, (self.limit.bounds.low, self.limit.bounds.high)
        sense = 0 if self.withdrawn else -1 if limit.waived or limit.loosens else 1
        return sense, low is not None, low or 0, high is not None, -(high or 0)


class ChecklistSet(Event, frozen=True, kw_only=True, tag="checklist"):
    """The depot's own checklist or, under a shipped one's key, its further steps."""

    kind: str
    key: str
    title: Text
    purpose: Purpose
    steps: tuple[Step, ...]
    reason: str


class LotDrawn(Event, frozen=True, kw_only=True, tag="lot"):
    """A sample drawn from a lot. A later draw under the same subject is the repeat after a failure."""

    name: str
    plan: Plan
    #: What it was drawn from, in order.
    members: tuple[str, ...]
    sample: tuple[str, ...]
    method: Method
    seed: int
    #: The sample's records that were signed before the draw, and so do not count.
    earlier: tuple[str, ...] = ()


class LotClosed(Event, frozen=True, kw_only=True, tag="lot-closed"):
    """The cause of a lot's failure is removed and acceptance resumes, or the lot is given up."""

    name: str
    reason: str
    cause_removed: bool = False


class IntervalSet(Event, frozen=True, kw_only=True, tag="interval"):
    """The depot's own interval of a periodic test. None withdraws it."""

    plan: str
    title: Text
    months: int | None
    document: str


class Imported(Event, frozen=True, kw_only=True, tag="imported"):
    """A journal was read. Its entry's id and subject are the `batch` of its rows."""

    file: File
    rows: int
    #: The codes of the components that it gave rows to, and of those among them that it registered.
    parts: tuple[str, ...]
    registered: tuple[str, ...]

    @property
    def blobs(self) -> tuple[str, ...]:
        return (self.file.sha256,)


class ImportWithdrawn(Event, frozen=True, kw_only=True, tag="import-withdrawn"):
    name: str
    reason: str


class Noted(Event, frozen=True, kw_only=True, tag="noted"):
    """Something done to the data as a whole: an import, a merge, a restore."""

    text: Text


Body = (
    PassportChanged
    | Approved
    | Started
    | Corrected
    | Found
    | Signed
    | Cancelled
    | Annulled
    | Disputed
    | Repaired
    | Ordered
    | Forwarded
    | Scrapped
    | Mileage
    | Measured
    | Withdrawn
    | Mounted
    | Removed
    | TakenIn
    | Exchanged
    | Attended
    | Attached
    | Calculated
    | ShopSet
    | PersonSet
    | PinSet
    | InstrumentSet
    | LimitSet
    | ChecklistSet
    | LotDrawn
    | LotClosed
    | IntervalSet
    | Imported
    | ImportWithdrawn
    | Noted
)
E_co = TypeVar("E_co", bound=Event, covariant=True)


class Entry(Stored, Generic[E_co], frozen=True, kw_only=True):
    id: str
    subject: str
    #: Microseconds since 1970, but always later than the subject's previous entry.
    tick: int
    at: datetime
    by: Author
    event: E_co
    #: The ids of the subject's latest entries on the workstation that wrote this one.
    after: tuple[str, ...] = ()
