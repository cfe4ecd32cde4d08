"""The first start: the shop and its first person, the depot's hub and the first PIN, or a backup."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from formular.errors import Refusal
from formular.rules.fields import parse_fields
from formular.text import _
from formular.ui.common.dialogs import Dialog
from formular.ui.common.forms import Form
from formular.ui.common.i18n import LANGUAGE_NAMES, language, set_language, tr
from formular.ui.common.widgets import Choice, button, column, holder, label, notice, row
from formular.ui.settings.people import PERSON_FIELDS, hide_pins, new_pin, person_field, pin_fields
from formular.ui.settings.shop import SHOP_FIELDS, shop_from
from formular.workshop import link, people
from formular.workshop.ledger.depot import Depot
from formular.workshop.safekeeping.backup_folder import read_memo

if TYPE_CHECKING:
    from formular.ui.hub.joining import JoinDialog


def begin(depot: Depot) -> bool:
    """Until someone has a PIN here. False if the user gave up. Open the depot anew after it."""
    if link.is_linked(depot):
        joining = _join_dialog(None, depot)
        QTimer.singleShot(0, joining, joining.submit)
        joining.exec()
    if not _is_filled(depot):
        accepted = (first := FirstStart(depot)).exec()
        if first.restored or not accepted:
            return first.restored
    return not people.is_new_post(depot) or bool(FirstPin(depot).exec())


def _join_dialog(parent: QWidget | None, depot: Depot) -> "JoinDialog":
    from formular.ui.hub.joining import JoinDialog

    return JoinDialog(parent, depot)


def _is_half_filled(depot: Depot) -> bool:
    """It may then hold a part's pass without its later failure."""
    known = link.link_of(depot)
    return bool(known and known.depot and not known.caught_up)


def _is_filled(depot: Depot) -> bool:
    return bool(people.everyone(depot)) and not _is_half_filled(depot)


class FirstPin(Dialog):
    def __init__(self, depot: Depot) -> None:
        super().__init__(None, tr("Formular"))
        self._depot = depot
        self._fields = (person_field(people.active(depot, *people.MANAGERS)), *pin_fields(required=True))
        self.form = Form(self._fields, self)
        hide_pins(self.form)
        self.problem = notice()
        self.ok = button(tr("Begin"), self._submit, "primary")
        words = tr(
            "This workstation now has the depot's records. PINs do not travel: the inspector or metrologist "
            "who sets it up gives theirs now, and then approves the others'. Every post will show who did."
        )
        self.setLayout(
            column(
                label(depot.shop.name, "title", wrap=True),
                label(words, "muted", wrap=True),
                (self.form.sheet(shares=(2, 3)), 1),
                self.problem,
                row(1, self.ok),
                spacing=12,
                margin=20,
            )
        )
        self.ok.setDefault(True)
        self.fit(720, 340)
        self.form.focus(self.form.editors["person"])

    def _submit(self) -> None:
        try:
            values = parse_fields(self._fields, self.form.values())
            people.give_pin(self._depot, values["person"], new_pin(values), None)
        except Refusal as refusal:
            self.form.show_refusal(refusal, self.problem)
        else:
            people.sit_down(self._depot, values["person"])
            self.accept()


class FirstStart(Dialog):
    def __init__(self, depot: Depot) -> None:
        super().__init__(None, "")
        self._depot = depot
        self.restored = False
        QShortcut(QKeySequence("F1"), self).activated.connect(self._show_guide)
        self._fields = (*SHOP_FIELDS, *PERSON_FIELDS, *pin_fields(required=True))
        self._frame = column(margin=20)
        self.setLayout(self._frame)
        self._build()
        self.fit(720, 560)

    def _build(self) -> None:
        self.setWindowTitle(tr("Formular"))
        self.form = Form(self._fields, self)
        hide_pins(self.form)
        self.problem = notice()
        self.language = Choice(LANGUAGE_NAMES.items(), language())
        self.language.on_change(self._switch_language)
        self.ok = button(tr("Begin"), self._submit, "primary")
        self.join = button(tr("Not the first workstation? Join the depot's hub…"), self._join, "link")
        self.restore = button(tr("Moved or lost the database? Restore a backup…"), self._restore, "link")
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
                row(column(row(self.join, 1), row(self.restore, 1), spacing=0), 1, self.ok),
                spacing=12,
            )
        )
        self._frame.addWidget(self._content)
        self.ok.setDefault(True)
        self.form.editors["shop_name"].setFocus()
        if last := read_memo(self._depot.path).last:
            gone = _(
                "There was a depot here, last backed up on {when}. To go on with it, restore its backup.",
                when=last,
            )
            self.problem.tell(gone, "warn")
        self._show_hub()

    def _restore(self) -> None:
        from formular.ui.keeping import recover

        self.restored = recover(self._depot.path, None, self)
        if self.restored:
            self.accept()

    def _show_guide(self) -> None:
        from formular.ui.guide import Guide

        guide = Guide(self)
        guide.tabs.setCurrentIndex(1)
        guide.show()

    def _join(self) -> None:
        joining = _join_dialog(self, self._depot)
        joining.finished.connect(lambda: self.accept() if _is_filled(self._depot) else self._show_hub())
        joining.open()

    def _show_hub(self) -> None:
        self.ok.setEnabled(not _is_half_filled(self._depot))
        if not self.ok.isEnabled():
            self.problem.tell(
                tr("Not all the records have come from the hub. Join it again to go on."), "warn"
            )
        elif link.is_linked(self._depot):
            self.problem.tell(tr("The hub has no shop yet. Enter it here, and the other posts will get it."))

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
            self.form.show_refusal(refusal, self.problem)
        else:
            self.accept()
