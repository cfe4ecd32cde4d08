import threading

import pytest
from PySide6.QtCore import QAbstractEventDispatcher, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from formular.store.database import Damaged
from formular.text import plain
from formular.ui.common import files
from formular.ui.common.context import Context
from formular.ui.common.dialogs import FormDialog
from formular.ui.common.i18n import set_language
from formular.ui.common.tasks import Task, stop_tasks
from formular.ui.common.widgets import column
from formular.ui.keeping import KeepingPage, automatic, back_up_if_due, recover
from formular.ui.keeping.recovery import RecoveryDialog
from formular.workshop.files import GIGABYTE
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Noted
from formular.workshop.safekeeping import backups
from tests.support.children import child
from tests.support.damage import edit, overwrite, reword
from tests.support.depot import PIN, signed

PATIENCE = 30_000
DAMAGED = Damaged(plain("damaged"))


@pytest.fixture
def page(qtbot, depot):
    set_language("en")
    window = QWidget()
    qtbot.addWidget(window)
    context = Context(depot, window)
    page = KeepingPage(context)
    window.setLayout(column(page))
    window.show()
    page.open()
    yield page
    stop_tasks(context)
    context.depot.close()


def settle(qtbot, page):
    qtbot.waitUntil(lambda: not page.context.findChildren(Task), timeout=PATIENCE)


def approve_restore(page, pin):
    page.refresh()
    page.restore_button.click()
    dialog = page.window().findChild(FormDialog)
    dialog.pin_box.pin.setText(pin)
    dialog.ok.click()
    return dialog


def test_choosing_a_folder_backs_up_there(qtbot, page, tmp_path, monkeypatch):
    assert not page.restore_button.isEnabled()
    monkeypatch.setattr(files, "ask_folder", lambda *_arguments: tmp_path / "stick")
    page.choose_folder()
    settle(qtbot, page)
    assert [each.path.parent.name for each in page.table.rows] == ["stick"]
    assert "stick" in page.folder.text() and page.restore_button.isEnabled()


def test_the_space_for_backups_is_shown_and_set(qtbot, page, depot):
    assert page.space.text() == "0.0 of 10 GB taken"
    page.budget_button.click()
    dialog = page.window().findChild(FormDialog)
    for typed, budget in (("0", 10), ("25", 25)):
        dialog.form.fill({"budget": typed})
        dialog.ok.click()
        assert backups.budget_of(depot) == budget and dialog.isVisible() == (budget == 10)
    assert page.space.text() == "0.0 of 25 GB taken"


def test_copies_that_rotation_leaves_alone_are_counted_apart(page, depot):
    own = backups.back_up(depot).path
    with own.with_name("formular-2020-01-01-000000-0123abcd.db").open("wb") as other:
        other.truncate(GIGABYTE // 10)
    page.refresh()
    assert page.space.text().startswith("0.0 of 10 GB taken; 0.1 GB more in copies")


def test_a_clock_that_has_fallen_behind_is_shown(qtbot, page, depot):
    signed(depot)
    depot.clock.move(days=-1)
    page.verify_button.click()
    settle(qtbot, page)
    page.grab()
    assert [each.level for each in page.findings.rows] == ["clock"]


def test_verify_offers_a_rebuild_only_for_the_lists(qtbot, page, depot):
    record = signed(depot)
    backups.back_up(depot)
    edit(depot.path, "UPDATE components SET state = 'scrapped'")
    page.verify_button.click()
    settle(qtbot, page)
    assert page.findings.isVisible() and page.rebuild_button.isVisible()
    page.rebuild_button.click()
    settle(qtbot, page)
    assert "All is in order" in page.verdict.text() and "Fingerprint" in page.details.text()
    reword(depot.path, record.id, b"1440.2", b"1440.3")
    page.back_up_button.click()
    settle(qtbot, page)
    assert [each.about.protocol for each in page.findings.rows] == [record.number]
    assert page.table.current().kind == "verified" and page.table.rows[0].kind == "suspect"
    assert page.warning.isVisible() and not page.rebuild_button.isVisible()


def test_restore_needs_a_pin_and_restarts_the_window(qtbot, page, depot):
    backups.back_up(depot)
    lost = signed(depot)
    dialog = approve_restore(page, "0000")
    assert "wrong PIN" in dialog.problem.text() and not page.context.findChildren(Task)
    with qtbot.waitSignal(page.context.restarted, timeout=PATIENCE):
        dialog.pin_box.pin.setText(PIN)
        dialog.ok.click()
    assert page.depot is not depot and page.depot.entry(lost.id) is None
    assert page.depot.versions(Noted)[-1].by == page.depot.author == depot.author


def test_a_refused_restore_leaves_the_window_working(qtbot, page, depot):
    backups.back_up(depot)
    with child("hold", depot.path) as process:
        process.stdout.readline()
        approve_restore(page, PIN)
        settle(qtbot, page)
    assert "open in another program" in page.window().findChild(QMessageBox).text()
    assert page.depot is depot and signed(depot).number
    assert depot.db.value("PRAGMA foreign_keys") == 1


def test_the_automatic_backup_runs_when_due_and_fails_without_a_dialog(qtbot, page, depot):
    for _twice in range(2):
        back_up_if_due(page.context)
        settle(qtbot, page)
    (backup,) = page.table.rows
    backup.path.unlink()
    backup.path.parent.rmdir()
    backup.path.parent.touch()
    with qtbot.waitSignal(page.context.notified, timeout=PATIENCE) as told:
        back_up_if_due(page.context)
    assert "backup failed" in told.args[0] and not page.window().findChild(QMessageBox)


def test_recover_finds_the_chosen_folder_of_an_unreadable_database(qtbot, depot, tmp_path):
    record = signed(depot)
    backups.choose_folder(depot, tmp_path / "stick")
    backups.back_up(depot)
    depot.close()
    overwrite(depot.path, 0, bytes(4096))
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().reject())
    assert not recover(depot.path, DAMAGED)
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().restore_button.click())
    assert recover(depot.path, DAMAGED)
    with Depot(depot.path) as restored:
        assert restored.entry(record.id).event.record == record


def test_recovery_beside_an_open_depot_goes_on_after_a_bad_backup(qtbot, page, depot):
    backups.back_up(depot)
    overwrite(backups.back_up(depot).path, 0, bytes(100))
    dialog = RecoveryDialog(depot.path, DAMAGED, page)
    dialog.open()
    dialog.restore_button.click()
    qtbot.waitUntil(dialog.problem.isVisible, timeout=PATIENCE)
    assert "Choose another" in dialog.problem.text()
    dialog.list.setCurrentRow(1)
    with qtbot.waitSignal(dialog.accepted, timeout=PATIENCE):
        dialog.restore_button.click()
    with depot.reopen() as restored:
        assert len(restored.versions(Noted)) == 1


def test_the_automatic_backup_stands_still_while_the_window_handles_an_event(qtbot, page, monkeypatch):
    started, passed = threading.Event(), threading.Event()

    def work(_depot, progress):
        started.set()
        progress(0, 1)
        passed.set()

    monkeypatch.setattr(automatic, "_work", work)
    monkeypatch.setattr(automatic, "_LONGEST_PAUSE_S", 60)
    back_up_if_due(page.context)
    assert started.wait(30) and not passed.wait(0.1)
    QAbstractEventDispatcher.instance().aboutToBlock.emit()
    assert passed.wait(30)
