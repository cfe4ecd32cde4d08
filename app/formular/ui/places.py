"""The screens of the main window. Each is imported and built when it is first opened."""

from importlib import import_module
from typing import NamedTuple

from formular.text import BLANK, Text, _
from formular.ui.common.context import Context, Page

RAIL: dict[str, Text] = {
    "today": _("Today"),
    "components": _("Components"),
    "wagons": _("Wagons"),
    "inspections": _("Inspections"),
    "journals": _("rail|Journals"),
    "calculations": _("Calculations"),
    "limits": _("Limits"),
    "instruments": _("rail|Instruments"),
    "settings": _("Settings"),
}


class Place(NamedTuple):
    #: Its button on the rail.
    section: str
    #: The page's class, below `formular.ui`.
    page: str
    #: Its tab, where a section has several.
    tab: Text = BLANK

    @property
    def module(self) -> str:
        return f"formular.ui.{self.page.rpartition('.')[0]}"

    def build(self, context: Context) -> Page:
        page: Page = getattr(import_module(self.module), self.page.rpartition(".")[2])(context)
        return page


PLACES = {
    "today": Place("today", "today.page.TodayPage"),
    "components": Place("components", "components.register.RegisterPage"),
    "component": Place("components", "components.page.ComponentPage"),
    "wagons": Place("wagons", "wagons.listing.WagonsPage", _("Wagons")),
    "stock": Place("wagons", "wagons.stock.StockPage", _("Stock of wheelsets")),
    # A place that is named as a kind of component is the page of that kind.
    "wagon": Place("wagons", "wagons.page.WagonPage"),
    "inspections": Place("inspections", "inspection.listing.InspectionsPage", _("Inspections")),
    "lots": Place("inspections", "lots.LotsPage", _("tab|Lots and samples")),
    "trends": Place("inspections", "trends.ShopTrendsPage", _("Trends")),
    "forecast": Place("inspections", "trends.ForecastPage", _("tab|Remaining life")),
    "inspection": Place("inspections", "inspection.page.InspectionPage"),
    "journals": Place("journals", "paper.page.JournalsPage"),
    "calculations": Place("calculations", "calculations.page.CalculationsPage"),
    "limits": Place("limits", "limits.page.LimitsPage"),
    "instruments": Place("instruments", "instruments.page.InstrumentsPage"),
    "settings": Place("settings", "settings.shop.ShopPage", _("tab|General")),
    "people": Place("settings", "settings.people.PeoplePage", _("People")),
    "printing": Place("settings", "settings.printing.PrintingPage", _("tab|Printing")),
    "gauges": Place("settings", "settings.gauges.GaugesPage", _("tab|Gauges")),
    "keeping": Place("settings", "keeping.KeepingPage", _("tab|Backups")),
    "hub": Place("settings", "hub.page.HubPage", _("tab|Hub")),
    "transfer": Place("settings", "transfer.TransferPage", _("tab|Import and export")),
    "audit": Place("settings", "settings.audit.AuditPage", _("Audit trail")),
}
