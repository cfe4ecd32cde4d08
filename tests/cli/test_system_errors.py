"""Pipes, code pages and file names, where Windows and Linux differ."""

import codecs
import json
import os
import subprocess
import sys
import tracemalloc

import pytest

from formular.cli import main, streams
from formular.errors import Refusal
from formular.workshop.files import GIGABYTE, MEGABYTE, read_file

FORMULAR = [sys.executable, "-m", "formular"]
on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows has this rule")


@pytest.mark.parametrize("arguments", [["calc"], ["calc", "--json"], ["backup", "--list"]])
def test_a_closed_pipe_ends_the_command_in_silence(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*FORMULAR, *arguments], stdout=writer, stderr=subprocess.PIPE, timeout=60)
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, b"")


@pytest.mark.parametrize(
    ("database", "out", "cause"),
    [
        ("folder", "a.pdf", "it is a folder"),
        ("a.db", "folder", "it is a folder"),
        ("file/a.db", "a.pdf", "a file stands where a folder is needed"),
        ("a.db", "a" * 300 + ".pdf", "the name is too long"),
        ("a" * 300 + ".db", "a.pdf", "cannot be written to" if os.name == "nt" else "the name is too long"),
        pytest.param("a.db", "a?b.pdf", "a sign that this disk does not allow", marks=on_windows),
        pytest.param("a?b.db", "a.pdf", "a sign that this disk does not allow", marks=on_windows),
    ],
    ids=lambda value: value[:12],
)
def test_a_bad_path_is_refused_in_words(tmp_path, monkeypatch, capsys, database, out, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "folder").mkdir()
    (tmp_path / "file").touch()
    assert main(["--db", database, "--lang", "en", "print", "test-page", "--out", out]) == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.glob("*.part"))


def test_reading_a_file_claims_memory_by_its_size_and_stops_past_the_limit(tmp_path):
    (path := tmp_path / "file").write_bytes(content := os.urandom(2 * MEGABYTE))
    tracemalloc.start()
    try:
        assert read_file(path, GIGABYTE) == content
        assert tracemalloc.get_traced_memory()[1] < 8 * MEGABYTE
    finally:
        tracemalloc.stop()
    assert read_file(path, len(content)) == content
    with pytest.raises(Refusal, match="larger than"):
        read_file(path, len(content) - 1)


def test_signs_that_a_code_page_lacks_are_spelled_out():
    streams.prepare()
    told = "«Гребень» ≥ 25 — σ₋₁ ≤ 160 Н/мм², 1440 ± 2, −0,5, 2×3… ✓"
    assert codecs.encode(told, "cp866", sys.stdout.errors).decode("cp866") == (
        '"Гребень" >= 25 - sigma-1 <= 160 Н/мм^2, 1440 +/- 2, -0,5, 2x3... +'
    )


def test_json_on_windows_reads_the_same_in_any_code_page(monkeypatch):
    data = {"title": 'Колёсная "пара" ≥ 🚃\\'}
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        printed = streams.as_json(json.dumps(data, ensure_ascii=False))
    assert json.loads(printed.encode().decode("cp866")) == data


@on_windows
@pytest.mark.parametrize(("page", "encoding"), [(866, "cp866"), (65001, "utf-8")])
def test_a_pipe_gets_the_code_page_of_the_console(page, encoding):
    script = (
        f"import ctypes, formular.cli; assert ctypes.windll.kernel32.SetConsoleOutputCP({page});"
        "formular.cli.main(['--lang', 'ru', 'backup', '--list'])"
    )
    own_console = subprocess.CREATE_NO_WINDOW
    printed = subprocess.check_output([sys.executable, "-c", script], creationflags=own_console, timeout=60)
    assert "копи" in printed.decode(encoding)
