"""What Today shows. It needs most of the program, so it loads when the window is already up."""

from collections import Counter
from typing import NamedTuple

from formular.rules.overview import Overview
from formular.standards import catalog
from formular.store import components
from formular.ui.common.tasks import stoppable
from formular.workshop import board, due
from formular.workshop.catching_up import catch_up
from formular.workshop.ledger.depot import Depot
from formular.workshop.reminder import Reminder


class Board(NamedTuple):
    reminders: list[Reminder]
    counts: Counter[str]
    queues: list[board.Queue]
    unrouted: int
    #: By kind.
    stocks: dict[str, tuple[Overview, list[board.Band]]]


def read(depot: Depot, most: int) -> Board:
    catch_up(depot, stoppable)
    overviews = {kind: catalog.overview(kind) for kind in catalog.kinds()}
    return Board(
        due.reminders(depot, most, parts_in_repair=False),
        components.count_states(depot.db),
        board.queues(depot),
        components.count(depot.db, components.Query(unrouted=True)),
        {kind: (each, board.stock(depot, kind)) for kind, each in overviews.items() if each.band},
    )
