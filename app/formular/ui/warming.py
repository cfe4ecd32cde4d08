"""Loads, once the window is up, what would hold it when a screen is first opened.

Whatever touches Qt is loaded on the UI thread, a piece at a time. PySide keeps its classes in a table
that the event loop reads without a lock: a class made on another thread can crash the program.
"""

import gc
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from pkgutil import iter_modules

from formular.standards import catalog
from formular.ui.common.context import Context
from formular.ui.common.tasks import Reader, stoppable
from formular.ui.common.turns import in_turns
from formular.ui.common.widgets import Action
from formular.ui.places import PLACES
from formular.workshop.ledger.depot import Depot

_FOLDERS = ("inspections", "lots", "norms", "parts", "trends", "wagons")
_WITHOUT_QT = (
    "formular.store.library",
    "formular.exchange.lists",
    "formular.documents.protocol",
    "formular.documents.journals",
    "formular.documents.tags",
    "pypdfium2",
    "numpy",
)
#: The screens build on these.
_SHARED = (
    "common.dialogs",
    "paper",
    "lots",
    "passports.actions",
    "trends",
    "paper.journals",
    "transfer.importing",
)


def warm_up(context: Context, steps: Sequence[Action]) -> None:
    """The steps are taken once the screens' modules are there, with the user's keys between them."""
    modules = [*(f"formular.ui.{each}" for each in _SHARED), *(each.module for each in PLACES.values())]
    imports = [partial(import_module, each) for each in modules]

    def go_on(_none: None) -> None:
        # What is loaded stays, so the collector need not walk it.
        in_turns(context, gc.freeze, *imports, *steps, gc.freeze)

    Reader(context).read(_load, go_on)


def _load(_depot: Depot) -> None:
    folders = (import_module(f"formular.workshop.{each}") for each in _FOLDERS)
    own = [each.name for folder in folders for each in iter_modules(folder.__path__, f"{folder.__name__}.")]
    for load, names in (
        (import_module, [*own, *_WITHOUT_QT]),
        (catalog.checklist, catalog.checklist_keys()),
        (catalog.calculation_form, catalog.calculation_names()),
    ):
        for name in names:
            stoppable(0, 0)
            load(name)
