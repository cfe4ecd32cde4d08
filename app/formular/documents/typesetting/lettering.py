"""The embedded fonts, and plain text measured and broken into lines."""

import re
import threading
from functools import cache, lru_cache
from typing import Any

from reportlab import rl_config
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from formular.resources import shipped

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
#: Line spacing, in font sizes.
LEADING = 1.22
_SPACES = re.compile(r"(?<!№)[ \t]+|\t+")
#: A font is subset through one shared read position, so two threads must not do it at once.
_FONT_LOCK = threading.Lock()
# Spelling the streams out in ASCII only makes a file larger and slower to write.
rl_config.useA85 = 0


@cache
def load_fonts() -> None:
    with _FONT_LOCK:
        for name in (REGULAR, BOLD):
            pdfmetrics.registerFont(TTFont(name, str(shipped("resources", "fonts", f"{name}.ttf"))))


class PdfCanvas(Canvas):
    """Uses the embedded fonts only, and gives the same bytes for the same content."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        load_fonts()
        options.update(invariant=1, initialFontName=REGULAR)
        super().__init__(*arguments, **options)
        self.setCreator("Formular")
        self.setViewerPreference("PrintScaling", "None")

    def save(self) -> None:
        with _FONT_LOCK:
            super().save()


@lru_cache(maxsize=8192)
def width_of(text: str, font: str, size: float) -> float:
    return pdfmetrics.stringWidth(text, font, size)


def widest_word(text: str, font: str, size: float) -> float:
    words = (word for line in text.splitlines() for word in _SPACES.split(line))
    return max((width_of(word, font, size) for word in words), default=0)


def wrap(text: str, font: str, size: float, width: float) -> list[str]:
    """Lines no wider than `width`. A word is cut only where it alone is too wide."""
    lines = []
    space = width_of(" ", font, size)
    for paragraph in text.splitlines():
        line, used = "", 0.0
        for word in _SPACES.split(paragraph.strip()):
            needed = width_of(word, font, size)
            if line and used + space + needed <= width:
                line, used = f"{line} {word}", used + space + needed
                continue
            if line:
                lines.append(line)
            *whole, line = [word] if needed <= width else _cut(word, font, size, width)
            lines += whole
            used = width_of(line, font, size)
        lines.append(line)
    return lines


def shrink(
    text: str, font: str, sizes: tuple[float, float], box: tuple[float, float]
) -> tuple[float, list[str]]:
    """The largest size in the range at which the text fills no more than the box, and its lines.

    Words stay whole if any size allows it. What does not fit at all ends in an ellipsis.
    """
    (least, size), (width, height) = sizes, box
    widest = widest_word(text, font, 1) or 1
    if width / widest >= least:
        size = min(size, width / widest - 0.01)
    while True:
        lines, room = wrap(text, font, size, width), max(1, int(height / (size * LEADING)))
        if len(lines) <= room and (size * LEADING <= height or size <= least):
            return size, lines
        if size <= least:
            return size, [*lines[: room - 1], lines[room - 1][:-2] + "…"]
        size = max(least, size * 0.92)


def _cut(word: str, font: str, size: float, width: float) -> list[str]:
    pieces, used = [""], 0.0
    for letter in word:
        needed = width_of(letter, font, size)
        if pieces[-1] and used + needed > width:
            head, dash, tail = pieces[-1].rpartition("-")
            pieces[-1:] = [head + dash, tail] if head else [pieces[-1], ""]
            used = width_of(pieces[-1], font, size)
        pieces[-1] += letter
        used += needed
    return pieces
