import errno
import json
from pathlib import Path

import pytest

from formular.cli import main
from formular.standards import catalog
from tests.documents import samples
from tests.documents.reading import lacking, pages, scanned, size_mm
from tests.support.depot import filled, signed


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out" / "Документ.pdf"


@pytest.fixture
def run(depot, out, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "en")
    return lambda *words, before=(), to=out: main(
        ["--db", str(depot.path), *before, "print", *words, "--out", str(to)]
    )


def test_the_language_is_the_option_else_the_depots_setting(depot, run, out, capsys):
    record = signed(depot)
    assert run("protocol", record.id, "--json") == 0
    assert json.loads(capsys.readouterr().out) == {"out": str(out), "language": "ru"}
    assert not lacking(out.read_bytes(), "Протокол испытаний")
    depot.set_setting("document-language", "en")
    run("protocol", record.number)
    assert not lacking(out.read_bytes(), "Test protocol")
    run("protocol", record.id, before=["--lang", "ru"])
    assert not lacking(out.read_bytes(), "Протокол испытаний")


def test_every_document_has_its_command(depot, run, out):
    beam, draft = samples.register(depot, "balance-beam"), filled(depot)
    periodic = samples.sign(samples.opened(depot, "wheelset-periodic"))
    for words, expected in (
        (["protocol", draft.id], "ЧЕРНОВИК"),
        (["defects", periodic.id], "Дефектная ведомость"),
        (["act", periodic.id, "--number", "5"], "АКТ № 5"),
        (["passport", beam], "Балансир № 0042"),
        (["lot", beam], "Паспорт партии П-17"),
        (["blank", "balance-beam-acceptance", "--code", beam], "Карта контроля"),
        (["journal", "inspections", "--from", "01.03.2026", "--to", "2026-03-31"], periodic.number),
        (["test-page"], "190×277"),
        (["test-page", "--tags"], "54×36"),
    ):
        assert run(*words) == 0
        assert not lacking(out.read_bytes(), expected)
    assert run("journal", "wheelsets", to=out.with_suffix(".xlsx")) == 0
    assert out.with_suffix(".xlsx").read_bytes().startswith(b"PK")


def test_tags_take_a_size_and_a_sheet(depot, run, out):
    codes = [samples.register(depot, "spring") for _ in range(2)]
    run("tag", *codes, "--size", "100х50,5")
    assert size_mm(out.read_bytes()) == (100, 50.5) and scanned(out.read_bytes(), 1) == codes[1:]
    run("tag", *codes, "--sheet", "--start", "3")
    assert size_mm(out.read_bytes()) == (210, 297) and len(pages(out.read_bytes())) == 1


@pytest.mark.parametrize(
    ("words", "key"),
    [
        (["protocol", "17"], "inspection"),
        (["passport", "17"], "code"),
        (["blank", "none"], "checklist"),
        (["tag", "1", "--size", "big"], "size"),
        (["tag", "1", "--size", "nanx40"], "size"),
        (["journal", "wheelsets", "--from", "soon"], "from"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(run, out, capsys, words, key):
    assert run(*words) == 2
    assert f"{key}: " in capsys.readouterr().err and not out.exists()


def test_the_database_is_never_the_output(depot, run):
    assert run("test-page", to=depot.path) == 2
    assert depot.path.read_bytes().startswith(b"SQLite")


@pytest.mark.parametrize(
    ("method", "number", "cause"),
    [("write_bytes", errno.ENOSPC, "disk is full"), ("replace", errno.EACCES, "open in another program")],
)
def test_a_full_disk_or_a_locked_file_leaves_the_old_file(
    run, out, capsys, monkeypatch, method, number, cause
):
    def fail(draft, _argument):
        draft.write_text("half")
        raise OSError(number, "")

    out.write_text("old")
    monkeypatch.setattr(Path, method, fail)
    assert run("test-page") == 2
    assert cause in capsys.readouterr().err
    assert [file.read_text() for file in out.parent.iterdir()] == ["old"]


def test_calc_writes_its_report_without_making_a_database(tmp_path, out):
    given, database = tmp_path / "input.json", tmp_path / "none.db"
    given.write_text(json.dumps(catalog.calculation_form("cardan-speed").example, default=str))
    assert main(["--db", str(database), "calc", "cardan-speed", str(given), "--pdf", str(out)]) in (0, 1)
    assert not lacking(out.read_bytes(), "ГОСТ 33669", "Критерии") and not database.exists()
