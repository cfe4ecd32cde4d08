"""The dialog that asks where the hub is. It stays open, with all that was typed, until the hub answers."""

from decimal import Decimal
from pathlib import Path

from PySide6.QtWidgets import QLineEdit, QWidget

from formular.errors import InputError, Refusal
from formular.exchange.hub import membership, session
from formular.rules.fields import Field, parse_fields
from formular.rules.limits import Bounds
from formular.store.hub.address import Address
from formular.text import _
from formular.ui.common.context import Context
from formular.ui.common.dialogs import Dialog, PinBox
from formular.ui.common.editors import LineEditor
from formular.ui.common.forms import Form
from formular.ui.common.i18n import tr
from formular.ui.common.tasks import run_task, stop_tasks
from formular.ui.common.widgets import Member, button, column, label, notice, row
from formular.workshop import people
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress

#: By libpq's names.
_FIELDS = (
    Field(key="host", title=_("hub|Server"), hint=_("Its name or IP address"), kind="text", required=True),
    Field(
        key="port",
        title=_("Port"),
        kind="integer",
        range=Bounds(min=Decimal(1), max=Decimal(65535)),
        default="5432",
    ),
    Field(key="dbname", title=_("hub|Database"), kind="text", required=True, default="formular"),
    Field(
        key="user",
        title=_("hub|Account"),
        hint=_("This workstation's, in PostgreSQL"),
        kind="text",
        required=True,
    ),
    Field(key="password", title=_("Password"), kind="text"),
    Field(
        key="sslrootcert",
        title=_("The server's certificate"),
        hint=_("A file's path. With it, no other server is trusted"),
        kind="text",
    ),
)


class JoinDialog(Dialog):
    """A new workstation is also filled before it closes."""

    def __init__(self, parent: QWidget | None, depot: Depot) -> None:
        super().__init__(parent, tr("Join the depot's hub"))
        self._context, self._known = Context(depot, self), membership.address_of(depot)
        self._new = people.is_new_post(depot)
        self.form = Form(_FIELDS, self)
        self.form.fill(self._known.parts if self._known else {})
        password = self.form.editors["password"]
        assert isinstance(password, LineEditor)
        self._password = password.line
        self._password.setEchoMode(QLineEdit.EchoMode.Password)
        self.pin_box = None if self._new else PinBox(depot, people.MANAGERS)
        self.problem = notice()
        self.ok = button(tr("hub|Join"), self.submit, "primary")
        words = (
            tr("This workstation takes the shop, its people and all its records from the hub.")
            if self._new
            else tr("All the records of this workstation go to the hub, and the others' come here.")
        )
        approver: list[Member] = (
            [row((label(tr("Approved by")), 1), (self.pin_box, 1))] if self.pin_box else []
        )
        self.setLayout(
            column(
                label(self.windowTitle(), "heading"),
                label(words, "muted", wrap=True),
                (self.form.sheet(), 1),
                *approver,
                self.problem,
                row(1, self.ok, button(tr("Cancel"), self.reject)),
                margin=16,
            )
        )
        self.ok.setDefault(True)
        self.fit(760, 460)
        self.form.focus(self.form.editors["host"])

    def submit(self) -> None:
        try:
            address = self._address()
            if self.pin_box and not self.pin_box.pin.text():
                self.pin_box.setFocus()
                return
            approval = self.pin_box.approve() if self.pin_box else None
        except Refusal as refusal:
            self._done(refusal)
            return

        def work(depot: Depot, progress: Progress) -> Refusal | None:
            try:
                membership.join_hub(depot, address, approval, progress)
                if self._new:
                    session.sync(depot, progress)
            except Refusal as refusal:
                return refusal
            return None

        self.problem.tell("")
        run_task(self._context, tr("Exchanging with the hub"), work, self._done)

    def done(self, result: int) -> None:
        stop_tasks(self._context)
        super().done(result)

    def _address(self) -> Address:
        given = {key: str(value) for key, value in parse_fields(_FIELDS, self.form.values()).items()}
        if not set(given["host"]).isdisjoint("@ ") or "://" in given["host"]:
            raise InputError("host", _("give only the server's name or IP address"))
        if "@" in given["dbname"]:
            raise InputError("dbname", _("the name cannot hold an @"))
        if typed := self._password.text():  # With its spaces.
            given["password"] = typed
        kept = {
            key: value
            for key, value in (self._known.parts if self._known else {}).items()
            if key not in self.form.editors
        }
        if "sslrootcert" in given:
            if not Path(given["sslrootcert"]).is_file():
                raise InputError("sslrootcert", _("there is no such file or folder"))
            kept["sslmode"] = "verify-full"
        elif kept.get("sslmode") == "verify-full":
            del kept["sslmode"]
        return Address(kept | given)

    def _done(self, refusal: Refusal | None) -> None:
        if refusal:
            self.form.show_refusal(refusal, self.problem)
        else:
            self.accept()
