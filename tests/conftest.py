import gc
import os
import shutil
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from formular.workshop.ledger.depot import Depot
from tests.support.depot import Clock, new_depot

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    """No test touches the user's own depot."""
    monkeypatch.setenv("FORMULAR_HOME", str(tmp_path / "home"))


@pytest.fixture(autouse=True)
def no_printers(tmp_path, monkeypatch):
    """No test reaches the machine's own print server."""
    monkeypatch.setenv("CUPS_SERVER", str(tmp_path / "none.sock"))
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", f"unix:path={tmp_path / 'none.bus'}")


@pytest.fixture(autouse=True)
def vouching(monkeypatch):
    """A test that ends in `verify` has its lists worked out anew. The tests of verifying override this."""
    monkeypatch.setattr("formular.workshop.ledger.list_vouchers.add", lambda *_given: None)


@pytest.fixture
def depot(tmp_path):
    with new_depot(tmp_path / "depot" / "formular.db") as opened:
        yield opened


@pytest.fixture(scope="session")
def postgres():
    from tests.support.postgres import Server, is_installed

    if sys.platform == "win32" and not is_installed():
        pytest.skip("PostgreSQL is not installed")
    with Server() as server:
        yield server


@pytest.fixture
def hub(postgres):
    """An empty database of a real PostgreSQL, set up as the administrator's guide says."""
    made = postgres.new_hub()
    yield made
    postgres.start()
    made.drop()


@pytest.fixture
def posts(hub, tmp_path):
    from tests.support.posts import Posts

    with Posts(tmp_path, hub) as made:
        yield made


@pytest.fixture
def pair(posts):
    return posts.first(), posts.new()


@pytest.fixture
def yard(tmp_path):
    """A depot that can repair and release wagons."""
    from tests.support.wagons import Yard

    made = Yard(tmp_path / "yard.db")
    with made.depot:
        yield made


@pytest.fixture
def patient(monkeypatch):
    """A screen waits for what it reads, however slow the machine.

    As in the program, no garbage is collected on a reader's thread: it may hold an earlier test's Qt objects.
    """
    monkeypatch.setattr("formular.ui.common.tasks.PATIENCE_MS", 60_000)
    monkeypatch.setattr("formular.ui.common.turns.TURN_MS", 60_000)
    gc.disable()
    yield
    gc.enable()


@pytest.fixture
def show(qtbot, patient):
    """Opens the main window on a depot, at 1366×768."""
    from formular.ui.application import qt_application
    from formular.ui.common.i18n import set_language
    from formular.ui.main_window import MainWindow
    from tests.support.window import dialog, settle

    def opened(depot, language="ru"):
        qt_application()
        set_language(language)
        window = MainWindow(depot)
        qtbot.addWidget(window)
        window.show()
        window.activateWindow()
        settle()
        return window

    yield opened
    while left := dialog():
        left.done(0)


@pytest.fixture
def window(show, depot):
    return show(depot)


@pytest.fixture(scope="session")
def sample_file(tmp_path_factory):
    from formular.workshop.sample import fill

    path = tmp_path_factory.mktemp("sample") / "sample.db"
    with Depot(path, Clock()) as filled:
        fill(filled)
    return path


@pytest.fixture
def sample(sample_file, tmp_path):
    """A copy of the sample depot."""
    with Depot(Path(shutil.copy(sample_file, tmp_path)), Clock()) as opened:
        yield opened
