"""`reset-pin`: the way back when nobody can approve."""

from formular.cli.call import DONE, Call, Commands, add_command
from formular.text import _


def register(commands: Commands) -> None:
    parser = add_command(commands, "reset-pin", reset_pin, "give a person who has lost their PIN a new one")
    parser.add_argument("name")


def reset_pin(call: Call) -> int:
    from formular.workshop import people

    with call.depot() as depot:
        pin = people.reset_lost_pin(depot, call.arguments.name)
    words = _("The new PIN is {pin}. The reset is in the audit trail.", pin=pin)
    call.answer({"pin": pin}, [words])
    return DONE
