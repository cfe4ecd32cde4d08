"""Every limit with its source. Opens with a checklist's key and, optionally, a check's family or `blanks`."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from formular.rules.checklist import Check, Checklist
from formular.rules.limits import Source
from formular.rules.wording import describe_condition, describe_row
from formular.standards import catalog
from formular.text import BLANK, Text, _, join, unit_name
from formular.ui import transfer
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import Action, Choice, button, column, label, menu_button, row
from formular.ui.limits import dialogs
from formular.ui.limits.blanks import BlanksDialog
from formular.workshop.ledger.entries import Entry, LimitSet
from formular.workshop.ledger.narration import describe_limit
from formular.workshop.norms import blanks, checklists, limits


@dataclass(frozen=True)
class Listed:
    check: Check
    title: Text
    standard: Text
    depot: Text
    blank: bool


@dataclass(frozen=True)
class Figure:
    """One figure that bears on a check: the standard's, a suggestion, or a version of the depot's."""

    origin: Text
    figure: Text
    scope: Text
    source: Text
    tone: Tone = ""
    act: Action | None = None
    #: Of a depot's limit that is in force.
    version: Entry[LimitSet] | None = None


class LimitsPage(Page):
    checklist: Checklist

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.kind = Choice((each, catalog.passport_form(each).title) for each in catalog.kinds()).fitted()
        self.choice = Choice()
        self.kind.on_change(self._offer_checklists)
        self.choice.on_change(self._list)
        self.count = label(role="muted")
        listed: list[Column[Listed]] = [
            Column(tr("Check"), lambda each: each.title),
            Column(tr("By the standard"), lambda each: each.standard, 300),
            Column(tr("Clause"), lambda each: each.check.clause, 90),
            Column(
                tr("The depot's"), lambda each: each.depot, 260, lambda each: "warn" if each.blank else ""
            ),
        ]
        self.checks = Table(
            context,
            listed,
            opened=lambda _row: self._enter(),
            empty=tr("No checks yet. Add one with “Own checks”."),
        )
        self.checks.on_move(self._show_figures)
        figures: list[Column[Figure]] = [
            Column(tr("Whose"), lambda each: each.origin, 190, lambda each: each.tone),
            Column(tr("Norm"), lambda each: each.figure, 210),
            Column(tr("Applies to"), lambda each: each.scope),
            Column(tr("Source"), lambda each: each.source),
        ]
        self.figures = Table(context, figures, opened=lambda each: each.act and each.act(), wrap=True)
        self.figures.on_move(self._offer_actions)
        self.enter = button(tr("Enter a limit…"), self._enter, "primary")
        self.fill = button(tr("Fill in the blanks…"), self._fill_blanks)
        self.change = button("", self.figures.open_current)
        self.withdraw = button(tr("Withdraw…"), self._withdraw)
        self.own = menu_button(tr("Own checks"), self._own_items)
        buttons = row(
            self.enter,
            self.fill,
            self.change,
            self.withdraw,
            1,
            self.own,
            button(tr("From Excel…"), lambda: transfer.start_import(context, "limits")),
            self.checks.export_button(tr("Limits")),
        )
        self.setLayout(
            column(
                row(label(tr("Limits"), "title"), self.kind, (self.choice, 1), self.count),
                (self.checks, 3),
                (self.figures, 2),
                buttons,
            )
        )

    def open(self, *arguments: str) -> None:
        key, family = (*arguments, "", "")[:2]
        if key:
            self.kind.blockSignals(True)
            self.kind.choose(checklists.get(self.depot, key).kind)
            self.kind.blockSignals(False)
        self._offer_checklists(key or self.choice.value)
        if key:
            self.checks.select_where(lambda each: each.check.family == family if family else each.blank)
        self.checks.setFocus()
        if family == "blanks":
            self._fill_blanks().finished.connect(self.context.returned)

    def refresh(self) -> None:
        self._list(keep_place=True)

    def _offer_checklists(self, key: str = "") -> None:
        self.choice.offer(
            [(each.key, each.title) for each in checklists.of_kind(self.depot, self.kind.value)], key
        )
        self._list()

    def _list(self, keep_place: bool = False) -> None:
        self.checklist = checklist = checklists.get(self.depot, self.choice.value)
        blank = {each.family for each in limits.blank(self.depot, checklist)}
        self.count.setText(tr("Still blank: {count}", count=len(blank)) if blank else "")
        self.fill.setVisible(bool(blanks.of(self.depot, checklist)))
        rows = []
        for check in limits.families(checklist).values():
            entered = [each.figure for each in self._entered(check) if each.version]
            lacking = _("blank; there is a suggestion") if any(self._suggested(check)) else _("blank")
            standard = join(dict.fromkeys(each.figure for each in self._of_the_standard(check)))
            rows.append(
                Listed(
                    check,
                    checklist.family_title(check),
                    standard,
                    lacking if check.family in blank else join(entered),
                    check.family in blank,
                )
            )
        self.checks.show_rows(rows, keep_place)

    def _show_figures(self) -> None:
        listed = self.checks.current()
        self.enter.setEnabled(bool(listed and (listed.check.numeric or not listed.check.clause)))
        sources = (self._entered, self._of_the_standard, self._suggested)
        self.figures.show_rows(
            [each for source in sources for each in source(listed.check)] if listed else []
        )

    def _of_the_standard(self, check: Check) -> Iterator[Figure]:
        checklist, form = self.checklist, catalog.passport_form(self.checklist.kind)
        origin = _("Standard")
        if check.clause and not check.numeric:
            answers = join((checklist.step(check.of[0]).choices[key] for key in check.accept), " / ")
            yield Figure(
                origin,
                answers or _("yes"),
                describe_condition(check.when, form, checklist),
                Source(checklist.document, check.clause).describe(),
            )
        for at, each in enumerate(check.limits):
            scope = describe_condition(each.when, form, checklist) or (_("otherwise") if at else BLANK)
            yield Figure(
                origin,
                describe_row(each, check, form),
                scope,
                Source(checklist.document, each.clause or check.clause).describe(),
            )

    def _suggested(self, check: Check) -> Iterator[Figure]:
        form = catalog.passport_form(self.checklist.kind)
        for at, each in enumerate(check.suggestions):
            if each.checklist in ("", self.checklist.key):
                figure = join([each.describe(), unit_name(check.unit)], "\u00a0") if each.edges else _("yes")
                confirm = partial(dialogs.confirm_suggestion, self.context, self.checklist, check, at)
                yield Figure(
                    _("Only a suggestion"),
                    figure,
                    describe_condition(each.when, form, self.checklist),
                    each.known,
                    "warn",
                    confirm,
                )

    def _entered(self, check: Check) -> Iterator[Figure]:
        """The newest first."""
        form = catalog.passport_form(self.checklist.kind)
        versions = limits.versions(self.depot, self.checklist, check.family)
        for entry in reversed(versions):
            event, limit = entry.event, entry.event.limit
            series = [each.id for each in versions if each.subject == entry.subject]
            in_force = entry.id == series[-1] and not event.withdrawn
            drawing = limit.drawing and _("drawing {number}", number=limit.drawing)
            yield Figure(
                _("The depot's, version {number}", number=series.index(entry.id) + 1),
                _("withdrawn") if event.withdrawn else describe_limit(limit, check.unit),
                join([drawing, describe_condition(limit.when, form, self.checklist)]),
                join([limit.source.describe(), join([entry.by.name, entry.at], ", "), event.reason], " · "),
                "pass" if in_force else "muted",
                partial(dialogs.enter_limit, self.context, self.checklist, check, limit)
                if in_force
                else None,
                entry if in_force else None,
            )

    def _offer_actions(self) -> None:
        figure = self.figures.current()
        self.change.setVisible(bool(figure and figure.act))
        self.change.setText(tr("Change…") if figure and figure.version else tr("Confirm the suggestion…"))
        self.withdraw.setVisible(bool(figure and figure.version))

    def _enter(self) -> None:
        if (listed := self.checks.current()) and self.enter.isEnabled():
            dialogs.enter_limit(
                self.context,
                self.checklist,
                listed.check,
                text=join(
                    [
                        self.checklist.title,
                        listed.standard and _("by the standard: {limit}", limit=listed.standard),
                    ],
                    " · ",
                ),
            )

    def _fill_blanks(self) -> BlanksDialog:
        table = BlanksDialog(self.context, self.checklist)
        table.open()
        return table

    def _withdraw(self) -> None:
        if (figure := self.figures.current()) and figure.version:
            dialogs.withdraw_limit(self.context, figure.version)

    def _own_items(self) -> list[tuple[object, Action]]:
        items: list[tuple[str, Action]] = [
            (tr("Add a check"), partial(dialogs.add_check, self.context, self.checklist)),
            (tr("New checklist"), partial(dialogs.new_checklist, self.context, self.kind.value)),
        ]
        if (listed := self.checks.current()) and listed.check.family.startswith(checklists.OWN_PREFIX):
            items.append(
                (
                    tr("Remove the check"),
                    partial(dialogs.remove_check, self.context, self.checklist, listed.check),
                )
            )
        return [(f"{title}…", action) for title, action in items]
