"""`find`: search the register."""

from typing import TYPE_CHECKING

from formular.cli.call import DONE, Call, Commands, add_command
from formular.standards import catalog
from formular.text import join

if TYPE_CHECKING:
    pass


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "find", find, "find components by any part of a number, wagon, heat or drawing"
    )
    parser.add_argument("text")


def find(call: Call) -> int:
    from formular.store import components
    from formular.workshop.catching_up import catch_up
    from formular.workshop.ledger import codes
    from formular.workshop.ledger.fitness import STATES

    text = call.arguments.text
    with call.depot() as depot:
        catch_up(depot)
        tagged = components.get(depot.db, codes.digits_of(text))
        rows = (
            [tagged]
            if tagged
            else components.find(depot.db, components.Query(text=text, order="number", descending=False))
        )
    lines = (
        join(
            [row.code, row.number, catalog.passport_form(row.kind).title, STATES[row.state], row.place], "\t"
        )
        for row in rows
    )
    call.answer({"components": [row._asdict() for row in rows]}, lines)
    return DONE
