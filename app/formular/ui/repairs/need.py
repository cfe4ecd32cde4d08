"""The repair that a part needs, with its reasons."""

from html import escape

from PySide6.QtWidgets import QWidget

from formular.rules.repair import Kind, Need
from formular.text import Text, _, join
from formular.ui.common.i18n import say
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import Badge, ElidedLabel, row

NEED_TONES: dict[Kind, Tone] = {"current": "info", "medium": "warn", "capital": "warn", "scrap": "fail"}


def name_of(need: Need) -> Text:
    return need.describe() if need.settled else _("So far: {need}", need=need.describe())


def reasons_of(need: Need, separator: str = "\n") -> Text:
    unknown = (
        need.unknown and not need.settled and _("Not known: {steps}", steps=join(need.unknown[:3], ", "))
    )
    return join([*(reason.describe() for reason in need.reasons), unknown or ""], separator)


class NeedLine(QWidget):
    """One line that follows the typing."""

    def __init__(self) -> None:
        super().__init__()
        self.kind, self.reasons = Badge(), ElidedLabel("muted")
        self._shown: tuple[Text, object] | None = None
        self.setLayout(row(self.kind, (self.reasons, 1)))

    def show_need(self, need: Need | None) -> None:
        self.setVisible(need is not None)
        if need is None or (name_of(need), need.reasons) == self._shown:
            return
        self._shown = name_of(need), need.reasons
        self.kind.tell(name_of(need), NEED_TONES[need.kind])
        self.reasons.show_text(join((reason.describe() for reason in need.reasons), " · "))
        self.reasons.setToolTip(plain_tip(reasons_of(need)))


def plain_tip(text: Text) -> str:
    """A tip takes its text for markup if it looks like some."""
    return "<p style='white-space: pre'>" + escape(say(text)) + "</p>" if text else ""
