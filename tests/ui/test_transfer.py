"""Importing, exporting and merging in the window."""

import subprocess
import sys

import pytest
from openpyxl import Workbook
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QPushButton, QWidget

from formular.exchange.tables.reading import read_source
from formular.ui import transfer
from formular.ui.common import files, i18n
from formular.ui.common.context import Context
from formular.ui.common.tasks import Task, stop_tasks
from formular.ui.transfer.review import MergeDialog
from formular.workshop.norms import limits
from formular.workshop.parts import passports
from tests.exchange.transfers import bundled, measured, passports_of, statuses
from tests.support.depot import PIN, filled, new_depot, signed


class Desk:
    """A window whose file dialogs answer with the paths in `answers`."""

    def __init__(self, qtbot, depot, folder):
        self.qtbot, self.folder, self.answers = qtbot, folder, []
        self.window = QWidget()
        self.context = Context(depot, self.window)
        qtbot.addWidget(self.window)

    def wait(self):
        self.qtbot.waitUntil(lambda: not self.context.findChildren(Task), timeout=30_000)

    def importing(self, what, content):
        path = self.folder / "given.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        self.answers.append(path)
        dialog = transfer.start_import(self.context, what)
        dialog.choose_file()
        self.wait()
        return dialog

    def click(self, widget):
        widget.click()
        self.wait()


@pytest.fixture
def desk(qtbot, depot, tmp_path, monkeypatch):
    i18n.set_language("en")
    made = Desk(qtbot, depot, tmp_path)
    for name in ("ask_open_path", "ask_save_path"):
        monkeypatch.setattr(files, name, lambda *_asked: made.answers.pop(0))
    yield made
    stop_tasks(made.context)


def test_the_package_is_light():
    heavy = "any(name.startswith(('formular.exchange', 'openpyxl')) for name in sys.modules)"
    code = f"import sys, formular.ui.transfer; sys.exit({heavy})"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_column_is_mapped_by_hand_and_the_table_imported(desk, depot):
    dialog = desk.importing("passports", "Бирка;axle_load_kn;bore_rz_um\n007;230,5;20\n")
    assert (dialog.scope.value, dialog.plan.counts["error"], dialog.ok.isEnabled()) == ("wheelset", 1, False)
    dialog.mapping.field.choose("number")
    desk.wait()
    assert passports_of(depot) == {}
    with desk.qtbot.waitSignal(desk.context.changed):
        desk.click(dialog.ok)
    assert [each["number"] for each in passports_of(depot).values()] == ["007"]


def test_the_order_of_dates_is_asked_for_each_file(desk):
    dialog = desk.importing("history", "№ КП;Дата;Обод л\n29-1-07;01/02/2025;48\n")
    assert "how to read" in dialog.state.text()
    dialog.dates.choose(False)
    desk.wait()
    assert "2025-01-02" in dialog.plan.items[0].details.en
    desk.answers.append(desk.folder / "given.csv")
    dialog.choose_file()
    desk.wait()
    assert "how to read" in dialog.state.text() and not dialog.ok.isEnabled()


def test_a_change_waits_for_consent(desk, depot):
    code = passports.register(depot, "spring", {"number": "1", "drawing": "17"}).code
    dialog = desk.importing("passports", "number;drawing\n1;18\n")
    assert dialog.plan is None and "Choose the kind" in dialog.state.text()
    dialog.scope.choose("spring")
    desk.wait()
    assert "17 → 18" in dialog.items.current().details.en and not dialog.ok.isEnabled()
    dialog.consent.click()
    desk.click(dialog.ok)
    assert passports_of(depot)[code]["drawing"] == "18"


def test_a_corrected_file_is_read_again_with_the_same_mapping(desk):
    dialog = desk.importing("passports", "Бирка;axle_load_kn;bore_rz_um\n007;x;20\n")
    dialog.mapping.field.choose("number")
    desk.wait()
    assert "not a number" in dialog.items.current().details.en
    (desk.folder / "given.csv").write_text("Бирка;axle_load_kn;bore_rz_um\n007;230;20\n", encoding="utf-8")
    desk.click(next(each for each in dialog.findChildren(QPushButton) if each.text() == "Read again"))
    assert dialog.plan.counts["new"] == 1


def test_the_sheet_and_the_encoding_are_asked_for(desk, tmp_path):
    book = Workbook()
    for sheet, number, size in (
        (book.active, "A", "axle_load_kn"),
        (book.create_sheet("Второй"), "B", "bore_rz_um"),
    ):
        sheet.append(["number", size])
        sheet.append([number, 20])
    book.save(tmp_path / "two.xlsx")
    unclear = "number;bore_rz_um\nр1;20\n".encode("cp866")
    for content, choice, number in (
        ((tmp_path / "two.xlsx").read_bytes(), "Второй", "B"),
        (unclear, "cp866", "р1"),
    ):
        dialog = desk.importing("passports", content)
        assert dialog.plan is None and dialog.option.isVisible()
        dialog.option.choose(choice)
        desk.wait()
        assert dialog.items.current().name == number
        dialog.reject()


