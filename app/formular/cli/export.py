"""`export`: tables, templates and bundles."""

import argparse
from pathlib import Path

from formular.cli.call import DONE, Call, Commands, add_command
from formular.cli.lists import LISTS, add_scope, command_group, only_scope
from formular.errors import InputError
from formular.text import _


def register(commands: Commands) -> None:
    exporting = command_group(commands, "export", "write a table, a template or a bundle")
    for what in LISTS:
        parser = _export_parser(add_command(exporting, what, export_table, f"write {what} to xlsx or CSV"))
        parser.add_argument("--template", action="store_true", help="write a table to fill in")
        add_scope(parser, what)
    bundle = _export_parser(
        add_command(exporting, "bundle", export_bundle, "write components with their history and files")
    )
    bundle.add_argument("codes", nargs="*", metavar="CODE", help="tag codes")
    bundle.add_argument("--all", action="store_true", help="every component")
    _export_parser(
        add_command(exporting, "rules", export_rules, "write a bundle of the depot's limits and checklists")
    )


def export_table(call: Call) -> int:
    from formular.exchange import lists

    arguments = call.arguments
    with call.depot() as depot:
        scope = arguments.scope or only_scope(call, lists.likely_scopes(depot, arguments.what, ()))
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


def _export_parser(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    parser.add_argument("--out", type=Path, required=True, metavar="FILE")
    return parser
