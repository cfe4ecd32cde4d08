"""No screen lists parts by their state while a new limit or a faulty instrument is yet to be taken in."""

from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.tasks import run_brief_task
from formular.ui.common.widgets import Action
from formular.workshop import catching_up


def when_caught_up(context: Context, then: Action, cancelled: Action) -> None:
    """`then` still calls `catch_up` in its reading, for what the day has changed."""
    if catching_up.is_behind(context.depot):
        title = tr("Judging the parts again")
        run_brief_task(context, title, catching_up.catch_up, lambda _none: then(), cancelled)
    else:
        then()
