"""What `import` and `export` share: the lists and their scopes."""

import argparse

from formular.cli.call import Call, Commands
from formular.errors import InputError
from formular.text import _

#: Each list, with the option that says what one table of it is about.
LISTS = {"passports": "kind", "history": "kind", "readings": "checklist", "instruments": "", "limits": ""}


def command_group(commands: Commands, name: str, summary: str) -> Commands:
    return commands.add_parser(name, help=summary, description=summary).add_subparsers(
        dest="what", required=True
    )


def only_scope(call: Call, scopes: list[str]) -> str:
    if len(scopes) > 1:
        raise InputError(
            f"--{LISTS[call.arguments.what]}", _("give one of: {choices}", choices=", ".join(scopes))
        )
    return scopes[0] if scopes else ""


def add_scope(parser: argparse.ArgumentParser, what: str) -> None:
    parser.set_defaults(scope=None)
    if scope := LISTS[what]:
        parser.add_argument(f"--{scope}", dest="scope", metavar=scope.upper())
