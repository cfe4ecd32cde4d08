"""`import`: tables and bundles."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from formular.cli.call import DONE, Call, Commands, add_command
from formular.cli.lists import LISTS, add_scope, command_group, only_scope
from formular.errors import InputError, Refusal
from formular.text import Text, _, join

if TYPE_CHECKING:
    from formular.exchange.lists.listing import Listing
    from formular.exchange.lists.source import Column, Source
    from formular.exchange.plan import Plan
    from formular.workshop.ledger.depot import Depot

#: Of each status, for people; JSON has every item.
_SHOWN = 50


def register(commands: Commands) -> None:
    importing = command_group(commands, "import", "bring in a table or a bundle, all or nothing")
    for what in LISTS:
        inward = _import_parser(add_command(importing, what, import_table, f"read {what} from a table"))
        inward.add_argument("--update", action="store_true", help="change what is already stored")
        inward.add_argument(
            "--column",
            action="append",
            default=[],
            metavar="NAME=KEY",
            help="read a column as this field; with no KEY, skip it",
        )
        inward.add_argument(
            "--remember", action="store_true", help="keep the columns for files with this header"
        )
        inward.add_argument("--header", metavar="ROWS", help="the header's rows, such as 3-4; 0 for none")
        inward.add_argument("--skip-bad", action="store_true", help="leave out the rows that have errors")
        inward.add_argument("--dates", choices=("day-first", "month-first"), help="how to read 01/02/2024")
        inward.add_argument("--encoding", help="of a CSV file, where it is unclear")
        inward.add_argument("--sheet", help="of a workbook that has several")
        add_scope(inward, what)
    _import_parser(add_command(importing, "bundle", import_bundle, "merge a bundle"))


def import_table(call: Call) -> int:
    from formular.exchange.tables.reading import ChoiceNeeded

    try:
        return _import_table(call)
    except ChoiceNeeded as choice:
        raise Refusal(
            join([choice.message, f"--{choice.option}: {', '.join(choice.choices)}"], "\n")
        ) from None


def _import_table(call: Call) -> int:
    from formular.exchange import lists
    from formular.exchange.lists.importing import Import
    from formular.exchange.lists.source import Choices, Source, parse_header_lines

    arguments, what = call.arguments, call.arguments.what
    header = None if arguments.header is None else parse_header_lines(arguments.header)
    source = Source.read(arguments.file, arguments.encoding, arguments.sheet, header)
    with call.depot() as depot:
        scope, columns = source.remembered(depot, what)
        scope = arguments.scope or scope or only_scope(call, lists.likely_scopes(depot, what, source.labels))
        listing = lists.listing(depot, what, scope, source.labels)
        columns |= _named_columns(listing, source, arguments.column)
        day_first = arguments.dates and arguments.dates == "day-first"
        importing = Import(listing, source, Choices(columns, arguments.skip_bad, day_first))
        _refuse_doubtful(listing, importing.columns)
        code = _carry_out(call, depot, importing.plan(depot), arguments.update, importing.columns)
        if arguments.remember and not arguments.dry_run:
            source.remember(depot, what, scope, columns)
        return code


def import_bundle(call: Call) -> int:
    from formular.exchange.bundles.checking import read_bundle
    from formular.exchange.bundles.merging import plan_merge

    bundle = read_bundle(call.arguments.file)
    with call.depot() as depot:
        return _carry_out(call, depot, plan_merge(depot, bundle), may_change=True)


def _import_parser(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    parser.add_argument("file", type=Path)
    parser.add_argument("--dry-run", action="store_true", help="show what would change; store nothing")
    parser.add_argument("--person", help="who approves, where that is needed; the PIN is then asked for")
    return parser


def _named_columns(listing: "Listing", source: "Source", given: list[str]) -> dict[str, str]:
    from formular.rules.fields import refuse_unknown

    named = {}
    for pair in given:
        name, _equals, key = pair.rpartition("=")
        if (label := " ".join(name.split())) not in source.labels:
            choices = "; ".join(f"{each}=KEY" for each in source.labels)
            raise InputError("--column", _("give one of: {choices}", choices=choices))
        refuse_unknown(filter(None, [key]), list(listing.names.uses), "--column")
        named[label] = key
    return named


def _refuse_doubtful(listing: "Listing", columns: Sequence["Column"]) -> None:
    """Nobody looks over a script's columns, so each that may matter must be known, named or skipped."""
    from formular.exchange.tables.columns import unmatched

    for column in columns:
        if column.doubtful:
            hint = _("Name its field with --column NAME=KEY, or skip it with --column NAME=.")
            keys = ", ".join(listing.names.candidates(column.label))
            raise Refusal(
                join([unmatched(column.label, column.why).message, hint, keys and f"KEY: {keys}"], "\n")
            )


def _carry_out(
    call: Call, depot: "Depot", plan: "Plan", may_change: bool, columns: Sequence["Column"] = ()
) -> int:
    """The preview comes before the PIN. With JSON, or with a refusal, it goes to standard error."""
    arguments, refusal = call.arguments, None
    if plan.counts["error"]:
        hint = _("Correct the rows, or leave them out with --skip-bad.") if columns else ""
        refusal = join([_("Nothing was imported."), hint], " ")
    elif plan.counts["changed"] and not (may_change or arguments.dry_run):
        refusal = _("Nothing was imported. Add --update to make these changes.")
    applies = plan.pending and not (refusal or arguments.dry_run)
    if refusal or not arguments.json or (applies and plan.role):
        for line in _preview(plan, columns):
            print(
                line(call.language), file=sys.stderr if refusal or arguments.json else sys.stdout, flush=True
            )
    if applies:
        from formular.cli.approving import ask_approval

        plan.apply(depot, plan.role and ask_approval(call, depot, plan.role))
    items = (
        {"status": each.status, "name": each.name}
        | {key: value for key in ("sheet", "line", "details", "warning") if (value := getattr(each, key))}
        # A new passport has no code until it is stored.
        | ({"code": each.code} if each.code and (applies or each.status != "new") else {})
        for each in plan.items
    )
    outcome = _("Imported.") if applies else _("Nothing was imported.")
    read = [{"name": each.label, "key": each.use or None, "why": each.why or None} for each in columns]
    answer = {"imported": applies, "counts": plan.counts, "columns": read, "items": items}
    call.answer(answer, [] if refusal else [outcome])
    if refusal:
        raise Refusal(refusal)
    return DONE


def _preview(plan: "Plan", columns: Sequence["Column"]) -> Iterator[Text]:
    """What is to be approved is listed whole."""
    for column in columns:
        if not column.use:
            yield _("Column “{name}” is left out: {reason}", name=column.label, reason=column.why)
    for status in plan.counts:
        listed = [
            each
            for each in plan.items
            if each.status == status and (status != "new" or each.warning or plan.role)
        ]
        most = len(listed) if plan.role or status == "changed" else _SHOWN
        if status != "unchanged":
            yield from (each.describe() for each in listed[:most])
            if listed[most:]:
                yield _("… and {count} more", count=len(listed) - most)
    yield join([plan.title, plan.summary()], ": ")
