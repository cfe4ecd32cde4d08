"""`verify`: look for damage."""

from formular.cli.call import DONE, NOT_PASSED, Call, Commands, add_command
from formular.cli.outcomes import verification_json
from formular.text import _


def register(commands: Commands) -> None:
    parser = add_command(commands, "verify", verify, "look for damaged, changed or removed records")
    parser.add_argument("--rebuild", action="store_true", help="rebuild the lists if only they differ")
    parser.add_argument("--fingerprint", default="", help="one written down earlier, which must still hold")
    parser.add_argument("--afresh", action="store_true", help="compare the lists of unchanged parts too")


def verify(call: Call) -> int:
    from formular.workshop.safekeeping import verifying

    found = verifying.verify_file(
        call.database, written=call.arguments.fingerprint, afresh=call.arguments.afresh
    )
    if call.arguments.rebuild and found.rebuildable:
        with call.depot() as depot:
            found = verifying.rebuild(depot)
    offer = found.rebuildable and _("To rebuild the lists from the ledger, run: formular verify --rebuild")
    lines = [*(each.text for each in found.findings), found.summary, offer, *found.details]
    call.answer(verification_json(found), filter(None, lines))
    return DONE if found.sound else NOT_PASSED
