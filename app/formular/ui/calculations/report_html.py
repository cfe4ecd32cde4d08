"""A report as the rich text that Qt shows. Every word of it is escaped."""

from collections.abc import Iterable

from formular.rules.outcome import Outcome
from formular.rules.report import Formula, Grid, Remark, Report
from formular.text import join
from formular.ui.common.check_row import status_tone
from formular.ui.common.i18n import say, tr
from formular.ui.common.theme import ICONS, colour
from formular.ui.common.widgets import scripted


def result_html(report: Report, narrow: bool) -> str:
    return _criteria(report.criteria, narrow) + _warnings(report)


def working_html(report: Report, narrow: bool) -> str:
    parts = [_heading(tr("Inputs")) * bool(report.inputs), *map(_grid, report.inputs)]
    for chapter in report.chapters:
        parts += [_heading(say(chapter.title)), *map(_item, chapter.items)]
    return "".join([*parts, _heading(tr("Criteria")) * bool(report.criteria), result_html(report, narrow)])


def _heading(title: str) -> str:
    return f"<h3>{scripted(title)}</h3>" if title else ""


def _muted(markup: str) -> str:
    return f"<span style='color:{colour('muted').name()}'>{markup}</span>"


def _item(item: Formula | Grid | Remark) -> str:
    match item:
        case Formula():
            name = _muted(scripted(join([item.title, item.number], ", ")))
            return f"<p>{name}<br>{scripted(item.describe())}</p>"
        case Grid():
            return _grid(item)
        case Remark():
            return f"<p>{scripted(item.text)}</p>"


def _grid(grid: Grid) -> str:
    title = f"<p><b>{scripted(grid.title)}</b></p>" if grid.title else ""
    return title + _table(map(scripted, grid.columns), (map(scripted, cells) for cells in grid.rows))


def _criteria(criteria: tuple[Outcome, ...], narrow: bool) -> str:
    """Where four columns would break their words, each criterion is one cell."""
    rows = []
    for each in sorted(criteria, key=lambda each: (each.status != "fail", each.status != "missing")):
        tone = status_tone(each)
        style = f"white-space:nowrap; color:{colour(tone).name()}"
        verdict = f"<span style='{style}'>{ICONS[tone]} {scripted(each.describe_status())}</span>"
        title = f"{scripted(each.title)} {_muted(scripted(join([each.source.clause, each.note], ' · ')))}"
        rows.append([title, scripted(each.describe_result()), scripted(each.describe_norm()), verdict])
    header = [tr("Criterion"), tr("Result"), tr("Norm"), tr("Verdict")]
    if narrow:
        header = header[:1]
        rows = [
            [f"{title}<br>{verdict} <b>{result}</b> {_muted(f'({norm})') if norm else ''}"]
            for title, result, norm, verdict in rows
        ]
    return _table(header, rows) if rows else ""


def _warnings(report: Report) -> str:
    return "".join(
        f"<p style='color:{colour('warn').name()}'>{ICONS['warn']} {scripted(each)}</p>"
        for each in report.warnings
    )


def _table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    head = "".join(f"<td bgcolor='{colour('stripe').name()}'>{_muted(cell)}</td>" for cell in header)
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>" for cells in rows)
    style = f"border-collapse:collapse; border-color:{colour('line').name()}"
    return f"<table width='100%' border='1' cellpadding='4' style='{style}'><tr>{head}</tr>{body}</table>"
