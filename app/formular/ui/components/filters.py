"""The register's filters."""

import re
from collections.abc import Mapping
from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from formular.errors import InputError
from formular.rules.limits import UNBOUNDED, Bounds
from formular.rules.quantities import add_months, parse_number
from formular.standards import catalog
from formular.store import components
from formular.store.components import SIZES, Query
from formular.text import _, join
from formular.ui.common.context import Context
from formular.ui.common.i18n import say, tr
from formular.ui.common.widgets import Choice, Flow, button, column, holder, label, notice, row
from formular.workshop import board
from formular.workshop.ledger.fitness import STATES

_SIGNS = {">=": "min", "≥": "min", ">": "above", "<=": "max", "≤": "max", "<": "below"}
_NUMBER = r"\s*(\d{1,9}(?:[.,]\d{1,6})?)\s*"
_SPAN = re.compile(rf"{_NUMBER}(?:(?:-|–|—|…|\.\.+){_NUMBER})?")
_EDGE = re.compile(rf"({'|'.join(_SIGNS)}){_NUMBER}")
_MONTHS = (1, 3, 6, 12)


def parse_span(name: str, typed: str) -> Bounds | None:
    """`35-40`, `35`, `35-`, `-40`, `>35`, `≥35 <40`. `?` asks for those with no such size, and gives None."""
    typed = typed.strip()
    if typed == "?":
        return None
    if span := _SPAN.fullmatch(typed):
        low, high = sorted(parse_number(name, each or span[1]) for each in span.groups())
        return Bounds(min=low, max=high)
    if typed.endswith("-"):  # The pad and the Russian layout have no < or >.
        typed = f"≥{typed[:-1]}"
    elif typed.startswith("-"):
        typed = f"≤{typed[1:]}"
    edges = _EDGE.findall(typed)
    try:
        if not _EDGE.sub("", typed) and len({_SIGNS[sign] for sign, _edge in edges}) == len(edges):
            return Bounds(**{_SIGNS[sign]: parse_number(name, edge) for sign, edge in edges})
    except ValueError:
        pass
    raise InputError(name, _("type a range such as 35-40, >35 or <30, or ? for those not measured"))


def lead_kind(chosen: str) -> str:
    """The kind whose sizes the register shows: the chosen one or, among all, the first that has any."""
    return chosen or next((each for each in catalog.kinds() if catalog.overview(each).sizes), "")


class Filters(QWidget):
    changed = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        kinds = [(each, catalog.passport_form(each).title) for each in catalog.kinds()]
        self.kind = Choice([("", tr("All kinds")), *kinds]).fitted()
        others = [("stock", tr("In stock")), ("unrouted", tr("In repair, no route"))]
        self.state = Choice([("", tr("Any state")), *STATES.items(), *others]).fitted()
        operations = [(keys, name) for name, keys in board.operations().items()]
        self._operations = {keys[0]: keys for keys, _name in operations}
        self.waits = Choice([((), tr("Any operation")), *operations]).fitted()
        self.type, self.owner = Choice([("", tr("Any type"))]), Choice([("", tr("Any owner"))])
        self.term = Choice().fitted()
        self.sizes = [QLineEdit(placeholderText=tr("from–to"), maxLength=40) for _each in SIZES]
        self._names = [label() for _each in SIZES]
        self._boxes = [holder(row(*pair, spacing=4)) for pair in zip(self._names, self.sizes, strict=True)]
        self._choices = (self.kind, self.state, self.waits, self.type, self.owner, self.term)
        self.clear = button(tr("Clear the filters"), self._clear, "link")
        self.clear.setFixedHeight(self.kind.sizeHint().height())
        self.problem = notice()
        for choice in self._choices:
            choice.on_change(self._tell)
        for line in self.sizes:
            line.setFixedSize(92, self.kind.sizeHint().height())
            line.setToolTip(tr("type a range such as 35-40, >35 or <30, or ? for those not measured"))
            line.textEdited.connect(self._tell)
        self._flow = Flow([*self._choices, *self._boxes, self.clear])
        self.setLayout(column(self._flow, self.problem, spacing=4))
        self._named: str | None = None
        self._fit_kind()

    def list_values(self) -> None:
        """Offer the types and the owners that the register has now."""
        db = self._context.depot.db
        for choice, values in (
            (self.type, components.distinct(db, "type")),
            (self.owner, components.distinct(db, "owner")),
        ):
            named = ((each, each) for each in sorted(values, key=str.casefold))
            choice.offer([("", choice.itemText(0)), *named], choice.value)

    def set(self, given: Mapping[str, str]) -> None:
        """Only these: `kind`, `state`, `waits` (a checklist) and the sizes. There is no signal."""
        chosen = (given.get("kind"), given.get("state"), self._operations.get(given.get("waits", "")))
        for choice, value in zip(self._choices, (*chosen, None, None, None), strict=True):
            choice.blockSignals(True)
            choice.choose(value)
            choice.blockSignals(False)
        for key, line in zip(SIZES, self.sizes, strict=True):
            line.setText(given.get(key, ""))
        self._fit_kind()

    def query(self) -> Query:
        """A size that cannot be read is named, and filters nothing."""
        sizes, problems = [], []
        for name, line in zip(self._names, self.sizes, strict=True):
            try:
                sizes.append(parse_span(name.text(), line.text()))
            except InputError as error:
                sizes.append(UNBOUNDED)
                problems.append(join([name.text(), error.reason], ": "))
        self.problem.tell(join(problems[:1]), "warn")
        state, sized = self.state.value, any(each != UNBOUNDED for each in sizes)
        term: date | None = None
        if self.term.value is not None:
            term = add_months(self._context.depot.today(), self.term.value)
        return Query(
            kind=lead_kind(self.kind.value) if sized or term else self.kind.value,
            state=state if state in STATES else "",
            in_stock=state == "stock",
            unrouted=state == "unrouted",
            waits=self.waits.value,
            type=self.type.value,
            owner=self.owner.value,
            term=term,
            sizes=tuple(sizes) if sized else (),
        )

    def _clear(self) -> None:
        self.set({})
        self.changed.emit()

    def _tell(self) -> None:
        self._fit_kind()
        self.changed.emit()

    def _fit_kind(self) -> None:
        kind = lead_kind(self.kind.value)
        if kind == self._named:
            return
        self._named, overview = kind, catalog.overview(kind)
        for at, (name, line, box) in enumerate(zip(self._names, self.sizes, self._boxes, strict=True)):
            size = overview.listed[at] if at < len(overview.listed) else None
            name.setText(say(size.name) if size else "")
            line.setAccessibleName(name.text())
            line.setText(line.text() if size else "")
            box.setVisible(size is not None)
        terms = [(0, _("overdue")), *((each, _("within {count} mo.", count=each)) for each in _MONTHS)]
        self.term.offer(
            (months, join([overview.term_name, name], ": "))
            for months, name in [(None, _("term|any")), *terms]
        )
        self.term.setVisible(bool(overview.term))
        self._flow.arrange()
