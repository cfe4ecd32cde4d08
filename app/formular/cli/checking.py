"""`check`: judge a sheet."""

from pathlib import Path

from formular.cli.call import Call, Commands, add_command, exit_code
from formular.cli.outcomes import outcome_json, outcome_line
from formular.exchange.inputs import read_json
from formular.rules.judging import judge
from formular.rules.outcome import VERDICTS
from formular.rules.sheet import passport_warnings
from formular.workshop.sheets import parse_sheet


def register(commands: Commands) -> None:
    add_command(commands, "check", check, "judge a sheet of readings; store nothing").add_argument(
        "sheet", type=Path
    )


def check(call: Call) -> int:
    sheet = parse_sheet(read_json(call.arguments.sheet))
    basis = sheet.basis()
    judgement = judge(basis, sheet.parse_readings(basis))
    warnings = passport_warnings(basis.rules, dict(basis.attributes))
    checks = {key: outcome_json(outcome) for key, outcome in judgement.outcomes.items()}
    lines = [outcome_line(each) for each in judgement.outcomes.values() if each.status != "not-applicable"]
    call.answer(
        {"verdict": judgement.verdict, "checks": checks, "warnings": warnings},
        [*lines, *warnings, VERDICTS[judgement.verdict]],
    )
    return exit_code(judgement.verdict)
