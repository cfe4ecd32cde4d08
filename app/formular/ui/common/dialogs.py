"""Dialogs that ask for fields, and for a PIN where the action needs a role. All open without blocking."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QDialog, QLineEdit, QTableView, QWidget

from formular.errors import Refusal
from formular.rules.fields import Field, parse_fields
from formular.text import Text, _, join
from formular.ui.common.context import Context
from formular.ui.common.forms import Form
from formular.ui.common.i18n import say, tr
from formular.ui.common.widgets import Choice, Member, button, column, label, notice, row, scrolled
from formular.workshop import people
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Author, Role
from formular.workshop.people import Approval

REASON = Field(key="reason", title=_("Reason"), kind="text", required=True)
Values = dict[str, Any]


class Dialog(QDialog):
    """Never larger than the screen, and deleted when closed."""

    def __init__(self, parent: QWidget | None, title: object) -> None:
        super().__init__(parent)
        self.setWindowTitle(say(title))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

    @property
    def holds_work(self) -> bool:
        """Whether closing it would lose something typed or chosen."""
        return bool(self.findChild(Form) or self.findChild(QTableView))

    def fit(self, width: int, height: int) -> None:
        room = self.screen().availableGeometry()
        self.resize(min(width, room.width() - 20), min(height, room.height() - 50))


class PinBox(QWidget):
    """Who approves, and their PIN."""

    def __init__(self, depot: Depot, roles: Sequence[Role]) -> None:
        super().__init__()
        self._depot, self._roles = depot, roles
        self.person = Choice()
        self.person.setMinimumContentsLength(8)
        self.pin = QLineEdit()
        self.pin.setEchoMode(QLineEdit.EchoMode.Password)
        self.pin.setPlaceholderText(tr("PIN"))
        self.pin.setAccessibleName(self.pin.placeholderText())
        self.pin.setValidator(QRegularExpressionValidator("[0-9]*", self))
        self.pin.setFixedWidth(100)
        self.setLayout(row((self.person, 1), self.pin))
        self.setFocusProxy(self.pin)
        self.refresh()

    def refresh(self, roles: Sequence[Role] = ()) -> None:
        able = people.active(self._depot, *(roles or self._roles))
        self.person.offer([(each.person.id, self._name(each.person)) for each in able], self._depot.author.id)
        self.pin.clear()

    def _name(self, person: Author) -> Text:
        return join(
            [person.describe(), "" if people.has_pin(self._depot, person.id) else _("no PIN here")], " — "
        )

    def approve(self) -> Approval:
        typed = self.pin.text()
        self.pin.clear()
        self.pin.setFocus()
        return people.approve(self._depot, self.person.value or "", typed)


class FormDialog(Dialog):
    """Stays open, with all that was typed, until `submit` takes the values without a Refusal."""

    def __init__(
        self,
        context: Context,
        title: object,
        fields: Sequence[Field],
        submit: Callable[[Values], object],
        *,
        verb: str = "",
        text: object = "",
        values: Mapping[str, Any] | None = None,
        roles: Sequence[Role] | None = None,
    ) -> None:
        super().__init__(context.window, title)
        self._context, self._fields, self._submit = context, fields, submit
        self.form = Form(fields, self)
        self.form.fill(values or {})
        self.problem = notice()
        self.pin_box = None if roles is None else PinBox(context.depot, roles)
        self.ok = button(verb or tr("Save"), self.submit, "primary")
        sheet = self.form.sheet(shares=(4, 5))
        members: list[Member] = [label(title, "heading", wrap=True)]
        members += [label(text, "muted", wrap=True)] if say(text) else []
        members.append((scrolled(sheet), 1))
        members += [row((label(tr("Approved by")), 4), (self.pin_box, 5))] if self.pin_box else []
        self.setLayout(
            column(*members, self.problem, row(1, self.ok, button(tr("Cancel"), self.reject)), margin=16)
        )
        self.ok.setDefault(True)
        self.fit(760, sheet.heightForWidth(720) + 140 + 45 * bool(say(text)) + 40 * bool(self.pin_box))
        first = next(
            (each for each in self.form.editors.values() if not each.isHidden()), self.pin_box or self.ok
        )
        first.setFocus(Qt.FocusReason.TabFocusReason)

    def submit(self) -> None:
        try:
            values = parse_fields(self._fields, self.form.values())
            if self.pin_box and not self.pin_box.pin.text():
                self.pin_box.setFocus()
                return
            self._submit(values)
        except Refusal as refusal:
            self.form.show_refusal(refusal, self.problem)
            return
        self.accept()
        self._context.changed.emit()


def ask(
    context: Context,
    title: object,
    fields: Sequence[Field],
    submit: Callable[[Values], object],
    **options: Any,
) -> FormDialog:
    """`submit` gets the parsed values, blanks left out. The options are FormDialog's."""
    dialog = FormDialog(context, title, fields, submit, **options)
    dialog.open()
    return dialog


def ask_approved(
    context: Context,
    title: object,
    fields: Sequence[Field],
    roles: Sequence[Role],
    submit: Callable[[Values, Approval], object],
    **options: Any,
) -> FormDialog:
    """As `ask`, with the PIN of someone who has one of the roles."""

    def approved(values: Values) -> None:
        assert dialog.pin_box
        submit(values, dialog.pin_box.approve())

    dialog = ask(context, title, fields, approved, roles=roles, **options)
    return dialog
