"""The window, `self-test` and `reset-pin`."""

import os
import sys

from formular.cli.call import DONE, NOT_PASSED, Call, Commands, add_command
from formular.errors import Refusal
from formular.text import _, join


def register(commands: Commands) -> None:
    add_command(commands, "self-test", self_test, "check this installation in a temporary folder")
    parser = add_command(commands, "reset-pin", reset_pin, "give a person who has lost their PIN a new one")
    parser.add_argument("name")


def open_window(call: Call) -> int:
    if _lacks_a_screen():
        raise Refusal(_("There is no screen to open the window on. `formular --help` lists the commands."))
    from formular.ui.application import run

    arguments = call.arguments
    return run(call.database, call.language, forced=bool(arguments.lang), sample=arguments.demo)


def self_test(call: Call) -> int:
    if _lacks_a_screen():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from formular.ui.self_test import self_test

    try:
        parts = list(self_test(call.language))
    except Refusal as refusal:
        call.answer({"verdict": "fail", "message": refusal.message}, [refusal.message])
        return NOT_PASSED
    call.answer({"verdict": "pass", "parts": parts}, (join(["✓", part], " ") for part in parts))
    return DONE


def reset_pin(call: Call) -> int:
    from formular.workshop import people

    with call.depot() as depot:
        pin = people.reset_lost_pin(depot, call.arguments.name)
    words = _("The new PIN is {pin}. The reset is in the audit trail.", pin=pin)
    call.answer({"pin": pin}, [words])
    return DONE


def _lacks_a_screen() -> bool:
    """Qt would abort the process instead of saying so."""
    return sys.platform == "linux" and not any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    )
