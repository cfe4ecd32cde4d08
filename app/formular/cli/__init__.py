"""The command line. docs/command-line.md describes it; its names and JSON keys are a public promise."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from formular import __version__
from formular.cli import (
    backup,
    calc,
    check,
    demo,
    due,
    export,
    find,
    forecast,
    import_,
    print_,
    record,
    reset_pin,
    restore,
    self_test,
    show,
    stock,
    streams,
    sync,
    verify,
    window,
    withdraw,
)
from formular.cli.call import BAD_INPUT, NOT_PASSED, Call
from formular.errors import Refusal
from formular.text import LANGUAGES
from formular.workshop.language import system_language

#: In the order of the help. A name that Python has taken ends in an underscore.
COMMANDS = (
    check,
    record,
    show,
    find,
    due,
    forecast,
    stock,
    calc,
    print_,
    import_,
    export,
    withdraw,
    sync,
    demo,
    verify,
    backup,
    restore,
    self_test,
    reset_pin,
)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="formular", description="The offline workstation of a wagon depot.")
    parser.add_argument("--version", action="version", version=f"formular {__version__}")
    parser.add_argument("--db", type=Path, metavar="PATH", help="the database, instead of the user's own")
    parser.add_argument("--demo", action="store_true", help="use a separate sample depot")
    parser.add_argument("--lang", choices=LANGUAGES, help="the language, instead of the system's")
    commands = parser.add_subparsers(metavar="COMMAND")
    parser.set_defaults(run=window.open_window)
    for module in COMMANDS:
        module.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    streams.prepare()
    arguments = build_parser().parse_args(argv)
    call = Call(arguments, arguments.lang or system_language())
    try:
        code: int = arguments.run(call)
        sys.stdout.flush()
    except Refusal as refusal:
        print(f"formular: {refusal.message(call.language)}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        if not streams.has_no_reader(error):
            raise
        streams.discard_output()
        return NOT_PASSED
    return code
