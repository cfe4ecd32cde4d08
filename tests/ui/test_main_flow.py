"""A new user's first wheelset, by keyboard: from the first start to the tag."""

import sys
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from formular.errors import Refusal
from formular.store import inspections
from formular.ui.application import Program, qt_application
from formular.ui.common.i18n import set_language
from formular.ui.crashes import CrashReporter
from formular.ui.guide import Guide
from formular.workshop.inspections import inspection
from formular.workshop.ledger import history
from formular.workshop.parts import passports
from formular.workshop.safekeeping import backups
from tests.documents.reading import lacking, pages, scanned
from tests.support.damage import overwrite
from tests.support.depot import PIN, WHEELSET, good_readings
from tests.support.window import (
    Key,
    cells,
    dialog,
    pad,
    pick,
    press,
    settle,
    tab_to,
    walk,
    when_blocked,
    words,
    write,
)


@pytest.fixture
def launch(qtbot, tmp_path):
    """Starts the program as `formular` does. `first_start` answers the dialog that blocks the start."""
    running = []

    def launched(first_start=None, **options):
        qt_application()
        set_language("ru")
        if first_start:
            when_blocked(first_start)
        running.append(program := Program(tmp_path / "депо" / "formular.db"))
        program.start(**options)
        if program.window:
            program.window.activateWindow()
        settle()
        return program

    yield launched
    for program in running:
        program.stop()
        if program.window:
            program.window.deleteLater()


def set_up():
    write(f"Депо <b>Образец</b> & Ко\tСтанционная ул., 1\t0060\tПриёмщик\tМастер ОТК\t{PIN}\t{PIN}\n")
    if left := dialog():
        left.reject()


def test_a_lost_database_is_restored_from_the_first_window(launch):
    program, told = launch(set_up), []
    passports.register(program.window.context.depot, "wheelset", {"number": "111"})
    backups.back_up(program.window.context.depot)
    program.stop()
    program.path.unlink()

    def restore():
        told.append(dialog().problem.text())
        press(Key.Key_F1)
        told.append(guide := dialog().findChild(Guide))
        guide.close()
        settle()
        tab_to(dialog().restore)
        when_blocked(lambda: press(Key.Key_Return))
        press(Key.Key_Space)

    window = launch(restore).window
    assert "Здесь уже была база" in told[0] and told[1]
    window.open("components")
    assert [row[0] for row in cells(window.page.table)] == ["111"]


def test_a_wheelset_from_the_first_start_to_its_tag(launch, tmp_path, monkeypatch):
    program = launch(set_up)
    window = program.window
    assert "Депо <b>Образец</b> & Ко" in window.windowTitle()

    pick(window.page.new, "Колёсная пара")
    passport = dialog()
    editors = passport.form.editors
    write("0060-55811-26")
    tab_to(passport.presets)
    press(Key.Key_Down)  # РУ1Ш, freight.
    tab_to(editors["wheel_diameter_limit"])
    write("950\t964\tГОСТ 10791, образец\t\t194\t20\t")
    press(Key.Key_End)  # No axle boxes.
    passport.review()
    assert editors["designation"].line.text() == "Колесная пара 957 — Г — 230,5 — ГОСТ 4835—2013 (РУ1Ш)"
    tab_to(passport.ok)
    write("\n")
    code = window.page.component.code

    pick(window.page.inspect, "Приёмо-сдаточные")
    pad("193,84\n193,85\n")
    assert window.page.workbench.panel.drawing.shown

    # Nothing is saved on closing, so stopping here leaves what a kill would.
    program.stop()
    window = launch().window
    write("\n")  # The first line of Today.
    grid = window.page.workbench.panel.grid
    assert [field.line.text() for field in grid.fields] == ["193,84", "193,85", "", "", "", ""]
    pad("193,84\n193,84\n193,83\n193,84\n")
    asked = walk(window, good_readings)
    assert "back_to_back" in asked
    assert not {"imbalance_left", "disc_bore_1", "axial_clearance_left"} & set(asked)

    assert "Соответствует" in window.page.workbench.summary.verdict.text()
    pad(f"{PIN}\n")
    assert "Протокол №" in window.page.record_view.standing.text()

    target = tmp_path / "протокол.pdf"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(target), "PDF (*.pdf)"))
    pad("\n")
    tab_to(dialog().save_button)
    press(Key.Key_Space)
    pdf = target.read_bytes()
    expected = (
        "Депо <b>Образец</b> & Ко",
        "0060-55811-26",
        "1439 … 1442",
        "1440,2",
        "ГОСТ 10791, образец",
        "Мастер ОТК",
    )
    assert lacking(pdf, *expected) == []
    assert all(f"{number} из {len(pages(pdf))}" in page for number, page in enumerate(pages(pdf), 1))
    assert b"FontFile2" in pdf
    press(Key.Key_Escape)

    tab_to(window.page.record_view.tag_button)
    pad("\n")
    assert scanned(dialog().pdf) == [code]
    press(Key.Key_Escape)

    press(Key.Key_1, modifier=Qt.KeyboardModifier.ControlModifier)
    assert window.place == "today"
    pad(f"{code}\n")
    assert window.page.component.code == code
    assert "Годен" in words(window.page)
    window.page.tabs.setCurrentWidget(window.page.timeline)
    assert "Соответствует" in cells(window.page.timeline.table)[0][2]
    assert history.load(window.context.depot, code).state == "fit"


