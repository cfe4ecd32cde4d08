"""The shop's details, the languages and the gauge."""

import msgspec
from PySide6.QtWidgets import QComboBox

from formular import __version__
from formular.exchange.gauges.serial_port import SerialGauge, ports
from formular.rules.fields import Field
from formular.text import _, join
from formular.ui.common.context import Context, Page
from formular.ui.common.dialogs import Values, ask_approved
from formular.ui.common.gauge import GAUGE, gauge_setting
from formular.ui.common.i18n import LANGUAGE_NAMES, language, say, tr
from formular.ui.common.widgets import Choice, button, column, label, row
from formular.workshop import people
from formular.workshop.ledger.record import Shop

SHOP_FIELDS = (
    Field(key="shop_name", title=_("Name of the shop"), kind="text", required=True),
    Field(key="address", title=_("Address"), kind="text"),
    Field(key="stamp_code", title=_("Stamp code"), kind="text"),
)
_SPEEDS = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)


def shop_from(values: Values) -> Shop:
    return Shop(
        name=values["shop_name"], address=values.get("address", ""), stamp_code=values.get("stamp_code", "")
    )


class ShopPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.shop = label(wrap=True)
        self.edit = button(tr("Change…"), self._edit)
        self.language = Choice(LANGUAGE_NAMES.items(), language())
        self.language.on_change(self._switch_language)
        self.port = QComboBox(editable=True, minimumContentsLength=24)
        self.speed = Choice((each, each) for each in _SPEEDS)
        self.use_gauge = button(tr("Save"), self._save_gauge)
        gauge_help = tr(
            "A gauge that types like a keyboard needs no setting. For one that sends lines of "
            "text to a serial port, name the port; leave it blank for none."
        )
        self.setLayout(
            column(
                label(tr("Shop"), "heading"),
                self.shop,
                row(self.edit, 1),
                label(tr("Language"), "heading"),
                row(
                    self.language,
                    label(tr("Documents have their own language, on the Printing tab."), "muted"),
                    1,
                ),
                label(tr("Gauge"), "heading"),
                label(gauge_help, "muted", wrap=True),
                row(label(tr("Port")), self.port, label(tr("Speed, baud")), self.speed, self.use_gauge, 1),
                1,
                label(
                    tr("Formular {version}. Database: {path}", version=__version__, path=self.depot.path),
                    "small",
                    wrap=True,
                ),
                spacing=12,
            )
        )

    def refresh(self) -> None:
        shop = self.depot.shop
        code = shop.stamp_code and join([SHOP_FIELDS[2].title, shop.stamp_code], ": ")
        self.shop.setText(say(join([shop.name, shop.address, code], "\n")))
        port, speed = gauge_setting(self.depot)
        self.port.clear()
        self.port.addItems(["", *ports()])
        self.port.setCurrentText(port)
        self.speed.choose(speed)

    def _edit(self) -> None:
        shop = self.depot.shop
        ask_approved(
            self.context,
            tr("Shop"),
            SHOP_FIELDS,
            people.MANAGERS,
            lambda values, approval: people.change_shop(self.depot, shop_from(values), approval),
            values=msgspec.structs.asdict(shop) | {"shop_name": shop.name},
        )

    def _switch_language(self) -> None:
        self.depot.set_setting("language", self.language.value)
        self.context.restarted.emit()

    def _save_gauge(self) -> None:
        port = self.port.currentText().strip()
        if port:
            SerialGauge(port, self.speed.value, print, print)  # Refuses what is not a port's name.
        self.depot.set_setting(GAUGE, (port, self.speed.value))
        self.context.notify(tr("Saved"))
