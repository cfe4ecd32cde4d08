"""The Calculations screen: a list, or the calculation named. From a passport it also gets the part's code."""

from PySide6.QtWidgets import QStackedWidget

from formular.rules.calculation import CalculationForm
from formular.standards import catalog
from formular.text import _, join
from formular.ui import paper
from formular.ui.calculations.calculator import Calculator
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.widgets import ElidedLabel, Stack, button, column, holder, label, row
from formular.workshop.inspections import calculations
from formular.workshop.ledger import history
from formular.workshop.ledger.component import Component

_COLUMNS: list[Column[CalculationForm]] = [
    Column(_("calculation|For"), lambda form: catalog.passport_form(form.kind).title, 130),
    Column(_("calculation|Calculation"), lambda form: form.title, 170),
    Column(_("What it answers"), lambda form: form.summary),
    Column(_("calculation|By"), lambda form: join([form.document, form.clause], ", "), 160),
]


class CalculationsPage(Page):
    calculator: Calculator

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.component: Component | None = None
        #: Those opened without a passport keep what was typed in them.
        self._kept: dict[str, Calculator] = {}
        self.list = Table(context, _COLUMNS, opened=lambda form: self._show(form.name), wrap=True)
        self.list.verticalHeader().setMinimumSectionSize(52)
        self.list.clicked.connect(self.list.open_current)
        self.back = button(join(["‹", _("All calculations")], " "), self._show_list, "link")
        self.title = ElidedLabel("heading")
        self.summary = label(role="muted", wrap=True)
        self.pdf = button(tr("Print or save as PDF"), self._print)
        self.save = button(tr("Save to the history"), self._save, "primary")
        self._calculators = QStackedWidget()
        head = row(self.back, (self.title, 1), self.pdf, self.save, spacing=14)
        self._work = holder(column(head, self.summary, (self._calculators, 1)))
        self._views = Stack()
        self._views.addWidget(self.list)
        self._views.addWidget(self._work)
        self.setLayout(column((self._views, 1)))

    def open(self, *arguments: str) -> None:
        name, code = (*arguments, "", "")[:2]
        self.component = history.load(self.depot, code) if code else None
        kinds = [self.component.kind] if self.component else catalog.kinds()
        names = [each for kind in kinds for each in catalog.calculation_names(kind)]
        self.list.show_rows([catalog.calculation_form(each) for each in names], keep_place=True)
        self.save.setVisible(self.component is not None)
        if name:
            self._show(name)
        else:
            self._show_list()

    def _show_list(self) -> None:
        self._views.setCurrentWidget(self.list)
        self.list.setFocus()

    def _show(self, name: str) -> None:
        component, old = self.component, self._calculators.currentWidget()
        if component:
            calculation, known = catalog.calculation(name), (component.facts, component.runs)
            self.calculator = Calculator(
                name,
                calculation.from_passport(*known),
                example=False,
                locked=calculation.from_history(*known),
                passport=component.facts,
            )
        else:
            self.calculator = self._kept.get(name) or self._kept.setdefault(name, Calculator(name, {}))
        if self._calculators.indexOf(self.calculator) < 0:
            self._calculators.addWidget(self.calculator)
            self.calculator.calculated.connect(self._offer)
        self._calculators.setCurrentWidget(self.calculator)
        if old and old not in self._kept.values():
            old.deleteLater()
        form = self.calculator.calculation.form
        part = component and _("For {kind} {number}.", kind=component.form.title, number=component.number)
        self.title.show_text(form.title)
        self.summary.setText(say(join([part, form.summary, join([form.document, form.clause], ", ")], " ")))
        self._views.setCurrentWidget(self._work)
        self.calculator.setFocus()
        self._offer()

    def _offer(self) -> None:
        for each in (self.pdf, self.save):
            each.setEnabled(self.calculator.view.report is not None)

    def _print(self) -> None:
        self.calculator.calculate()
        if report := self.calculator.view.report:
            paper.show_report(self.context, report, self.component.code if self.component else "")

    def _save(self) -> None:
        self.calculator.calculate()
        if self.component and self.calculator.view.report:
            calculations.save(
                self.depot,
                self.component.code,
                self.calculator.calculation.form.name,
                self.calculator.form.values(),
            )
            self.context.go("component", self.component.code)
