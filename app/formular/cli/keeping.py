"""`verify`, `backup` and `restore`."""

from pathlib import Path
from typing import TYPE_CHECKING

from formular.cli.call import DONE, NOT_PASSED, Call, Commands, add_command
from formular.errors import InputError, Refusal
from formular.text import _, join

if TYPE_CHECKING:
    from formular.workshop.safekeeping.damage import Verification


def register(commands: Commands) -> None:
    parser = add_command(commands, "verify", verify, "look for damaged, changed or removed records")
    parser.add_argument("--rebuild", action="store_true", help="rebuild the lists if only they differ")
    parser.add_argument("--fingerprint", default="", help="one written down earlier, which must still hold")

    choice = add_command(commands, "backup", backup, "make a verified backup").add_mutually_exclusive_group()
    choice.add_argument(
        "copy", nargs="?", type=Path, help="a new file or a folder for a copy outside rotation"
    )
    choice.add_argument("--folder", type=Path, help="keep this and all later backups there")
    choice.add_argument("--list", action="store_true", help="list the backups; make none")

    parser = add_command(commands, "restore", restore, "put a backup in the database's place")
    choice = parser.add_mutually_exclusive_group(required=True)
    choice.add_argument("backup", nargs="?", type=Path, help="the backup's file")
    choice.add_argument("--latest", action="store_true", help="the newest verified backup")


def verify(call: Call) -> int:
    from formular.workshop.safekeeping import verifying

    found = verifying.verify_file(call.database, written=call.arguments.fingerprint)
    if call.arguments.rebuild and found.rebuildable:
        with call.depot() as depot:
            found = verifying.rebuild(depot)
    offer = found.rebuildable and _("To rebuild the lists from the ledger, run: formular verify --rebuild")
    lines = [*(each.text for each in found.findings), found.summary, offer, *found.details]
    call.answer(_verification_json(found), filter(None, lines))
    return DONE if found.sound else NOT_PASSED


def backup(call: Call) -> int:
    from formular.workshop.safekeeping import backups

    if call.arguments.list:
        return _list(call)
    if not call.database.is_file():
        raise Refusal(_("There is no database at {path}.", path=call.database))
    with call.depot() as depot:
        if call.arguments.folder:
            backups.choose_folder(depot, call.arguments.folder)
        try:
            copy = call.arguments.copy
            path = backups.save_copy(depot, copy) if copy else backups.back_up(depot).path
        except backups.Unsound as unsound:
            lines = [unsound.message, *(each.text for each in unsound.found.findings[1:])]
            call.answer({"backup": str(unsound.path), **_verification_json(unsound.found)}, lines)
            return NOT_PASSED
    call.answer({"backup": str(path), "ok": True}, [_("The backup is made and verified: {path}", path=path)])
    return DONE


def restore(call: Call) -> int:
    from formular.workshop.safekeeping import backup_folder, restoring

    source = call.arguments.backup
    if source is None:
        own = (each.path for each in backup_folder.list_backups(call.database) if each.kind == "verified")
        if not (source := next(own, None)):
            folder = backup_folder.folder_of(call.database)
            raise InputError("latest", _("{folder} has no verified backup of this database", folder=folder))
    done = restoring.restore(call.database, source)
    call.answer({"restored": str(source), "replaced": done.kept and str(done.kept)}, [done.note])
    return DONE


def _list(call: Call) -> int:
    """Without opening the database, which may be damaged."""
    from formular.workshop.safekeeping.backup_folder import KINDS, folder_of, list_backups

    found, folder = list_backups(call.database), folder_of(call.database)
    listed = [
        {"path": str(each.path), "made": each.made, "kind": each.kind, "bytes": each.size} for each in found
    ]
    call.answer(
        {"folder": str(folder), "backups": listed},
        [join([each.made, KINDS[each.kind], each.path], "\t") for each in found]
        or [_("There is no backup yet.")],
    )
    return DONE


def _verification_json(found: "Verification") -> dict[str, object]:
    return {
        "ok": found.sound,
        "entries": found.entries,
        "fingerprint": found.fingerprint,
        "compared_with_backup": found.compared,
        "rebuildable": found.rebuildable,
        "findings": [
            {
                "level": each.level,
                "text": each.text,
                "entry": each.about.entry,
                "protocol": each.about.protocol or None,
                "component": each.about.component or None,
            }
            for each in found.findings
        ],
    }
