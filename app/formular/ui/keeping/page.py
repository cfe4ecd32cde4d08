"""The Settings tab for backups and verification."""

from decimal import Decimal
from pathlib import Path

from PySide6.QtCore import Qt

from formular.errors import Refusal
from formular.store.replacement import released
from formular.text import Text, _, join
from formular.ui.common import files
from formular.ui.common.context import Context, Page
from formular.ui.common.dialogs import Values, ask, ask_approved
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.tasks import run_task, stop_tasks
from formular.ui.common.theme import Tone
from formular.ui.common.widgets import button, column, label, notice, row
from formular.workshop import link, people
from formular.workshop.files import GIGABYTE, MEGABYTE
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Author
from formular.workshop.progress import Progress
from formular.workshop.safekeeping import backups, rotation
from formular.workshop.safekeeping.backup_folder import KINDS, Backup, Kind, absence, folder_of, mark_of
from formular.workshop.safekeeping.damage import Finding, Level, Verification

BACKUP_FILES = "Formular (*.db);;* (*)"
_KIND_TONES: dict[Kind, Tone] = {"verified": "pass", "suspect": "fail"}
_LEVEL_TONES: dict[Level, Tone] = {
    "record": "fail",
    "lookup": "warn",
    "stale": "info",
    "note": "info",
    "clock": "warn",
}


class KeepingPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.warning = notice()
        self.folder = label(role="muted", wrap=True)
        self.space = label(role="muted")
        self.budget_button = button(tr("Change the space…"), self.choose_budget)
        self.table: Table[Backup] = Table(
            context,
            [
                Column(_("backup|Made"), lambda each: each.made, 140),
                Column(
                    _("backup|State"),
                    lambda each: KINDS[each.kind],
                    0,
                    lambda each: _KIND_TONES.get(each.kind, ""),
                ),
                Column(_("backup|Size, MB"), lambda each: round(Decimal(each.size) / MEGABYTE, 1), 110),
                Column(_("backup|File"), lambda each: each.path.name),
            ],
        )
        self.back_up_button = button(tr("Back up now"), self.back_up, "primary")
        self.restore_button = button(tr("Restore the selected…"), self._restore_selected)
        self.verify_button = button(tr("Verify the database"), self.verify)
        self.rebuild_button = button(tr("Rebuild the lists"), self.rebuild)
        self.verdict = notice()
        self.details = label(
            tr("Looks for records that were damaged, or changed or removed outside the program."),
            "muted",
            wrap=True,
        )
        self.details.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.findings: Table[Finding] = Table(
            context,
            [Column(_("What was found"), lambda each: each.text, 0, lambda each: _LEVEL_TONES[each.level])],
            wrap=True,
        )
        self.setLayout(
            column(
                self.warning,
                row(
                    label(tr("Backups"), "heading"),
                    1,
                    self.budget_button,
                    button(tr("Change the folder…"), self.choose_folder),
                    spacing=12,
                ),
                column(self.folder, self.space, spacing=0),
                (self.table, 1),
                row(
                    self.back_up_button,
                    self.restore_button,
                    button(tr("Restore from a file…"), self._restore_file),
                    1,
                ),
                row(
                    label(tr("backup|Verification"), "heading"),
                    (self.details, 1),
                    self.rebuild_button,
                    self.verify_button,
                    spacing=12,
                ),
                self.verdict,
                (self.findings, 1),
            )
        )
        self.findings.hide()
        self.rebuild_button.hide()
        context.backed_up.connect(self.refresh_in_view)

    def refresh(self) -> None:
        urgent = [each.text for each in backups.reminders(self.depot) if each.overdue]
        self.warning.tell(join(urgent, "\n"), "warn")
        self.folder.setText(tr("Folder: {path}", path=folder_of(self.depot.path)))
        self.table.empty = absence(self.depot.path) or _(
            "No backups here yet. They are made by themselves while the program is open."
        )
        self.table.show_rows(backups.backups_of(self.depot))
        taken = rotation.taken(self.table.rows, mark_of(self.depot.db))
        others = sum(each.size for each in self.table.rows) - taken
        words = [
            _("{taken} of {budget} GB taken", taken=_gigabytes(taken), budget=backups.budget_of(self.depot)),
            others
            and _("{size} GB more in copies that are never deleted by themselves", size=_gigabytes(others)),
        ]
        self.space.setText(say(join(filter(None, words), "; ")))
        self.table.select_where(lambda each: each.kind == "verified")
        self.restore_button.setEnabled(bool(self.table.rows))

    def choose_folder(self) -> None:
        if folder := files.ask_folder(self, tr("Folder for backups")):
            backups.choose_folder(self.depot, folder)
            self.refresh()
            self.back_up()

    def choose_budget(self) -> None:
        def submit(values: Values) -> None:
            backups.set_budget(self.depot, values[backups.BUDGET.key])
            self.refresh()

        ask(
            self.context,
            tr("Backups"),
            [backups.BUDGET],
            submit,
            values={backups.BUDGET.key: str(backups.budget_of(self.depot))},
            text=tr(
                "After each backup, older ones are deleted until the rest fit. The last two always stay, "
                "and those of the day, week and month before go last."
            ),
        )

    def back_up(self) -> None:
        def work(depot: Depot, progress: Progress) -> Backup | Refusal:
            try:
                return backups.back_up(depot, progress)
            except Refusal as refusal:
                return refusal

        def done(result: Backup | Refusal) -> None:
            self.refresh()
            if isinstance(result, Backup):
                self.context.notify(_("The backup is made and verified: {path}", path=result.path.name))
            elif isinstance(result, backups.Unsound):
                self._show(result.found)
            else:
                raise result

        run_task(self.context, tr("Making a backup"), work, done)

    def verify(self) -> None:
        from formular.workshop.safekeeping import verifying

        run_task(self.context, tr("Verifying the database"), verifying.verify, self._show)

    def rebuild(self) -> None:
        from formular.workshop.safekeeping import verifying

        def done(found: Verification) -> None:
            self._show(found)
            self.context.changed.emit()

        run_task(self.context, tr("Rebuild the lists"), verifying.rebuild, done)

    def restore(self, backup: Path, name: object) -> None:
        """Ask for the PIN, then restore."""
        on_hub = tr("What has reached the hub will come back from it.") if link.is_linked(self.depot) else ""
        ask_approved(
            self.context,
            tr("Restore a backup"),
            [],
            people.MANAGERS,
            lambda _values, approval: _restore(self.context, backup, approval.acting_as(*people.MANAGERS)),
            verb=tr("backup|Restore"),
            text=join([_("Backup: {name}.", name=name), consequences(), on_hub], "\n"),
        )

    def _restore_selected(self) -> None:
        if backup := self.table.current():
            self.restore(backup.path, join([backup.made, KINDS[backup.kind]], " · "))

    def _restore_file(self) -> None:
        if path := files.ask_open_path(self, tr("Restore a backup"), BACKUP_FILES):
            self.restore(path, path.name)

    def _show(self, found: Verification) -> None:
        self.verdict.tell(found.summary, "fail" if found.has("record") else "pass" if found.sound else "warn")
        self.details.setText(say(join(found.details, "\n")))
        self.findings.show_rows(found.findings)
        self.findings.setVisible(bool(found.findings))
        self.rebuild_button.setVisible(found.rebuildable)


def _gigabytes(size: int) -> Decimal:
    return round(Decimal(size) / GIGABYTE, 1)


def consequences() -> Text:
    return _(
        "What was entered after the backup will be only in the present database, which is "
        "kept beside the restored one. Protocol numbers start a new series."
    )


def _restore(context: Context, backup: Path, by: Author) -> None:
    from formular.workshop.safekeeping import restoring

    def finish(restoration: restoring.Restoration) -> None:
        old = context.depot
        stop_tasks(context)
        with released(old.path):
            restoration.finish()
        context.depot = Depot(old.path, old.clock)
        people.sit_down(context.depot, old.author.id)
        context.restarted.emit()
        context.notify(restoration.note)

    run_task(
        context,
        tr("Restore a backup"),
        lambda depot, progress: restoring.prepare(depot.path, backup, by, depot.clock, progress),
        finish,
    )
