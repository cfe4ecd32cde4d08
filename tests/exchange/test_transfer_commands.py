import io
import json

import pytest

from formular.cli import main
from formular.workshop.norms import limits
from formular.workshop.parts import passports
from tests.exchange.transfers import passports_of, set_rim
from tests.support.depot import PIN, filled, signed


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(depot, line, *more, stdin=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(stdin))
        code = main(["--db", str(depot.path), "--lang", "en", *line.split(), *more])
        out, err = capsys.readouterr()
        return code, json.loads(out) if "--json" in line and out else out, err

    return run


def test_a_table_comes_in_and_changes_only_when_told(run, depot, tmp_path):
    (tmp_path / "p.csv").write_text("number;gauge_mm;axle_load_kn\n007;1520;230\n")
    code, answer, _err = run(depot, "import passports p.csv --dry-run --json")
    assert (code, answer["imported"], answer["counts"]["new"], passports_of(depot)) == (0, False, 1, {})
    assert [each["code"] for each in run(depot, "import passports p.csv --json")[1]["items"]] == list(
        passports_of(depot)
    )
    (tmp_path / "p.csv").write_text("number;gauge_mm;axle_load_kn\n007;1520;245\n")
    code, _out, err = run(depot, "import passports p.csv")
    assert code == 2 and "230 → 245" in err and "--update" in err
    assert run(depot, "import passports p.csv --update")[0] == 0
    assert [each["axle_load_kn"] for each in passports_of(depot).values()] == ["245"]


def test_the_kind_and_unknown_columns_must_be_named(run, depot, tmp_path):
    (tmp_path / "p.csv").write_text("Бирка;Полка\nA1;верх\n", encoding="utf-8")
    assert "--kind" in run(depot, "import passports p.csv")[2]
    line = "import passports p.csv --kind spring --column Бирка=number"
    code, _out, err = run(depot, line)
    assert code == 2 and "Полка" in err and "--column" in err
    assert run(depot, line, "--column", "Полка=")[0] == 0
    assert [each["number"] for each in passports_of(depot).values()] == ["A1"]


def test_errors_are_listed_by_line(run, depot, tmp_path):
    (tmp_path / "p.csv").write_text("number;axle_load_kn\nA;x\nB;230\n")
    code, answer, err = run(depot, "import passports p.csv --kind wheelset --json")
    assert (code, answer["items"][0]["status"], answer["items"][0]["line"]) == (2, "error", 2)
    assert "line 2" in err and passports_of(depot) == {}


@pytest.mark.parametrize(
    ("out", "into"),
    [("limits --out f.xlsx", "limits f.xlsx"), ("rules --out f.formular", "bundle f.formular")],
)
def test_limits_are_shown_first_and_need_the_pin(run, depot, other, out, into):
    set_rim(depot, 22)
    assert run(depot, f"export {out}")[0] == 0
    assert "--person" in run(other, f"import {into}")[2]
    line = f"import {into} --person Приёмщик"
    assert "standard input" in run(other, line)[2]
    code, shown, err = run(other, line, stdin="0000\n")
    assert code == 2 and "22" in shown and "wrong PIN" in err and limits.in_force(other, "wheelset") == []
    assert run(other, line, stdin=f"{PIN}\r\n")[0] == 0
    assert limits.in_force(other, "wheelset") == limits.in_force(depot, "wheelset")


def test_a_bundle_goes_out_and_in(run, depot, other):
    code = signed(depot).component
    draft = filled(depot, code)
    passports.register(depot, "spring", {"number": "stays"})
    answer = run(depot, f"export bundle {code} --out b.formular --json")[1]
    assert (answer["components"], answer["drafts_left"][0]["inspection"]) == (1, draft.id)
    assert run(other, "import bundle b.formular --person Приёмщик --json", stdin=PIN)[1]["imported"]
    assert list(passports_of(other)) == [code]
    assert run(other, "import bundle b.formular --json")[1]["counts"]["unchanged"] == 1


@pytest.mark.parametrize(
    "line",
    [
        "import bundle absent.formular",
        "import readings absent.csv",
        "export bundle --out b.formular",
        "export bundle --all --out b.formular",
        "export bundle 123 --out b.formular",
        "export rules --out b.formular",
        "export passports --out p.xlsx",
        "export passports --kind tram --out p.xlsx",
        "export instruments --out i.db",
        "export instruments --template --out absent/i.csv",
    ],
)
def test_bad_input_exits_2_and_leaves_no_file(run, depot, tmp_path, line):
    code, _out, err = run(depot, line)
    assert code == 2 and err.startswith("formular: ")
    assert [each.name for each in tmp_path.iterdir()] == ["depot"]


def test_history_is_imported_shown_foretold_and_withdrawn(run, depot, tmp_path):
    rows = "".join(f"29-1-07;01.{month:02}.2025;{month}000;{31 - month / 4}\n" for month in range(1, 13))
    (tmp_path / "j.csv").write_text(f"№ КП;Дата;Пробег;Гребень лев.\n{rows}", encoding="utf-8")
    code = run(depot, "import history j.csv --json")[1]["items"][0]["code"]
    first = run(depot, f"show {code} --json")[1]["measurements"][0]
    assert (first["date"], first["mileage_km"], first["readings"]) == (
        "2025-01-01",
        1000,
        {"flange_thickness_left": [30.75]},
    )
    (item,) = run(depot, "forecast --json")[1]["items"]
    assert (item["code"], item["check"], item["limit"]) == (code, "flange_thickness_left", 25)
    assert item["earliest"] < "2026-11-25" < item["date"] < "2026-12-05" < item["latest"]
    assert item["date"] in run(depot, "forecast")[1]
    (listed,) = run(depot, "withdraw import --json")[1]["imports"]
    assert run(depot, f"withdraw import {listed['id']}")[0] == 2
    assert run(depot, f"withdraw import {listed['id']} --reason wrong --json")[1]["passports"] == 1
    assert (run(depot, "forecast --json")[1]["items"], run(depot, "find 29 --json")[1]["components"]) == (
        [],
        [],
    )


def test_the_header_is_set_and_the_columns_are_kept(run, depot, tmp_path):
    (tmp_path / "j.csv").write_text(
        "Депо;цех;смена;участок\nБирка;Дата;Тг л;Кто\nA;2.3.25;28;Мастер\n", encoding="utf-8"
    )
    line = "import history j.csv --header 2 --json"
    assert run(depot, line, "--column", "Бирка=number", "--remember")[1]["counts"]["new"] == 1
    answer = run(depot, line)[1]
    assert answer["counts"]["unchanged"] == 1
    assert answer["columns"][3] == {"name": "Кто", "key": None, "why": "it holds no numbers"}
    assert "3-4" in run(depot, "import history j.csv --header 4-3")[2]


def test_an_unknown_column_of_numbers_stops_history(run, depot, tmp_path):
    (tmp_path / "j.csv").write_text("number;date;Тг л;Щуп\nA;2.3.25;28;0,5\n", encoding="utf-8")
    code, _out, err = run(depot, "import history j.csv")
    assert code == 2 and "Щуп" in err and passports_of(depot) == {}
