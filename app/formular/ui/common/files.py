"""Asking for files and folders."""

import re
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from formular.ui.common.i18n import say

TABLES = "CSV, Excel (*.csv *.txt *.tsv *.xlsx *.xlsm *.xls *.ods);;* (*)"
SPREADSHEETS = "Excel (*.xlsx);;CSV (*.csv)"


def ask_open_path(parent: QWidget, title: object, patterns: str = "") -> Path | None:
    name = QFileDialog.getOpenFileName(parent, say(title), "", patterns)[0]
    return Path(name) if name else None


def ask_save_path(parent: QWidget, title: object, name: str, patterns: str = "") -> Path | None:
    """`name` is the suggestion, and may hold a user's text. The chosen pattern gives a missing suffix."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    safe = re.sub(r'[\\/:*?"<>|\s]+', " ", name).strip()[-120:]
    chosen, pattern = QFileDialog.getSaveFileName(parent, say(title), str(Path(documents, safe)), patterns)
    if not chosen:
        return None
    suffixes = re.findall(r"\*(\.\w+)", pattern) + re.findall(r"\*(\.\w+)", patterns)
    return Path(chosen + suffixes[0] if suffixes and Path(chosen).suffix.lower() not in suffixes else chosen)


def ask_folder(parent: QWidget, title: object) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, say(title))
    return Path(name) if name else None
