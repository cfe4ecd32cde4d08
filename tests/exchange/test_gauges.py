import os
import sys
from queue import Queue

import pytest

from formular.errors import InputError, Refusal
from formular.exchange.gauges.serial_port import Lines, SerialGauge, parse_line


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
    ],
)
def test_a_line_gives_its_number(line, reading):
    assert parse_line(line) == reading


@pytest.mark.parametrize("line", ["+0.4860 in", '0.486"', "01A+0.48600 INCH"])
def test_inches_are_not_taken(line):
    with pytest.raises(Refusal, match="inches"):
        parse_line(line)


@pytest.mark.parametrize(
    "line", ["911", "ERR 3", "E:1.0", "1.5 2.5", "1.2.3", "12.5 µm", "1\ufffd2.5", "1e3"]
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
        SerialGauge(port, 9600, print, print)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_gauge_survives_an_unplugging(tmp_path):
    port, events = tmp_path / "gauge", Queue()

    def plug():
        cable, device = os.openpty()
        port.symlink_to(os.ttyname(device))
        os.close(device)
        assert events.get(timeout=20) == "connected"
        return cable

    gauge = SerialGauge(str(port), 9600, events.put, lambda state, _message: events.put(state))
    gauge.start()
    try:
        assert events.get(timeout=20) == "disconnected"
        cable = plug()
        os.write(cable, b"+0012.345 mm\r\n+0.4860 in\r\n+00")
        assert [events.get(timeout=20) for _ in range(2)] == ["12.345", "rejected"]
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
