"""Work on the window's thread, cut into steps."""

import sys

import pytest
from PySide6.QtCore import QObject, QTimer
from shiboken6 import delete

from formular.ui.common import turns
from formular.ui.common.importing import import_in_pieces
from formular.ui.common.turns import in_turns

INIT = """
OPTIONS = {"colour": "red"}
def option(name): return OPTIONS[name]
from .first import *
try:
    from . import second
except Exception:
    second = None
from .third import third
def later():
    from . import fourth
    return fourth.NAME
"""


@pytest.fixture
def package(tmp_path, monkeypatch):
    """Like pyqtgraph's, its modules need what `__init__` defines before it imports them."""
    folder = tmp_path / "pieces"
    folder.mkdir()
    (folder / "__init__.py").write_text(INIT)
    (folder / "first.py").write_text("from . import option\ndef colour(): return option('colour')")
    (folder / "third.py").write_text("third = 3")
    for name in ("second", "fourth"):
        (folder / f"{name}.py").write_text(f"NAME = {name!r}")
    monkeypatch.syspath_prepend(tmp_path)
    yield folder
    for name in loaded("pieces"):
        del sys.modules[name]


def loaded(prefix):
    return [each for each in sys.modules if each.startswith(prefix)]


def test_a_package_loads_one_module_a_step_and_is_whole_at_the_end(package):
    assert [len(loaded("pieces.")) for _ in import_in_pieces("pieces")] == [1, 2, 3]
    import pieces

    pieces.OPTIONS["colour"] = "blue"
    assert (pieces.colour(), pieces.second.NAME, pieces.third) == ("blue", "second", 3)
    assert pieces.later() == "fourth"
    assert list(import_in_pieces("pieces")) == []


def test_a_package_that_fails_is_not_left_half_loaded(package):
    (package / "third.py").write_text("raise ImportError('no library')")
    with pytest.raises(ImportError, match="no library"):
        list(import_in_pieces("pieces"))
    assert "pieces" not in sys.modules


def test_events_get_in_between_an_iterators_steps_and_what_follows_waits_for_it(qtbot, monkeypatch):
    clock, done, owner = iter(range(10**6)), [], QObject()
    monkeypatch.setattr(turns, "monotonic", lambda: next(clock) * 0.6 * turns.TURN_MS / 1000)

    def steps():
        QTimer.singleShot(0, lambda: done.append("key"))
        yield done.append(1)
        yield done.append(2)

    in_turns(owner, steps(), lambda: done.append("next"))
    qtbot.waitUntil(lambda: "next" in done)
    assert done == [1, "key", 2, "next"]


def test_an_iterator_that_lost_its_owner_is_taken_up_where_it_stopped(qtbot):
    done, closed, other = [], QObject(), QObject()

    def steps():
        yield delete(closed)
        yield done.append("second")

    shared = steps()
    in_turns(closed, shared, lambda: done.append("dropped"))
    in_turns(other, shared, lambda: done.append("drawn"))
    qtbot.waitUntil(lambda: "drawn" in done)
    assert done == ["second", "drawn"]
