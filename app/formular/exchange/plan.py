"""What an import or a merge would do: shown first, then done all or nothing."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal

from formular.errors import Refusal
from formular.rules.table import at_line
from formular.store import ledger
from formular.text import BLANK, Text, _, join
from formular.workshop.ledger.depot import DATA, Depot
from formular.workshop.ledger.entries import Noted
from formular.workshop.ledger.record import Author, Role
from formular.workshop.parts import passports
from formular.workshop.people import Approval
from formular.workshop.progress import Progress, unwatched

Status = Literal["error", "conflict", "changed", "new", "skipped", "unchanged"]
#: What most needs a look comes first.
STATUSES: dict[Status, Text] = {
    "error": _("import|Error"),
    "conflict": _("import|Conflict"),
    "changed": _("import|Changed"),
    "new": _("import|New"),
    "skipped": _("import|Left out"),
    "unchanged": _("import|Unchanged"),
}
_NOTED_CONFLICTS = 100
_BATCH = 1000


@dataclass(frozen=True, slots=True)
class Item:
    """A row of a table, or a component, an instrument, a limit or a checklist of a bundle."""

    status: Status
    name: Text | str
    details: Text = BLANK
    warning: Text = BLANK
    #: In the table; 0 in a bundle.
    line: int = 0
    #: The component's tag code.
    code: str = field(default="", compare=False)
    write: Callable[[Depot, Author], object] | None = field(default=None, compare=False)
    #: Gives the passport to register under `code` before any item is written.
    passport: Callable[[], passports.New] | None = field(default=None, compare=False)
    #: Of the line, where several are read.
    sheet: str = ""

    def describe(self) -> Text:
        words = join([join([STATUSES[self.status], self.name], ": "), self.details, self.warning], " — ")
        return join([self.sheet, at_line(self.line, words) if self.line else words], ", ")


class Plan:
    """Making one changes nothing. It may be applied on another thread, to the same database."""

    def __init__(
        self,
        depot: Depot,
        title: Text,
        survey: Callable[[Depot, Progress], Iterable[Item]],
        role: Role | None,
        progress: Progress = unwatched,
    ) -> None:
        self.title = title
        #: Whose approval it needs.
        self.role = role
        self._survey = survey
        self._head = ledger.head(depot.db)
        self.items = list(survey(depot, progress))
        counted = Counter(item.status for item in self.items)
        self.counts = {status: counted[status] for status in STATUSES}
        #: Whether there is anything to write.
        self.pending = any(item.status not in ("error", "skipped", "unchanged") for item in self.items)

    def summary(self) -> Text:
        counts = self.counts
        words = {
            "error": _("errors: {count}", count=counts["error"]),
            "conflict": _("conflicts: {count}", count=counts["conflict"]),
            "changed": _("changed: {count}", count=counts["changed"]),
            "new": _("new: {count}", count=counts["new"]),
            "skipped": _("left out: {count}", count=counts["skipped"]),
            "unchanged": _("unchanged: {count}", count=counts["unchanged"]),
        }
        return join((words[status] for status in counts if counts[status] or status == "new"), ", ")

    def apply(self, depot: Depot, approval: Approval | None = None, progress: Progress = unwatched) -> None:
        """Do exactly what the items say, or nothing."""
        if wrong := next((item for item in self.items if item.status == "error"), None):
            raise Refusal(join([_("Nothing was imported."), wrong.describe()], " "))
        if not self.pending:
            return
        by = self._author(depot, approval)
        with depot.transaction():
            if ledger.head(depot.db) != self._head:
                self._confirm(depot, progress)
            new = list({item.code: item.passport for item in self.items if item.passport}.values())
            writes = [item.write for item in self.items if item.write]
            for done in range(0, len(new), _BATCH):
                progress(done, len(new) + len(writes))
                passports.register_many(depot, [make() for make in new[done : done + _BATCH]])
            for done, write in enumerate(writes, len(new)):
                progress(done, len(new) + len(writes))
                write(depot, by)
            conflicts = [item.describe() for item in self.items if item.status == "conflict"]
            note = join([join([self.title, self.summary()], ": "), *conflicts[:_NOTED_CONFLICTS]], "\n")
            depot.write(DATA, Noted(text=note), by=by)

    def _author(self, depot: Depot, approval: Approval | None) -> Author:
        if self.role is None:
            return depot.author
        if approval is None:
            raise Refusal(_("This needs approval with a PIN."))
        return approval.acting_as(self.role)

    def _confirm(self, depot: Depot, progress: Progress) -> None:
        """Something was written since the preview: go on only if the preview still holds."""
        items = list(self._survey(depot, progress))
        if items != self.items:
            raise Refusal(
                _("The data has changed since the preview. Nothing was imported; look it over again.")
            )
        self.items = items


def change(title: Text | str, old: object, new: object) -> Text:
    """“Drawing: 17 → 18”."""
    return join([title, join([join([old]) or "—", join([new]) or "—"], " → ")], ": ")
