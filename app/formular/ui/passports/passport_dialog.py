"""Registering or editing a passport."""

from contextlib import suppress

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QListWidget, QStackedWidget

from formular.errors import Refusal
from formular.rules.sheet import parse_passport
from formular.standards import catalog
from formular.text import _, join
from formular.ui.common.context import Context
from formular.ui.common.dialogs import Dialog, PinBox
from formular.ui.common.editors import Editor
from formular.ui.common.forms import Form
from formular.ui.common.i18n import say, tr
from formular.ui.common.widgets import Choice, button, column, holder, label, notice, row, scrolled
from formular.workshop.ledger import history
from formular.workshop.ledger.component import Component
from formular.workshop.parts import passports
from formular.workshop.people import MANAGERS


class PassportDialog(Dialog):
    def __init__(
        self, context: Context, kind: str, component: Component | None = None, focus: str = "number"
    ) -> None:
        self._passport = passport = catalog.passport_form(kind)
        title = (
            _("{kind}: passport", kind=passport.title)
            if component
            else _("{kind}: new passport", kind=passport.title)
        )
        super().__init__(context.window, title)
        self._context, self._component = context, component
        self.form = Form(passport.fields, self)
        self.form.fill(component.attributes if component else {})
        self._opened_with = self._given_up = self.form.values()
        self.presets = Choice(
            [(None, tr("Fill from a standard type…")), *((each, each.title) for each in passport.presets)]
        )
        self.presets.on_change(
            lambda: self.form.fill(self.presets.value.values if self.presets.value else {})
        )
        self.warnings, self.problem = notice(), notice()
        self.sections, self._pages = QListWidget(), QStackedWidget()
        self._page_of: dict[str, int] = {}
        self._add_page(
            tr("To begin with"), [field.key for field in passport.fields if field.essential or field.required]
        )
        for section in passport.sections:
            self._add_page(
                say(section.title), [field.key for field in section.fields if field.key not in self._page_of]
            )
        self.sections.setFixedWidth(220)
        self.sections.setWordWrap(True)
        self.sections.currentRowChanged.connect(self._pages.setCurrentIndex)
        self.pin_box = PinBox(context.depot, MANAGERS)
        self._approval = holder(row(1, label(tr("Approved by")), (self.pin_box, 1)))
        self._approval.hide()
        self.ok = button(tr("Save"), self.save, "primary")
        lead = label(
            tr("Only the number is required. A check whose limit depends on a blank field will say so."),
            "small",
            wrap=True,
        )
        head = row((label(title, "heading"), 1), *([(self.presets, 1)] if passport.presets else []))
        self.setLayout(
            column(
                head,
                (row(self.sections, (self._pages, 1), spacing=14), 1),
                self.warnings,
                self.problem,
                self._approval,
                row((lead, 1), self.ok, button(tr("Cancel"), self.reject)),
                margin=14,
            )
        )
        self.ok.setDefault(True)
        self._later = QTimer(self, singleShot=True, interval=250)
        self._later.timeout.connect(self.review)
        self.form.changed.connect(self._later.start)
        self.fit(1100, 700)
        self._show_field(self.form.editors.get(focus) or self.form.editors["number"])
        self.review()

    def review(self) -> None:
        """Compose what the passport composes, and warn of what is odd."""
        kind, code = self._passport.kind, self._component.code if self._component else ""
        with suppress(Refusal):
            attributes = parse_passport(self._passport, catalog.rules(kind), self.form.values())
            self.form.fill(
                {field.key: attributes.get(field.key) for field in self._passport.fields if field.composed}
            )
            self.warnings.tell(
                join(passports.warnings(self._context.depot, kind, attributes, code), " "), "warn"
            )
        self._later.stop()

    def save(self) -> None:
        depot, given = self._context.depot, self.form.values()
        try:
            if self._component:
                if not self._edit(self._component.code):
                    return
            else:
                code = passports.register(depot, self._passport.kind, given).code
        except Refusal as refusal:
            self.problem.tell(self.form.explain(refusal), "fail")
            if editor := self.form.editor_at_fault(refusal):
                self._show_field(editor)
            return
        self.accept()
        if self._component:
            self._context.changed.emit()
        else:
            self._context.go("component", code)

    def _edit(self, code: str) -> bool:
        """False while it waits for a PIN."""
        depot, approval = self._context.depot, None
        # Only what was edited here, so that a change made meanwhile elsewhere is not undone.
        given = {
            key: value for key, value in self.form.values().items() if value != self._opened_with.get(key)
        }
        stored = history.load(depot, code)
        if passports.needs_approval(stored, passports.edited(stored, given)):
            if not self.pin_box.pin.text():
                self.problem.tell(
                    tr(
                        "This change can alter a verdict, so it needs an inspector's or a metrologist's PIN. "
                        "Earlier passes may stop counting."
                    ),
                    "warn",
                )
                self._approval.show()
                self.pin_box.setFocus()
                return False
            approval = self.pin_box.approve()
        passports.edit(depot, code, given, approval=approval)
        return True

    def reject(self) -> None:
        """What was typed is given up only at the second asking."""
        typed = self.form.values()
        if typed in (self._opened_with, self._given_up):
            super().reject()
        else:
            self._given_up = typed
            self.problem.tell(tr("What you have typed is not saved. Close again to discard it."), "warn")

    def _add_page(self, title: str, keys: list[str]) -> None:
        if keys:
            self._page_of |= dict.fromkeys(keys, self._pages.count())
            sheet = self.form.sheet(keys)
            sheet.setContentsMargins(0, 0, 10, 0)
            self._pages.addWidget(scrolled(holder(column(sheet))))
            self.sections.addItem(title)

    def _show_field(self, editor: Editor) -> None:
        self.sections.setCurrentRow(self._page_of[editor.field.key])
        self.form.focus(editor)
