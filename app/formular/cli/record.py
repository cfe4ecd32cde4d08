"""`record`: judge a sheet and store it as a draft."""

from pathlib import Path

from formular.cli.call import Call, Commands, add_command
from formular.cli.check import answer_sheet
from formular.exchange.inputs import read_json


def register(commands: Commands) -> None:
    add_command(commands, "record", record, "judge a sheet and store it as a draft inspection").add_argument(
        "sheet", type=Path
    )


def record(call: Call) -> int:
    from formular.workshop.inspections import drafting
    from formular.workshop.parts import passports

    given = read_json(call.arguments.sheet)
    with call.depot() as depot:
        stored = drafting.record(depot, drafting.read_sheet(depot, given))
        part = stored.component
        warnings = passports.warnings(depot, part.kind, part.attributes, part.code)
        warnings += (reason.text for reason in part.fitness.reasons if reason.cause == "unapproved")
    return answer_sheet(
        call, stored.checklist, stored.judgement, warnings, component=part.code, inspection=stored.id
    )
