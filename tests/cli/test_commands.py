"""The command line's public promise."""

import json
import os
import re
import subprocess
import sys
from decimal import Decimal

import pytest

from formular.cli import build_parser, main
from formular.resources import shipped
from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.standards import catalog
from formular.workshop.norms import limits
from formular.workshop.parts import passports
from tests.support.depot import WHEELSET, approval, filled

COMPONENT = {
    "number": "0029-004512-24",
    "design_speed_kmh": 120,
    "gauge_mm": 1520,
    "seat_diameter_mm": 194,
    "bore_rz_um": 20,
}
SHEET = {
    "checklist": "wheelset-acceptance",
    "component": COMPONENT,
    "readings": {"back_to_back": [1440.2, "1 440,5", 1440.1, 1440.9]},
}


@pytest.fixture
def call(capsys, tmp_path):
    """Runs a command with --json; a dict among its arguments is written to a file."""

    def called(*arguments, db=tmp_path / "cli.db"):
        file = tmp_path / "input.json"
        for each in arguments:
            if isinstance(each, dict | bytes):
                file.write_bytes(each if isinstance(each, bytes) else json.dumps(each).encode())
        words = [str(file if isinstance(each, dict | bytes) else each) for each in arguments]
        code = main(["--db", str(db), "--lang", "en", *words, "--json"])
        out, err = capsys.readouterr()
        return code, json.loads(out) if out else err

    return called


def test_check_answers_in_the_promised_shape_and_stores_nothing(call, tmp_path):
    code, answer = call("check", SHEET)
    assert (code, answer["verdict"]) == (1, "incomplete")
    promised = {"status": "pass", "value": 0.8, "max": 1.5, "unit": "mm", "clause": "4.3.2"}
    assert answer["checks"]["back_to_back_spread"].items() >= promised.items()
    assert answer["checks"]["imbalance_left"] == {"status": "not-applicable"}
    assert answer["checks"]["interference_left"]["status"] == "missing"
    assert not (tmp_path / "cli.db").exists()


def test_a_whole_good_sheet_exits_0(call, depot):
    sheet = SHEET | {"component": WHEELSET, "readings": filled(depot).values()}
    assert call("check", sheet)[0] == 0


def test_check_uses_the_depots_limits_and_the_passport_of_a_code(call, depot):
    limit = DepotLimit(check="back_to_back", document="СТП", clause="1", bounds=Bounds(max=Decimal("1440.5")))
    limits.enter(depot, "wheelset", limit, "Образец", approval(depot))
    sheet = SHEET | {"component": {"code": passports.register(depot, "wheelset", WHEELSET).code}}
    assert call("check", sheet, db=depot.path)[1]["checks"]["back_to_back"]["status"] == "fail"


def test_record_show_and_find(call):
    first = call("record", SHEET)[1]
    second = call("record", SHEET | {"component": {"number": "0029 004512 24"}})[1]
    assert (second["component"], second["checks"]["back_to_back"]["status"]) == (first["component"], "pass")
    code, shown = call("show", first["component"])
    assert (code, shown["number"], shown["design_speed_kmh"], shown["wheel_mounting"]) == (
        0,
        "0029-004512-24",
        120,
        "fixed",
    )
    assert [each["id"] for each in shown["inspections"]] == [second["inspection"], first["inspection"]]
    assert [each["code"] for each in call("find", "4512")[1]["components"]] == [first["component"]]
    assert "unfinished" in {each["topic"] for each in call("due")[1]["items"]}


def test_twins_need_a_code(call, depot):
    twins = [passports.register(depot, "wheelset", COMPONENT).code for _ in range(2)]
    code, message = call("record", SHEET, db=depot.path)
    assert (code, "component.number" in message) == (2, True)
    assert (
        call("record", SHEET | {"component": {"code": twins[1]}}, db=depot.path)[1]["component"] == twins[1]
    )


def test_a_refused_sheet_leaves_no_passport(call):
    assert call("record", SHEET | {"readings": {"back_to_back": ["x"]}})[0] == 2
    assert call("find", "4512")[1] == {"components": []}


@pytest.mark.parametrize(
    ("sheet", "named"),
    [
        (SHEET | {"checklist": "../x"}, "checklist"),
        (SHEET | {"reading": {}}, "reading"),
        (SHEET | {"component": {"speed": 1}}, "component.speed"),
        (SHEET | {"component": {"gauge_mm": 1000}}, "component.gauge_mm"),
        (SHEET | {"readings": {"back_to_back": [1440] * 5}}, "readings.back_to_back"),
        (SHEET | {"readings": {"back_to_back": [float("nan")]}}, "readings.back_to_back"),
        (SHEET | {"readings": []}, "readings"),
        (b'{"checklist": "a", "checklist": "b"}', "checklist: given twice"),
        (b"{", "line 1"),
        (b"[" * 100_000, "nested too deeply"),
        ('{"checklist": "я"}'.encode("cp1251"), "UTF-8"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_exits_2_and_names_the_key(call, sheet, named):
    code, message = call("check", sheet)
    assert (code, named in message) == (2, True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_sheet_as_windows_saves_it(call, encoding):
    assert call("check", json.dumps(SHEET).encode(encoding))[1]["checks"]["back_to_back"]["status"] == "pass"


@pytest.mark.parametrize("name", catalog.calculation_names())
def test_a_calculations_example_runs(call, name):
    code, answer = call("calc", name, call("calc", name, "--example")[1])
    assert answer.keys() >= {"verdict", "results", "criteria", "warnings"}
    assert code == (answer["verdict"] != "pass")


def test_every_command_and_option_is_documented():
    page = shipped("docs", "command-line.md").read_text(encoding="utf-8")

    def names(parser):
        for action in parser._actions:
            yield from (each for each in action.option_strings if each not in ("-h", "--help"))
            if isinstance(action.choices, dict):
                for name, command in action.choices.items():
                    yield from (name, *names(command))

    assert sorted({name for name in names(build_parser()) if not re.search(rf"`[^`\n]*{name}\b", page)}) == []


def test_the_self_test_passes_without_a_screen():
    environment = {
        key: value for key, value in os.environ.items() if key not in ("DISPLAY", "QT_QPA_PLATFORM")
    }
    done = subprocess.run(
        [sys.executable, "-m", "formular", "self-test", "--json"],
        env=environment,
        capture_output=True,
        check=False,
    )
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (0, "pass")
