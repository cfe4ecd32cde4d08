"""Data in and out. The readers, the writers and the dialogs are imported when first used."""

from formular.ui.transfer.actions import export_bundle, export_passports
from formular.ui.transfer.opening import start_import, withdraw_passports
from formular.ui.transfer.page import TransferPage

__all__ = ["TransferPage", "export_bundle", "export_passports", "start_import", "withdraw_passports"]
