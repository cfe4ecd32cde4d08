"""People, their roles and their PINs."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtWidgets import QLineEdit

from formular.errors import InputError
from formular.rules.fields import Field
from formular.text import _, join
from formular.ui.common.context import Context, Page
from formular.ui.common.dialogs import Values, ask_approved
from formular.ui.common.editors import LineEditor
from formular.ui.common.forms import Form
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.widgets import button, column, label, row
from formular.workshop import people
from formular.workshop.ledger.entries import PersonSet
from formular.workshop.ledger.record import ROLES, Certificate
from formular.workshop.people import Approval

PERSON_FIELDS = (
    Field(key="name", title=_("Surname and initials"), kind="text", required=True),
    Field(key="position", title=_("Job title"), kind="text"),
)
_CERTIFICATE = (
    Field(
        key="certificate", title=_("Tester's certificate"), hint=_("For non-destructive testing"), kind="text"
    ),
    Field(key="certified_until", title=_("Valid until"), kind="date"),
)


def _certificate(values: Values) -> Certificate | None:
    lacking = [field.key for field in _CERTIFICATE if field.key not in values]
    if len(lacking) == 1:
        raise InputError(lacking[0], _("a value is required"))
    if lacking:
        return None
    return Certificate(
        number=values["certificate"], valid_until=date.fromisoformat(values["certified_until"])
    )


def pin_fields(required: bool) -> tuple[Field, ...]:
    return (
        Field(key="new_pin", title=_("New PIN"), hint=_("4 to 12 digits"), kind="text", required=required),
        Field(key="new_pin_again", title=_("The PIN again"), kind="text", required=required),
    )


def hide_pins(form: Form) -> None:
    for key, editor in form.editors.items():
        if key.startswith("new_pin") and isinstance(editor, LineEditor):
            editor.line.setEchoMode(QLineEdit.EchoMode.Password)


def new_pin(values: Values) -> str:
    pin: str = values.get("new_pin", "")
    if pin != values.get("new_pin_again", ""):
        raise InputError("new_pin_again", _("the two PINs differ"))
    return pin


def person_field(persons: Sequence[PersonSet]) -> Field:
    choices = {each.person.id: each.person.describe() for each in persons}
    only = persons[0].person.id if len(persons) == 1 else None
    return Field(key="person", title=_("Person"), kind="choice", choices=choices, required=True, default=only)


def give_pin(context: Context, id: str) -> None:
    """Ask for the first PIN on this workstation of someone who was added on another."""
    depot, field = context.depot, person_field(people.without_pin(context.depot))
    dialog = ask_approved(
        context,
        tr("Set a PIN on this workstation"),
        [field, *pin_fields(required=True)],
        (),
        lambda values, approval: people.give_pin(depot, values["person"], new_pin(values), approval),
        text=tr(
            "PINs do not travel between workstations. Someone who has one here approves it: "
            "for an inspector, a metrologist or a certified tester, an inspector or a metrologist."
        ),
        values={
            "person": next((each for each in (id, depot.author.id) if each in field.choices), field.default)
        },
    )
    hide_pins(dialog.form)
    assert dialog.pin_box
    holders = (each.person.id for each in people.active(depot, *people.MANAGERS))
    dialog.pin_box.person.choose(next((each for each in holders if each not in field.choices), None))


class PeoplePage(Page):
    live = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._with_pins: set[str] = set()
        columns: list[Column[PersonSet]] = [
            Column(tr("Surname and initials"), lambda each: each.person.name),
            Column(tr("Job title"), lambda each: each.person.position),
            Column(tr("Roles"), lambda each: join((ROLES[role] for role in each.roles), ", ")),
            Column(tr("Tester's certificate"), lambda each: each.certificate and each.certificate.describe()),
            Column(tr("At work"), lambda each: each.active, 110),
            Column(tr("PIN here"), lambda each: each.person.id in self._with_pins, 140),
        ]
        self.table = Table(context, columns, opened=self._edit, identity=lambda each: each.person.id)
        self.add = button(tr("Add…"), self._edit, "primary")
        self.own_pin = button(tr("Change my PIN…"), self._change_own_pin)
        self.give_pin = button(tr("Set a PIN here…"), self._give_pin)
        words = tr(
            "An inspector signs, annuls and scraps. A metrologist keeps limits and instruments."
            " Either can set a new PIN for someone who has lost theirs. A PIN is not a "
            "qualified electronic signature."
        )
        self.setLayout(
            column(
                row(
                    self.add,
                    button(tr("Change…"), self.table.open_current),
                    self.own_pin,
                    self.give_pin,
                    1,
                    self.table.export_button(tr("People")),
                ),
                (self.table, 1),
                label(words, "muted", wrap=True),
            )
        )

    def refresh(self) -> None:
        everyone = people.everyone(self.depot)
        self._with_pins = {each.person.id for each in everyone if people.has_pin(self.depot, each.person.id)}
        self.table.show_rows(everyone, keep_place=True)
        self.give_pin.setVisible(bool(people.without_pin(self.depot)))

    def _give_pin(self) -> None:
        current = self.table.current()
        give_pin(self.context, current.person.id if current else "")

    def _edit(self, known: PersonSet | None = None) -> None:
        roles = [
            Field(key=role, title=_("Role: {role}", role=name), kind="flag", default=role == "technician")
            for role, name in ROLES.items()
        ]
        at_work = Field(key="active", title=_("At work"), kind="flag", default=True)
        fields: Sequence[Field] = [
            *PERSON_FIELDS,
            *roles,
            *_CERTIFICATE,
            *([at_work] if known else []),
            *pin_fields(required=not known),
        ]

        def submit(values: Values, approval: Approval) -> None:
            held = [role for role in ROLES if values[role]]
            people.save_person(
                self.depot,
                values["name"],
                values.get("position", ""),
                held,
                approval,
                id=known.person.id if known else "",
                pin=new_pin(values),
                at_work=values.get("active", True),
                certificate=_certificate(values),
            )

        values = known and {
            "name": known.person.name,
            "position": known.person.position,
            "active": known.active,
            "certificate": known.certificate and known.certificate.number,
            "certified_until": known.certificate and known.certificate.valid_until.isoformat(),
        } | {role: role in known.roles for role in ROLES}
        title = known.person.name if known else tr("New person")
        hide_pins(ask_approved(self.context, title, fields, people.MANAGERS, submit, values=values).form)

    def _change_own_pin(self) -> None:
        dialog = ask_approved(
            self.context,
            tr("Change my PIN"),
            pin_fields(required=True),
            (),
            lambda values, approval: people.change_pin(self.depot, new_pin(values), approval),
        )
        hide_pins(dialog.form)
