"""The depot's wagons as a list, and the lines that they put on Today."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Literal, NamedTuple

from formular.rules.fields import describe_value
from formular.rules.search import fold
from formular.standards.wagon.norms import REPAIRS
from formular.standards.wagon.passport import KIND
from formular.store import components, places
from formular.store.components import Query, State
from formular.text import BLANK, Text, _, join
from formular.workshop.ledger import history, knowledge
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.reminder import Reminder
from formular.workshop.wagons import service, wagon
from formular.workshop.wagons.wagon import Wagon

Stage = Literal["repair", "doubt", "released", "away", "unregistered"]


class Line(NamedTuple):
    #: Blank for a wagon that has no passport yet.
    code: str
    number: str
    stage: Stage
    state: Text
    parts: int
    body: Text = BLANK
    owner: str = ""
    next_repair_on: date | None = None


def lines(depot: Depot, text: str = "", offset: int = 0, limit: int = -1) -> list[Line]:
    """Those in repair first, then the latest changed; last, those without a passport."""
    in_repair = set(places.taken_in(depot.db))
    rows = sorted(
        components.find(depot.db, Query(text=text, kind=KIND)), key=lambda row: row.code not in in_repair
    )
    named = [(row.code, row.number, row.state) for row in rows]
    named += (("", place, "awaiting") for place in service.unregistered(depot) if fold(text) in fold(place))
    loads = places.loads(depot.db)
    return [
        _line(depot, code, number, state, loads.get(fold(number), places.Load(number, 0)))
        for code, number, state in named[offset : None if limit < 0 else offset + limit]
    ]


def stage_of(part: Component, doubted: bool) -> tuple[Stage, Text]:
    if repair := wagon.open_repair(part):
        return "repair", REPAIRS[repair.event.repair]
    if not part.records:
        return "away", _("wagon|Not taken in")
    if doubted or not (record := part.fitness.grounds) or not record.signed:
        return "doubt", _("wagon|Release lapsed")
    return "released", _("Released {day}", day=record.signed.date())


def describe(carrier: Wagon) -> Text:
    """Its passport in one line."""
    part, given, due = carrier.component, carrier.component.attributes, carrier.norms.next_repair_on
    facts = [
        describe_value(part.form.by_key["body_type"], given.get("body_type")),
        given.get("owner"),
        "bogie_model" in given and _("bogies {model}", model=given["bogie_model"]),
        due and _("planned repair {day}", day=due),
        "interval_km" in given and _("interval {km} km", km=given["interval_km"]),
        part.mileage_km is not None and _("mileage {km} km", km=part.mileage_km),
    ]
    return join(filter(None, facts), " · ")


def brake_passport(carrier: Wagon) -> dict[str, object]:
    """What the wagon's passport gives that of its brake system."""
    given = {own: carrier.component.attributes.get(key) for key, own in service.BRAKE_KEYS.items()}
    if given["body_type"] == "isothermal":
        given["body_type"] = "other"
    return given | {"number": carrier.number, "axles": carrier.norms.axles}


def reminders(depot: Depot) -> Iterator[Reminder]:
    for code in places.taken_in(depot.db):
        part = history.load(depot, code)
        if repair := wagon.open_repair(part):
            text = join([_("Wagon {number}", number=part.number), REPAIRS[repair.event.repair]], ": ")
            yield Reminder("repair", text, (KIND, code), repair.at.date())
            if _was_shared(part) and (axles := _crowded(wagon.load(depot, code))):
                text = _(
                    "Wagon {number}: several wheelsets are recorded on axle {axles}.",
                    number=part.number,
                    axles=axles,
                )
                yield Reminder("conflict", text, (KIND, code), part.entries[-1].at.date(), overdue=True)


def _was_shared(part: Component) -> bool:
    """Whether two workstations ever worked on it at once. It spares Today the loading of every wagon."""
    return any(len(each.after) > 1 for each in part.entries) or len(knowledge.latest(part.entries)) > 1


def _crowded(carrier: Wagon) -> Text:
    return join((number for number, there in enumerate(carrier.axles, 1) if there[1:]), ", ")


def _line(depot: Depot, code: str, number: str, state: State, load: places.Load) -> Line:
    if not code:
        return Line("", number, "unregistered", _("wagon|No passport yet"), load.parts)
    part = replace(history.load(depot, code), find_part=None)  # The register has judged its parts.
    given, due = part.attributes, part.attributes.get("next_repair_on")
    return Line(
        code,
        number,
        *stage_of(part, state != "fit"),
        load.parts,
        describe_value(part.form.by_key["body_type"], given.get("body_type")),
        str(given.get("owner", "")),
        date.fromisoformat(str(due)) if due else None,
    )
