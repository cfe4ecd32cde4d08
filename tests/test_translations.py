"""Every message has its Russian, and every translation is used."""

import ast
import json
import re
from collections import defaultdict
from pathlib import Path
from string import Formatter

import formular
from formular.resources import shipped
from formular.text import translations

SOURCES = {path: ast.parse(path.read_bytes()) for path in Path(formular.__file__).parent.rglob("*.py")}
CALLS = [node for tree in SOURCES.values() for node in ast.walk(tree) if isinstance(node, ast.Call)]
MESSAGES = [
    call
    for call in CALLS
    if getattr(call.func, "id", "") in ("_", "tr") and isinstance(call.args[0], ast.Constant)
]
WORDED = {
    "QLabel",
    "QPushButton",
    "QCheckBox",
    "QAction",
    "QGroupBox",
    "label",
    "button",
    "heading",
    "setText",
    "setWindowTitle",
    "setToolTip",
    "setPlaceholderText",
    "addRow",
    "addItem",
    "addAction",
}


def fields(message):
    return {name for _, name, _, _ in Formatter().parse(message) if name}


def test_every_message_is_translated():
    assert sorted({call.args[0].value for call in MESSAGES} - translations().keys()) == []


def test_every_translation_is_used():
    used = {call.args[0].value for call in MESSAGES}
    assert [key for key in translations() if key not in used and not key.startswith("unit|")] == []


def test_a_translation_keeps_the_fields_and_a_call_fills_them():
    assert [key for key, russian in translations().items() if fields(key) != fields(russian)] == []
    wrong = [
        call.args[0].value
        for call in MESSAGES
        if fields(call.args[0].value) != {each.arg for each in call.keywords}
    ]
    assert wrong == []


def test_files_agree_on_a_message():
    seen = defaultdict(set)
    for file in shipped("resources", "translations", "ru").glob("*.json"):
        for key, russian in json.loads(file.read_bytes()).items():
            seen[key].add(russian)
    assert {key: found for key, found in seen.items() if len(found) > 1} == {}


def test_no_widget_is_given_words_directly():
    bare = [
        argument.value
        for call in CALLS
        if getattr(call.func, "id", getattr(call.func, "attr", "")) in WORDED
        for argument in call.args[:1]
        if isinstance(argument, ast.Constant) and re.search(r"[^\W\d_]{3}", str(argument.value))
    ]
    assert bare == []
