"""A calculation's report: the verdict, criteria, warnings and plots, and then the inputs and the working."""

from collections.abc import Iterable
from datetime import date
from itertools import groupby

from formular.documents import results
from formular.documents.typesetting.lettering import REGULAR, width_of
from formular.documents.typesetting.paper import SMALL, Paper
from formular.documents.typesetting.plots import add_plot
from formular.documents.typesetting.table import PAD_X, Cell, centred
from formular.rules.outcome import Verdict
from formular.rules.report import Chapter, Formula, Grid, Remark, Report
from formular.text import BLANK, Language, Text, _, join
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.record import Author, Shop

CONCLUSIONS: dict[Verdict, Text] = {
    "pass": _("The criteria that apply are met"),
    "fail": _("The criteria are NOT met"),
    "incomplete": _("Not every criterion could be judged"),
}
#: About as many letters as a line of the formulas' column holds.
_FORMULA_LINE = 72


def report_pdf(
    report: Report,
    language: Language,
    shop: Shop | None = None,
    component: Component | None = None,
    day: date | None = None,
) -> bytes:
    subject = (
        join([component.form.title, _("No. {number}", number=component.number)], " ") if component else BLANK
    )
    paper = Paper(
        language, join([report.title, subject, day], " · "), code=component.code if component else ""
    )
    paper.letterhead(shop or Shop())
    paper.title(report.title, report.document, subject)
    add_report(paper, report)
    if verdict := report.shown_verdict:
        paper.need(40)  # Signatures must not stand alone on a page.
        paper.space(3)
        paper.text(CONCLUSIONS[verdict], bold=True)
    paper.signatures([(_("Calculated by"), Author(), day), (_("Checked by"), Author(), None)])
    return paper.pdf()


def add_report(paper: Paper, report: Report) -> None:
    verdict = report.shown_verdict and CONCLUSIONS[report.shown_verdict]
    if conclusion := join([verdict, report.conclusion], ". "):
        paper.space(2)
        paper.boxed(conclusion)
    _add_criteria(paper, report)
    if report.warnings:
        paper.heading(_("paper|Warnings"), need=18)
    for number, warning in enumerate(report.warnings, 1):
        paper.text(join([f"{number}.", warning], " "), 8)
    for plot in report.plots:
        add_plot(paper, plot)
    if report.inputs:
        paper.heading(_("paper|Inputs"))
    for grid in report.inputs:
        if not grid.title and len(grid.columns) == 2:
            paper.pairs([(Cell(name, symbols=True), value) for name, value in grid.rows])
        else:
            _add_grid(paper, grid)
    for chapter in report.chapters:
        _add_chapter(paper, chapter)


def _add_chapter(paper: Paper, chapter: Chapter) -> None:
    if chapter.title:
        paper.heading(chapter.title)
    for _kind, run in groupby(chapter.items, type):
        items = list(run)
        if formulas := [item for item in items if isinstance(item, Formula)]:
            _add_formulas(paper, formulas)
        for item in items:
            if isinstance(item, Grid):
                _add_grid(paper, item)
            elif isinstance(item, Remark):
                paper.text(Cell(item.text, symbols=True), SMALL)


def _add_criteria(paper: Paper, report: Report) -> None:
    if report.criteria:
        paper.heading(_("paper|Criteria"))
        paper.table(
            [68, 30, 24, 30, 28],
            [results.PARAMETER, results.NORM, results.SOURCE, results.RESULT, results.ASSESSMENT],
            (
                [results.titled(each), *results.judged_cells(each, report.document)]
                for each in report.criteria
            ),
        )


def _add_formulas(paper: Paper, formulas: Iterable[Formula]) -> None:
    rows = (
        [
            Cell(each.title, symbols=True),
            Cell(_in_lines(each.describe()(paper.language)), symbols=True),
            centred(each.number),
        ]
        for each in formulas
    )
    paper.table([52, 111, 17], (), rows)


def _in_lines(formula: str) -> str:
    """A long formula has its symbols on one line, and its values and result from the next."""
    parts = formula.split(" = ")
    if len(parts) < 4 or len(formula) < _FORMULA_LINE:
        return formula
    return f"{' = '.join(parts[:-2])} =\n= {' = '.join(parts[-2:])}"


def _add_grid(paper: Paper, grid: Grid) -> None:
    paper.need(24)
    paper.space(1)
    if grid.title:
        paper.text(grid.title, SMALL, bold=True)
    size = SMALL if len(grid.columns) < 8 else 6.5
    shares, wordy = [], []
    for at, heading in enumerate(grid.columns):
        widest = max((width_of(row[at](paper.language), REGULAR, size) for row in grid.rows), default=0)
        word = max((width_of(each, REGULAR, size) for each in heading(paper.language).split()), default=0)
        shares.append(max(min(widest, 190), word, 24) + 2 * PAD_X)
        wordy.append(widest > 70)
    rows = (
        [Cell(value, align="left" if left else "centre") for value, left in zip(row, wordy, strict=True)]
        for row in grid.rows
    )
    paper.table(shares, [Cell(each, symbols=True) for each in grid.columns], rows, size)
    paper.space(1)
