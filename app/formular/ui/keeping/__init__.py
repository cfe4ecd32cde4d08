"""Backups, restoring and verifying in the window. Each part imports the work that it does when asked to."""

from formular.ui.keeping.automatic import back_up_if_due
from formular.ui.keeping.page import KeepingPage
from formular.ui.keeping.recovery import recover

__all__ = ["KeepingPage", "back_up_if_due", "recover"]
