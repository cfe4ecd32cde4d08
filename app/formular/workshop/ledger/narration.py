"""A ledger entry in words, for timelines and the audit trail."""

from decimal import Decimal, InvalidOperation
from functools import singledispatch

from formular.rules.checklist import REMEDIES
from formular.rules.depot_limits import DepotLimit
from formular.rules.fields import describe_value
from formular.rules.outcome import VERDICTS
from formular.rules.repair import KINDS
from formular.rules.sampling import METHODS
from formular.standards import catalog
from formular.standards.wagon.norms import REPAIRS
from formular.text import Text, _, join, plain, unit_name
from formular.workshop.ledger import entries as e
from formular.workshop.ledger.record import CONDITIONS, ROLES, Reading

HEADINGS: dict[type[e.Event], Text] = {
    e.PassportChanged: _("entry|Passport"),
    e.Approved: _("entry|Passport approved"),
    e.Started: _("entry|Inspection begun"),
    e.Corrected: _("entry|Reading corrected"),
    e.Found: _("entry|Failure found"),
    e.Signed: _("entry|Protocol signed"),
    e.Cancelled: _("entry|Inspection cancelled"),
    e.Annulled: _("entry|Annulment"),
    e.Disputed: _("entry|Entry not taken in"),
    e.Repaired: _("entry|Repair"),
    e.Ordered: _("entry|Repair ordered"),
    e.Forwarded: _("entry|Sent to another shop"),
    e.Scrapped: _("entry|Scrapped"),
    e.Mileage: _("entry|Mileage"),
    e.Measured: _("entry|Imported measurement"),
    e.Withdrawn: _("entry|Passport withdrawn"),
    e.Mounted: _("entry|Mounted"),
    e.Removed: _("entry|Removed or received"),
    e.TakenIn: _("entry|Taken in"),
    e.Exchanged: _("entry|Part changed"),
    e.Attended: _("entry|Deadline dealt with"),
    e.Attached: _("entry|File"),
    e.Calculated: _("entry|Calculation"),
    e.ShopSet: _("entry|Shop"),
    e.PersonSet: _("entry|Person"),
    e.PinSet: _("entry|PIN"),
    e.InstrumentSet: _("entry|Instrument"),
    e.LimitSet: _("entry|Limit"),
    e.ChecklistSet: _("entry|Checklist"),
    e.LotDrawn: _("entry|Sample drawn"),
    e.LotClosed: _("entry|Lot closed"),
    e.IntervalSet: _("entry|Test interval"),
    e.Imported: _("entry|Journal imported"),
    e.ImportWithdrawn: _("entry|Import withdrawn"),
    e.Noted: _("entry|Data"),
}


def describe_limit(limit: DepotLimit, unit: str) -> Text:
    if limit.waived:
        return _("not measured here")
    figure = limit.bounds.describe()
    band = limit.warning and _("warn outside {band}", band=limit.warning.describe())
    return join([figure and join([figure, unit_name(unit)], "\u00a0"), band]) or _("confirmed")


@singledispatch
def tell(event: e.Event) -> Text:
    """The particulars under an entry's heading. Most events say them in their plain fields."""
    return join(
        getattr(event, name, "") for name in ("text", "name", "title", "place", "position", "note", "reason")
    )


@tell.register
def _passport(event: e.PassportChanged) -> Text:
    if event.changes.get("number", ("", ""))[0] is None:
        return _("Registered")
    fields = {field.key: field for field in catalog.passport_form(event.kind).fields}
    return join(
        join(
            [fields[key].title, join((describe_value(fields[key], each) or "—" for each in change), " → ")],
            ": ",
        )
        for key, change in event.changes.items()
        if key in fields
    )


@tell.register
def _corrected(event: e.Corrected) -> Text:
    if event.new and event.new.value == event.old.value:
        return join([event.step, _("another instrument named")], ": ")
    change = join([_value(event.old), _value(event.new)], " → ")
    return join([join([event.step, change], ": "), event.new and event.new.reason])


@tell.register
def _found(event: e.Found) -> Text:
    return join([join(event.findings), event.title], " · ")


@tell.register
def _signed(event: e.Signed) -> Text:
    record = event.record
    again = record.follows_number and _("repeats No. {number}", number=record.follows_number)
    return join(
        [record.describe_result(), record.title, _("No. {number}", number=record.number), again], " · "
    )


