"""Picking several choices of a long list by code or by name. The field's text is the whole state."""

import re

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget

from formular.rules.checklist import Step
from formular.rules.fields import NOTHING, picked
from formular.rules.search import fold
from formular.text import _, join
from formular.ui.common.i18n import say

_NONE = _("set|none")


def codes_of(step: Step) -> dict[str, str]:
    """What to type for each choice: its own code, or its place in the list."""
    return {NOTHING: "0"} | {
        key: key if key[0].isdigit() else str(at) for at, key in enumerate(step.choices, 1)
    }


def as_typed(step: Step, value: object) -> str:
    codes = codes_of(step)
    return " ".join(codes[key] for key in picked(value)) or say(_NONE)


def split(step: Step, text: str) -> tuple[list[str], str]:
    """The choices that the text begins with, and the rest of it, which is a search.

    The number pad has no space, so a comma or a minus also parts two codes. A code's dots may be left out.
    """
    keys = {fold(code): key for key, code in codes_of(step).items()} | {fold(say(_NONE)): NOTHING}
    found, words = list[str](), re.split(r"[\s;-]+", text.strip())
    for at, word in enumerate(filter(None, words)):
        parts = (
            [word] if fold(word) in keys and "." in keys[fold(word)] else re.split("[,.]", word.strip(",."))
        )
        if not all(fold(part) in keys for part in parts):
            return found, " ".join(list(filter(None, words))[at:])
        found += [keys[fold(part)] for part in parts]
    return found, ""


class CodeList(QListWidget):
    """Shows what is picked and what the search finds. The focus stays in the field."""

    #: The field's new text.
    retyped = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._step: Step | None = None
        self._text = ""
        self._picked: list[str] = []
        self._keys: list[str] = []
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWordWrap(True)
        self.setMinimumHeight(250)
        self.clicked.connect(lambda index: self._toggle(self._keys[index.row()]))

    def follow(self, step: Step, text: str) -> None:
        if step is self._step and text == self._text:
            return
        self._step, self._text, codes = step, text, codes_of(step)
        self._picked, search = split(step, text)
        names = {key: say(join([code, step.choices.get(key, _NONE)], " — ")) for key, code in codes.items()}
        words = list(map(fold, search.split()))
        found = [
            key
            for key in codes
            if key not in self._picked and all(each in fold(names[key]) for each in words)
        ]
        self._keys = [*dict.fromkeys(self._picked), *found]
        self.clear()
        self.addItems([f"{'☑' if key in self._picked else '☐'}  {names[key]}" for key in self._keys])
        self.setCurrentRow(len(self._keys) - len(found) if search and found else -1)

    def move_by(self, rows: int) -> bool:
        """Among what a search has found. False where there is no search."""
        if self.currentRow() < 0:
            return False
        self.setCurrentRow(max(0, min(self.currentRow() + rows, self.count() - 1)))
        return True

    def take_current(self) -> bool:
        if self.currentRow() < 0:
            return False
        self._toggle(self._keys[self.currentRow()])
        return True

    def _toggle(self, key: str) -> None:
        assert self._step
        others = [each for each in self._picked if each not in (key, NOTHING) and key != NOTHING]
        codes = codes_of(self._step)
        self.retyped.emit(
            "".join(f"{codes[each]} " for each in (others if key in self._picked else [*others, key]))
        )
