"""What governs a verdict: the part's identity, its limits, its assigned life and the instruments."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date

from formular.rules.basis import Basis
from formular.rules.checklist import Check
from formular.rules.conditions import Attribute, Attributes, Unknown
from formular.rules.depot_limits import DepotLimit, select
from formular.rules.evidence import Deadline, Rules
from formular.rules.fields import Field
from formular.rules.judging import judge
from formular.rules.passport import PassportForm
from formular.rules.sheet import apply_known
from formular.standards import catalog
from formular.text import Text
from formular.workshop.ledger.entries import Entry, InstrumentSet
from formular.workshop.ledger.knowledge import Knowledge
from formular.workshop.ledger.record import Record

#: The key of the deadline, and of the passport's field, by which any kind states an assigned life.
LIFE, ASSIGNED_MILEAGE = "service-life", "assigned_mileage_km"


def differing(form: PassportForm, old: Attributes, new: Attributes) -> list[Field]:
    """The fields in which a pass judged by the old passport does not speak for the new one."""
    old, new = form.defaults | old, form.defaults | new
    return [
        field
        for field in form.fields
        if old.get(field.key) != new.get(field.key) and _governs(field, blank=field.key not in old)
    ]


def matters(form: PassportForm, rules: Rules, old: Attributes, new: Attributes) -> bool:
    """Whether going from one passport to the other can change a verdict."""
    return bool(differing(form, old, new)) or any(
        terms(rules, old) != terms(rules, new) for terms in (_life, _bars)
    )


def _bars(rules: Rules, attributes: Attributes) -> list[date]:
    return [each.day for each in apply_known(rules.deadlines, attributes) if each and each.bars]


def outside(record: Record, limits: Sequence[DepotLimit]) -> Iterator[Text]:
    """The checks of a record whose values these limits of the depot's would fail."""
    families = {limit.check for limit in limits}
    first = {step.key: step.taken[0].reading.value for step in record.steps if step.taken}
    for outcome in record.outcomes:
        if outcome.values and (family := record.family(outcome.key)) in families:
            check = Check(key=outcome.key, title=outcome.title, family=family, of=())
            with suppress(Unknown, ValueError):
                limit = select(limits, check, record.checklist, record.attributes | first)
                if limit and not all(map(limit.bounds.holds, outcome.values)):
                    yield outcome.title


def contradicted(record: Record, facts: Attributes, limits: Sequence[DepotLimit]) -> Iterator[Text]:
    """The checks that its readings passed, and do not pass with what has become known of the part since."""
    now = record.attributes | facts
    if now == record.attributes or record.checklist not in catalog.checklist_keys(record.kind):
        return
    checklist, form = catalog.checklist(record.checklist), catalog.passport_form(record.kind)
    readings = {step.key: [each.reading.value for each in step.taken] for step in record.steps}
    day = max(record.days, default=record.started.date())
    before, after = (
        judge(Basis(checklist, form, catalog.rules(record.kind), each, limits, day), readings).outcomes
        for each in (record.attributes, now)
    )
    for key, outcome in after.items():
        if before[key].status == "pass" and outcome.status not in ("pass", "not-applicable"):
            yield outcome.title


def found_faulty(versions: Sequence[Entry[InstrumentSet]]) -> frozenset[tuple[str, str]]:
    """Each instrument's id with the certificate under which that happened.

    Only putting it back in use under that certificate, in knowledge of the mark, takes the mark off.
    """
    found = set()
    for mark in (each for each in versions if each.event.instrument.state == "faulty"):
        own = sorted((each for each in versions if each.subject == mark.subject), key=lambda each: each.tick)
        knows, certificate = Knowledge(own), mark.event.instrument.certificate
        later = (each.event.instrument for each in own if knows(each, mark))
        if not any((each.certificate, each.state) == (certificate, "in-use") for each in later):
            found.add((mark.subject, certificate))
    return frozenset(found)


def end_of_life(deadlines: Iterable[Deadline | None]) -> date | None:
    return min((each.day for each in deadlines if each and each.key == LIFE), default=None)


def _life(rules: Rules, attributes: Attributes) -> tuple[date | None, Attribute | None]:
    """The day and the mileage at which the assigned life ends."""
    return end_of_life(apply_known(rules.deadlines, attributes)), attributes.get(ASSIGNED_MILEAGE)


def _governs(field: Field, blank: bool) -> bool:
    """Filling a blank matters where it brings a limit. For the rest there is `contradicted`."""
    if field.essential or field.kind == "figure" or field.key == "number":
        return True
    stamped = field.role in ("drawing", "heat", "stamp")
    return not (blank or field.composed) and (stamped or field.kind not in ("text", "date"))
