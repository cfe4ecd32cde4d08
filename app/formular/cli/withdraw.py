"""`withdraw`: an import of history, or a passport, that was a mistake."""

from formular.cli.call import DONE, Call, Commands, add_command
from formular.cli.lists import command_group
from formular.text import _, join


def register(commands: Commands) -> None:
    group = command_group(commands, "withdraw", "take back a wrong import of history, or a passport")
    imported = add_command(
        group, "import", withdraw_import, "annul an import's rows; without ID, list the imports"
    )
    imported.add_argument("id", nargs="?", metavar="ID")
    imported.add_argument("--reason")
    passport = add_command(group, "passport", withdraw_passport, "take passports out of the register")
    passport.add_argument("codes", nargs="+", metavar="CODE", help="tag codes")
    passport.add_argument("--reason", required=True)


def withdraw_import(call: Call) -> int:
    from formular.workshop.parts import journals

    with call.depot() as depot:
        if call.arguments.id:
            count = journals.withdraw_import(depot, call.arguments.id, call.arguments.reason)
            done = _("The import is withdrawn. Passports withdrawn with it: {count}.", count=count)
            call.answer({"import": call.arguments.id, "passports": count}, [done])
            return DONE
        listed = [
            {
                "id": each.id,
                "at": each.at,
                "file": each.event.file.name,
                "rows": each.event.rows,
                "withdrawn": why or None,
            }
            for each, why in journals.imports(depot)
        ]
    call.answer({"imports": listed}, (join(each.values(), "\t") for each in listed))
    return DONE


def withdraw_passport(call: Call) -> int:
    from formular.workshop.parts import journals

    codes = call.arguments.codes
    with call.depot() as depot, depot.transaction():
        for code in codes:
            journals.withdraw_passport(depot, code, call.arguments.reason)
    call.answer({"passports": len(codes)}, [_("Passports withdrawn: {count}.", count=len(codes))])
    return DONE
