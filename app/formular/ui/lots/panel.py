"""One lot: how it stands, what to do next, and its sampled parts."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from PySide6.QtWidgets import QWidget

from formular.rules.outcome import VERDICTS
from formular.store import components
from formular.text import Text, _, join
from formular.ui.common.context import Context
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import button, column, label, literal, notice, row
from formular.ui.lots import dialogs
from formular.workshop.inspections import sample_tests
from formular.workshop.lots import draws
from formular.workshop.lots.lot import FINISHED, STANDINGS, Lot, Specimen, Standing

STANDING_TONES: dict[Standing, Tone] = {
    "waiting": "info",
    "repeat": "warn",
    "failed": "fail",
    "suspended": "fail",
    "passed": "pass",
    "resolved": "muted",
    "given-up": "muted",
}


class Line(NamedTuple):
    specimen: Specimen
    number: str
    state: Text
    tone: Tone


class LotPanel(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.lot: Lot | None = None
        self.title, self.about = label(role="heading", wrap=True), label(role="muted", wrap=True)
        self.standing = notice()
        columns: list[Column[Line]] = [
            Column(_("lot|Number"), lambda line: line.number, 140),
            Column(
                _("lot|Sample"),
                lambda line: _("sample|repeat") if line.specimen.repeat else _("sample|first"),
                95,
            ),
            Column(_("lot|Result"), lambda line: line.state, tone=lambda line: line.tone),
        ]
        self.sample = Table(context, columns, opened=self._open)
        self.test_button = button(tr("Open the test"), self.sample.open_current, "primary")
        self.repeat_button = button(tr("Draw the repeat"), self._with_lot(dialogs.draw_repeat), "primary")
        self.act_button = button(tr("lot|Act"), self._with_lot(_show_act))
        self.scrap_button = button(tr("Scrap the parts…"), self._with_lot(dialogs.scrap))
        self.close_button = button("", self._with_lot(dialogs.close))
        actions = row(self.repeat_button, self.test_button, self.act_button, self.scrap_button, 1)
        self.setLayout(
            column(
                self.title, self.about, self.standing, (self.sample, 1), actions, row(self.close_button, 1)
            )
        )

    def show_lot(self, lot: Lot) -> None:
        same = self.lot is not None and self.lot.id == lot.id
        self.lot = lot
        self.title.setText(lot.name)
        drawn = (join([each.at.date(), draws.describe_draw(each.event)], ": ") for each in lot.draws)
        self.about.setText(say(join([lot.plan.title, dialogs.source(lot.plan), *drawn], "\n")))
        self.standing.tell(_explain(lot), STANDING_TONES[lot.standing] if lot.reproducible else "fail")
        self.sample.show_rows([self._line(lot, each) for each in lot.specimens], keep_place=same)
        if lot.standing == "waiting":
            self.sample.select_where(lambda line: line.specimen in lot.waiting)
        self.repeat_button.setVisible(lot.standing == "repeat")
        self.act_button.setVisible(lot.plan.periodic)
        self.act_button.setEnabled(bool(lot.records))
        self.scrap_button.setVisible(bool(draws.to_scrap(self._context.depot, lot)))
        self.close_button.setText(literal(join([dialogs.closing_verb(lot), "…"], "")))
        self.close_button.setVisible(lot.standing not in FINISHED)

    def _line(self, lot: Lot, specimen: Specimen) -> Line:
        depot = self._context.depot
        part = components.get(depot.db, specimen.code)
        number = part.number if part else specimen.code
        if specimen.record:
            verdict: Literal["pass", "fail"] = "fail" if specimen.failed else "pass"
            return Line(specimen, number, VERDICTS[verdict], verdict)
        if draws.open_test(depot, lot, specimen.code):
            return Line(specimen, number, _("sample|Begun, not signed"), "info")
        return Line(specimen, number, _("sample|Not tested"), "muted")

    def _open(self, line: Line) -> None:
        context, specimen = self._context, line.specimen
        if specimen.record:
            context.go("inspection", specimen.record.id)
        elif self.lot and not self.lot.closure:
            begun = sample_tests.begin_test(context.depot, self.lot, specimen.code, context.document_language)
            context.go("inspection", begun.id)
        else:
            context.go("component", specimen.code)

    def _with_lot(self, action: Callable[[Context, Lot], object]) -> Callable[[], object]:
        return lambda: self.lot and action(self._context, self.lot)


def _show_act(context: Context, lot: Lot) -> None:
    from formular.ui import paper

    paper.show_act(context, [record.id for record in lot.records])


def _explain(lot: Lot) -> Text:
    failure = lot.plan.failure
    said: list[object] = [join([STANDINGS[lot.standing], "."], "")]
    if lot.standing == "waiting" and lot.plan.together:
        said.append(_("One signed record, on any of these parts, holds the results of all."))
    elif lot.standing == "waiting":
        said.append(_("Test each part below and sign its record."))
    elif lot.standing == "repeat":
        size = draws.repeat_size(lot)
        said.append(_("A sampled part has failed."))
        said.append(size and _("Parts to draw: {size} ({clause}).", size=size, clause=failure.clause))
    elif lot.standing in ("failed", "suspended"):
        said += [failure.then, join(["(", dialogs.source(lot.plan, failure.clause), ")"], "")]
    elif lot.closure:
        said.append(join([lot.closure.at.date(), lot.closure.by.describe(), lot.closure.event.reason], " · "))
    if lot.condemned:
        said.append(_("Every part of the lot must be scrapped."))
    if not lot.reproducible:
        said.append(_("The recorded sample is not the one that its seed gives."))
    return join(said, " ")
