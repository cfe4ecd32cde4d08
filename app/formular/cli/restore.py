"""`restore`: put a backup in the database's place."""

from pathlib import Path

from formular.cli.call import DONE, Call, Commands, add_command
from formular.errors import InputError
from formular.text import _


def register(commands: Commands) -> None:
    parser = add_command(commands, "restore", restore, "put a backup in the database's place")
    choice = parser.add_mutually_exclusive_group(required=True)
    choice.add_argument("backup", nargs="?", type=Path, help="the backup's file")
    choice.add_argument("--latest", action="store_true", help="the newest verified backup")


def restore(call: Call) -> int:
    from formular.workshop.safekeeping import backup_folder, restoring

    source = call.arguments.backup
    if source is None:
        own = (each.path for each in backup_folder.list_backups(call.database) if each.kind == "verified")
        if not (source := next(own, None)):
            folder = backup_folder.folder_of(call.database)
            lacking = _("{folder} has no verified backup of this database", folder=folder)
            raise InputError("latest", backup_folder.absence(call.database) or lacking)
    done = restoring.restore(call.database, source)
    call.answer({"restored": str(source), "replaced": done.kept and str(done.kept)}, [done.note])
    return DONE
