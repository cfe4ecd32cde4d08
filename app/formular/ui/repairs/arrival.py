"""The way in: a number, and Enter. A known part opens; a new one is registered and its arrival begins."""

from msgspec.structs import replace
from PySide6.QtWidgets import QLineEdit

from formular.errors import Refusal
from formular.rules.fields import Field, parse_fields
from formular.standards import catalog
from formular.store import components
from formular.text import _, join
from formular.ui.common.context import Context
from formular.ui.common.dialogs import Dialog, ask
from formular.ui.common.forms import Form
from formular.ui.common.i18n import say, tr
from formular.ui.common.widgets import Choice, button, column, holder, label, notice, row
from formular.ui.passports import actions
from formular.workshop.ledger import codes, numbers
from formular.workshop.ledger.component import Component
from formular.workshop.parts import passports, receiving


class ArrivalDialog(Dialog):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window, tr("Arrival"))
        self._context, self._head = context, receiving.arrival()
        form = catalog.passport_form(self._head.kind)
        asked = self._head.route.asks if self._head.route else ()
        self._fields = [replace(form.by_key[key], required=True, when={}) for key in asked]
        self.number = QLineEdit()
        self.number.setProperty("role", "reading")
        self.number.setAccessibleName(say(form.by_key["number"].title))
        self.number.textEdited.connect(lambda: self._offer_new(False))
        self.template = Choice()
        self.template.on_change(self._fill)
        self.drop = button(tr("Forget this type"), self._drop, "link")
        self.form = Form(self._fields, self)
        self.news, self.problem = notice(), notice()
        self._new = holder(
            column(
                self.news,
                row((label(tr("Type")), 4), (self.template, 5)),
                self.form.sheet(shares=(4, 5)),
                row(1, self.drop),
            )
        )
        self.ok = button("", self._go_on, "primary")
        self.ok.setDefault(True)
        self.setLayout(
            column(
                label(self._head.title, "heading", wrap=True),
                label(
                    join([_("Type the number or scan the tag"), form.by_key["number"].hint], ". "),
                    "muted",
                    wrap=True,
                ),
                self.number,
                self._new,
                self.problem,
                1,
                row(1, self.ok, button(tr("Cancel"), self.reject)),
                margin=16,
            )
        )
        self._list_templates()
        self._offer_new(False)
        self.fit(680, 380)
        self.number.setFocus()

    @property
    def holds_work(self) -> bool:
        return False  # A scan opens its part.

    def _list_templates(self) -> None:
        self.template.offer((each, each.title) for each in receiving.templates(self._context.depot))
        self._fill()

    def _fill(self) -> None:
        self.form.reset({field.key: self.template.value.values.get(field.key) for field in self._fields})
        self.drop.setVisible(receiving.is_saved(self._context.depot, self.template.value.title.en))

    def _drop(self) -> None:
        receiving.drop_template(self._context.depot, self.template.value.title.en)
        self._list_templates()

    def _offer_new(self, offered: bool) -> None:
        self._new.setVisible(offered)
        self.problem.tell("")
        self.ok.setText(tr("Register and begin") if offered else tr("Go on"))

    def _go_on(self) -> None:
        depot, kind, typed = self._context.depot, self._head.kind, self.number.text().strip()
        if not typed:
            return
        tagged = components.get(depot.db, codes.digits_of(typed))
        known = [tagged] if tagged else numbers.meant(depot.db, kind, typed)
        if known:
            self.accept()
            self._context.go(
                *(
                    ("component", known[0].code, "arrival")
                    if len(known) == 1
                    else ("components", "text", typed)
                )
            )
        elif self._new.isHidden():
            self._offer_new(True)
            odd = passports.warnings(depot, kind, {"number": typed})
            self.news.tell(join([_("This number is new here."), *odd], " "), "warn" if odd else "info")
        else:
            self._register(typed)

    def _register(self, number: str) -> None:
        try:
            given = self.template.value.values | parse_fields(self._fields, self.form.values())
            part = receiving.register(
                self._context.depot, given | {"number": numbers.usual(self._head.kind, number)}
            )
        except Refusal as refusal:
            self.form.show_refusal(refusal, self.problem)
            return
        self.accept()
        actions.inspect(self._context, part.code, self._head.key)


def save_template(context: Context, part: Component) -> None:
    ask(
        context,
        tr("Save as a usual type"),
        [Field(key="name", title=_("Name of the type"), kind="text", required=True)],
        lambda values: receiving.save_template(context.depot, values["name"], part),
        text=tr("An arrival then offers it for a new number."),
    )