def test_the_first_start_names_a_fault_and_keeps_what_was_typed(launch):
    seen = {}

    def mistype():
        write("Депо\t\t\tПриёмщик\t\t1234\t1243\n")
        seen["problem"] = dialog().problem.text()
        dialog().language.choose("en")
        settle()
        seen["english"], seen["kept"] = words(dialog()), dialog().form.values()["shop_name"]
        dialog().reject()

    assert launch(mistype).window is None
    assert "ПИН-коды не совпадают" in seen["problem"]
    assert "Name of the shop" in seen["english"]
    assert seen["kept"] == "Депо"


def test_the_demo_opens_a_sample_depot_without_asking(launch):
    window = launch(sample=True).window
    assert "Образец данных" in words(window)
    assert len(window.page.table.rows) > 10


def test_a_second_copy_is_turned_away(launch):
    launch(set_up)
    with pytest.raises(Refusal, match=r"already open.*\.lock"):
        launch()


@pytest.mark.parametrize("content", ["", "not a lock", "4242\nformular\nanother-computer\n"])
def test_a_lock_file_that_nobody_holds_is_cleared(launch, content):
    first = launch(set_up)
    first.stop()
    Path(f"{first.path}.lock").write_text(content)
    assert launch().window.isVisible()


def test_the_language_switches_at_once_and_is_remembered(launch):
    program = launch(set_up)
    program.window.open("settings")
    program.window.page.language.choose("en")
    settle()
    assert program.window.rail["today"].text() == "Today"
    program.stop()
    assert launch().window.rail["today"].text() == "Today"


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_shown_and_logged_and_loses_nothing(window, depot, tmp_path, monkeypatch):
    log = tmp_path / "formular.log"
    monkeypatch.setattr(sys, "excepthook", CrashReporter(log, print))
    opened = inspection.start(
        depot, passports.register(depot, "wheelset", WHEELSET).code, "wheelset-acceptance"
    )
    window.open("inspection", opened.id)
    pad("193,84\n")
    with monkeypatch.context() as broken:
        broken.setattr("formular.workshop.inspections.worksheet.judge", lambda *_: 1 / 0)
        pad("193,85\n")
    assert "Произошла ошибка" in dialog().text()
    assert "ZeroDivisionError" in log.read_text(encoding="utf-8")
    press(Key.Key_Return)
    pad("\n")  # What was typed is still in its field.
    assert inspection.Inspection(depot, opened.id).values() == {"hub_bore_left": ["193.84", "193.85"]}
    assert inspections.get(depot.db, opened.id).status == "open"


def test_a_damaged_database_is_restored_at_the_start(launch):
    program = launch(set_up)
    code = passports.register(program.window.context.depot, "wheelset", WHEELSET).code
    backups.back_up(program.window.context.depot)
    program.stop()
    overwrite(program.path, 100, b"\xff" * 8000)

    def accept_the_newest_backup():
        offer = dialog()
        assert "повреждена" in words(offer)
        press(Key.Key_Return)

    window = launch(accept_the_newest_backup).window
    pad(f"{code}\n")
    assert window.page.component.code == code
