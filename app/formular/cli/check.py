"""`check`: judge a sheet."""

from collections.abc import Sequence
from pathlib import Path

from formular.cli.call import Call, Commands, add_command, exit_code
from formular.cli.outcomes import need_json, outcome_json, outcome_line
from formular.errors import InputError
from formular.exchange.inputs import read_json
from formular.rules.basis import Basis
from formular.rules.checklist import Checklist
from formular.rules.judging import Judgement, judge
from formular.rules.outcome import VERDICTS
from formular.rules.sheet import passport_warnings
from formular.text import Text, _
from formular.workshop.inspections.sheets import parse_sheet


def register(commands: Commands) -> None:
    add_command(commands, "check", check, "judge a sheet of readings; store nothing").add_argument(
        "sheet", type=Path
    )


def check(call: Call) -> int:
    """With the depot's limits where there is a database; none is made."""
    given = read_json(call.arguments.sheet)
    if call.has_database:
        from formular.workshop.inspections import drafting

        with call.depot() as depot:
            sheet = drafting.read_sheet(depot, given)
            basis = drafting.basis_of(depot, sheet)
    else:
        sheet = parse_sheet(given)
        if sheet.code:
            raise InputError("component.code", _("there is no database to look it up in"))
        basis = sheet.basis()
    return answer_sheet(call, basis.checklist, judge(basis, sheet.parse_readings(basis)), _warnings(basis))


def _warnings(basis: Basis) -> list[Text]:
    return passport_warnings(basis.rules, dict(basis.attributes))


def answer_sheet(
    call: Call, checklist: Checklist, judgement: Judgement, warnings: Sequence[Text], **stored: str
) -> int:
    checks = {key: outcome_json(outcome) for key, outcome in judgement.outcomes.items()}
    lines: list[object] = [
        outcome_line(each) for each in judgement.outcomes.values() if each.status != "not-applicable"
    ]
    warnings = [*warnings, *judgement.warnings]
    answer: dict[str, object] = {
        "verdict": judgement.verdict,
        "checks": checks,
        "warnings": warnings,
        **stored,
    }
    lines += [*warnings, VERDICTS[judgement.verdict]]
    if checklist.purpose == "intake" and (need := judgement.need):
        answer["repair"] = need_json(need)
        lines += [need.describe(), *(reason.describe() for reason in need.reasons)]
    call.answer(answer, [*lines, *(f"{key}: {code}" for key, code in stored.items())])
    return exit_code(judgement.verdict)
