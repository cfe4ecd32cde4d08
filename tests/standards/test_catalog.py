"""What every standard's data files must hold to."""

import re
from xml.etree import ElementTree

import msgspec
import pytest

from formular.exchange.inputs import load_named_files
from formular.resources import shipped
from formular.rules.conditions import tests_of as conditions_of
from formular.rules.report import Report
from formular.rules.sheet import parse_passport
from formular.standards import catalog
from formular.text import translations
from tests.support.sheets import judged

FILES = sorted(shipped("resources", "standards").rglob("*.toml"))


def tables(node):
    if isinstance(node, dict):
        yield node
    if isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from tables(child)


@pytest.mark.parametrize(
    "file", FILES, ids=lambda file: f"{file.parents[1].name}/{file.parent.name}/{file.stem}"
)
def test_texts_and_units_are_translated(file):
    for table in tables(catalog.read(file)):
        if "en" in table and re.search("[a-z]{4}", table["en"]):
            assert re.search("[а-яА-Я]", table["ru"]), table
        if isinstance(table.get("unit"), str) and table["unit"]:
            assert f"unit|{table['unit']}" in translations()


@pytest.mark.parametrize("kind", catalog.kinds())
def test_passport_form(kind):
    form = catalog.passport_form(kind)
    keys = [field.key for field in form.fields]
    assert len(keys) == len(set(keys))
    assert {"number", "drawing"} <= set(keys)
    assert [field.key for field in form.fields if field.required] == ["number"]
    assert {key for field in form.fields for key, _ in conditions_of(field.when)} <= set(keys)
    for preset in form.presets:
        assert parse_passport(form, catalog.rules(kind), preset.values).keys() >= preset.values.keys()


@pytest.mark.parametrize("key", catalog.checklist_keys())
def test_an_empty_sheet_passes_nothing(key):
    judgement = judged(key, {})
    assert judgement.verdict == "incomplete"
    assert [each.key for each in judgement.outcomes.values() if each.status in ("pass", "fail")] == []


@pytest.mark.parametrize("key", catalog.checklist_keys())
def test_drawings_have_their_marks(key):
    checklist = catalog.checklist(key)
    for step in checklist.steps:
        if step.drawing:
            drawing = ElementTree.parse(catalog.folder(checklist.kind) / "drawings" / f"{step.drawing}.svg")
            marks = {mark for node in drawing.iter() for mark in node.get("data-mark", "").split()}
            assert not step.mark or step.mark in marks, step.key


@pytest.mark.parametrize("name", catalog.calculation_names())
def test_a_calculation_runs_its_example_and_its_report_can_be_stored(name):
    calculation = catalog.calculation(name)
    form = calculation.form
    report = calculation(
        load_named_files(form.fields, form.example, catalog.folder(form.kind) / "calculations")
    )
    assert report.results
    assert msgspec.json.decode(msgspec.json.encode(report), type=Report).criteria == report.criteria
