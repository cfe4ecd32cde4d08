"""Trends of one part and of the whole shop. pyqtgraph loads with the first plot."""

from formular.ui.trends.forecast import ForecastPage
from formular.ui.trends.part import PartTrends
from formular.ui.trends.shop import ShopTrendsPage

__all__ = ["ForecastPage", "PartTrends", "ShopTrendsPage"]
