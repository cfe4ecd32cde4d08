"""Neither the keyboard's state nor a gauge's habits corrupt a reading. The gauges are pseudo-terminals."""

import os
import sqlite3
import sys
from contextlib import closing, suppress
from io import BytesIO
from select import select

import pytest
from PIL import Image
from PySide6.QtWidgets import QLabel

from formular.exchange.gauges.setup import Gauge, gauges, save_gauges
from formular.ui.passports import actions
from formular.workshop.ledger import history
from formular.workshop.norms import instruments
from formular.workshop.parts import passports, servicing
from tests.support.depot import WHEELSET, approval, gauge
from tests.support.window import PAD, Key, cells, dialog, pad, pick, press, submit, write
from tests.ui import test_inspection_screen
from tests.ui.test_inspection_screen import stored

begin = test_inspection_screen.begin
NAMES = ("Insert", "End", "Down", "PageDown", "Left", "Clear", "Right", "Home", "Up", "PageUp", "Delete")
UNLOCKED = dict(zip("0123456789,", NAMES, strict=True))


def unlocked(text):
    press(*(Key[f"Key_{UNLOCKED.get(letter, 'Enter')}"] for letter in text), modifier=PAD)


def test_the_pad_types_with_numlock_off(begin):
    bench = begin()
    unlocked("1439,25\n1440,678\n")
    assert stored(bench) == {"back_to_back": ["1439.25", "1440.678"]}
    press(Key.Key_Up)
    unlocked("1441,5\n")
    assert stored(bench) == {"back_to_back": ["1439.25", "1441.5"]}
    bench.window().search.setFocus()
    unlocked("2580")
    assert bench.window().search.text() == "2580"


def test_a_typing_gauges_decimal_mark_survives_either_layout(begin):
    bench = begin()
    write("1440ю1\n1440Б2\n1440")
    press(Key.Key_Slash)
    write("3\n1440?4\n")
    assert stored(bench) == {"back_to_back": ["1440.1", "1440.2", "1440.3", "1440.4"]}


@pytest.fixture
def cable():
    """Makes a port, and gives its name and the gauge's end of it."""
    if sys.platform == "win32":
        pytest.skip("needs a pseudo-terminal")
    ends = []

    def made():
        ends.extend(os.openpty())
        return os.ttyname(ends[-1]), ends[-2]

    yield made
    for end in ends:
        with suppress(OSError):
            os.close(end)


@pytest.fixture
def connected(begin, window, depot, qtbot):
    def begun(listed, step="back_to_back"):
        save_gauges(depot, listed)
        bench = begin(step)
        qtbot.waitUntil(lambda: "✓" in window.page.gauges.badge.text())
        return bench

    yield begun
    window.open("today")


def test_a_gauge_is_set_up_and_tried_on_its_tab(window, depot, cable, qtbot):
    port, end = cable()
    window.open("gauges")
    pick(window.page.add, "Mahr")
    assert "третий" in submit(port="третий").problem.text()
    assert submit(port=port, framing="8N1") is None
    assert gauges(depot) == [Gauge(port=port, mode="text", request="M1?")]
    qtbot.waitUntil(lambda: "порт открыт" in cells(window.page.table)[0][-1])
    window.page.test.click()
    assert select([end], [], [], 20)[0]
    assert os.read(end, 4) == b"M1?\r"
    os.write(end, b"1 +012.34 mm\r")
    qtbot.waitUntil(lambda: cells(window.page.table)[0][-1] == "✓ 12,34")
    window.page.remove.click()
    assert gauges(depot) == []


def test_a_line_is_entered_and_the_keys_outlive_the_cable(connected, window, cable, qtbot):
    port, end = cable()
    bench = connected([Gauge(port=port)])
    os.write(end, b"+1440.25 mm\r\n")
    qtbot.waitUntil(lambda: stored(bench) == {"back_to_back": ["1440.25"]})
    os.close(end)
    qtbot.waitUntil(lambda: "⚠" in window.page.gauges.badge.text())
    pad("1440,3\n")
    assert stored(bench) == {"back_to_back": ["1440.25", "1440.3"]}


def test_a_streaming_gauge_fills_nothing_until_it_is_asked(connected, window, cable, qtbot):
    port, end = cable()
    bench = connected([Gauge(port=port)])
    os.write(end, b"1440.10\r" * 24)
    qtbot.waitUntil(lambda: "1440,10" in window.page.gauges.badge.text())
    assert stored(bench) == {}
    pad("/")
    qtbot.waitUntil(lambda: bool(os.write(end, b"1440.20\r") and stored(bench)))
    assert stored(bench) == {"back_to_back": ["1440.20"]}


def test_each_gauge_serves_its_own_instruments_steps(connected, depot, cable, qtbot):
    kinds = ("back-to-back-gauge", "back-to-back-gauge", "micrometer")
    ids = [
        instruments.save(depot, gauge(kind=kind, serial=str(at)), approval(depot)).id
        for at, kind in enumerate(kinds)
    ]
    ports, ends = zip(cable(), cable(), cable(), strict=True)
    bench = connected([Gauge(port=port, instrument=id) for port, id in zip(ports, ids, strict=True)])
    os.write(ends[2], b"194.02\r")
    qtbot.waitUntil(lambda: "194,02 не записано" in bench.panel.grid.message.text())
    os.write(ends[1], b"1440.5\r")
    qtbot.waitUntil(lambda: stored(bench) == {"back_to_back": ["1440.5"]})
    assert bench.inspection.readings["back_to_back"][0].instrument == bench.panel.instrument.value == ids[1]


def test_a_reading_sent_during_a_yes_or_no_is_reported(connected, cable, qtbot):
    port, end = cable()
    bench = connected([Gauge(port=port)], "forming_marks")
    os.write(end, b"1.0 mm\r")
    qtbot.waitUntil(lambda: "1,0 не записано" in bench.panel.grid.message.text())
    assert stored(bench) == {}


def test_an_inspection_opens_while_another_connection_writes(begin, window, depot):
    id = begin().inspection.id
    window.open("today")
    depot.db.run("PRAGMA busy_timeout = 0")
    with closing(sqlite3.connect(depot.path, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        window.open("inspection", id)
        assert (dialog(), window.place) == (None, "inspection")
        assert window.page.workbench.step.key == "back_to_back"


def test_a_photo_is_turned_as_its_exif_says(window, depot, tmp_path):
    exif, photo = Image.Exif(), BytesIO()
    exif[0x0112] = 6
    Image.new("RGB", (60, 20)).save(photo, "JPEG", exif=exif)
    (path := tmp_path / "photo.jpg").write_bytes(photo.getvalue())
    code = passports.register(depot, "wheelset", WHEELSET).code
    servicing.attach(depot, code, path)
    actions.open_file(window.context, history.load(depot, code).entries[-1].event.file)
    assert dialog().findChild(QLabel).pixmap().size().toTuple() == (20, 60)
