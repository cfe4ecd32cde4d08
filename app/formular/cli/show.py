"""`show`: a passport with its inspections and history."""

from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING

import msgspec

from formular.cli.call import DONE, Call, Commands, add_command
from formular.rules.outcome import VERDICTS
from formular.text import join

if TYPE_CHECKING:
    from formular.workshop.ledger.component import Component


def register(commands: Commands) -> None:
    add_command(commands, "show", show, "a passport with its inspections").add_argument(
        "code", help="the tag code"
    )


def show(call: Call) -> int:
    from formular.store import inspections
    from formular.workshop.inspections.inspection import rejudged
    from formular.workshop.ledger import measurements, narration
    from formular.workshop.norms import checklists
    from formular.workshop.parts import passports
    from formular.workshop.trends import service

    with call.depot() as depot:
        part = rejudged(depot, call.arguments.code)
        rows = checklists.titled(depot, inspections.find(depot.db, inspections.Query(component=part.code)))
    measured = measurements.of_component(part)
    listed = [
        {
            "id": row.id,
            "checklist": row.checklist,
            "title": row.title,
            "status": row.status,
            "verdict": row.verdict,
            "protocol": row.number or None,
            "at": row.at,
            "person": row.person,
        }
        for row in rows
    ]
    told = [
        {
            "at": entry.at,
            "event": entry.event.tag(),
            "text": narration.tell(entry.event),
            "person": entry.by.name,
            "annulled": entry.id in part.annulments,
        }
        for entry in part.entries
    ]
    answer = {
        "code": part.code,
        "kind": part.kind,
        "number": part.number,
        "state": part.state,
        "in_doubt": part.fitness.in_doubt,
        "reasons": [reason._asdict() for reason in part.fitness.reasons],
        "place": part.mounting.place if part.mounting else None,
        "mileage_km": part.mileage_km,
        "passport": _attributes(part),
        "inspections": listed,
        "history": told,
        "measurements": [
            {
                "date": each.day,
                "mileage_km": each.mileage_km,
                "readings": each.readings,
                "wagon": each.wagon or None,
                "imported": each.imported,
                "source": each.source,
            }
            for each in measured
        ],
    }
    lines = [
        join([part.form.title, part.number, part.fitness.title], " · "),
        *(reason.text for reason in part.fitness.reasons),
        *(join([line.title, line.value], ": ") for line in passports.lines(part.form, part.attributes)),
        *(
            join([row.id, datetime.fromisoformat(row.at), row.title, VERDICTS[row.verdict], row.number], "\t")
            for row in rows
        ),
        *(
            join([each.source, each.day, service.describe_sizes(part.kind, each.readings)], "\t")
            for each in measured
            if each.imported
        ),
    ]
    # The attributes stand at the top level too, as a sheet's `component` has them.
    call.answer(_attributes(part) | answer, lines)
    return DONE


def _attributes(part: "Component") -> dict[str, object]:
    """Numbers as numbers, as a sheet gives them."""
    numeric = {
        field.key
        for field in part.form.fields
        if field.numeric or (field.choices and all(map(str.isdigit, field.choices)))
    }
    return {
        key: Decimal(str(value)) if key in numeric else msgspec.to_builtins(value, builtin_types=[Decimal])
        for key, value in part.attributes.items()
    }
