"""The Calculations screen. Opens with a calculation's name and, from a passport, the component's code."""

from PySide6.QtWidgets import QStackedWidget

from formular.standards import catalog
from formular.text import _, join
from formular.ui import paper
from formular.ui.calculations.calculator import Calculator
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import say, tr
from formular.ui.common.widgets import Choice, button, column, label, row
from formular.workshop.inspections import calculations
from formular.workshop.ledger import history
from formular.workshop.ledger.component import Component


class CalculationsPage(Page):
    calculator: Calculator

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.component: Component | None = None
        #: Those opened without a passport keep what was typed in them.
        self._kept: dict[str, Calculator] = {}
        self.choice = Choice().fitted()
        self.choice.on_change(self._show)
        self.summary = label(role="muted", wrap=True)
        self.pdf = button(tr("Print or save as PDF"), self._print)
        self.save = button(tr("Save to the history"), self._save, "primary")
        self._stack = QStackedWidget()
        self.setLayout(column(row(self.choice, 1, self.pdf, self.save), self.summary, (self._stack, 1)))

    def open(self, *arguments: str) -> None:
        name, code = (*arguments, "", "")[:2]
        self.component = history.load(self.depot, code) if code else None
        kinds = [self.component.kind] if self.component else catalog.kinds()
        forms = [catalog.calculation_form(each) for kind in kinds for each in catalog.calculation_names(kind)]
        self.choice.offer(
            [(each.name, join([catalog.passport_form(each.kind).title, each.title], ": ")) for each in forms],
            name or self.choice.value,
        )
        self.save.setVisible(self.component is not None)
        self._show()

    def _show(self) -> None:
        name, component = self.choice.value, self.component
        old = self._stack.currentWidget()
        if component:
            calculation, known = catalog.calculation(name), (component.facts, component.runs)
            self.calculator = Calculator(
                name,
                calculation.from_passport(*known),
                example=False,
                locked=calculation.from_history(*known),
            )
        else:
            self.calculator = self._kept.get(name) or self._kept.setdefault(name, Calculator(name, {}))
        if self._stack.indexOf(self.calculator) < 0:
            self._stack.addWidget(self.calculator)
            self.calculator.calculated.connect(self._offer)
        self._stack.setCurrentWidget(self.calculator)
        if old and old not in self._kept.values():
            old.deleteLater()
        form = self.calculator.calculation.form
        part = component and _("For {kind} {number}.", kind=component.form.title, number=component.number)
        self.summary.setText(say(join([part, form.summary, join([form.document, form.clause], ", ")], " ")))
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
                self.depot, self.component.code, self.choice.value, self.calculator.form.values()
            )
            self.context.go("component", self.component.code)
