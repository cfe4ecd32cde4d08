"""Colours and styles, light or dark as the system is."""

import re
from functools import cache
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from formular.resources import shipped

Tone = Literal["", "pass", "fail", "warn", "info", "muted"]
#: A state is never told by colour alone.
ICONS: dict[Tone, str] = {"pass": "✓", "fail": "✕", "warn": "⚠", "info": "●", "muted": "○", "": ""}
#: By the status of a check, the verdict, the state of a component, or the status of an inspection.
TONES: dict[str, Tone] = {
    "pass": "pass",
    "fail": "fail",
    "missing": "muted",
    "no-limit": "warn",
    "not-applicable": "muted",
    "incomplete": "muted",
    "awaiting": "info",
    "fit": "pass",
    "in-repair": "warn",
    "scrapped": "fail",
    "open": "info",
    "ready": "warn",
    "signed": "",
    "annulled": "muted",
    "cancelled": "muted",
}

_COLOURS = {  # Light, dark.
    "window": ("#f3f5f8", "#1b1f26"),
    "surface": ("#ffffff", "#252a33"),
    "stripe": ("#f7f9fb", "#2a303a"),
    "line": ("#d0d6df", "#414957"),
    "text": ("#1b2430", "#e7eaf0"),
    "rail": ("#1f2c3d", "#12161c"),
    "accent": ("#1c5fb8", "#3574c9"),
    "selected": ("#d9e7fa", "#2f4565"),
    "pass": ("#17703a", "#6fd394"),
    "pass_ground": ("#dff3e5", "#1e3a2a"),
    "fail": ("#b3261e", "#ff8f87"),
    "fail_ground": ("#fde4e1", "#4a2523"),
    "warn": ("#875400", "#f2c063"),
    "warn_ground": ("#fff1d1", "#43371c"),
    "info": ("#1c5fb8", "#8ab8f8"),
    "info_ground": ("#e2edfc", "#22354f"),
    "muted": ("#5a6676", "#a3adbb"),
    "muted_ground": ("#e9ecf1", "#303641"),
}
_ROLES = {
    "window": ("Window",),
    "surface": ("Base", "Button", "ToolTipBase"),
    "stripe": ("AlternateBase",),
    "text": ("WindowText", "Text", "ButtonText", "ToolTipText", "HighlightedText"),
    "selected": ("Highlight",),
    "accent": ("Accent",),
    "info": ("Link",),
    "muted": ("PlaceholderText",),
}


@cache
def colour(name: str) -> QColor:
    """Shared: copy it before changing it."""
    return QColor(_COLOURS[name][QApplication.palette().window().color().lightness() < 128])


def coloured(text: str) -> str:
    """A style sheet or a drawing, with the present colour in place of each at-sign and name."""
    return re.sub(r"@(\w+)", lambda found: colour(found[1]).name(), text)


def apply_theme(application: QApplication, dark: bool | None = None) -> None:
    if dark is None:
        dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    colours = {name: pair[dark] for name, pair in _COLOURS.items()}
    palette = QPalette(QColor(colours["surface"]), QColor(colours["window"]))
    for name, roles in _ROLES.items():
        for role in roles:
            palette.setColor(QPalette.ColorRole[role], QColor(colours[name]))
    for role in ("WindowText", "Text", "ButtonText"):
        palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[role], QColor(colours["muted"]))
    if "DejaVu Sans" not in QFontDatabase.families():
        for file in shipped("resources", "fonts").glob("*.ttf"):
            QFontDatabase.addApplicationFont(str(file))
    font = QFont("DejaVu Sans")
    font.setPixelSize(13)
    application.setStyle("Fusion")
    application.setPalette(palette)
    colour.cache_clear()
    application.setWindowIcon(QIcon(str(shipped("resources", "icon.svg"))))
    application.setStyleSheet(coloured(shipped("resources", "style.qss").read_text(encoding="utf-8")))
    application.setFont(font)  # Last: a new style brings back Windows' fonts for tables, menus and tips.
