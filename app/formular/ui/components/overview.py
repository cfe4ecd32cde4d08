"""The passport's first tab: the part as it is now."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QFormLayout, QFrame, QWidget

from formular.standards import catalog
from formular.text import Text, _, join, unit_name
from formular.ui.common.context import Context
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import Member, column, holder, label, notice, row
from formular.ui.components.drawing import SizesDrawing, tone_of
from formular.ui.components.photos import Photos
from formular.ui.repairs.route import RoutePanel
from formular.ui.repairs.stamps import StampsView
from formular.workshop.ledger.component import Component
from formular.workshop.parts import passports, repairing
from formular.workshop.reminder import NOTICE_DAYS
from formular.workshop.trends.sizes import Gauged, gauged

#: Below this width the two columns stand one under the other.
_NARROW = 960


def state_tone(part: Component) -> Tone:
    fitness = part.fitness
    if fitness.in_doubt or fitness.has("scrapped", "failure", "life"):
        return "fail"
    return "pass" if fitness.state == "fit" else "info"


def _card(title: object, *members: Member) -> QFrame:
    return holder(column(label(title, "strong"), *members, margin=10, spacing=6), "card")


class _Pairs(QWidget):
    """Lines of a muted name and its text; hidden while it has none."""

    def __init__(self) -> None:
        super().__init__()
        self._form = QFormLayout(self, horizontalSpacing=10, verticalSpacing=3)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)

    def show_pairs(self, pairs: Sequence[tuple[object, object]]) -> None:
        while self._form.rowCount():
            self._form.removeRow(0)
        for name, text in pairs:
            caption, value = label(name, "muted"), label(text, wrap=True)
            for each in (caption, value):
                each.setAlignment(Qt.AlignmentFlag.AlignTop)
            value.setMinimumWidth(90)  # Or one long word would widen the page.
            self._form.addRow(caption, value)
        self.setVisible(bool(pairs))


class PartOverview(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.why, self.pressing, self.route = notice(), notice(), RoutePanel(context)
        self.drawing, self.stamps, self.photos = SizesDrawing(), StampsView(), Photos(context)
        columns: list[Column[Gauged]] = [
            Column(tr("Check"), lambda each: each.title),
            Column(
                tr("Value"),
                lambda each: join([each.describe_values(), unit_name(each.unit)], " "),
                190,
                tone_of,
            ),
            Column(tr("Limit"), lambda each: each.limit and each.limit.describe(), 150),
        ]
        self.sizes = Table(context, columns, opened=self._open_source)
        self.origin = label(role="small", wrap=True)
        self.due, self.marks = _Pairs(), _Pairs()
        self._due, self._marks = _card(tr("Terms"), self.pressing, self.due), _card(tr("Marks"), self.marks)
        self._stamps = _card(tr("As stamped at its last release"), self.stamps)
        sizes = _card(tr("Latest measurements"), self.drawing, self.sizes, self.origin)
        self._photos = _card(tr("Photos and files"), self.photos)
        self._left, self._right = (
            column(sizes, self._photos, 1),
            column(self._due, self._stamps, self._marks, 1),
        )
        self._columns = row((self._left, 5), (self._right, 3))
        self.setLayout(column(self.why, self.route, self._columns, 1))
        self.setContentsMargins(0, 8, 4, 0)

    def show_component(self, part: Component) -> None:
        self.why.tell(_why(part), state_tone(part))
        self.route.show_repair(part.repair)
        self._show_sizes(part, gauged(self._context.depot, part))
        self._show_terms(part)
        self.marks.show_pairs(list(_marks(part)))
        self._marks.setVisible(not self.marks.isHidden())
        self.stamps.show_stamps(next((each.stamps for each in reversed(part.records) if each.stamps), ()))
        self._stamps.setVisible(not self.stamps.isHidden())
        self.photos.show_component(part)
        for side in (self._left, self._right):
            side.removeWidget(self._photos)
        shorter = self._right if self._stamps.isHidden() else self._left
        shorter.insertWidget(shorter.count() - 1, self._photos)

    def resizeEvent(self, event: QResizeEvent) -> None:
        narrow, ways = self.width() < _NARROW, QBoxLayout.Direction
        self._columns.setDirection(ways.TopToBottom if narrow else ways.LeftToRight)
        for at, share in enumerate((0, 0) if narrow else (5, 3)):
            self._columns.setStretch(at, share)

    def _show_sizes(self, part: Component, sizes: Sequence[Gauged]) -> None:
        drawn = bool(catalog.overview(part.kind).drawing)
        self.drawing.setVisible(drawn)
        self.sizes.setVisible(bool(sizes) and not drawn)
        if drawn:
            self.drawing.show_sizes(part.kind, sizes)
        else:
            self.sizes.show_rows(sorted(sizes, key=lambda each: each.holds is not False))
            self.sizes.fit_rows(12)
        measured = sorted(
            ((each.measurement.day, each.describe_origin()) for each in sizes if each.measurement),
            key=lambda pair: pair[0],
            reverse=True,
        )
        origins = join(dict.fromkeys(origin for _day, origin in measured))
        notes = [
            _("Measured: {origins}.", origins=origins) if origins else _("Nothing has been measured yet."),
            _("Sizes are in mm, with the limit in service under each.") if drawn else "",
        ]
        self.origin.setText(say(join(notes, " ")))

    def _show_terms(self, part: Component) -> None:
        depot = self._context.depot
        soon, deadlines = (
            depot.today() + timedelta(days=NOTICE_DAYS),
            sorted(part.deadlines, key=lambda each: each.day),
        )
        near = [join([each.day, each.title], ": ") for each in deadlines if each.day <= soon]
        later: list[tuple[object, object]] = [(each.day, each.title) for each in deadlines if each.day > soon]
        self.pressing.tell(join(near, "\n"), "warn")
        if (run := repairing.mileage_since_medium(part)) is not None:
            km = _("{km} km", km=f"{run:_}".replace("_", "\u202f"))
            later.append((km, _("Run since its medium repair")))
        self.due.show_pairs(later)
        self._due.setVisible(bool(near or later))

    def _open_source(self, size: Gauged) -> None:
        if size.measurement and not size.measurement.imported:
            self._context.go("inspection", size.measurement.entry.id)


def _why(part: Component) -> Text:
    """An open repair is told by its route."""
    if grounds := part.fitness.grounds:
        return _(
            "Fit by protocol No. {number} of {day}: {title}.",
            number=grounds.number,
            day=grounds.signed and grounds.signed.date(),
            title=grounds.title,
        )
    return join((each.text for each in part.fitness.reasons if each.cause != "repair"), "\n• ")


def _marks(part: Component) -> Iterator[tuple[Text, Text]]:
    """The passport's lines that say what is stamped on the part."""
    lines = {each.key: each for each in passports.lines(part.form, part.attributes)}
    for section in part.form.sections:
        for field in (each for each in section.fields if each.key in lines):
            if section.key == "marks":
                yield field.caption, lines[field.key].value
            elif field.role in ("stamp", "heat"):
                yield join([section.title, field.caption], " · "), lines[field.key].value
