"""A line of the Today screen."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from formular.text import Text, _

#: How long before its day a deadline is shown.
NOTICE_DAYS = 30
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
TOPICS: dict[Topic, Text] = {
    "clock": _("topic|Clock"),
    "doubt": _("topic|Not fit for use"),
    "conflict": _("topic|Conflict"),
    "hub": _("topic|Hub"),
    "signature": _("topic|Awaits signature"),
    "unfinished": _("topic|Unfinished"),
    "repair": _("topic|In repair"),
    "lot": _("topic|Lot"),
    "periodic": _("topic|Periodic test"),
    "instrument": _("topic|Instrument"),
    "deadline": _("topic|Deadline"),
    "limits": _("topic|Limits"),
    "backup": _("topic|Backup"),
    "security": _("topic|PIN"),
}


@dataclass(frozen=True)
class Reminder:
    topic: Topic
    text: Text
    #: The place that holds its work, and that place's arguments: `("component", code)`.
    opens: tuple[str, ...]
    day: date | None = None
    overdue: bool = False
