"""What is due: the lines of the Today screen."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import get_args

from formular import __version__
from formular.errors import Refusal
from formular.standards import catalog
from formular.store import attention, components, inspections, ledger
from formular.text import Text, _, join
from formular.workshop import clock, link_reminders
from formular.workshop.catching_up import catch_up
from formular.workshop.ledger import history, narration
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import ChecklistSet, LimitSet, PinSet
from formular.workshop.lots import draws, periodic
from formular.workshop.norms import checklists, instruments, limits, rivals
from formular.workshop.reminder import NOTICE_DAYS, Reminder, Topic
from formular.workshop.safekeeping import backups
from formular.workshop.wagons import fleet

#: What they were counted for, and each line with the checklist that it opens.
_Blanks = tuple[str, list[tuple[Text, str]]]
_NOTICE = timedelta(days=NOTICE_DAYS)


def reminders(depot: Depot, most: int = -1, parts_in_repair: bool = True) -> list[Reminder]:
    """By topic, the most urgent first. With `most`, a long topic is cut short and says what was left out."""
    catch_up(depot)
    found = [
        *(
            [Reminder("clock", behind, ("today", "clock"), overdue=True)]
            if (behind := clock.warning(depot))
            else []
        ),
        *_doubts(depot, most),
        *rivals.reminders(depot),
        *link_reminders.reminders(depot),
        *_inspections(depot, "ready", "signature", most),
        *_inspections(depot, "open", "unfinished", most),
        *(_repairs(depot, most) if parts_in_repair else ()),
        *fleet.reminders(depot),
        *draws.reminders(depot),
        *periodic.reminders(depot),
        *_instruments(depot),
        *_deadlines(depot, most),
        *_looser_limits(depot),
        *_blank_limits(depot),
        *backups.reminders(depot),
        *_reset_pins(depot),
    ]
    late = {each.topic for each in found if each.overdue} | {"doubt"}
    topics = sorted(get_args(Topic), key=lambda each: each not in late)
    return sorted(found, key=lambda each: (topics.index(each.topic), not each.overdue, each.day or date.max))


def _part(kind: str, number: str) -> Text:
    return join([catalog.passport_form(kind).title, number], " ")


def _rest(count: int) -> Text:
    return _("…and {count} more", count=count)


def _doubts(depot: Depot, most: int) -> Iterator[Reminder]:
    codes = attention.codes(depot.db)
    shown = codes if most < 0 else codes[:most]
    for code in shown:
        part = history.load(depot, code)
        place = part.mounting and _("mounted on {place}", place=part.mounting.place)
        text = join([join([_part(part.kind, part.number), place], ", "), part.fitness.explain()], ": ")
        yield Reminder("doubt", text, ("component", code), part.entries[-1].at.date(), overdue=bool(place))
    if rest := len(codes) - len(shown):
        yield Reminder("doubt", _rest(rest), ("today", "all"))


def _inspections(depot: Depot, status: inspections.Status, topic: Topic, most: int) -> Iterator[Reminder]:
    query = inspections.Query(status=status)
    rows = checklists.titled(depot, inspections.find(depot.db, query, limit=most))
    for row in rows:
        text = join([_part(row.kind, row.component_number), row.title], ": ")
        yield Reminder(topic, text, ("inspection", row.id), datetime.fromisoformat(row.at).date())
    if rest := inspections.count(depot.db, query) - len(rows):
        yield Reminder(topic, _rest(rest), ("inspections", status))


def _repairs(depot: Depot, most: int) -> Iterator[Reminder]:
    query = components.Query(state="in-repair")
    rows = components.find(depot.db, query, limit=most)
    for row in rows:
        yield Reminder(
            "repair",
            _part(row.kind, row.number),
            ("component", row.code),
            datetime.fromisoformat(row.changed).date(),
        )
    if rest := components.count(depot.db, query) - len(rows):
        yield Reminder("repair", _rest(rest), ("components", "state", "in-repair"))


def _instruments(depot: Depot) -> Iterator[Reminder]:
    today = depot.today()
    for each in instruments.everything(depot).values():
        if each.state == "in-use" and each.valid_until <= today + _NOTICE:
            ended = each.valid_until < today
            state = _("the certificate has run out") if ended else _("the certificate is running out")
            yield Reminder(
                "instrument",
                join([each.describe(), state], ": "),
                ("instruments", each.id),
                each.valid_until,
                ended,
            )


def _deadlines(depot: Depot, most: int) -> Iterator[Reminder]:
    """An ended warranty leaves the list by itself; any other deadline stays until it is dealt with."""
    today = depot.today()
    period = (today - _NOTICE, today + _NOTICE)
    rows = components.with_deadline(depot.db, *period, limit=most)
    for row, key, day in rows:
        for each in history.load_passport(depot, row.code).terms:
            if each.key == key:
                yield Reminder(
                    "deadline",
                    join([_part(row.kind, row.number), each.title], ": "),
                    ("component", row.code),
                    day,
                    day < today,
                )
    if len(rows) == most and (rest := components.count_deadlines(depot.db, *period) - most):
        yield Reminder("deadline", _rest(rest), ("today", "all"))


def _looser_limits(depot: Depot) -> Iterator[Reminder]:
    for kind in catalog.kinds():
        for event, checklist in limits.looser(depot, kind):
            text = _(
                "{check}: the depot's {figure} stands in place of a stricter figure of {document}",
                check=event.title,
                figure=narration.describe_limit(event.limit, event.unit),
                document=checklist.document,
            )
            yield Reminder(
                "limits",
                text,
                ("limits", checklist.key, event.limit.check),
                overdue=True,
            )


def _blank_limits(depot: Depot) -> Iterator[Reminder]:
    """For the kinds that the depot handles. Counting reads every checklist, so the answer is kept."""
    kinds = [
        kind for kind in catalog.kinds() if components.find(depot.db, components.Query(kind=kind), limit=1)
    ]
    stamp = " ".join(
        [
            __version__,
            *kinds,
            *(ledger.last_hash(depot.db, each.tag()).hex() for each in (LimitSet, ChecklistSet)),
        ]
    )
    kept: _Blanks = depot.setting("blank-figures", _Blanks, ("", []))
    if kept[0] != stamp:
        kept = (stamp, [each for kind in kinds for each in _count_blanks(depot, kind)])
        with suppress(Refusal):
            depot.set_setting("blank-figures", kept)
    for text, checklist in kept[1]:
        yield Reminder("limits", text, ("limits", checklist, "blanks"))


def _count_blanks(depot: Depot, kind: str) -> Iterator[tuple[Text, str]]:
    """A line for the repair document and one for the rest, each with its first checklist that has a blank."""
    every = checklists.of_kind(depot, kind)
    succeeded = {each.succeeds for each in every}
    for routed in (True, False):
        found = [
            (each, check.family)
            for each in every
            if bool(each.route) == routed and each.key not in succeeded
            for check in limits.blank(depot, each)
        ]
        if count := len({family for _checklist, family in found}):
            first, title = found[0][0], catalog.passport_form(kind).title
            if routed:
                text = _(
                    "Repair document {document}: figures that the depot has yet to enter: {count}",
                    document=first.document,
                    count=count,
                )
            else:
                text = _("{kind}: limits still blank: {count}", kind=title, count=count)
            yield text, first.key


def _reset_pins(depot: Depot) -> Iterator[Reminder]:
    """And the first PIN of each new workstation, which nobody approves."""
    for entry in depot.versions(PinSet):
        unapproved = entry.event.workstation and entry.by == entry.event.person
        if (entry.event.reset or unapproved) and entry.at.date() >= depot.today() - _NOTICE:
            yield Reminder(
                "security",
                join([narration.tell(entry.event), entry.by.describe()], " · "),
                ("audit", PinSet.tag()),
                entry.at.date(),
            )
