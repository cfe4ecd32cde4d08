"""One table, one document and one PIN for all of a checklist's blanks and suggestions."""

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from formular.errors import InputError, Refusal
from formular.rules.checklist import Checklist
from formular.rules.limits import cite
from formular.rules.wording import describe_condition, describe_row
from formular.standards import catalog
from formular.text import BLANK, Text, _, join, unit_name
from formular.ui.common.context import Context
from formular.ui.common.dialogs import Dialog, PinBox
from formular.ui.common.i18n import say, tr
from formular.ui.common.widgets import Choice, button, column, holder, label, notice, row, scrolled
from formular.workshop.norms import blanks
from formular.workshop.norms.blanks import DECISIONS, Answer, Blank, Decision, RowError

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_SIGNS: dict[str, Decision] = {"+": "confirmed", "-": "waived", "−": "waived"}
#: The widths of a figure's cell and of the decision.
_CELL, _CHOICE = 92, 190
_LOWER, _UPPER = _("bound|At least"), _("bound|At most")
_CELLS = {"min": _LOWER, "above": _LOWER, "max": _UPPER, "below": _UPPER, "clause": _("Clause")}


class BlankRow:
    """Typing a figure makes the row filled in. A sign alone stands for a decision, which sets the figures."""

    def __init__(self, blank: Blank, for_the_rest: bool) -> None:
        self.blank = blank
        self.least, self.most, self.clause = self.cells = QLineEdit(), QLineEdit(), QLineEdit()
        self.decision = Choice((each, DECISIONS[each]) for each in blank.decisions)
        self.decision.on_change(self._show_figures)
        self.decision.setFixedWidth(_CHOICE)
        self.problem = notice()
        self.title = join([blank.title, unit_name(blank.check.unit)], ", ")
        for cell, name in zip(self.cells, (_LOWER, _UPPER, _CELLS["clause"]), strict=True):
            cell.setAccessibleName(say(join([self.title, name], ": ")))
            cell.setFixedWidth(_CELL)
        for cell in (self.least, self.most):
            cell.textEdited.connect(self._typed)
            cell.editingFinished.connect(self._show_figures)
        #: Those that Enter stops at.
        self.needed = {"min": [self.least], "max": [self.most]}.get(
            blank.check.governs, [self.least, self.most]
        )
        for cell in self.needed:
            cell.setPlaceholderText("≥" if cell is self.least else "≤")
        caption = label(self.title, "strong", wrap=True)
        notes = label(join(_notes(blank, for_the_rest), " · "), "small", wrap=True)
        line = row((caption, 1), *self.cells, self.decision)
        self.widget = holder(column(line, *([notes] if notes.text() else []), self.problem, spacing=2))

    def answer(self) -> Answer:
        return Answer(self.blank, self.decision.value, *(cell.text() for cell in self.cells))

    def _typed(self, text: str) -> None:
        signed = _SIGNS.get(text.strip())
        figures = "filled" if self.least.text() or self.most.text() else "later"
        with QSignalBlocker(self.decision):  # The sign stays until the cell is left: digits may follow it.
            self.decision.choose(signed if signed in self.blank.decisions else figures)
        self.problem.tell("")

    def _show_figures(self) -> None:
        if self.decision.value == "confirmed":
            bounds = self.blank.suggested
            self.least.setText(">" * (bounds.above is not None) + say(bounds.low))
            self.most.setText("<" * (bounds.below is not None) + say(bounds.high))
        elif self.decision.value != "filled":
            self.least.clear()
            self.most.clear()


def _notes(blank: Blank, for_the_rest: bool) -> list[Text]:
    check, checklist, form = blank.check, blank.checklist, catalog.passport_form(blank.checklist.kind)
    own = [each for each in check.limits if each.edges and not each.document]
    scope = describe_condition(blank.when, form, checklist)
    return [
        join(
            [
                scope or (_("For the rest") if for_the_rest else BLANK),
                cite(check.clause) if checklist.route and not own else BLANK,
            ]
        ),
        _("Only a suggestion: {figure}. {known}", figure=blank.suggested.describe(), known=found.known)
        if (found := blank.suggestion)
        else BLANK,
        _(
            "In place of the document's {figure}: name the amendment or the railway's order",
            figure=join(describe_row(each, check, form) for each in own),
        )
        if blank.replaces
        else BLANK,
    ]


