"""`import` and `export`: tables, templates and bundles."""

import argparse
import getpass
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from formular.cli.call import DONE, Call, Commands, add_command
from formular.errors import InputError, Refusal
from formular.text import Text, _, join

if TYPE_CHECKING:
    from formular.exchange.lists.listing import Listing
    from formular.exchange.plan import Plan
    from formular.rules.table import Table
    from formular.workshop.ledger.depot import Depot
    from formular.workshop.ledger.record import Role
    from formular.workshop.people import Approval

#: Each list, with the option that says what one table of it is about.
_LISTS = {"passports": "kind", "readings": "checklist", "instruments": "", "limits": ""}
#: Of each status, for people; JSON has every item.
_SHOWN = 50


def register(commands: Commands) -> None:
    importing = _group(commands, "import", "bring in a table or a bundle, all or nothing")
    exporting = _group(commands, "export", "write a table, a template or a bundle")
    for what, scope in _LISTS.items():
        inward = _import_parser(add_command(importing, what, import_table, f"read {what} from xlsx or CSV"))
        inward.add_argument("--update", action="store_true", help="change what is already stored")
        inward.add_argument(
            "--column",
            action="append",
            default=[],
            metavar="NAME=KEY",
            help="read a column as this field; with no KEY, skip it",
        )
        inward.add_argument("--encoding", help="of a CSV file, where it is unclear")
        inward.add_argument("--sheet", help="of a workbook that has several")
        outward = _export_parser(add_command(exporting, what, export_table, f"write {what} to xlsx or CSV"))
        outward.add_argument("--template", action="store_true", help="write a table to fill in")
        for parser in (inward, outward):
            parser.set_defaults(scope=None)
            if scope:
                parser.add_argument(f"--{scope}", dest="scope", metavar=scope.upper())
    _import_parser(add_command(importing, "bundle", import_bundle, "merge a bundle"))
    bundle = _export_parser(
        add_command(exporting, "bundle", export_bundle, "write components with their history and files")
    )
    bundle.add_argument("codes", nargs="*", metavar="CODE", help="tag codes")
    bundle.add_argument("--all", action="store_true", help="every component")
    _export_parser(
        add_command(exporting, "rules", export_rules, "write a bundle of the depot's limits and checklists")
    )


def import_table(call: Call) -> int:
    from formular.exchange import lists
    from formular.exchange.tables import ChoiceNeeded, read_source

    arguments = call.arguments
    try:
        table = read_source(arguments.file, encoding=arguments.encoding, sheet=arguments.sheet).table
    except ChoiceNeeded as choice:
        raise Refusal(
            join([choice.message, f"--{choice.option}: {', '.join(choice.choices)}"], "\n")
        ) from None
    with call.depot() as depot:
        scope = arguments.scope or _only(call, lists.likely_scopes(depot, arguments.what, table.header))
        listing = lists.listing(depot, arguments.what, scope, table.header)
        plan = listing.plan(depot, arguments.file.name, table, _mapping(listing, table, arguments.column))
        return _carry_out(call, depot, plan, may_change=arguments.update)


def import_bundle(call: Call) -> int:
    from formular.exchange.bundles.checking import read_bundle
    from formular.exchange.bundles.merging import plan_merge

    bundle = read_bundle(call.arguments.file)
    with call.depot() as depot:
        return _carry_out(call, depot, plan_merge(depot, bundle), may_change=True)


def export_table(call: Call) -> int:
    from formular.exchange import lists

    arguments = call.arguments
    with call.depot() as depot:
        scope = arguments.scope or _only(call, list(lists.scopes(depot, arguments.what)))
        listing = lists.listing(depot, arguments.what, scope)
        if arguments.template:
            count = listing.write_template(depot, arguments.out, call.language)
        else:
            count = listing.export(depot, arguments.out, call.language)
    call.answer({"file": str(arguments.out), "rows": count}, [_("Saved: {path}", path=arguments.out)])
    return DONE


def export_bundle(call: Call) -> int:
    from formular.exchange.bundles.packing import every_code, pack_components

    arguments = call.arguments
    if arguments.all == bool(arguments.codes):
        raise InputError("CODE", _("give either tag codes or --all"))
    with call.depot() as depot:
        packed = pack_components(depot, arguments.codes or every_code(depot), arguments.out)
    drafts = [
        {"inspection": row.id, "component": row.component, "verdict": row.verdict} for row in packed.drafts
    ]
    call.answer(
        {"file": str(arguments.out), "components": packed.count, "drafts_left": drafts},
        filter(None, [_("Saved: {path}", path=arguments.out), packed.warning]),
    )
    return DONE


