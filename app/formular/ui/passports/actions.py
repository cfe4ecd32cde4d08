"""The dialogs that add to a component's history."""

from decimal import Decimal
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize, Qt
from PySide6.QtGui import QImageIOHandler, QImageReader, QPixmap

from formular.errors import InputError, Refusal
from formular.rules.checklist import REMEDIES
from formular.rules.evidence import Deadline
from formular.rules.fields import Field
from formular.rules.limits import Bounds
from formular.text import _, join
from formular.ui.common.context import Context
from formular.ui.common.dialogs import REASON, Dialog, ask, ask_approved
from formular.ui.common.files import ask_open_path, ask_save_path
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import button, column, label, row
from formular.workshop import clock
from formular.workshop.files import write_file
from formular.workshop.inspections import inspection
from formular.workshop.ledger import history, narration
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import File
from formular.workshop.norms import checklists
from formular.workshop.parts import passports, servicing
from formular.workshop.people import MANAGERS
from formular.workshop.wagons import mounting

_NOTE = Field(key="note", title=_("Note"), kind="text")


def inspect(context: Context, code: str, checklist: str) -> None:
    """Begin an inspection, or go on with the one that is already open by this checklist."""
    begun = [each.id for each in inspection.unfinished(context.depot, code) if each.checklist == checklist]
    try:
        context.go("inspection", begun[0] if begun else inspection.start(context.depot, code, checklist).id)
    except InputError as error:  # It names an option of the command line.
        raise Refusal(join([checklists.title(context.depot, checklist), error.reason], ": ")) from None


def repair(context: Context, code: str) -> None:
    failures = [
        outcome
        for record in history.load(context.depot, code).fitness.failures
        for outcome in record.failures
    ]
    fields = [
        Field(
            key="remedy",
            title=_("Kind of work"),
            kind="choice",
            choices={key: name for key, name in REMEDIES.items() if key != "scrap"},
            required=True,
        ),
        Field(key="work", title=_("What was done"), kind="text", required=True),
    ]
    remedies = [each.remedy for each in failures if each.remedy not in (None, "scrap")]
    ask(
        context,
        tr("Record a repair"),
        fields,
        lambda values: servicing.repair(context.depot, code, values["remedy"], values["work"]),
        text=join(each.title for each in failures[:6]),
        values={"remedy": remedies[0]} if remedies else {},
    )


def note_mileage(context: Context, code: str) -> None:
    field = Field(
        key="total_km",
        title=_("Mileage since new"),
        kind="integer",
        unit="km",
        range=Bounds(min=Decimal(0)),
        required=True,
    )
    ask(
        context,
        tr("Record mileage"),
        [field],
        lambda values: servicing.note_mileage(context.depot, code, int(values["total_km"])),
    )


def mount(context: Context, code: str) -> None:
    fields = [
        Field(key="place", title=_("Wagon or assembly No."), kind="text", required=True),
        Field(key="position", title=_("Position"), kind="text"),
    ]
    ask(
        context,
        tr("Mount on a wagon or assembly"),
        fields,
        lambda values: mounting.mount(context.depot, code, **values),
    )


def remove(context: Context, code: str) -> None:
    mounted = history.load(context.depot, code).mounting
    fields = [
        Field(key="place", title=_("From which wagon, assembly or shop"), kind="text", required=True),
        Field(key="reason", title=_("Defect or reason"), kind="text"),
    ]
    ask(
        context,
        tr("Remove or receive"),
        fields,
        lambda values: mounting.remove(context.depot, code, **values),
        values={"place": mounted and mounted.place},
    )


def attend(context: Context, code: str, deadline: Deadline) -> None:
    ask(
        context,
        deadline.title,
        [_NOTE],
        lambda values: servicing.attend(context.depot, code, deadline, **values),
        verb=tr("Mark as dealt with"),
    )


def scrap(context: Context, code: str) -> None:
    ask_approved(
        context,
        tr("Scrap the component"),
        [REASON],
        ["inspector"],
        lambda values, approval: servicing.scrap(context.depot, code, values["reason"], approval),
        verb=tr("Scrap"),
    )


def annul(context: Context, entry_id: str) -> None:
    ask_approved(
        context,
        tr("Annul the record"),
        [REASON],
        ["inspector"],
        lambda values, approval: servicing.annul(context.depot, entry_id, values["reason"], approval),
        verb=tr("Annul"),
        text=tr("It stays in the history, marked as annulled, and no longer counts. This cannot be undone."),
    )


def approve(context: Context, component: Component) -> None:
    ask_approved(
        context,
        tr("Approve the change of the passport"),
        [],
        MANAGERS,
        lambda _values, approval: passports.approve(context.depot, component, approval),
        verb=tr("Approve"),
        text=join((narration.tell(entry.event) for entry in component.unapproved), "\n"),
    )


def confirm_clock(context: Context) -> None:
    ask_approved(
        context,
        tr("Confirm that the clock is right"),
        [REASON],
        ["inspector"],
        lambda values, approval: clock.confirm(context.depot, values["reason"], approval),
        verb=tr("Approve"),
        text=clock.warning(context.depot) or "",
    )


def attach(context: Context, code: str) -> None:
    if path := ask_open_path(context.window, tr("Attach a photo or a file")):
        servicing.attach(context.depot, code, path)
        context.changed.emit()


def save_file(context: Context, file: File) -> None:
    if path := ask_save_path(context.window, tr("Save the file"), Path(file.name).name):
        write_file(path, servicing.file_content(context.depot, file))
        context.notify(tr("Saved: {path}", path=path))


def picture_of(context: Context, file: File, most: QSize) -> QPixmap:
    """No larger than `most`. Null if the file is no picture."""
    content = QBuffer()
    content.setData(servicing.file_content(context.depot, file))
    reader = QImageReader(content)
    reader.setAutoTransform(True)  # A phone stores a photo as its sensor saw it, with the turn in EXIF.
    if reader.transformation() & QImageIOHandler.Transformation.TransformationRotate90:
        most = most.transposed()
    if (size := reader.size()).boundedTo(most) != size:
        reader.setScaledSize(size.scaled(most, Qt.AspectRatioMode.KeepAspectRatio).expandedTo(QSize(1, 1)))
    return QPixmap.fromImage(reader.read())


def open_file(context: Context, file: File) -> None:
    """Show a picture. Any other file is saved, never run."""
    picture = picture_of(context, file, QSize(1000, 560))
    if picture.isNull():
        save_file(context, file)
        return
    dialog, shown = Dialog(context.window, file.name), label()
    shown.setPixmap(picture)
    dialog.setLayout(
        column(
            shown,
            row(
                1,
                button(tr("Save the file"), lambda: save_file(context, file)),
                button(tr("Close"), dialog.reject),
            ),
            margin=12,
        )
    )
    dialog.open()