@tell.register
def _cancelled(event: e.Cancelled) -> Text:
    return join([event.record.title, event.reason], " · ")


@tell.register
def _repaired(event: e.Repaired) -> Text:
    return join([event.work, REMEDIES[event.remedy]], " · ")


@tell.register
def _ordered(event: e.Ordered) -> Text:
    reason = event.reason
    kind = KINDS[reason.kind] if reason.kind != "current" else ""
    return join([kind, reason.work and _("route|Turning"), reason.text], " · ")


@tell.register
def _taken_in(event: e.TakenIn) -> Text:
    return join([REPAIRS[event.repair], event.place], " · ")


@tell.register
def _exchanged(event: e.Exchanged) -> Text:
    ways = {"in": _("rolled in"), "out": _("rolled out"), "found": _("came with the wagon")}
    where = event.position and _("position {position}", position=event.position)
    return join([join([event.title, event.work], " "), where, ways[event.way]], " · ")


@tell.register
def _mileage(event: e.Mileage) -> Text:
    return join([event.total_km, unit_name("km")], " ")


@tell.register
def _measured(event: e.Measured) -> Text:
    return join(
        [
            event.day,
            None if event.mileage_km is None else join([event.mileage_km, unit_name("km")], " "),
            event.wagon and _("wagon {number}", number=event.wagon),
            _("Renewed before measuring") if event.renewed else "",
            event.source,
        ],
        " · ",
    )


@tell.register
def _imported(event: e.Imported) -> Text:
    return _("{name}; rows: {count}", name=event.file.name, count=event.rows)


@tell.register
def _attached(event: e.Attached) -> Text:
    return join([event.file.name, event.caption], " · ")


@tell.register
def _calculated(event: e.Calculated) -> Text:
    report = event.report
    return join(
        [
            report.title,
            report.shown_verdict and VERDICTS[report.shown_verdict],
            report.conclusion,
            *(file.name for file in event.files),
        ],
        " · ",
    )


@tell.register
def _shop(event: e.ShopSet) -> Text:
    return join([event.shop.name, event.shop.address, event.shop.stamp_code])


@tell.register
def _person(event: e.PersonSet) -> Text:
    left = "" if event.active else _("no longer at work")
    return join(
        [
            event.person.describe(),
            join((ROLES[role] for role in event.roles), ", "),
            left,
            event.certificate and event.certificate.describe(),
        ]
    )


@tell.register
def _pin(event: e.PinSet) -> Text:
    if event.workstation:
        return _("{name} now has a PIN on {computer}", name=event.person.name, computer=event.workstation)
    if event.reset:
        return _("The PIN of {name} was reset", name=event.person.name)
    return _("The PIN of {name} was set", name=event.person.name)


@tell.register
def _instrument(event: e.InstrumentSet) -> Text:
    each = event.instrument
    return join(
        [
            each.describe(),
            each.certificate,
            join([each.verified_on, each.valid_until], " – "),
            CONDITIONS[each.state],
        ]
    )


@tell.register
def _limit(event: e.LimitSet) -> Text:
    figure = _("withdrawn") if event.withdrawn else describe_limit(event.limit, event.unit)
    return join(
        [join([event.title, figure], ": "), event.limit.drawing, event.limit.source.describe(), event.reason]
    )


@tell.register
def _lot(event: e.LotDrawn) -> Text:
    size = _("{sample} of {members}", sample=len(event.sample), members=len(event.members))
    return join([event.name, event.plan.title, size, METHODS[event.method]])


@tell.register
def _lot_closed(event: e.LotClosed) -> Text:
    outcome = _("lot|Failed; cause removed") if event.cause_removed else _("lot|Given up")
    return join([event.name, outcome, event.reason], " · ")


@tell.register
def _interval(event: e.IntervalSet) -> Text:
    months = _("every {months} mo", months=event.months) if event.months else _("withdrawn")
    return join([event.title, months, event.document], " · ")


def _value(reading: Reading | None) -> Text:
    if reading is None:
        return plain("—")
    try:
        return plain(reading.value if isinstance(reading.value, bool) else Decimal(reading.value))
    except InvalidOperation:
        return plain(reading.value)
