"""`backup`: make a backup, or list them."""

import os
from pathlib import Path

from formular.cli.call import DONE, NOT_PASSED, Call, Commands, add_command
from formular.cli.outcomes import verification_json
from formular.errors import InputError, Refusal
from formular.text import _, join


def register(commands: Commands) -> None:
    parser = add_command(commands, "backup", backup, "make a verified backup")
    parser.add_argument("--budget", metavar="GB", help="what rotation may keep, from now on")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("copy", nargs="?", help="a new file or a folder for a copy outside rotation")
    choice.add_argument("--folder", type=Path, help="keep this and all later backups there")
    choice.add_argument("--list", action="store_true", help="list the backups; make none")


def backup(call: Call) -> int:
    from formular.workshop.safekeeping import backups

    if call.arguments.list:
        if call.arguments.budget is not None:
            raise InputError("budget", _("it cannot be given with --list"))
        return _list(call)
    if not call.has_database:
        raise Refusal(_("There is no database at {path}.", path=call.database))
    with call.depot() as depot:
        if call.arguments.budget is not None:
            backups.set_budget(depot, call.arguments.budget)
        if call.arguments.folder:
            backups.choose_folder(depot, call.arguments.folder)
        try:
            copy = call.arguments.copy
            path = backups.save_copy(depot, _target(copy)) if copy else backups.back_up(depot).path
        except backups.Unsound as unsound:
            lines = [unsound.message, *(each.text for each in unsound.found.findings[1:])]
            call.answer({"backup": str(unsound.path), **verification_json(unsound.found)}, lines)
            return NOT_PASSED
    call.answer({"backup": str(path), "ok": True}, [_("The backup is made and verified: {path}", path=path)])
    return DONE


def _target(typed: str) -> Path:
    """`Path` forgets the slash that says a folder was meant."""
    if typed.endswith(("/", os.sep)) and not Path(typed).is_dir():
        raise Refusal(_("There is no folder {path}.", path=typed))
    return Path(typed)


def _list(call: Call) -> int:
    """Without opening the database, which may be damaged."""
    from formular.workshop.safekeeping.backup_folder import KINDS, absence, folder_of, list_backups, read_memo

    found, folder = list_backups(call.database), folder_of(call.database)
    listed = [
        {"path": str(each.path), "made": each.made, "kind": each.kind, "bytes": each.size} for each in found
    ]
    call.answer(
        {"folder": str(folder), "budget_gb": read_memo(call.database).budget, "backups": listed},
        [join([each.made, KINDS[each.kind], each.path], "\t") for each in found]
        or [absence(call.database) or _("There is no backup yet.")],
    )
    return DONE
