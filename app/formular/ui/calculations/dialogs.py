"""A saved report, and the analysis of a recorder's file for a step."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from formular.rules.report import Report
from formular.standards import catalog
from formular.ui import paper
from formular.ui.calculations.calculator import Calculator
from formular.ui.calculations.report_view import ReportView
from formular.ui.common.context import Context
from formular.ui.common.dialogs import Dialog
from formular.ui.common.editors import FileEditor
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import button, column, label, refusals_shown, row
from formular.ui.passports.actions import save_file
from formular.workshop.ledger.entries import File


class ReportDialog(Dialog):
    def __init__(self, context: Context, report: Report, code: str = "", files: Sequence[File] = ()) -> None:
        super().__init__(context.window, report.title)
        self.view = ReportView()
        originals = [
            button(tr("Save the original file…"), partial(save_file, context, each)) for each in files
        ]
        buttons = row(
            *originals,
            1,
            button(tr("Print or save as PDF"), lambda: paper.show_report(context, report, code)),
            button(tr("Close"), self.reject),
        )
        self.setLayout(column(label(report.title, "heading", wrap=True), (self.view, 1), buttons, margin=14))
        self.view.show_report(report)
        self.fit(1000, 680)


class AnalysisDialog(Dialog):
    def __init__(
        self, context: Context, name: str, given: Mapping[str, Any], enter: Callable[[dict[str, Any]], object]
    ) -> None:
        title = catalog.calculation_form(name).title
        super().__init__(context.window, title)
        self._context, self._enter = context, enter
        self.calculator = Calculator(name, given, example=False, locked=given)
        self.calculator.view.show_plots()
        self.ok = button(tr("Enter in the inspection"), self._accept, "primary")
        self.ok.setEnabled(False)
        self.calculator.calculated.connect(
            lambda: self.ok.setEnabled(self.calculator.view.report is not None)
        )
        self.setLayout(
            column(
                label(title, "heading"),
                (self.calculator, 1),
                row(1, self.ok, button(tr("Cancel"), self.reject)),
                margin=14,
            )
        )
        self.fit(1300, 700)

    def ask_for_file(self) -> None:
        with refusals_shown(self):
            next(each for each in self.calculator.form.editors.values() if isinstance(each, FileEditor)).ask()
        self.calculator.calculate()
        self.ok.setFocus()

    def _accept(self) -> None:
        self._enter(self.calculator.form.values())
        self.accept()
        self._context.changed.emit()
