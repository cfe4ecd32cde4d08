"""Labels, badges and notices. Each shows its text as typed, never as markup."""

import html
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QLabel,
    QSizePolicy,
)

from formular.documents.typesetting.formulas import runs
from formular.ui.common.i18n import say
from formular.ui.common.theme import ICONS, Tone


def label(
    text: object = "",
    role: Literal["", "title", "heading", "strong", "muted", "small"] = "",
    wrap: bool = False,
) -> QLabel:
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(say(text))
    made.setProperty("role", role)
    made.setWordWrap(wrap)
    return made


def scripted(text: object) -> str:
    """Escaped rich text in which a symbol's `_` starts a subscript and `^` a power."""
    tags = ((run.text, "sup" if run.rise > 0 else "sub" if run.rise else "span") for run in runs(say(text)))
    return "".join(f"<{tag}>{html.escape(words)}</{tag}>" for words, tag in tags)


def symbol_label(text: object, role: Literal["", "small"] = "") -> QLabel:
    """For a definition's own words, which may name symbols such as `k_h`."""
    made = label(text, role, wrap=True)
    if "_" in made.text() or "^" in made.text():
        made.setTextFormat(Qt.TextFormat.RichText)
        made.setText(scripted(text))
    return made


class ElidedLabel(QLabel):
    """One line that is cut short rather than widen the window."""

    def __init__(self, role: Literal["title", "heading", "muted"]) -> None:
        super().__init__()
        self.whole = self._short = ""
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def show_text(self, text: object, short: object = "") -> None:
        """`short` stands in for a text that does not fit, where its end must not be lost."""
        self.whole, self._short = say(text), say(short)
        self.ensurePolished()
        metrics = self.fontMetrics()
        fits = metrics.horizontalAdvance(self.whole) <= self.width()
        shown = self.whole if fits else self._short or self.whole
        self.setText(metrics.elidedText(shown, Qt.TextElideMode.ElideRight, self.width()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_text(self.whole, self._short)


class Badge(QLabel):
    """A state in an icon, words and colour; hidden while it has none. A notice is a badge that wraps."""

    def __init__(self, text: object = "", tone: Tone = "info", notice: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", "notice" if notice else "badge")
        self.setWordWrap(notice)
        if not notice:
            self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.tell(text, tone)

    def tell(self, text: object, tone: Tone = "info") -> None:
        words = say(text)
        self.setText(f"{ICONS[tone]} {words}" if words else "")
        if words and self.property("tone") != tone:
            self.setProperty("tone", tone)
            self.style().polish(self)
        if self.parent() or not words:  # Showing a widget that has no parent would open a window.
            self.setVisible(bool(words))


def notice(text: object = "", tone: Tone = "info") -> Badge:
    return Badge(text, tone, notice=True)
