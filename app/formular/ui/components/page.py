"""A component's page: its state, what to do next, and a tab for each view of it."""

from datetime import timedelta
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from formular.standards import catalog
from formular.store import components
from formular.text import _, join
from formular.ui import paper, transfer
from formular.ui.common.context import Context, Page, concerns
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import TONES
from formular.ui.common.widgets import (
    Action,
    Badge,
    ElidedLabel,
    button,
    column,
    holder,
    literal,
    menu_button,
    notice,
    row,
    scrolled,
)
from formular.ui.components.overview import PartOverview, state_tone
from formular.ui.components.register import component_table
from formular.ui.components.timeline import Timeline
from formular.ui.passports import actions
from formular.ui.repairs.arrival import save_template
from formular.ui.repairs.need import plain_tip
from formular.ui.repairs.route import forward
from formular.ui.trends import PartTrends
from formular.workshop.inspections import inspection
from formular.workshop.inspections.next_step import NextStep, next_step
from formular.workshop.ledger import codes
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.record import Line
from formular.workshop.norms import checklists
from formular.workshop.parts import passports, receiving
from formular.workshop.reminder import NOTICE_DAYS

_Items = list[tuple[object, Action]]


#: The most pixels of the words on the next step's button.
_NEXT_WIDTH = 290


