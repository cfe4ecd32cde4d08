import os
import sys
from contextlib import suppress
from queue import Empty, Queue

import pytest
import serial
from msgspec.structs import replace

from formular.errors import InputError, Refusal
from formular.exchange.gauges.lines import Lines, parse_line
from formular.exchange.gauges.serial_port import Pace, SerialGauge
from formular.exchange.gauges.setup import PRESETS, Gauge, gauges, save_gauges


@pytest.mark.parametrize(
    ("line", "reading"),
    [
        ("+0012.345 mm", "12.345"),
        ("01A+00012.34", "12.34"),
        ("02 MW -0000.050 mm", "-0.050"),
        ("-  1,50мм", "-1.50"),
        ("X: 1440.20", "1440.20"),
        ("-0.000", "0.000"),
        ("12 MM", "12"),
        ("2 +012.34 mm = <", "12.34"),
    ],
)
def test_a_line_gives_its_number(line, reading):
    assert parse_line(line) == reading


@pytest.mark.parametrize("line", ["+0.4860 in", '0.486"', "01A+0.48600 INCH"])
def test_inches_are_not_taken(line):
    with pytest.raises(Refusal, match="inches"):
        parse_line(line)


@pytest.mark.parametrize(
    "line",
    [
        "911",
        "ERR 3",
        "E:1.0",
        "1.5 2.5",
        "1.2.3",
        "12.5 µm",
        "1\ufffd2.5",
        "1e3",
        "1 +1.00 mm;2 ERR6",
        "SY203.1",
    ],
)
def test_other_lines_are_not_taken(line):
    with pytest.raises(Refusal, match="The gauge sent"):
        parse_line(line)


def test_a_partial_first_line_is_dropped():
    lines = Lines(midway=True)
    assert lines.feed(b"2.345\r\n+001", 0) == []
    assert lines.feed(b"2.346\r", 0.1) == [("+0012.346", True)]


def test_a_stalled_line_is_not_joined_to_the_next():
    lines = Lines(midway=False)
    assert lines.feed(b"12", 0) == []
    assert lines.feed(b"", 2) == [("12", False)]
    assert lines.feed(b"13.5\r14.5\r", 3) == [("13.5", False), ("14.5", True)]


def test_an_endless_line_is_given_up():
    lines = Lines(midway=False)
    assert lines.feed(b"1" * 201, 0) == [("1" * 201, False)]
    assert lines.feed(b"1.5\r", 0) == [("1.5", False)]


@pytest.mark.parametrize("port", ["loop://", "/dev/x://y", "", "ttyUSB0"])
def test_only_device_names_are_accepted(port):
    with pytest.raises(InputError, match="not a port's name"):
        SerialGauge(Gauge(port=port), print, print)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_gauge_survives_an_unplugging(tmp_path):
    port, events = tmp_path / "gauge", Queue()

    def plug():
        cable, device = os.openpty()
        port.symlink_to(os.ttyname(device))
        os.close(device)
        assert events.get(timeout=20) == "connected"
        return cable

    gauge = SerialGauge(
        Gauge(port=str(port)),
        lambda value, _meant: events.put(value),
        lambda state, _message: events.put(state),
    )
    gauge.start()
    try:
        assert events.get(timeout=20) == "disconnected"
        cable = plug()
        for sent, event in ((b"+0012.345 mm\r\n", "12.345"), (b"+0.4860 in\r\n+00", "rejected")):
            os.write(cable, sent)
            assert events.get(timeout=20) == event
        port.unlink()
        os.close(cable)
        while (event := events.get(timeout=20)) == "rejected":
            pass  # On a slow machine the unfinished line is reported first.
        assert event == "disconnected"
        cable = plug()
        os.write(cable, b"01A+00013.34\r")
        assert events.get(timeout=20) == "13.34"
    finally:
        gauge.stop()
    os.close(cable)
    assert events.empty()


def meant(times, asked=(), streams=False):
    """Of lines sent at these tenths of a second, those that are taken."""
    taken = []
    pace = Pace(lambda value, meant: meant and taken.append(int(value)), streams=streams)
    for tick in range(100):
        if tick in times:
            pace.hear(str(tick), tick / 10)
        pace.wait(tick / 10)
        if tick in asked:
            pace.ask(tick / 10)
    return taken


def test_a_stream_gives_only_the_readings_that_are_asked_for():
    assert meant([0, 20, 35]) == [0, 20, 35]
    assert meant(range(90)) == []
    assert meant(range(0, 90, 2), asked=[10, 15]) == [12, 16]
    assert meant(range(0, 90, 20), asked=[25], streams=True) == [40]


def test_a_request_lapses():
    assert meant([40], asked=[10], streams=True) == []


class Cable(serial.SerialBase):
    """A simulated port, whose gauge answers only with the settings of its manual."""

    settings = request = answer = None
    in_waiting = 0

    def open(self):
        self.is_open, self.sent = True, Queue()

    def close(self):
        self.is_open = False

    def write(self, data):
        settings = self.baudrate, self.bytesize, self.parity, self.stopbits, self.rts
        if (settings, data) == (self.settings, self.request):
            self.sent.put(self.answer)

    def _update_dtr_state(self):
        if self.dtr:
            self.write("DTR")

    def read(self, _count):
        with suppress(Empty):
            return self.sent.get(timeout=0.01)
        return b""


@pytest.mark.parametrize(
    ("preset", "settings", "asking", "answer"),
    [
        ("Sylvac Opto-RS simplex", (4800, 7, "E", 2, True), "DTR", b"+012.34\r"),
        ("Sylvac Opto-RS duplex", (4800, 7, "E", 2, False), b"?\r", b" 012.34\r"),
        ("Mahr Millimar C1202", (9600, 7, "E", 2, True), b"M1?\r", b"1 +012.34 mm =\r"),
    ],
)
def test_a_preset_asks_as_the_manual_says(monkeypatch, preset, settings, asking, answer):
    manual = {"settings": settings, "request": asking, "answer": answer}
    monkeypatch.setattr(serial, "Serial", type("Simulated", (Cable,), manual))
    events = Queue()
    gauge = SerialGauge(
        replace(PRESETS[preset], port="COM3"),
        lambda *read: events.put(read),
        lambda state, _words: events.put(state),
    )
    gauge.start()
    try:
        assert events.get(timeout=20) == "connected"
        gauge.ask()
        assert events.get(timeout=20) == ("12.34", True)
    finally:
        gauge.stop()


def test_the_one_gauge_of_release_1_is_kept_until_it_is_removed(depot):
    depot.set_setting("gauge", ("COM3", 4800))
    assert gauges(depot) == [Gauge(port="COM3", baud=4800)]
    with pytest.raises(InputError, match="another gauge"):
        save_gauges(depot, [*gauges(depot), Gauge(port="com3")])
    with pytest.raises(InputError, match="request"):
        save_gauges(depot, [Gauge(port="COM3", mode="text", request="М1?")])
    save_gauges(depot, [])
    assert gauges(depot) == []
