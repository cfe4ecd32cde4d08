"""The gauges on this workstation's serial ports, each with what it last sent."""

from decimal import Decimal
from functools import partial

import msgspec
from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent

from formular.exchange.gauges.serial_port import State, ports
from formular.exchange.gauges.setup import BAUD_RATES, FRAMINGS, PRESETS, Gauge, gauges, save_gauges
from formular.rules.fields import Field
from formular.text import BLANK, Text, _, join, plain
from formular.ui.common.context import Context, Page
from formular.ui.common.dialogs import Values, ask
from formular.ui.common.gauge import GaugeLink
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import Action, button, column, label, menu_button, notice, row
from formular.workshop.norms import instruments

_MODES = {
    "button": _("at the gauge's button"),
    "stream": _("all the time"),
    "text": _("on a command"),
    "dtr": _("on a pulse of DTR"),
}


def _fields(named: dict[str, Text]) -> list[Field]:
    found = _("Found here: {ports}", ports=join(ports()[:6], ", ") or "—")
    return [
        Field(key="port", title=_("Port"), kind="text", required=True, hint=found),
        Field(
            key="instrument",
            title=_("gauge|Instrument"),
            kind="choice",
            choices=named or {"": BLANK},
            hint=_("The gauge then answers only this instrument's steps"),
        ),
        Field(
            key="baud",
            title=_("Speed, baud"),
            kind="choice",
            choices={str(each): plain(str(each)) for each in BAUD_RATES},
            default="9600",
        ),
        Field(
            key="framing",
            title=_("Framing"),
            kind="choice",
            choices={each: plain(each) for each in FRAMINGS},
            default="8N1",
            hint=_("Data bits; parity: N none, E even, O odd; stop bits"),
        ),
        Field(key="mode", title=_("Sends a reading"), kind="choice", choices=_MODES, default="button"),
        Field(key="request", title=_("Command, without its CR"), kind="text", when={"mode": "text"}),
        Field(key="dtr", title=_("DTR is on"), kind="flag", default=True),
        Field(key="rts", title=_("RTS is on"), kind="flag", default=True),
    ]


class GaugesPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._names: dict[str, Text] = {}
        self._heard: dict[Gauge, tuple[Text, Tone]] = {}
        self._link = GaugeLink(self)
        self._link.read.connect(self._read)
        self._link.stated.connect(self._stated)
        columns: list[Column[Gauge]] = [
            Column(tr("Port"), lambda each: each.port, 150),
            Column(tr("gauge|Instrument"), lambda each: self._names.get(each.instrument, _("any step"))),
            Column(tr("Framing"), lambda each: f"{each.baud} {each.framing}", 140),
            Column(tr("Sends a reading"), lambda each: join([_MODES[each.mode], each.request], " "), 200),
            Column(tr("Last heard"), lambda each: self._last(each)[0], 200, lambda each: self._last(each)[1]),
        ]
        self.table = Table(context, columns, opened=self._edit, empty=tr("No gauge is on a serial port yet."))
        self.problem = notice()
        self.add = menu_button(tr("Add…"), self._presets, "primary")
        self.test = button(tr("Ask for a reading"), self._ask)
        self.remove = button(tr("gauge|Remove"), self._remove)
        self._for_one = [button(tr("Change…"), self.table.open_current), self.test, self.remove]
        help = tr(
            "A gauge that types like a keyboard needs no setting. To try one on a serial port, press its"
            " button or ask for a reading: nothing is recorded here. The makers' settings come from their"
            " manuals, and have been tried on a simulated port only."
        )
        self.setLayout(
            column(
                label(help, "muted", wrap=True),
                row(self.add, *self._for_one, 1),
                (self.table, 1),
                self.problem,
            )
        )

    def open(self, *arguments: str) -> None:
        self.refresh()
        (self.table if self.table.rows else self.add).setFocus(Qt.FocusReason.OtherFocusReason)

    def refresh(self) -> None:
        listed = gauges(self.depot)
        used = {each.instrument for each in listed}
        self._names = {
            each.id: each.describe()
            for each in instruments.by_name(self.depot)
            if each.state == "in-use" or each.id in used
        }
        self.table.show_rows(listed, keep_place=True)
        for each in self._for_one:
            each.setEnabled(bool(listed))
        if self.isVisible() and listed != self._link.gauges:
            self._heard.clear()
            self.problem.tell("")
            self._link.connect_to(listed)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._link.release()

    def _presets(self) -> list[tuple[object, Action]]:
        offered = [*PRESETS.items(), (tr("Another gauge"), Gauge())]
        return [(name, partial(self._edit, None, preset)) for name, preset in offered]

    def _edit(self, old: Gauge | None, preset: Gauge | None = None) -> None:
        def save(values: Values) -> None:
            new, listed = msgspec.convert(values, Gauge, strict=False), gauges(self.depot)
            save_gauges(
                self.depot, [new if each == old else each for each in listed] if old else [*listed, new]
            )

        ask(self.context, tr("Gauge"), _fields(self._names), save, values=msgspec.to_builtins(old or preset))

    def _remove(self) -> None:
        save_gauges(self.depot, [each for each in gauges(self.depot) if each != self.table.current()])
        self.refresh()

    def _ask(self) -> None:
        if gauge := self.table.current():
            self._link.ask(gauge)

    def _last(self, gauge: Gauge) -> tuple[Text, Tone]:
        return self._heard.get(gauge, (BLANK, ""))

    def _read(self, gauge: Gauge, reading: str, _meant: bool) -> None:
        self._show(gauge, plain(Decimal(reading)), "pass")

    def _stated(self, gauge: Gauge, state: State, words: Text) -> None:
        if state == "connected":
            self._show(gauge, _("the port is open"), "info")
        else:
            self._show(gauge, _("no reading"), "warn", words)

    def _show(self, gauge: Gauge, heard: Text, tone: Tone, problem: Text = BLANK) -> None:
        self._heard[gauge] = heard, tone
        if problem or all(each != "warn" for _words, each in self._heard.values()):
            self.problem.tell(problem, "warn")
        self.table.reword()