def export_rules(call: Call) -> int:
    from formular.exchange.bundles.packing import pack_rules

    path = call.arguments.out
    with call.depot() as depot:
        count = pack_rules(depot, path).count
    call.answer({"file": str(path), "rules": count}, [_("Saved: {path}", path=path)])
    return DONE


def _group(commands: Commands, name: str, summary: str) -> Commands:
    return commands.add_parser(name, help=summary, description=summary).add_subparsers(
        dest="what", required=True
    )


def _import_parser(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    parser.add_argument("file", type=Path)
    parser.add_argument("--dry-run", action="store_true", help="show what would change; store nothing")
    parser.add_argument("--person", help="who approves, where that is needed; the PIN is then asked for")
    return parser


def _export_parser(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    parser.add_argument("--out", type=Path, required=True, metavar="FILE")
    return parser


def _only(call: Call, scopes: list[str]) -> str:
    if len(scopes) > 1:
        raise InputError(
            f"--{_LISTS[call.arguments.what]}", _("give one of: {choices}", choices=", ".join(scopes))
        )
    return scopes[0] if scopes else ""


def _mapping(listing: "Listing", table: "Table", given: list[str]) -> dict[int, str]:
    """Nobody looks over a script's columns, so each must be known, named or skipped."""
    from formular.exchange.columns import refuse_unmatched
    from formular.rules.fields import refuse_unknown

    names = [name or str(column + 1) for column, name in enumerate(table.header)]
    named = {}
    for pair in given:
        name, _equals, key = pair.rpartition("=")
        if name not in names:
            raise InputError(
                "--column", _("give one of: {choices}", choices="; ".join(f"{each}=KEY" for each in names))
            )
        refuse_unknown(filter(None, [key]), list(listing.by_key), "--column")
        named[name] = key
    header = [named.get(name, name) for name in names]
    mapping = listing.match(header)
    try:
        refuse_unmatched(
            listing.fields, header, {*mapping, *(at for at, name in enumerate(header) if not name)}
        )
    except Refusal as refusal:
        hint = _("Name its field with --column NAME=KEY, or skip it with --column NAME=.")
        raise Refusal(join([refusal.message, hint], "\n")) from None
    return mapping


def _carry_out(call: Call, depot: "Depot", plan: "Plan", may_change: bool) -> int:
    """The preview comes before the PIN. With JSON, or with a refusal, it goes to standard error."""
    arguments, refusal = call.arguments, None
    if plan.counts["error"]:
        refusal = _("Nothing was imported.")
    elif plan.counts["changed"] and not (may_change or arguments.dry_run):
        refusal = _("Nothing was imported. Add --update to make these changes.")
    applies = plan.pending and not (refusal or arguments.dry_run)
    if refusal or not arguments.json or (applies and plan.role):
        for line in _preview(plan):
            print(
                line(call.language), file=sys.stderr if refusal or arguments.json else sys.stdout, flush=True
            )
    if applies:
        plan.apply(depot, plan.role and _approval(call, depot, plan.role))
    items = [
        {"status": each.status, "name": each.name}
        | {key: value for key in ("line", "details", "warning") if (value := getattr(each, key))}
        # A new passport has no code until it is stored.
        | ({"code": each.code} if each.code and (applies or each.status != "new") else {})
        for each in plan.items
    ]
    outcome = _("Imported.") if applies else _("Nothing was imported.")
    call.answer({"imported": applies, "counts": plan.counts, "items": items}, [] if refusal else [outcome])
    if refusal:
        raise Refusal(refusal)
    return DONE


def _preview(plan: "Plan") -> Iterator[Text]:
    """What is to be approved is listed whole."""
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


def _approval(call: Call, depot: "Depot", role: "Role") -> "Approval":
    from formular.workshop import people
    from formular.workshop.ledger.record import ROLES

    able = [each.person for each in people.active(depot, role)]
    named = [each for each in able if call.arguments.person in (each.name, each.id)]
    if not able:
        raise Refusal(
            _("Nobody here has the role: {role}. Add people in the window first.", role=ROLES[role])
        )
    if len(named) != 1:
        known = join(f"{each.name} ({each.id})" for each in able)
        raise InputError("--person", _("give one of these names or ids: {people}", people=known))
    try:
        pin = (
            getpass.getpass(f"{_('PIN')(call.language)}: ") if sys.stdin.isatty() else sys.stdin.readline(100)
        )
    except (EOFError, UnicodeError):
        pin = ""
    if not (pin := pin.strip().lstrip("\ufeff")):
        raise InputError("pin", _("type it at the prompt, or give it on standard input"))
    return people.approve(depot, named[0].id, pin)
