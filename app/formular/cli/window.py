"""No command: open the window."""

import gc
import os
import sys

from formular.cli.call import Call
from formular.errors import Refusal
from formular.text import _


def open_window(call: Call) -> int:
    if lacks_a_screen():
        raise Refusal(_("There is no screen to open the window on. `formular --help` lists the commands."))
    gc.disable()  # The start makes no garbage, and the window has a collector of its own.
    from formular.ui.application import run

    arguments = call.arguments
    return run(call.database, call.language, forced=bool(arguments.lang), sample=arguments.demo)


def lacks_a_screen() -> bool:
    """Qt would abort the process instead of saying so."""
    return sys.platform == "linux" and not any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    )
