"""An imported journal in the main window: remaining life, trends, the timeline, and taking it back."""

import threading

from PySide6.QtWidgets import QPushButton

from formular.ui.common.tasks import Task
from tests.exchange.transfers import imported, measured
from tests.support.window import Key, cells, dialog, pick, press, settle, submit, tab_to, words, write

ROWS = "".join(f"29-1-07;01.{month:02}.2025;52345675;{31 - month / 4}\n" for month in range(1, 13))
JOURNAL = f"number;date;wagon;flange_thickness_left\n{ROWS}29-2-07;01.03.2025;;24.5\n"


def finish(qtbot, window):
    qtbot.waitUntil(lambda: not window.context.findChildren(Task), timeout=30_000)
    settle()


def test_remaining_life_counts_the_histories_that_it_reads(qtbot, window, depot, monkeypatch):
    imported(depot, "history", "wheelset", JOURNAL)
    monkeypatch.setattr("formular.ui.trends.forecast._TOLD_EVERY", 1)
    monkeypatch.setattr("formular.ui.common.tasks.PATIENCE_MS", 0)
    shown = threading.Event()
    monkeypatch.setattr("formular.workshop.trends.forecast.by_part", lambda found: shown.wait(30) and found)
    window.context.go("forecast")
    qtbot.waitUntil(lambda: window.page.table.empty.startswith("Читается история изделий: "), timeout=30_000)
    shown.set()
    finish(qtbot, window)


def test_remaining_life_leads_to_the_trend_and_the_timeline(qtbot, window, depot):
    imported(depot, "history", "wheelset", JOURNAL)
    window.context.go("forecast")
    finish(qtbot, window)
    worn_out, wearing = cells(window.page.table)
    assert "за пределом" in worn_out[5] and wearing[:2] == ["0029-1-07", "52345675"]
    tab_to(window.page.table)
    press(Key.Key_Down, Key.Key_Return)
    assert f"к {wearing[6]}, в пределах от {wearing[7]} до {wearing[8]}" in words(window.page.trends)
    assert "из журнала" in window.page.trends.chart.plot.series[0].label.ru
    window.page.tabs.setCurrentWidget(window.page.timeline)
    newest = cells(window.page.timeline.table)[1]
    assert newest[:2] == ["01.12.2025", "Замер из журнала"] and "28,0" in newest[2] and "t.csv" in newest[2]


def test_a_passport_and_an_import_are_withdrawn(qtbot, window, depot):
    window.context.go("component", imported(depot, "history", "wheelset", JOURNAL).items[-1].code)
    pick(window.page.record, "Отозвать паспорт")
    assert submit(reason="опечатка") is None
    assert "Паспорт отозван" in words(window.page) and list(measured(depot)) == ["0029-1-07"]
    window.context.go("transfer")
    tab_to(next(each for each in window.page.findChildren(QPushButton) if "Загруженные" in each.text()))
    write("\n")
    imports = dialog()
    tab_to(imports.withdraw)
    write("\n")
    submit(reason="чужой журнал")
    finish(qtbot, window)
    assert measured(depot) == {} and "чужой журнал" in cells(imports.table)[0][4]
