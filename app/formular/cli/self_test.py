"""`self-test`: check this installation."""

import os

from formular.cli.call import DONE, NOT_PASSED, Call, Commands, add_command
from formular.cli.window import lacks_a_screen
from formular.errors import Refusal
from formular.text import join


def register(commands: Commands) -> None:
    add_command(commands, "self-test", self_test, "check this installation in a temporary folder")


def self_test(call: Call) -> int:
    if lacks_a_screen():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from formular.ui.self_test import self_test

    try:
        parts = list(self_test(call.language))
    except Refusal as refusal:
        call.answer({"verdict": "fail", "message": refusal.message}, [refusal.message])
        return NOT_PASSED
    call.answer({"verdict": "pass", "parts": parts}, (join(["✓", part], " ") for part in parts))
    return DONE