class ComponentPage(Page):
    component: Component

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.title, self.facts = ElidedLabel("title"), ElidedLabel("muted")
        self.state = Badge()
        self.warnings = notice()
        self.overview = PartOverview(context)
        self._first = scrolled(holder(row(self.overview)))
        self._first.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.timeline = Timeline(context)
        columns: list[Column[Line]] = [
            Column(tr("Section"), lambda each: each.section, 230),
            Column(tr("Field"), lambda each: each.title),
            Column(tr("Value"), self._value),
        ]
        self.lines = Table(context, columns, opened=self._open_line, wrap=True)
        self.parts = component_table(context)
        self.trends = PartTrends(context)
        self.tabs = QTabWidget()
        for tab, name in (
            (self._first, tr("tab|Overview")),
            (self.timeline, tr("History")),
            (self.lines, tr("Passport")),
            (self.trends, tr("Trends")),
            (self.parts, tr("Mounted parts")),
        ):
            self.tabs.addTab(tab, name)
        self.tabs.currentChanged.connect(self._fill_tab)
        self.inspect = menu_button(tr("Inspect"), self._inspections)
        self.record = menu_button(tr("Record"), self._events)
        self.calculate = menu_button(tr("Calculate"), self._calculations)
        self.print = menu_button(tr("Print"), self._papers)
        self.edit = button(tr("Edit the passport…"), self._edit)
        self.next = button("", self._do_next, "primary")
        self._step: NextStep | None = None
        self._arrived = False
        buttons = row(self.inspect, self.record, self.calculate, self.print, self.edit, 1)
        self.setLayout(
            column(
                row(self.state, (self.title, 1), self.next),
                self.facts,
                buttons,
                self.warnings,
                (self.tabs, 1),
            )
        )

    def open(self, *arguments: str) -> None:
        """After the code, `trends` opens that tab, and `arrival` says that the part has just come in."""
        self._arrived = "arrival" in arguments
        first = self.trends if "trends" in arguments else self._first
        self._show(inspection.rejudged(self.depot, arguments[0]), self.tabs.indexOf(first))
        self._first.verticalScrollBar().setValue(0)
        self._focus_next()

    def refresh(self) -> None:
        self._show(inspection.rejudged(self.depot, self.component.code), self.tabs.currentIndex())

    def take_news(self, subjects: set[str]) -> None:
        if concerns(subjects, [self.component.code, *(each.row.code for each in self.parts.rows)]):
            self.refresh()

    def _focus_next(self) -> None:
        (self.next if self._step else self.inspect if self.inspect.isEnabled() else self.print).setFocus()

    def _show(self, component: Component, tab: int) -> None:
        self.component, mounting, mileage = component, component.mounting, component.mileage_km
        self.title.show_text(join([component.form.title, component.number], " "), component.number)
        grave = component.state == "awaiting" and state_tone(component) == "fail"
        self.state.tell(component.fitness.title, "warn" if grave else TONES[component.state])
        facts = [
            _("Code {code}", code=codes.grouped(component.code)),
            mounting and _("mounted on {place}", place=join([mounting.place, mounting.position], ", ")),
            None if mileage is None else _("mileage {km} km", km=mileage),
            component.attributes.get(catalog.overview(component.kind).type),
            component.attributes.get("owner"),
            component.attributes.get("designation") or component.attributes.get("drawing"),
        ]
        self.facts.show_text(join(facts, " · "))
        self._show_next(next_step(self.depot, component, self._arrived))
        odd = passports.warnings(self.depot, component.kind, component.attributes, component.code)
        odd += inspection.begun_elsewhere(self.depot, component)
        self.warnings.tell(join(odd, " · "), "warn")
        self.inspect.setEnabled(component.state != "scrapped")
        self.parts.show_rows(
            components.listed(self.depot.db, components.Query(place=component.number))
            if component.number.strip("-_ .")
            else []
        )
        self.tabs.setTabVisible(self.tabs.indexOf(self.parts), bool(self.parts.rows))
        self.tabs.blockSignals(True)
        self.tabs.setCurrentIndex(tab)
        self.tabs.blockSignals(False)
        self._fill_tab()

    def _fill_tab(self) -> None:
        tab = self.tabs.currentWidget()
        if tab is self.lines:
            self.lines.show_rows(passports.lines(self.component.form, self.component.attributes))
        elif tab is self._first:
            self.overview.show_component(self.component)
        elif isinstance(tab, Timeline | PartTrends):
            tab.show_component(self.component)

    def _is_heat(self, line: Line) -> bool:
        return any(field.key == line.key and field.role == "heat" for field in self.component.form.fields)

    def _value(self, line: Line) -> object:
        hint = _("Enter finds every part of this heat")
        return join([line.value, hint], "  →  ") if self._is_heat(line) else line.value

    def _open_line(self, line: Line) -> None:
        if self._is_heat(line):
            self.context.go("components", "heat", line.value.en)
        else:
            self._edit(line.key)

    def _edit(self, field: str = "number") -> None:
        from formular.ui.passports.passport_dialog import PassportDialog

        PassportDialog(self.context, self.component.kind, self.component, field).open()

    def _show_next(self, step: NextStep | None) -> None:
        self._step, focused = step, self.next.hasFocus()
        if step:
            words = self.next.fontMetrics().elidedText(
                say(step.title), Qt.TextElideMode.ElideRight, _NEXT_WIDTH
            )
            self.next.setText(f"▶ {literal(words)}")
            self.next.setToolTip(plain_tip(step.title))
        self.next.setVisible(step is not None)
        if focused:
            self._focus_next()

    def _do_next(self) -> None:
        assert self._step
        context, code = self.context, self.component.code
        match self._step.act:
            case "inspect":
                actions.inspect(context, code, self._step.checklist)
            case "approve":
                actions.approve(context, self.component)
            case "repair":
                actions.repair(context, code)
            case "mount":
                actions.mount(context, code)

    def _inspections(self) -> _Items:
        code = self.component.code
        begun = {each.checklist for each in inspection.unfinished(self.depot, code)}
        lists = sorted(
            checklists.offered(self.depot, self.component, begun), key=lambda each: each.key not in begun
        )
        return [
            (
                _("Go on: {title}", title=each.title) if each.key in begun else each.title,
                partial(actions.inspect, self.context, code, each.key),
            )
            for each in lists
        ]

    def _events(self) -> _Items:
        context, code = self.context, self.component.code
        acts = [
            (tr("Record a repair"), actions.repair),
            (tr("Remove or receive"), actions.remove),
            (tr("Mount on a wagon or assembly"), actions.mount),
            (tr("Record mileage"), actions.note_mileage),
            (tr("Attach a photo or a file"), actions.attach),
            (tr("Send to another shop"), forward),
            (tr("Scrap the component"), actions.scrap),
            (tr("Withdraw the passport"), lambda context, code: transfer.withdraw_passports(context, [code])),
        ]
        if self.component.repair:  # Its route records the work.
            del acts[0]
        if self.component.kind == receiving.arrival().kind:
            acts.append(
                (tr("Save as a usual type"), lambda context, code: save_template(context, self.component))
            )
        soon = self.depot.today() + timedelta(days=NOTICE_DAYS)
        items: _Items = [(f"{title}…", partial(act, context, code)) for title, act in acts]
        return items + [
            (_("Dealt with: {title}…", title=each.title), partial(actions.attend, context, code, each))
            for each in self.component.deadlines
            if each.day <= soon
        ]

    def _calculations(self) -> _Items:
        names = catalog.calculation_names(self.component.kind)
        return [
            (
                catalog.calculation_form(name).title,
                partial(self.context.go, "calculations", name, self.component.code),
            )
            for name in names
        ]

    def _papers(self) -> _Items:
        context, code = self.context, self.component.code
        return [
            *paper.papers_of(context, self.component),
            (tr("Send with its history…"), partial(transfer.export_bundle, context, [code])),
        ]
