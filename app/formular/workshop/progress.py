"""How long work reports its progress and is cancelled."""

from collections.abc import Callable

#: Called with the amount done and the whole. It raises Cancelled when the user gives up.
Progress = Callable[[int, int], None]


class Cancelled(Exception):
    """The user gave up; the work's transaction rolls back."""


def unwatched(done: int, total: int) -> None:
    """The progress of work that nobody watches."""
