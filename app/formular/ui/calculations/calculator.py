"""One calculation: its form, and a report that follows the typing."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QSplitter

from formular.errors import Refusal
from formular.exchange.inputs import load_example
from formular.rules.conditions import Attribute
from formular.standards import catalog
from formular.ui.calculations.report_view import ReportView
from formular.ui.common.forms import Form
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import button, column, holder, menu_button, row, scrolled


class Calculator(QSplitter):
    calculated = Signal()

    def __init__(
        self,
        name: str,
        given: Mapping[str, Any],
        example: bool = True,
        locked: Iterable[str] = (),
        passport: Mapping[str, Attribute] | None = None,
    ) -> None:
        super().__init__()
        self.calculation = catalog.calculation(name)
        self._passport = passport
        definition = self.calculation.form
        self.form = Form(definition.fields, self)
        self.form.fill(given)
        for key in locked:
            self.form.editors[key].lock()
        self.view = ReportView()
        self.example = button(tr("Load an example"), self._load_example)
        self.presets = menu_button(
            tr("From the tables"),
            lambda: [(each.title, partial(self.form.fill, each.values)) for each in definition.presets],
        )
        clear = button(tr("Clear"), lambda: self.form.reset(given))
        sheet = self.form.in_sections(definition.sections, shares=(3, 2))
        sheet.setContentsMargins(0, 0, 8, 0)
        tools = row(
            *[self.example] * example, *[self.presets] * bool(definition.presets), clear, 1, spacing=4
        )
        self.addWidget(holder(column(tools, (scrolled(sheet), 1))))
        self.addWidget(self.view)
        asked = (each for each in self.form.editors.values() if each.isEnabled() and each.isVisibleTo(sheet))
        self.setFocusProxy(next(asked, clear))
        self.setSizes([500, 660])
        self.setHandleWidth(10)
        self.setChildrenCollapsible(False)
        self._later = QTimer(self, singleShot=True, interval=200)
        self._later.timeout.connect(self.calculate)
        self.form.changed.connect(self._later.start)
        self.calculate()

    def calculate(self) -> None:
        self._later.stop()
        try:
            self.view.show_report(self.calculation(self.form.values(), self._passport))
        except Refusal as refusal:
            self.form.reveal(self.form.editor_at_fault(refusal))
            self.view.show_problem(self.form.explain(refusal))
        self.calculated.emit()

    def _load_example(self) -> None:
        self.form.reset(load_example(self.calculation.form.name))
        self.calculate()
