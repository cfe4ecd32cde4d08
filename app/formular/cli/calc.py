"""`calc`: list the calculations, show an example, or run one."""

from collections.abc import Iterator
from pathlib import Path

from formular.cli.call import DONE, Call, Commands, add_command, exit_code
from formular.cli.outcomes import outcome_json, outcome_line
from formular.cli.print_ import write_report
from formular.errors import InputError
from formular.exchange.inputs import load_named_files, read_json
from formular.rules.outcome import VERDICTS
from formular.rules.report import Formula, Grid, Remark, Report
from formular.standards import catalog
from formular.text import Text, _, join


def register(commands: Commands) -> None:
    parser = add_command(commands, "calc", calc, "run a calculation; without a name, list them")
    parser.add_argument("name", nargs="?")
    parser.add_argument("input", nargs="?", type=Path)
    parser.add_argument("--example", action="store_true", help="print an input to start from")
    parser.add_argument("--pdf", type=Path, metavar="OUT", help="also write the report as a PDF")


def calc(call: Call) -> int:
    arguments = call.arguments
    if not arguments.name:
        return _list(call)
    calculation = catalog.calculation(arguments.name)
    if arguments.example:
        form = calculation.form
        files = {each.key for each in form.fields if each.kind == "file"} & form.example.keys()
        shipped = catalog.folder(form.kind) / "calculations"
        call.print_json(form.example | {key: str(shipped / form.example[key]) for key in files})
        return DONE
    if not arguments.input:
        raise InputError("input", _("name an input file, or ask for --example"))
    report = calculation(
        load_named_files(calculation.form.fields, read_json(arguments.input), arguments.input.parent)
    )
    if arguments.pdf:
        if arguments.pdf.resolve() == arguments.input.resolve():
            raise InputError("pdf", _("it would overwrite the input"))
        write_report(call, report, arguments.pdf)
    answer = {
        "verdict": report.verdict,
        "results": report.results,
        "criteria": [{"key": each.key} | outcome_json(each) for each in report.criteria],
        "warnings": report.warnings,
    }
    call.answer(answer, _lines(report))
    return exit_code(report.verdict)


def _list(call: Call) -> int:
    forms = [catalog.calculation_form(name) for name in catalog.calculation_names()]
    listed = [{"name": form.name, "title": form.title, "document": form.document} for form in forms]
    call.answer({"calculations": listed}, (join([f"{form.name:24}", form.title], "") for form in forms))
    return DONE


def _lines(report: Report) -> Iterator[Text]:
    yield join([report.title, report.document], ", ")
    for item in (
        *report.inputs,
        *(each for chapter in report.chapters for each in (Remark(chapter.title), *chapter.items)),
    ):
        match item:
            case Formula():
                yield join([item.number, join([item.title, item.describe()], ": ")], "  ")
            case Grid():
                yield item.title
                yield from (join(row, "\t") for row in (item.columns, *item.rows))
            case Remark():
                yield item.text
    yield from map(outcome_line, report.criteria)
    yield from report.warnings
    yield join([report.shown_verdict and VERDICTS[report.shown_verdict], report.conclusion], ". ")
