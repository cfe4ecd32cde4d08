"""Screens on a depot so large that every answer comes late."""

import subprocess
import sys
import threading

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from formular.documents.ruler import ruler_pdf
from formular.errors import Refusal
from formular.text import plain
from formular.ui.common.tables import PAGE, Column, Table
from formular.ui.common.tasks import Reader, Task
from formular.ui.paper.preview import Preview
from formular.workshop.parts import passports
from tests.support.wagons import NUMBERS
from tests.support.window import Key, cells, dialog, press, settle, write

ENDLESS = "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n"


def test_a_new_request_stops_the_query_of_the_last_and_alone_is_answered(window, late):
    answer, reader, shown = late(window), Reader(window.context), []
    assert not reader.read(lambda depot: depot.db.value(ENDLESS), shown.append)
    reader.read(lambda _depot: "outdated", shown.append)
    reader.read(lambda _depot: "last", shown.append)
    answer()
    assert (shown, reader.busy, dialog()) == (["last"], False, None)


def test_what_loads_in_the_background_has_nothing_of_qt():
    code = (
        "import sys, formular.ui.warming as warming, formular.ui.today.page;"
        "before = set(sys.modules); warming._load(None); import formular.ui.today.reading;"
        "print(*(each for each in set(sys.modules) - before if each.startswith(('formular.ui', 'PySide'))))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == [
        "formular.ui.today.reading"
    ]


def test_a_late_refusal_is_shown(window, late):
    def refuse(_depot):
        raise Refusal(plain("the cause"))

    answer = late(window)
    Reader(window.context).read(refuse, print)
    answer()
    assert dialog().text() == "the cause"


@pytest.mark.parametrize("closed", [False, True])
def test_a_document_that_ends_after_its_cancelling_is_not_shown(window, qtbot, closed):
    preview, gate = Preview(window.context, "A journal"), threading.Event()
    preview.open()
    preview.remake(lambda _depot, _progress: gate.wait(30) and ruler_pdf("ru", None), slow=True)
    dialog().close()
    if closed:
        preview.reject()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    else:
        preview.refuse(Refusal(plain("another period")))
    gate.set()
    qtbot.waitUntil(lambda: not window.context.findChildren(Task))
    assert preview.pdf == b""


def test_selecting_all_waits_for_every_page(window, late):
    answer, rows = late(window), list(range(2 * PAGE + 5))
    table = Table(window.context, [Column("n", str)], many=True)
    table.show_pages(lambda _depot, offset, limit: rows[offset : None if limit < 0 else offset + limit])
    table.selectAll()
    assert table.selected() == []
    answer()
    assert table.selected() == rows


def test_the_rows_of_an_earlier_search_cannot_be_opened(window, depot, late):
    for number in ("111", "222"):
        passports.register(depot, "wheelset", {"number": number})
    window.search.setFocus()
    write("111")
    answer = late(window)
    window.search.clear()
    write("222")
    assert (window.page.table.current(), window.page.bulk.isEnabled()) == (None, False)
    answer()
    assert [row[0] for row in cells(window.page.table)] == ["222"]


def test_news_from_the_hub_does_not_begin_a_slow_reading_again(window, depot, late):
    answer = late(window)
    window.open("components")
    for _ in range(3):
        window.hub.brought.emit({"news"})
    assert len(window.context.findChildren(Task)) == 1
    answer()
    passports.register(depot, "wheelset", {"number": "111"})
    window.hub.brought.emit({"news"})
    answer()
    assert len(window.page.table.rows) == 1


def test_enter_after_a_wagons_number_waits_for_that_wagon(show, yard, late):
    _other, code = yard.wagon(NUMBERS[0]), yard.wagon(NUMBERS[1])
    window = show(yard.depot)
    window.open("wagons")
    answer = late(window)
    write(f"{NUMBERS[1]}\n")
    assert (window.place, dialog()) == ("wagons", None)
    answer()
    assert window.page.wagon.code == code


def test_no_set_is_on_offer_until_the_stock_is_read(show, yard, late):
    for _ in range(4):
        yard.repaired()
    code = yard.take_in(yard.wagon(), "current")
    window = show(yard.depot)
    window.open("wagon", code)
    answer, chooser = late(window), window.page.chooser
    press(Key.Key_Return)
    assert (chooser.isVisible(), chooser.apply.isVisible(), chooser.table.rows) == (True, False, [])
    answer()
    assert (chooser.apply.hasFocus(), len(chooser.table.rows)) == (True, 4)


@pytest.mark.parametrize("place", ["today", "components", "wagons", "inspections", "lots", "trends", "audit"])
def test_a_screen_shows_the_same_whenever_the_answer_comes(show, sample, late, place):
    def listed(window):
        return [cells(each) for each in window.page.findChildren(Table)]

    quick, slow = show(sample), show(sample)
    quick.open(place)
    answer = late(slow)
    slow.open(place)
    answer()
    assert listed(slow) == listed(quick) and any(listed(slow))


def test_wrapped_rows_are_measured_again_for_new_rows_widths_and_fonts(window, qtbot):
    table = Table(window.context, [Column("text", str)], wrap=True)
    qtbot.addWidget(table)
    table.resize(900, 400)
    table.show()

    def height_after(change, *arguments):
        change(*arguments)
        settle()
        return table.rowHeight(0)

    heights = [
        height_after(table.show_rows, ["short"]),
        height_after(table.show_rows, ["word " * 60]),
        height_after(table.resize, 400, 400),
        height_after(table.setStyleSheet, "font-size: 30px"),
    ]
    assert heights == sorted(set(heights))
