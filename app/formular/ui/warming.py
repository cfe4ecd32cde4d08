"""Loads in the background, once the window is up, what would hold it when a screen is first opened."""

import gc
from collections.abc import Sequence
from importlib import import_module

from formular.standards import catalog
from formular.ui.common.context import Context
from formular.ui.common.tasks import Reader, stoppable
from formular.ui.common.turns import in_turns
from formular.ui.common.widgets import Action
from formular.ui.places import PLACES
from formular.workshop.ledger.depot import Depot

_HEAVY = ("store.library", "ui.common.plots", "ui.paper.journals", "documents.protocol")


def warm_up(context: Context, steps: Sequence[Action]) -> None:
    """The steps follow on the UI thread, with the user's keys between them."""
    # What is loaded by then stays, so the collector need not stop the work to walk it.
    Reader(context).read(_load, lambda _none: in_turns(context, *steps, gc.freeze))


def _load(_depot: Depot) -> None:
    for name in (*(each.module for each in PLACES.values()), *(f"formular.{each}" for each in _HEAVY)):
        stoppable(0, 0)
        import_module(name)
    for key in catalog.checklist_keys():
        stoppable(0, 0)
        catalog.checklist(key)
