import subprocess
import sys
from types import SimpleNamespace

import pytest

import start
import system


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A checkout where commands are noted instead of run."""
    state = SimpleNamespace(root=tmp_path, installed=[], pip_code=0)
    python = tmp_path / ".venv" / "python"

    def call(command, **_options):
        if "venv" in command:
            python.parent.mkdir(exist_ok=True)
            python.touch()
        if "pip" in command:
            state.installed.append(command[-1])
            return state.pip_code
        return 0

    (tmp_path / "pyproject.toml").write_text("first")
    for name, value in {"ROOT": tmp_path, "VENV": python.parent, "PYTHON": python}.items():
        monkeypatch.setattr(start, name, value)
    monkeypatch.setattr(subprocess, "call", call)
    monkeypatch.setattr(start, "_hand_over", call)
    monkeypatch.setattr(system, "_loads", lambda _name: True)
    monkeypatch.setattr(system, "_POSTGRESQL", tmp_path / "postgresql")
    return state


def test_it_installs_again_only_for_a_new_extra_or_a_changed_project(checkout):
    for arguments in ([], ["--demo"], ["test"], [], ["test", "-q"]):
        assert start.main(arguments) == 0
    assert checkout.installed == [".", ".[test]"]
    (checkout.root / "pyproject.toml").write_text("second")
    start.main([])
    assert checkout.installed == [".", ".[test]", "."]


def test_a_failed_install_is_tried_again(checkout):
    checkout.pip_code = 1
    with pytest.raises(SystemExit, match="Setting up failed"):
        start.main([])
    checkout.pip_code = 0
    start.main([])
    assert checkout.installed == [".", "."]


@pytest.mark.skipif(sys.platform != "linux", reason="Qt's wheels need system libraries only on Linux")
@pytest.mark.parametrize(
    ("absent", "arguments", "stops"),
    [
        ("libEGL.so.1", ["test"], True),
        ("libxcb-cursor.so.0", ["test"], False),
        ("libxcb-cursor.so.0", ["due"], False),
        ("libxcb-cursor.so.0", [], True),
        ("libxcb-cursor.so.0", ["--lang", "ru", "--db", "a.db"], True),
        ("libcups.so.2", [], False),
    ],
)
def test_a_library_that_cannot_be_installed_stops_only_what_needs_it(
    checkout, monkeypatch, capsys, absent, arguments, stops
):
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr(system, "_loads", lambda name: name != absent)
    monkeypatch.setattr(system, "_as_root", lambda: None)
    if stops:
        with pytest.raises(SystemExit):
            start.main(arguments)
    else:
        assert start.main(arguments) == 0
    assert absent in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="a server is installed only on Linux")
def test_the_tests_get_a_database_server_unless_there_is_one(checkout, monkeypatch):
    asked = []
    monkeypatch.setattr(system.shutil, "which", lambda _name: None)
    monkeypatch.setattr(system, "provide", lambda missing: asked.extend(missing.values()) or True)
    start.main([])
    assert not asked
    start.main(["test"])
    assert asked == ["postgresql"]
    initdb = checkout.root / "postgresql/15/bin/initdb"
    initdb.parent.mkdir(parents=True)
    initdb.touch()
    start.main(["test"])
    assert asked == ["postgresql"]


@pytest.mark.parametrize(
    ("programs", "advice"),
    [
        (
            {"apt-get", "dpkg"},
            "sudo apt-get update && sudo apt-get install -y --no-install-recommends libegl1",
        ),
        ({"dnf"}, "sudo dnf install -y 'libEGL.so.1()(64bit)'"),
        (set(), "Debian's names: libegl1"),
    ],
)
def test_without_root_the_command_is_printed(monkeypatch, capsys, programs, advice):
    monkeypatch.setattr(system.shutil, "which", programs.__contains__)
    monkeypatch.setattr(system, "_as_root", lambda: None)
    assert not system.provide({"libEGL.so.1": "libegl1"})
    printed = capsys.readouterr()
    assert advice in printed.err
    assert not printed.out
