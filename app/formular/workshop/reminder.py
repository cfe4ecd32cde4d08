"""A line of the Today screen."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from formular.text import Text

Topic = Literal[
    "clock",
    "doubt",
    "conflict",
    "hub",
    "signature",
    "unfinished",
    "repair",
    "lot",
    "periodic",
    "instrument",
    "deadline",
    "limits",
    "backup",
    "security",
]


@dataclass(frozen=True)
class Reminder:
    topic: Topic
    text: Text
    #: The place that holds its work, and that place's arguments: `("component", code)`.
    opens: tuple[str, ...]
    day: date | None = None
    overdue: bool = False
