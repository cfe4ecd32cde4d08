"""A step that is answered from a recorder's file."""

from formular.rules.checklist import Step
from formular.rules.fields import Field
from formular.rules.report import Report
from formular.ui.common.context import Context
from formular.ui.common.dialogs import REASON, Values, ask_approved
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import message_box
from formular.workshop.inspections import calculations
from formular.workshop.inspections.inspection import Inspection


def load_file(context: Context, inspection: Inspection, step: Step, instrument: str) -> None:
    from formular.ui.calculations.dialogs import AnalysisDialog

    inputs = calculations.step_inputs(inspection, step)

    def enter(given: Values) -> None:
        if not calculations.answer_step(inspection, step, given, instrument):
            message_box(
                context.window,
                tr(
                    "The file is kept in the history, but it cannot be judged. Load another, or answer "
                    "from the paper diagram."
                ),
            ).open()

    dialog = AnalysisDialog(context, step.analysis, inputs, enter)
    dialog.open()
    dialog.ask_for_file()


def overrule(context: Context, inspection: Inspection, step: Step) -> None:
    ask_approved(
        context,
        tr("Overrule the analysis"),
        [Field(key="value", title=step.title, kind=step.kind, unit=step.unit, required=True), REASON],
        ["inspector"],
        lambda values, approval: calculations.overrule(
            inspection, step, values["value"], values["reason"], approval
        ),
        text=tr("The protocol will show both the analysis and your answer."),
    )


def show_working(context: Context, report: Report) -> None:
    from formular.ui.calculations.dialogs import ReportDialog

    ReportDialog(context, report).open()
