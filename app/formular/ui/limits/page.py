"""Every limit with its source. Opens with a checklist's key and, optionally, a check's family or `blanks`."""

import math
from dataclasses import dataclass
from functools import partial

from formular.rules.checklist import Check, Checklist
from formular.rules.limits import cite
from formular.standards import catalog
from formular.text import BLANK, Text, _, join
from formular.ui import transfer
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.widgets import Action, Choice, ElidedLabel, button, column, label, menu_button, row
from formular.ui.limits import dialogs, figures
from formular.ui.limits.blanks import BlanksDialog
from formular.ui.limits.figures import Figure
from formular.workshop.norms import blanks, checklists, limits


@dataclass(frozen=True)
class Listed:
    check: Check
    title: Text
    standard: Text
    depot: Text
    #: It is blank, or an old entry loosens it.
    warn: bool


def _clause(check: Check) -> Text:
    return join(
        map(cite, dict.fromkeys([each.clause or check.clause for each in check.limits] or [check.clause]))
    )


class LimitsPage(Page):
    checklist: Checklist

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.kind = Choice((each, catalog.passport_form(each).title) for each in catalog.kinds()).fitted()
        self.choice = Choice()
        self.kind.on_change(self._offer_checklists)
        self.choice.on_change(self._list)
        self.count = ElidedLabel("muted")
        listed: list[Column[Listed]] = [
            Column(tr("Check"), lambda each: each.title),
            Column(tr("By the document"), lambda each: each.standard, 250),
            Column(tr("Clause"), lambda each: _clause(each.check), 120),
            Column(tr("The depot's"), lambda each: each.depot, 180, lambda each: "warn" if each.warn else ""),
        ]
        self.checks = Table(
            context,
            listed,
            opened=lambda _row: self._enter(),
            empty=tr("No checks yet. Add one with “Own checks”."),
        )
        self.checks.on_move(self._show_figures)
        columns: list[Column[Figure]] = [
            Column(tr("Whose"), lambda each: each.origin, 190, lambda each: each.tone),
            Column(tr("Norm"), lambda each: each.figure, 170),
            Column(tr("Applies to"), lambda each: each.scope),
            Column(tr("Source"), lambda each: each.source),
        ]
        self.figures = Table(context, columns, opened=lambda each: each.act and each.act(), wrap=True)
        self.figures.on_move(self._offer_actions)
        self.enter = button(tr("Enter a limit…"), self._enter, "primary")
        self.fill = button(tr("Fill in the blanks…"), self._fill_blanks)
        self.change = button("", self.figures.open_current)
        self.withdraw = button(tr("Withdraw…"), self._withdraw)
        self.own = menu_button(tr("Own checks"), self._own_items)
        buttons = row(
            self.enter,
            self.change,
            self.withdraw,
            1,
            self.own,
            button(tr("From Excel…"), lambda: transfer.start_import(context, "limits")),
            self.checks.export_button(tr("Limits")),
        )
        self.setLayout(
            column(
                row(label(tr("Limits"), "title"), self.kind, (self.choice, 1)),
                row((self.count, 1), self.fill),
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
            self.checks.select_where(lambda each: each.check.family == family if family else each.warn)
        self.checks.setFocus()
        if family == "blanks":
            self._fill_blanks().finished.connect(self.context.returned)

    def refresh(self) -> None:
        self._list(keep_place=True)

    def _offer_checklists(self, key: str = "") -> None:
        """Under their documents, of which a repair document comes first, in its route's order."""
        every = checklists.of_kind(self.depot, self.kind.value)
        by_document: dict[Text, list[Checklist]] = {}
        for each in sorted(every, key=lambda each: each.route.order if each.route else math.inf):
            by_document.setdefault(each.document, []).append(each)
        options: list[tuple[str, Text]] = []
        for document, its in by_document.items():
            options += [("", document), *((each.key, each.title) for each in its)]
        self.choice.offer(options, key if any(each.key == key for each in every) else options[1][0])
        self.choice.make_headings(at for at, (value, _title) in enumerate(options) if not value)
        self._list()

    def _list(self, keep_place: bool = False) -> None:
        self.checklist = checklist = checklists.get(self.depot, self.choice.value)
        blank = {each.family: each for each in limits.blank(self.depot, checklist)}
        borrowed = sum(bool(each.limits) for each in blank.values())
        counts = [
            _("Still blank: {count}", count=len(blank) - borrowed) if len(blank) > borrowed else BLANK,
            _("Blank outside the repair document: {count}", count=borrowed) if borrowed else BLANK,
        ]
        self.count.show_text(join([checklist.document, *counts], " · "))
        self.fill.setVisible(bool(blanks.of(self.depot, checklist)))
        rows = [self._listed(each, each.family in blank) for each in limits.families(checklist).values()]
        self.checks.show_rows(rows, keep_place)

    def _listed(self, check: Check, blank: bool) -> Listed:
        checklist = self.checklist
        written = join(dict.fromkeys(each.figure for each in figures.written(checklist, check)))
        entered = [each for each in figures.entered(self.context, checklist, check) if each.tone != "muted"]
        offered = _("there is a suggestion") if limits.suggestions(checklist, check) else BLANK
        if check.limits and limits.is_open(check):
            written = _("{figure}, by the repair document", figure=written)
        if blank and check.limits:
            depot = join([_("blank for the rest"), offered])
        elif blank:
            depot = join([_("blank"), offered])
        else:
            depot = join(each.figure for each in entered) or offered
        warn = blank or any(each.tone == "warn" for each in entered)
        return Listed(check, checklist.family_title(check), written, depot, warn)

    def _show_figures(self) -> None:
        listed = self.checks.current()
        self.enter.setEnabled(bool(listed and (listed.check.numeric or limits.can_waive(listed.check))))
        answered = listed and not listed.check.numeric and self.enter.isEnabled()
        self.enter.setText(tr("Not checked here…") if answered else tr("Enter a limit…"))
        self.figures.show_rows(
            [
                *figures.entered(self.context, self.checklist, listed.check),
                *figures.written(self.checklist, listed.check),
                *figures.suggested(self.context, self.checklist, listed.check),
            ]
            if listed
            else []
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
                        listed.standard and _("by the document: {limit}", limit=listed.standard),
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
            dialogs.withdraw_limit(self.context, self.checklist, figure.version)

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
