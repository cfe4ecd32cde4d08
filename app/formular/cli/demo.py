"""`demo`: fill an empty database with the sample depot."""

from formular.cli.call import DONE, Call, Commands, add_command
from formular.text import _


def register(commands: Commands) -> None:
    add_command(commands, "demo", demo, "fill an empty database with the sample depot")


def demo(call: Call) -> int:
    from formular.store import components, inspections
    from formular.workshop import sample

    with call.depot() as depot:
        sample.fill(depot, language=call.language)
        parts = components.count(depot.db, components.Query())
        records = inspections.count(depot.db, inspections.Query())
    said = _(
        "The sample depot is in {path}. Components: {parts}, inspections: {records}. Every PIN is {pin}.",
        path=call.database,
        parts=parts,
        records=records,
        pin=sample.PIN,
    )
    call.answer(
        {"database": str(call.database), "components": parts, "inspections": records, "pin": sample.PIN},
        [said],
    )
    return DONE
