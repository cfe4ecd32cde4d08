"""The backup that nobody has to ask for."""

from formular.errors import Refusal
from formular.text import _
from formular.ui.common.context import Context
from formular.ui.common.tasks import Task
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress
from formular.workshop.safekeeping import backups
from formular.workshop.safekeeping.backup_folder import Backup

_NAME = "automatic-backup"


def back_up_if_due(context: Context) -> Task:
    """In the background, one at a time. A failure is told in a line, and stays on the Today screen."""
    running = context.findChild(Task, _NAME)
    if running and running.isRunning():
        return running

    def tell(result: Backup | Refusal | None) -> None:
        if isinstance(result, Refusal):
            context.notify(_("The last backup failed. {cause}", cause=result.message), "fail")
        if result:
            context.backed_up.emit()

    task = Task(context, _work, tell)
    task.setObjectName(_NAME)
    task.start()
    return task


def _work(depot: Depot, progress: Progress) -> Backup | Refusal | None:
    try:
        return backups.back_up(depot, progress) if backups.is_due(depot) else None
    except Refusal as refusal:
        return refusal
