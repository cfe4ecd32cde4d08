"""One call of a command: its arguments, its language and its answer."""

import argparse
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import msgspec

from formular.cli import streams
from formular.rules.outcome import Verdict
from formular.text import Language, Text, spell

if TYPE_CHECKING:
    from formular.workshop.ledger.depot import Depot

DONE, NOT_PASSED, BAD_INPUT = 0, 1, 2
Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


@dataclass(frozen=True)
class Call:
    arguments: argparse.Namespace
    language: Language

    @property
    def database(self) -> Path:
        from formular.workshop.ledger.depot import default_path

        return self.arguments.db or default_path(self.arguments.demo)

    @property
    def has_database(self) -> bool:
        return os.path.exists(self.database)  # noqa: PTH110 (Path.exists raises at a name that is too long)

    def depot(self, *, syncing: bool = False) -> "Depot":
        """Open the database. Commands that need none start faster for not importing this."""
        from formular.workshop.ledger.depot import Depot
        from formular.workshop.link import caution
        from formular.workshop.safekeeping.shares import share_warning

        if warning := share_warning(self.database):
            print(f"formular: {warning(self.language)}", file=sys.stderr)
        depot = Depot(self.database)
        if not syncing and (behind := caution(depot)):
            print(f"formular: {behind(self.language)}", file=sys.stderr)
        return depot

    def answer(self, data: Mapping[str, object], lines: Iterable[object]) -> None:
        """Print `data` if JSON was asked for, else the lines."""
        if self.arguments.json:
            self.print_json(data)
        else:
            for line in lines:
                print(spell(line, self.language))

    def print_json(self, data: Mapping[str, object]) -> None:
        """A last value that is an iterator is printed as a list, an item a line, and never held whole."""
        key, last = next(reversed(list(data.items())), ("", None))
        if not isinstance(last, Iterator):
            print(self._encoded(data, indent=2))
            return
        print(self._encoded({**data, key: []}, indent=2).removesuffix("]\n}"), end="")
        for at, item in enumerate(last):
            print("," * bool(at), "\n    ", self._encoded(item, indent=0), sep="", end="")
        print("\n  ]\n}")

    def _encoded(self, data: object, indent: int) -> str:
        encoded = msgspec.json.Encoder(decimal_format="number").encode(self._in_language(data))
        return streams.as_json(msgspec.json.format(encoded, indent=indent).decode())

    def _in_language(self, data: object) -> object:
        if isinstance(data, Text):
            return data(self.language)
        if isinstance(data, Mapping):
            return {key: self._in_language(value) for key, value in data.items()}
        if isinstance(data, list | tuple):
            return [self._in_language(item) for item in data]
        return data


def add_command(
    commands: Commands, name: str, run: Callable[[Call], int], summary: str
) -> argparse.ArgumentParser:
    parser = commands.add_parser(name, help=summary, description=summary)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.set_defaults(run=run)
    return parser


def exit_code(verdict: Verdict) -> int:
    return DONE if verdict == "pass" else NOT_PASSED
