"""Saves a table's rows as a spreadsheet."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from formular.ui.common.context import Context
from formular.ui.common.i18n import language, say, tr
from formular.ui.common.table_model import Column
from formular.ui.common.tasks import run_task
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress

_Row = TypeVar("_Row")


def export_rows(
    context: Context, path: Path, columns: Sequence[Column[_Row]], read: Callable[[Depot], Sequence[_Row]]
) -> None:
    """Behind a progress dialog."""
    spoken = language()

    def write(depot: Depot, progress: Progress) -> None:
        from formular.exchange.tables.spreadsheets import write_table

        rows = read(depot)

        def cells(at: int) -> list[Any]:
            progress(at, len(rows))
            return [each.value(rows[at]) for each in columns]

        write_table(path, [say(each.title) for each in columns], map(cells, range(len(rows))), spoken)

    run_task(
        context, tr("Export the list"), write, lambda _none: context.notify(tr("Saved: {path}", path=path))
    )
