"""The record of an inspection. Signed, it holds all that its protocol prints, in both languages.

These structures are stored: a field may be added with a default, but never renamed or removed.
"""

import re
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from formular.errors import InputError
from formular.rules.checklist import Purpose, Remedy
from formular.rules.conditions import Attributes, Value
from formular.rules.outcome import VERDICTS, Outcome, Verdict
from formular.rules.quantities import parse_date
from formular.rules.repair import Need, Stamp
from formular.rules.report import Report
from formular.text import Text, _, join

Role = Literal["technician", "inspector", "metrologist"]
ROLES: dict[Role, Text] = {
    "technician": _("role|technician"),
    "inspector": _("role|inspector"),
    "metrologist": _("role|metrologist"),
}


CONDITIONS = {
    "in-use": _("instrument|In use"),
    "faulty": _("instrument|Found faulty"),
    "retired": _("instrument|Retired"),
}


#: Release 1 kept an imported row's day of measuring only in this remark.
_IMPORTED = re.compile(r"(?:Imported from a table; measured on|Загружено из таблицы; измерено) (.{10})")


class Stored(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The base of what the ledger holds."""


class Shop(Stored, frozen=True, kw_only=True):
    name: str = ""
    address: str = ""
    stamp_code: str = ""


class Author(Stored, frozen=True, kw_only=True):
    """Who did something. All blank for the command line."""

    id: str = ""
    name: str = ""
    position: str = ""

    def describe(self) -> Text:
        return join([self.position, self.name], " ") or _("command line")


class Certificate(Stored, frozen=True, kw_only=True):
    number: str
    valid_until: date

    def describe(self) -> Text:
        return _("certificate No. {number}, valid until {day}", number=self.number, day=self.valid_until)


class Instrument(Stored, frozen=True, kw_only=True):
    id: str
    #: The kind that a checklist's step names.
    kind: str
    name: str
    serial: str
    certificate: str
    verified_on: date
    valid_until: date
    unit: str = ""
    range_min: Decimal | None = None
    range_max: Decimal | None = None
    error: Decimal | None = None
    state: Literal["in-use", "faulty", "retired"] = "in-use"

    def describe(self) -> Text:
        return _("{name}, No. {serial}", name=self.name, serial=self.serial)

    def is_valid_on(self, day: date) -> bool:
        return self.verified_on <= day <= self.valid_until


class Reading(Stored, frozen=True, kw_only=True):
    value: Value
    at: datetime
    by: Author
    instrument: str = ""
    #: The saved calculation that gave it or that it overrules.
    run: str = ""
    #: Why it overrules that calculation.
    reason: str = ""
    #: The day of measuring, where it is not the day of entry.
    day: date | None = None
    #: The clock had fallen behind, so `at` may be too early.
    clock_behind: bool = False
    #: The id of the entry of the same repair that it was taken from.
    carried: str = ""

    @property
    def measured(self) -> date:
        return self.day or self.at.date()


class Taken(Stored, frozen=True, kw_only=True):
    """A reading as the protocol prints it."""

    point: Text
    shown: Text
    reading: Reading


class StepRecord(Stored, frozen=True, kw_only=True):
    key: str
    title: Text
    unit: str = ""
    method: str = ""
    #: The kind of instrument that it asks for.
    instrument: str = ""
    taken: tuple[Taken, ...] = ()
    #: The keys of its checks.
    checks: tuple[str, ...] = ()
    #: Its working, or the analysis of the recorder's file.
    report: Report | None = None

    @property
    def carried(self) -> bool:
        """Its readings were taken over from an earlier record, not measured again."""
        return bool(self.taken and self.taken[0].reading.carried)


class Line(Stored, frozen=True, kw_only=True):
    """A field with its value, in words."""

    key: str
    section: Text
    title: Text
    value: Text
    #: It selects limits.
    essential: bool = False


class Carried(Stored, frozen=True, kw_only=True):
    """A part of the whole that a record is signed for."""

    code: str
    name: Text
    #: Otherwise it was enough that nothing spoke against it.
    fit: bool
    #: The ids of its last mounting or removal, and of the records that it was judged by.
    move: str = ""
    protocols: tuple[str, ...] = ()


class Record(Stored, frozen=True, kw_only=True):
    id: str
    #: The protocol's number; blank on a draft.
    number: str = ""
    component: str
    kind: str
    kind_title: Text
    checklist: str
    title: Text
    purpose: Purpose
    document: Text
    clause: str = ""
    #: The blob with the whole checklist.
    definition: str
    shop: Shop
    attributes: Attributes
    passport: tuple[Line, ...]
    #: Customer, conditions, remarks.
    particulars: tuple[Line, ...] = ()
    #: The steps that were asked.
    steps: tuple[StepRecord, ...]
    #: The steps that have readings and stopped applying.
    set_aside: tuple[StepRecord, ...] = ()
    #: Failures that were found, and then typed over, cleared or hidden.
    withdrawn: tuple[Text, ...] = ()
    #: The checks that apply.
    outcomes: tuple[Outcome, ...]
    #: The family of each check whose key is not its family.
    families: dict[str, str] = {}
    #: With the certificates that were in force on the days of the readings.
    instruments: tuple[Instrument, ...] = ()
    verdict: Verdict
    #: The test broke the part.
    destroyed: bool = False
    started: datetime
    #: The id and the protocol's number of the failed inspection that this one repeats.
    follows: str = ""
    follows_number: str = ""
    #: In a repair: what its findings call for or, in a passed release, what the whole repair was.
    need: Need | None = None
    #: The work that it records.
    remedy: Remedy | None = None
    #: Of a passed release: the ids of the operations' records, and the marks that were stamped.
    rests_on: tuple[str, ...] = ()
    stamps: tuple[Stamp, ...] = ()
    carried: tuple[Carried, ...] = ()
    #: The checks that the depot does not measure, each with the document that says so.
    waived: tuple[Text, ...] = ()
    certificate: Certificate | None = None
    signer: Author | None = None
    signed: datetime | None = None

    @property
    def component_number(self) -> str:
        return str(self.attributes["number"])

    @property
    def failures(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.status == "fail"]

    @property
    def readings(self) -> list[Reading]:
        return [taken.reading for step in self.steps for taken in step.taken]

    @property
    def days(self) -> list[date]:
        return [reading.measured for reading in self.readings]

    @property
    def stated_day(self) -> date | None:
        """The earliest day of measuring that was given with a reading entered later."""
        remarks = (_IMPORTED.match(line.value.en) for line in self.particulars if line.key == "remarks")
        days = [reading.day for reading in self.readings if reading.day and not reading.carried]
        for remark in filter(None, remarks):
            with suppress(InputError):
                days.append(parse_date("remarks", remark[1]))
        return min(days, default=None)

    @property
    def performers(self) -> list[Author]:
        return list(dict.fromkeys(reading.by for reading in self.readings))

    @property
    def is_periodic(self) -> bool:
        """By its checklist or, where one checklist serves several kinds of test, by the kind entered."""
        entered = [
            taken.reading.value for step in self.steps if step.key == "test_kind" for taken in step.taken
        ]
        return self.purpose == "periodic" or entered == ["periodic"]

    def describe_result(self) -> Text:
        """An arrival's answer is the repair that it needs."""
        return self.need.describe() if self.need and self.purpose == "intake" else VERDICTS[self.verdict]

    def family(self, key: str) -> str:
        return self.families.get(key, key)
