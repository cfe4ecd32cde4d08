"""A component's passport with its state and history."""

from datetime import timedelta
from functools import partial

from PySide6.QtWidgets import QTabWidget

from formular.standards import catalog
from formular.store import components
from formular.text import _, join
from formular.ui import paper, transfer
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import TONES
from formular.ui.common.widgets import Action, Badge, ElidedLabel, button, column, menu_button, notice, row
from formular.ui.components.register import component_table
from formular.ui.components.timeline import Timeline
from formular.ui.passports import actions
from formular.ui.repairs.arrival import save_template
from formular.ui.repairs.route import RoutePanel, forward
from formular.ui.trends import PartTrends
from formular.workshop.inspections import inspection
from formular.workshop.ledger import codes
from formular.workshop.ledger.component import NOTICE_DAYS, Component
from formular.workshop.ledger.record import Line
from formular.workshop.norms import checklists
from formular.workshop.parts import passports, receiving

_Items = list[tuple[object, Action]]


class ComponentPage(Page):
    component: Component

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.title, self.facts = ElidedLabel("title"), ElidedLabel("muted")
        self.state = Badge()
        self.failure, self.terms = notice(), notice()
        self.route = RoutePanel(context)
        self.timeline = Timeline(context)
        columns: list[Column[Line]] = [
            Column(tr("Section"), lambda each: each.section, 230),
            Column(tr("Field"), lambda each: each.title),
            Column(tr("Value"), self._value),
        ]
        self.lines = Table(context, columns, opened=self._open_line, wrap=True)
        self.parts = component_table(context, "")
        self.trends = PartTrends(context)
        self.tabs = QTabWidget()
        for tab, name in (
            (self.timeline, tr("History")),
            (self.lines, tr("Passport")),
            (self.trends, tr("Trends")),
            (self.parts, tr("Mounted parts")),
        ):
            self.tabs.addTab(tab, name)
        self.tabs.currentChanged.connect(self._fill_tab)
        self.inspect = menu_button(tr("Inspect"), self._inspections, "primary")
        self.record = menu_button(tr("Record"), self._events)
        self.calculate = menu_button(tr("Calculate"), self._calculations)
        self.print = menu_button(tr("Print"), self._papers)
        self.edit = button(tr("Edit the passport…"), self._edit)
        self.approve = button(tr("Approve the change…"), lambda: actions.approve(context, self.component))
        self.arrive = button(tr("Begin its arrival"), self._arrive, "primary")
        buttons = row(
            self.arrive, self.inspect, self.record, self.calculate, self.print, self.edit, self.approve, 1
        )
        self.setLayout(
            column(
                row(self.state, (self.title, 1)),
                self.facts,
                buttons,
                self.route,
                self.failure,
                self.terms,
                (self.tabs, 1),
            )
        )

    def open(self, *arguments: str) -> None:
        first = self.trends if "trends" in arguments else self.timeline
        self._show(inspection.rejudged(self.depot, arguments[0]), self.tabs.indexOf(first))
        usual = self.inspect if self.inspect.isEnabled() else self.print
        (self.route.next or (usual if self.arrive.isHidden() else self.arrive)).setFocus()

    def refresh(self) -> None:
        self._show(inspection.rejudged(self.depot, self.component.code), self.tabs.currentIndex())

    def _show(self, component: Component, tab: int) -> None:
        self.component, mounting, mileage = component, component.mounting, component.mileage_km
        self.title.show_text(join([component.form.title, component.number], " "))
        fitness = component.fitness
        grave = fitness.in_doubt or fitness.has("scrapped", "failure", "life")
        self.state.tell(
            fitness.title, "warn" if grave and fitness.state == "awaiting" else TONES[fitness.state]
        )
        self.approve.setVisible(bool(component.unapproved))
        facts = [
            _("Code {code}", code=codes.grouped(component.code)),
            mounting and _("mounted on {place}", place=join([mounting.place, mounting.position], ", ")),
            None if mileage is None else _("mileage {km} km", km=mileage),
            component.attributes.get("designation") or component.attributes.get("drawing"),
        ]
        self.facts.show_text(join(facts, " · "))
        self.route.show_repair(component.repair)
        offered = {each.key for each in checklists.offered(self.depot, component)}
        self.arrive.setVisible(receiving.arrival().key in offered and not component.repair)
        reasons = (each.text for each in fitness.reasons if each.cause != "repair")
        self.failure.tell(join(reasons, "\n• "), "fail" if grave else "info")
        soon = self.depot.today() + timedelta(days=NOTICE_DAYS)
        due = [join([each.title, each.day], ": ") for each in component.deadlines if each.day <= soon]
        self.terms.tell(
            join(
                [*due, *passports.warnings(self.depot, component.kind, component.attributes, component.code)],
                " · ",
            ),
            "warn",
        )
        self.inspect.setEnabled(component.state != "scrapped")
        self.parts.show_rows(
            components.find(self.depot.db, components.Query(place=component.number))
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

    def _arrive(self) -> None:
        actions.inspect(self.context, self.component.code, receiving.arrival().key)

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
