"""The command line. docs/command-line.md describes it; its names and JSON keys are a public promise."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from itertools import pairwise
from pathlib import Path

from formular import __version__
from formular.cli import streams, window
from formular.cli.call import BAD_INPUT, NOT_PASSED, Call
from formular.errors import Refusal
from formular.text import LANGUAGES
from formular.workshop.language import system_language

#: Modules, in the order of the help. A name that Python has taken ends in an underscore.
COMMANDS = (
    "check",
    "record",
    "show",
    "find",
    "due",
    "forecast",
    "stock",
    "calc",
    "print_",
    "import_",
    "export",
    "withdraw",
    "sync",
    "demo",
    "verify",
    "backup",
    "restore",
    "self_test",
    "reset_pin",
)


def build_parser() -> argparse.ArgumentParser:
    parser = _window_parser()
    commands = parser.add_subparsers(metavar="COMMAND")
    for name in COMMANDS:
        import_module(f"formular.cli.{name}").register(commands)
    return parser


def _window_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="formular", description="The offline workstation of a wagon depot.")
    parser.add_argument("--version", action="version", version=f"formular {__version__}")
    parser.add_argument("--db", type=Path, metavar="PATH", help="the database, instead of the user's own")
    parser.add_argument("--demo", action="store_true", help="use a separate sample depot")
    parser.add_argument("--lang", choices=LANGUAGES, help="the language, instead of the system's")
    parser.set_defaults(run=window.open_window)
    return parser


def _parse(argv: Sequence[str]) -> argparse.Namespace:
    """The window starts without loading any command."""
    valued = ("--db", "--lang")
    if all(word in ("--demo", *valued) or before in valued for before, word in pairwise(["", *argv])):
        return _window_parser().parse_args(argv)
    return build_parser().parse_args(argv)


def main(argv: Sequence[str] | None = None) -> int:
    streams.prepare()
    arguments = _parse(sys.argv[1:] if argv is None else argv)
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
