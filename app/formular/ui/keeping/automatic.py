"""The backup that nobody has to ask for."""

from formular.errors import Refusal
from formular.text import _
from formular.ui.common.context import Context
from formular.ui.common.tasks import Task
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress
from formular.workshop.safekeeping import backups

_NAME = "automatic-backup"


def back_up_if_due(context: Context) -> Task:
    """In the background, one at a time. A failure is told in a line, and stays on the Today screen."""
    running = context.findChild(Task, _NAME)
    if running and running.isRunning():
        return running

    def tell(refusal: Refusal | None) -> None:
        if refusal:
            context.notify(_("The last backup failed. {cause}", cause=refusal.message), "fail")

    task = Task(context, _work, tell)
    task.setObjectName(_NAME)
    task.start()
    return task


def _work(depot: Depot, progress: Progress) -> Refusal | None:
    try:
        if backups.is_due(depot):
            backups.back_up(depot, progress)
    except Refusal as refusal:
        return refusal
    return None
