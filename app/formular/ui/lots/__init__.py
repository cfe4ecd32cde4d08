"""Lots, their samples, and the schedule of periodic tests."""

from formular.ui.lots.dialogs import new_lot
from formular.ui.lots.page import LotsPage

__all__ = ["LotsPage", "new_lot"]
