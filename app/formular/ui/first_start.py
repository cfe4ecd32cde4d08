"""The first start: the shop and its first person."""

from formular.errors import Refusal
from formular.rules.fields import parse_fields
from formular.ui.common.dialogs import Dialog
from formular.ui.common.forms import Form
from formular.ui.common.i18n import LANGUAGE_NAMES, language, set_language, tr
from formular.ui.common.widgets import Choice, button, column, holder, label, notice, row
from formular.ui.settings.people import PERSON_FIELDS, hide_pins, new_pin, pin_fields
from formular.ui.settings.shop import SHOP_FIELDS, shop_from
from formular.workshop import people
from formular.workshop.ledger.depot import Depot


class FirstStart(Dialog):
    def __init__(self, depot: Depot) -> None:
        super().__init__(None, "")
        self._depot = depot
        self._fields = (*SHOP_FIELDS, *PERSON_FIELDS, *pin_fields(required=True))
        self._frame = column(margin=20)
        self.setLayout(self._frame)
        self._build()
        self.fit(720, 500)

    def _build(self) -> None:
        self.setWindowTitle(tr("Formular"))
        self.form = Form(self._fields, self)
        hide_pins(self.form)
        self.problem = notice()
        self.language = Choice(LANGUAGE_NAMES.items(), language())
        self.language.on_change(self._switch_language)
        self.ok = button(tr("Begin"), self._submit, "primary")
        words = tr(
            "The shop's details go on every document. The first person holds all three roles "
            "and signs with the PIN; add the others later in Settings."
        )
        shop = [field.key for field in SHOP_FIELDS]
        self._content = holder(
            column(
                row(label(tr("Welcome to Formular"), "title"), 1, self.language),
                label(words, "muted", wrap=True),
                label(tr("Shop"), "heading"),
                self.form.sheet(shop, (2, 3)),
                label(tr("First person"), "heading"),
                (self.form.sheet([key for key in self.form.editors if key not in shop], (2, 3)), 1),
                self.problem,
                row(1, self.ok),
                spacing=12,
            )
        )
        self._frame.addWidget(self._content)
        self.ok.setDefault(True)
        self.form.editors["shop_name"].setFocus()

    def _switch_language(self) -> None:
        typed = self.form.values()
        set_language(self.language.value)
        self._depot.set_setting("language", self.language.value)
        self._content.hide()
        self._content.deleteLater()
        self._build()
        self.form.fill(typed)

    def _submit(self) -> None:
        try:
            values = parse_fields(self._fields, self.form.values())
            people.set_up(
                self._depot, shop_from(values), values["name"], values.get("position", ""), new_pin(values)
            )
        except Refusal as refusal:
            self.problem.tell(self.form.explain(refusal), "fail")
            self.form.focus(self.form.editor_at_fault(refusal))
        else:
            self.accept()