def test_limits_need_the_right_pin(desk, depot):
    dialog = desk.importing(
        "limits", "kind;check;min;document;clause\nwheelset;rim_thickness;22;Образец;п. 1\n"
    )
    for pin, entered in (("0000", 0), (PIN, 1)):
        dialog.pin_box.pin.setFocus()
        desk.qtbot.keyClicks(dialog.pin_box.pin, pin)
        desk.qtbot.keyClick(dialog.pin_box.pin, Qt.Key.Key_Return)
        assert entered or "wrong PIN" in dialog.state.text()
        desk.wait()
        assert len(limits.in_force(depot, "wheelset")) == entered


def test_closing_the_dialog_while_it_reads_stores_nothing(desk, depot):
    (desk.folder / "p.csv").write_text("number;bore_rz_um\n" + "".join(f"A{at};20\n" for at in range(500)))
    desk.answers.append(desk.folder / "p.csv")
    dialog = transfer.start_import(desk.context, "passports")
    dialog.choose_file()
    dialog.reject()
    desk.wait()
    assert passports_of(depot) == {}


def test_a_stale_preview_is_made_again(desk, depot):
    dialog = desk.importing("passports", "number;bore_rz_um\n007;20\n")
    passports.register(depot, "wheelset", {"number": "007"})
    desk.click(dialog.ok)
    assert "changed since the preview" in dialog.findChild(QMessageBox).text()
    assert dialog.plan.counts["changed"] == 1


def test_passports_of_two_kinds_go_to_two_files(desk, depot):
    codes = [
        passports.register(depot, kind, {"number": kind}).code for kind in ("spring", "cardan", "spring")
    ]
    desk.answers += [desk.folder / "one.xlsx", desk.folder / "two.csv"]
    transfer.export_passports(desk.context, codes[:2])
    desk.wait()
    tables = [read_source(desk.folder / name).table for name in ("one.xlsx", "two.csv")]
    assert [[row[0] for row in table.rows] for table in tables] == [codes[:1], codes[1:2]]


def test_exporting_a_bundle_tells_of_the_drafts(desk, depot):
    desk.answers.append(desk.folder / "b.formular")
    transfer.export_bundle(desk.context, [filled(depot).component.code])
    desk.wait()
    assert (desk.folder / "b.formular").exists()
    assert "stay on this workstation" in desk.window.findChild(QMessageBox).text()


def test_the_page_writes_a_template_and_merges_a_bundle(desk, depot):
    with new_depot(desk.folder / "there.db") as there:
        code = signed(there).component
        desk.answers += [desk.folder / "t.csv", bundled(there, desk.folder / "b.formular")]
    page = transfer.TransferPage(desk.context)
    desk.qtbot.addWidget(page)
    buttons = {each.text(): each for each in reversed(page.findChildren(QPushButton))}
    desk.click(buttons["Template…"])
    assert "Serial No." in read_source(desk.folder / "t.csv").table.header
    desk.click(buttons["Merge…"])
    dialog = desk.window.findChild(MergeDialog)
    dialog.pin_box.pin.setText(PIN)
    desk.click(dialog.ok)
    assert list(passports_of(depot)) == [code]


def test_a_journals_bad_rows_are_left_out_and_its_columns_kept(desk, depot):
    content = "Бирка;Дата;Тг л\nA;01/02/2025;28\nB;02/02/2025;x\n"
    dialog = desk.importing("history", content)
    assert "No column is read as: Stamped number" in dialog.state.text()
    for act in (lambda: dialog.mapping.field.choose("number"), lambda: dialog.dates.choose(True)):
        act()
        desk.wait()
    assert dialog.dates.isVisible() and not dialog.ok.isEnabled()
    desk.click(dialog.skip_bad)
    desk.click(dialog.ok)
    assert {number: str(visits[0][0]) for number, visits in measured(depot).items()} == {"A": "2025-02-01"}
    dialog = desk.importing("history", content.replace("/", "."))
    assert statuses(dialog.plan) == ["unchanged", "error"]
    dialog.reject()


def test_the_header_rows_are_typed(desk):
    dialog = desk.importing("history", "Депо;цех;смена\nНомер;Дата;Тг л\nA;2.3.25;28\n")
    assert (dialog.plan, dialog.header.placeholderText()) == (None, "1")
    desk.qtbot.keyClicks(dialog.header, "2")
    desk.qtbot.keyClick(dialog.header, Qt.Key.Key_Return)
    desk.wait()
    assert statuses(dialog.plan) == ["skipped", "new"] and dialog.isVisible()
    dialog.reject()
