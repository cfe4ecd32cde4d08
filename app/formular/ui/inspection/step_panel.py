"""The current step: what to measure and with what, the drawing, the fields and the checks."""

from collections.abc import Callable
from decimal import Decimal

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from formular.rules.checklist import Step
from formular.rules.outcome import Outcome
from formular.rules.report import Report
from formular.text import _, join
from formular.ui.common.chart import Chart
from formular.ui.common.check_row import CheckRow
from formular.ui.common.context import Context
from formular.ui.common.i18n import say, tr
from formular.ui.common.widgets import button, column, guarded, holder, label, notice, row
from formular.ui.inspection import analysis
from formular.ui.inspection.drawing import Drawing
from formular.ui.inspection.instrument_choice import InstrumentChoice
from formular.ui.inspection.readings_grid import ReadingsGrid
from formular.ui.inspection.stopwatch import Stopwatch
from formular.ui.repairs.stamps import StampsView
from formular.workshop.inspections import draft_record, review
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.norms import instruments


class StepPanel(QWidget):
    inspection: Inspection
    step: Step

    def __init__(self, context: Context, supply: Callable[[Outcome], object]) -> None:
        super().__init__()
        self._context, self._supply = context, supply
        self._report: Report | None = None
        self._plot: Chart | None = None
        self._rows: list[CheckRow] = []
        self.title = label(role="title", wrap=True)
        self.how = label(wrap=True)
        self.instrument = InstrumentChoice()
        self.instrument.activated.connect(guarded(self, self._instrument_chosen))
        self.instrument_kind = label(role="muted")
        self.instrument_row = holder(row(self.instrument_kind, (self.instrument, 1)))
        self.caution = notice()
        self.grid = ReadingsGrid()
        self.grid.moved.connect(self._follow_typing)
        self.drawing = Drawing()
        self.stamps = StampsView()
        self.stopwatch = Stopwatch()
        self.stopwatch.stopped.connect(self._timed)
        self.load = button(
            tr("Load the recorder's file…"),
            lambda: analysis.load_file(context, self.inspection, self.step, self.grid.instrument),
        )
        self.overrule = button(
            tr("Overrule…"), lambda: analysis.overrule(context, self.inspection, self.step)
        )
        self.working = button(
            tr("Show the working"),
            lambda: analysis.show_working(context, self._report) if self._report else None,
        )
        for each in (self.load, self.overrule, self.working):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._picture = column((self.drawing, 1), (self.grid.codes, 1))
        self._checks = column(spacing=6)
        entry = column(self.grid, self.stopwatch, self.load, self.overrule, self.working, 1, spacing=4)
        self.setLayout(
            column(
                self.title,
                self.how,
                self.instrument_row,
                self.caution,
                self.stamps,
                row((entry, 5), (self._picture, 6), spacing=16),
                self._checks,
                1,
                margin=14,
                spacing=6,
            )
        )
        QShortcut(QKeySequence(Qt.Key.Key_F4), self, self._offer_instruments)

    @property
    def rows(self) -> list[CheckRow]:
        return [each for each in self._rows if not each.isHidden()]

    def show_step(self, inspection: Inspection, step: Step) -> None:
        self.inspection, self.step = inspection, step
        self.title.setText(say(step.question))
        method = step.method and _("Method: {clause}.", clause=step.method)
        self.how.setText(say(join([step.how, method], " ")))
        self.how.setVisible(bool(self.how.text()))
        self._show_instrument()
        self.stopwatch.reset()
        self.stopwatch.setVisible(step.timer)
        self.grid.show_step(inspection, step)
        self.stamps.show_stamps(draft_record.stamps(inspection) if step.stamps else [])
        self.show_results()

    def show_results(self) -> None:
        inspection, step = self.inspection, self.step
        outcomes = inspection.outcomes_at(step)
        while len(self._rows) < len(outcomes):
            self._rows.append(CheckRow(self._supply))
            self._checks.addWidget(self._rows[-1])
        for at, check_row in enumerate(self._rows):
            check_row.setVisible(at < len(outcomes))
        self._follow_typing()
        chosen = self.grid.instrument
        objection = chosen and instruments.objection(inspection.depot, chosen, inspection.depot.today())
        blocked = objection and join(
            [objection, _("Readings taken with it cannot be signed as passed.")], " "
        )
        route = inspection.checklist.route
        unnamed = route and route.certified and step.instrument and not (step.numeric or chosen)
        asked = _("Name the flaw detector with F4. If it is not listed, register it under Instruments first.")
        self.caution.tell(
            join([blocked, asked if unnamed else "", *review.step_cautions(inspection, step, chosen)], " "),
            "fail" if blocked else "warn",
        )
        first = inspection.readings.get(step.key, {}).get(0)
        self.load.setVisible(bool(step.analysis))
        self.overrule.setVisible(bool(first and first.run))
        self._show_report(draft_record.step_report(inspection, step))

    def take_from_gauge(self, reading: str, instrument: str) -> None:
        """A gauge that is tied to an instrument names it."""
        if instrument and self.step.instrument:
            self.grid.instrument = instrument
            self.instrument.show_chosen(self.inspection.depot, self.step.instrument, instrument)
        self.grid.take(reading)

    def _follow_typing(self) -> None:
        self.drawing.show_step(self.inspection.checklist.kind, self.step, self.grid.position)
        direct = {check.key for check in self.step.checks if check.judges_readings_of(self.step)}
        for check_row, outcome in zip(self._rows, self.inspection.outcomes_at(self.step), strict=False):
            check_row.show_outcome(outcome, self.grid.numbers() if outcome.key in direct else ())

    def _show_report(self, report: Report | None) -> None:
        plot = report.plots[0] if report and report.plots else None
        if plot and report != self._report:
            if not self._plot:
                self._plot = Chart()
                self._plot.setFixedHeight(380)
                self._picture.addWidget(self._plot, 1)
            self._plot.draw(plot)
        self._report = report
        self.working.setVisible(report is not None)
        self.drawing.setVisible(plot is None and self.step.kind != "set" and bool(self.step.drawing))
        if self._plot:
            self._plot.setVisible(plot is not None)

    def _show_instrument(self) -> None:
        depot, step = self.inspection.depot, self.step
        self.instrument_row.setVisible(bool(step.instrument))
        used = [each.instrument for each in self.inspection.readings.get(step.key, {}).values()]
        self.grid.instrument = used[-1] if used else instruments.remembered(depot, step)
        self.instrument.show_chosen(depot, step.instrument, self.grid.instrument)
        self.instrument_kind.setText(say(instruments.kinds().get(step.instrument)))

    def _offer_instruments(self) -> None:
        if self.step.instrument:
            self.instrument.showPopup()

    def _instrument_chosen(self) -> None:
        self.inspection.name_instrument(self.step, self.instrument.value)
        self.grid.instrument = self.instrument.value
        self.show_results()
        self.grid.take_focus()

    def _timed(self, seconds: Decimal) -> None:
        """The time goes into the field; Enter takes it."""
        if field := self.grid.current:
            per_unit = {"min": 60, "h": 3600}.get(self.step.unit)
            field.line.setText(say(round(seconds / per_unit, 3) if per_unit else seconds))
            field.take_focus()
