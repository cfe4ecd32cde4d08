"""The dialogs of a wagon's page."""

from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace
from PySide6.QtCore import QTimer

from formular.rules.fields import Field
from formular.rules.limits import Bounds
from formular.standards import catalog
from formular.standards.wagon.norms import REPAIRS
from formular.standards.wagon.passport import KIND
from formular.text import BLANK, Text, _, join
from formular.ui.common.context import Context
from formular.ui.common.dialogs import REASON, Values, ask, ask_approved
from formular.ui.common.i18n import tr
from formular.workshop import link
from formular.workshop.inspections import signing
from formular.workshop.ledger.component import Component
from formular.workshop.people import Approval
from formular.workshop.wagons import mounting, release, service, wagon, wheelsets
from formular.workshop.wagons.wagon import Wagon

if TYPE_CHECKING:
    from formular.ui.paper.preview import Preview

_KM = Field(
    key="total_km", title=_("The wagon's mileage"), kind="integer", unit="km", range=Bounds(min=Decimal(0))
)
_PART = Field(key="number", title=_("Number or tag code"), kind="text", required=True)
#: What the release must know of a wheelset that came with the wagon.
_STAMPED = ("axle_type", "bearing_type", "last_full_examination_on")


def take_in(context: Context, carrier: Wagon) -> None:
    last, open_ = carrier.component.mileage_km, carrier.repair and carrier.repair.event
    due = replace(catalog.passport_form(KIND).by_key["next_repair_on"], required=True)
    fields = [
        Field(
            key="repair",
            title=_("Repair of the wagon"),
            kind="choice",
            choices=dict(REPAIRS.items()),
            required=True,
        ),
        replace(due, when={"repair": "current"}),
        replace(
            due,
            key=service.NEXT_REPAIR_KEYS["depot"],
            hint=_("The one after this repair"),
            when={"repair": ("depot", "capital")},
        ),
        replace(_KM, required=last is not None, hint=_mileage_hint(last)),
        replace(
            _KM, key="remaining_km", title=_("Run left to the planned repair"), when={"repair": "current"}
        ),
    ]

    def submit(values: Values) -> None:
        total, left = (int(values[key]) if key in values else None for key in ("total_km", "remaining_km"))
        repair = values["repair"]
        day = date.fromisoformat(values[service.NEXT_REPAIR_KEYS[repair]])
        service.take_in(
            context.depot, carrier.code, repair, day, total, left if repair == "current" else None
        )

    known: dict[str, Any] = {
        "repair": "current",
        service.NEXT_REPAIR_KEYS[carrier.norms.repair]: carrier.component.attributes.get("next_repair_on"),
    }
    if open_:
        known |= {"repair": open_.repair, "total_km": last, "remaining_km": open_.remaining_km}
    ask(
        context,
        tr("Take in wagon {number}", number=carrier.number),
        fields,
        submit,
        verb=tr("Take in"),
        values=known,
    )


def note_mileage(context: Context, carrier: Wagon) -> None:
    ask(
        context,
        tr("Record mileage"),
        [replace(_KM, required=True, hint=_mileage_hint(carrier.component.mileage_km))],
        lambda values: service.note_mileage(context.depot, carrier.code, int(values["total_km"])),
    )


def annul_mileage(context: Context, carrier: Wagon) -> None:
    ask_approved(
        context,
        tr("Annul the last mileage"),
        [REASON],
        ["inspector"],
        lambda values, approval: service.annul_mileage(
            context.depot, carrier.code, values["reason"], approval
        ),
        verb=tr("Annul"),
        text=tr("What accrued from it to the parts is annulled too."),
    )


def roll_out(context: Context, carrier: Wagon, part: Component) -> None:
    hint = (
        _("Leave blank for a sound wheelset that may go under another wagon")
        if part.kind == wheelsets.KIND
        else BLANK
    )
    ask(
        context,
        tr("Take {part} from under the wagon", part=join([part.form.title, part.number], " ")),
        [Field(key="reason", title=_("Defect or reason"), kind="text", hint=hint)],
        lambda values: mounting.remove(context.depot, part.code, carrier.number, **values),
        verb=tr("Roll out"),
    )


def note_found(context: Context, carrier: Wagon, axle: int) -> None:
    form = catalog.passport_form(wheelsets.KIND)
    ask(
        context,
        tr("The wheelset that came on axle {number}", number=axle),
        [_PART, *(replace(form.by_key[key], when={}) for key in _STAMPED)],
        lambda values: mounting.note_found(context.depot, carrier.code, axle, values),
        text=tr("A new number gets its passport from these fields. A known one keeps its own."),
    )


def sign_release(context: Context, carrier: Wagon) -> None:
    steps = release.questions(context.depot).steps
    fields = [
        Field(
            key=each.key,
            title=each.title,
            kind=each.kind,
            unit=each.unit,
            choices=each.choices,
            required=True,
        )
        for each in steps
    ]

    def submit(values: Values, approval: Approval) -> None:
        record = release.sign(context.depot, carrier, values, approval)
        QTimer.singleShot(0, context, lambda: show_list(context, wagon.load(context.depot, carrier.code)))
        context.notify(
            tr("Wagon {wagon} is released: No. {number}.", wagon=carrier.number, number=record.number)
        )

    words = tr(
        "The sizes, the terms and the brake pass by their signed records. Confirm what you see yourself."
    )
    ask_approved(
        context,
        tr("Release wagon {number}", number=carrier.number),
        fields,
        ["inspector"],
        submit,
        verb=tr("Sign the release"),
        text=join([words, link.caution(context.depot)], "\n"),
    )


def show_list(context: Context, carrier: Wagon) -> "Preview":
    """The signed list while the release holds, and else the wagon as it stands."""
    from formular.documents.wagon import parts_list
    from formular.ui.paper.preview import Preview

    depot, language = context.depot, context.document_language
    if carrier.release and not release.doubts(carrier):
        pdf = parts_list.released_pdf(signing.protocol(depot, carrier.release.id), language)
    else:
        pdf = parts_list.standing_pdf(carrier, depot.shop, language)
    preview = Preview(context, _("Parts under wagon {number}", number=carrier.number), pdf)
    preview.open()
    return preview


def _mileage_hint(last: int | None) -> Text:
    if last is None:
        return _("From this figure on, its run accrues to the parts under it")
    return _("The run since {km} km accrues to the parts under it", km=last)