class BlanksDialog(Dialog):
    """Enter walks the figures that are needed, then the document and the PIN, and saves."""

    holds_work = True

    def __init__(self, context: Context, checklist: Checklist, family: str = "") -> None:
        """Begins at the row of `family`. Refuses where nothing is left to give."""
        listed = blanks.of(context.depot, checklist)
        if not listed:
            raise Refusal(_("No limit is blank here."))
        title = tr("Figures that our copy lost") if checklist.route else tr("Blanks and suggestions")
        super().__init__(context.window, title)
        self._context = context
        suggested = {each.check.family for each in listed if each.suggestion}
        self.rows = [
            BlankRow(each, not each.suggestion and each.check.family in suggested) for each in listed
        ]
        sheet = holder(column(*(each.widget for each in self.rows), 1, spacing=10))
        self.document = QLineEdit(placeholderText=tr("Your copy of the norm, or the depot's order"))
        self.document.setAccessibleName(tr("Document"))
        self.pin_box = PinBox(context.depot, ["metrologist"])
        self.problem = notice()
        self.ok = button(tr("Save"), self.submit, "primary")
        self.confirm_all = button(tr("Confirm all suggestions"), self._confirm_all)
        self._area = scrolled(sheet)
        self._area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        keys = tr(
            "Type a figure, + (as suggested) or − (not measured here), then Enter. "
            "An empty row is left for later. A suggestion is no quotation of a norm: "
            "check it against your document."
        )
        self.setLayout(
            column(
                label(
                    join([title, checklist.document if checklist.route else checklist.title], " · "),
                    "heading",
                    wrap=True,
                ),
                label(keys, "small", wrap=True),
                self._headings(),
                (self._area, 1),
                row(label(tr("Document")), (self.document, 1), label(tr("Approved by")), (self.pin_box, 1)),
                self.problem,
                row(self.confirm_all, 1, self.ok, button(tr("Cancel"), self.reject)),
                margin=16,
            )
        )
        self.confirm_all.setVisible(len(self._confirmable()) > 1)
        self.ok.setDefault(True)
        for widget in (self.document, *(w for each in self.rows for w in (*each.cells, each.decision))):
            widget.installEventFilter(self)
        self.fit(1040, sheet.heightForWidth(980) + 230)
        self._first = next((each for each in self.rows if each.blank.check.family == family), self.rows[0])

    def open(self) -> None:
        super().open()
        self._focus(self._first.needed[0], self._first)

    def submit(self) -> None:
        depot, answers = self._context.depot, [each.answer() for each in self.rows]
        for shown in (self.problem, *(each.problem for each in self.rows)):
            shown.tell("")
        try:
            blanks.prepare(depot, answers, self.document.text())
            if not self.pin_box.pin.text():
                self.pin_box.setFocus()
                return
            count = blanks.fill(depot, answers, self.document.text(), self.pin_box.approve())
        except Refusal as refusal:
            self._explain(refusal)
            return
        self.accept()
        self._context.changed.emit()
        self._context.notify(tr("Limits entered: {count}", count=count))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return False
        at = next((at for at, each in enumerate(self.rows) if watched in (*each.cells, each.decision)), None)
        if at is None:
            if event.key() in _ENTER:
                self.pin_box.setFocus()
            return event.key() in _ENTER
        here = self.rows[at]
        if event.key() in _ENTER:
            if watched is here.least and here.most in here.needed and here.answer().decision == "filled":
                self._focus(here.most, here)
            else:
                self._go(at + 1)
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and watched is not here.decision:
            self._go(max(0, at - 1) if event.key() == Qt.Key.Key_Up else at + 1)
        else:
            return False
        return True

    def _headings(self) -> QHBoxLayout:
        """They stay in view while the rows scroll."""
        widths = ((_LOWER, _CELL), (_UPPER, _CELL), (_CELLS["clause"], _CELL), (_("Decision"), _CHOICE))
        made = row((label(tr("Check"), "muted"), 1))
        for title, width in widths:
            made.addWidget(heading := label(title, "muted"))
            heading.setFixedWidth(width)
        made.addSpacing(self._area.verticalScrollBar().sizeHint().width())
        return made

    def _confirmable(self) -> list[BlankRow]:
        """A figure in place of the document's own is confirmed by itself."""
        return [each for each in self.rows if each.blank.suggestion and not each.blank.replaces]

    def _confirm_all(self) -> None:
        for each in self._confirmable():
            if each.decision.value == "later":
                each.decision.choose("confirmed")
        self.document.setFocus()

    def _go(self, at: int) -> None:
        if at < len(self.rows):
            self._focus(self.rows[at].needed[0], self.rows[at])
        else:
            self.document.setFocus(Qt.FocusReason.TabFocusReason)

    def _focus(self, cell: QWidget, its_row: BlankRow) -> None:
        cell.setFocus(Qt.FocusReason.TabFocusReason)
        self._area.ensureWidgetVisible(its_row.widget, 0, 20)

    def _explain(self, refusal: Refusal) -> None:
        if isinstance(refusal, RowError):
            at_fault, name = self.rows[refusal.place], _CELLS.get(refusal.key, BLANK)
            at_fault.problem.tell(join([name, refusal.reason], ": "), "fail")
            self.problem.tell(tr("Nothing is saved yet. See “{row}”.", row=at_fault.blank.title), "fail")
            cells = dict(zip((_LOWER, _UPPER, _CELLS["clause"]), at_fault.cells, strict=True))
            self._focus(cells.get(name, at_fault.decision), at_fault)
        elif isinstance(refusal, InputError) and refusal.key == "document":
            self.problem.tell(join([_("Document"), refusal.reason], ": "), "fail")
            self.document.setFocus()
        else:
            self.problem.tell(refusal.reason if isinstance(refusal, InputError) else refusal.message, "fail")
