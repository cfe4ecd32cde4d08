import threading

import pytest

from formular.ui.common import tasks
from formular.ui.common.tasks import Task
from tests.support.window import settle


@pytest.fixture(autouse=True)
def every_screen_is_patient(patient):
    """Also one that a test builds without the main window."""


@pytest.fixture
def late(qtbot, monkeypatch):
    """From the call on, nothing is read until the function that it returns is called."""
    gate, prepare = threading.Event(), tasks._Reading._prepare

    def begin(window):
        monkeypatch.setattr(tasks, "PATIENCE_MS", 1)
        monkeypatch.setattr(tasks._Reading, "_prepare", lambda *given: (gate.wait(30), prepare(*given)))
        monkeypatch.setattr(Task, "_prepare", lambda *_given: gate.wait(30))

        def answer():
            gate.set()
            qtbot.waitUntil(lambda: not window.context.findChildren(Task), timeout=30_000)
            gate.clear()
            settle()

        return answer

    yield begin
    gate.set()
