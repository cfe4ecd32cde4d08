"""The shop's details and the language."""

import msgspec

from formular import __version__
from formular.rules.fields import Field
from formular.text import _, join
from formular.ui.common.context import Context, Page
from formular.ui.common.dialogs import Values, ask_approved
from formular.ui.common.i18n import LANGUAGE_NAMES, language, say, tr
from formular.ui.common.widgets import Choice, button, column, label, row
from formular.workshop import people
from formular.workshop.ledger.record import Shop

SHOP_FIELDS = (
    Field(key="shop_name", title=_("Name of the shop"), kind="text", required=True),
    Field(key="address", title=_("Address"), kind="text"),
    Field(key="stamp_code", title=_("Stamp code"), kind="text"),
)


def shop_from(values: Values) -> Shop:
    return Shop(
        name=values["shop_name"], address=values.get("address", ""), stamp_code=values.get("stamp_code", "")
    )


class ShopPage(Page):
    live = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.shop = label(wrap=True)
        self.edit = button(tr("Change…"), self._edit)
        self.language = Choice(LANGUAGE_NAMES.items(), language())
        self.language.on_change(self._switch_language)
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
