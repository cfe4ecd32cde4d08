"""A file's columns, each with what it is read as or why it is left out."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QWidget

from formular.exchange.lists import source
from formular.text import Text, _, join
from formular.ui.common.context import Context
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import Choice, column, label, notice, row

_SKIPPED = _("not imported")


class ColumnMapping(QWidget):
    def __init__(self, context: Context, changed: Callable[[], object]) -> None:
        super().__init__()
        #: As in `Choices.columns`.
        self.chosen: dict[str, str] = {}
        self._uses: Mapping[str, Text] = {}
        self._changed = changed
        columns: list[Column[source.Column]] = [
            Column(tr("Column of the file"), lambda each: each.label),
            Column(tr("Read as"), self._reading, tone=_tone),
        ]
        self.columns = Table(context, columns)
        self.columns.on_move(self._show_current)
        self.field = Choice()
        self.field.on_change(self._remap)
        self._about = label("", "small", wrap=True)
        self._doubts = notice()
        choice = row(label(tr("Read as")), (self.field, 1))
        self.setLayout(column((self.columns, 1), self._about, choice, self._doubts, spacing=6))
        self._show_current()

    def show_columns(self, columns: Sequence[source.Column], uses: Mapping[str, Text]) -> None:
        self._uses = uses
        self.field.offer([("", _SKIPPED), *uses.items()])
        self.columns.show_rows(columns, keep_place=True)
        count = sum(each.doubtful for each in columns)
        self._doubts.tell(
            _("Columns not recognised, and left out: {count}", count=count) if count else "", "warn"
        )

    def _reading(self, each: source.Column) -> Text:
        return self._uses[each.use] if each.use else _SKIPPED if each.doubtful else each.why

    def _remap(self) -> None:
        """A field is read from one column only, so it leaves the column that had it."""
        if current := self.columns.current():
            use = self.field.value
            keys = set(filter(None, use.split("/")))
            others = {name: each for name, each in self.chosen.items() if keys.isdisjoint(each.split("/"))}
            self.chosen = others | {current.label: use}
            self._changed()

    def _show_current(self) -> None:
        current = self.columns.current()
        example = current and current.example and _("For example: {value}", value=current.example)
        self._about.setText(
            say(join([example, current.why if current and current.doubtful else ""], "\n"))[:240]
        )
        self.field.setEnabled(current is not None)
        with QSignalBlocker(self.field):
            self.field.choose(current.use if current else "")


def _tone(each: source.Column) -> Tone:
    return "" if each.use else "warn" if each.doubtful else "muted"
