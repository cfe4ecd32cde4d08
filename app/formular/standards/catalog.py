"""Loads the standards from resources/standards, each file when it is first needed."""

import tomllib
from collections.abc import Callable
from decimal import Decimal
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import msgspec

from formular.errors import InputError
from formular.resources import shipped
from formular.rules.authoring import build_checklist
from formular.rules.calculation import Calculation, CalculationForm
from formular.rules.checklist import Checklist, Head
from formular.rules.evidence import Rules
from formular.rules.journal import Journal
from formular.rules.overview import Overview
from formular.rules.passport import PassportForm
from formular.rules.sampling import Plan
from formular.rules.table import Table
from formular.text import _

_ROOT = shipped("resources", "standards")


@cache
def kinds() -> tuple[str, ...]:
    found = [file.parent.name for file in _ROOT.glob("*/passport.toml")]
    return tuple(sorted(found, key=lambda kind: passport_form(kind).order))


@cache
def passport_form(kind: str) -> PassportForm:
    file = _pick("kind", kind, {file.parent.name: file for file in _ROOT.glob("*/passport.toml")})
    return msgspec.convert({"kind": kind, **read(file)}, PassportForm)


def rules(kind: str) -> Rules:
    found: Rules = _module(kind, "rules").RULES
    return found


def checklist_keys(kind: str = "*") -> list[str]:
    return list(_files(kind, "checklists"))


@cache
def checklist(key: str) -> Checklist:
    return checklist_given(key)


def checklist_given(key: str, **given: str) -> Checklist:
    """With more settled than its file says."""
    file = _pick("checklist", key, _files("*", "checklists"))
    kind = file.parents[1].name
    written = _under_its_document(kind, read(file))
    parts = [_part(kind, name) for name in written.pop("include", ())]
    optional = written.pop("optional", ())
    steps = [
        _completed(kind, step) | ({"ask": "optional"} if step["key"] in optional else {})
        for part in (*parts, written)
        for step in part.get("step", ())
        if step["key"] not in given
    ]
    whole = {"key": key, **written, "given": written.get("given", {}) | given, "step": steps}
    return build_checklist(whole, passport_form(kind), rules(kind))


@cache
def checklist_head(key: str) -> Head:
    """Reads only the top of the file: lists show titles long before a checklist is opened."""
    file = _files("*", "checklists")[key]
    kind = file.parents[1].name
    top = tomllib.loads(file.read_text(encoding="utf-8").partition("[[step]]")[0], parse_float=Decimal)
    own = {
        name: each for name, each in _under_its_document(kind, top).items() if name in Head.__struct_fields__
    }
    return msgspec.convert({"key": key, "kind": kind, "document": passport_form(kind).document} | own, Head)


def checklist_heads(kind: str) -> list[Head]:
    return list(map(checklist_head, checklist_keys(kind)))


@cache
def listed(kind: str, name: str) -> dict[str, Any]:
    """A file of lists/: choices by key, or named limits."""
    return read(folder(kind) / "lists" / f"{name}.toml")


def calculation_names(kind: str = "*") -> list[str]:
    return list(_files(kind, "calculations"))


@cache
def calculation_form(name: str) -> CalculationForm:
    file = _pick("calculation", name, _files("*", "calculations"))
    kind = file.parents[1].name
    known = {"name": name, "kind": kind, "document": passport_form(kind).document}
    return msgspec.convert(known | read(file), CalculationForm)


def calculation(name: str) -> Calculation:
    form = calculation_form(name)
    module = _module(form.kind, form.module)
    return Calculation(form, module.run, getattr(module, "prefill", None))


@cache
def sampling_plans() -> tuple[Plan, ...]:
    """Of every standard. A plan's `failure` adds to that of its file."""
    plans = []
    for file in sorted(_ROOT.glob("*/sampling.toml")):
        written = read(file)
        for plan in written["plan"]:
            failure = written.get("failure", {}) | plan.get("failure", {})
            plans.append(msgspec.convert(plan | {"kind": file.parent.name, "failure": failure}, Plan))
    return tuple(plans)


def sampling_plan(key: str) -> Plan:
    return {plan.key: plan for plan in sampling_plans()}[key]


@cache
def journal(kind: str) -> Journal:
    file = folder(kind) / "journal.toml"
    return msgspec.convert(read(file), Journal) if file.exists() else Journal()


@cache
def overview(kind: str) -> Overview:
    file = folder(kind) / "overview.toml"
    return msgspec.convert(read(file), Overview) if file.exists() else Overview()


def table_reader(name: str) -> Callable[[Table], list[dict[str, Any]]]:
    """By a field's `reader`."""
    reader: Callable[[Table], list[dict[str, Any]]] = _module(*name.split(".")).rows_of
    return reader


def folder(kind: str) -> Path:
    return _ROOT / kind


def read(file: Path) -> dict[str, Any]:
    """A data file, with its figures as decimals."""
    return tomllib.loads(file.read_text(encoding="utf-8"), parse_float=Decimal)


@cache
def _files(kind: str, subfolder: str) -> dict[str, Path]:
    return {file.stem: file for file in sorted(_ROOT.glob(f"{kind}/{subfolder}/*.toml"))}


def _pick(key: str, name: str, files: dict[str, Path]) -> Path:
    if name not in files:
        raise InputError(
            key, _("“{value}” is not one of: {choices}", value=name[:40], choices=", ".join(files))
        )
    return files[name]


def _module(kind: str, name: str) -> ModuleType:
    return import_module(f"formular.standards.{kind.replace('-', '_')}.{name}")


@cache
def _part(kind: str, name: str) -> dict[str, Any]:
    return read(folder(kind) / "parts" / f"{name}.toml")


def _under_its_document(kind: str, written: dict[str, Any]) -> dict[str, Any]:
    """With what the file of lists/ that `under` names says for all of a document's checklists."""
    if "under" not in written:
        return written
    shared = listed(kind, written.pop("under"))
    return shared | written | {"given": shared["given"] | written["given"]}


def _completed(kind: str, step: dict[str, Any]) -> dict[str, Any]:
    """A step as written, with the choices and the limits that it names."""
    whole = {key: value for key, value in step.items() if key != "only"}
    if "list" in step:
        items, only = listed(kind, step["list"]), tuple(step.get("only", [""]))
        whole["choices"] = {key: item["title"] for key, item in items.items() if key.startswith(only)}
    for checks in {"check", "joint"} & step.keys():
        whole[checks] = [
            each | {"limit": _named_limit(kind, each["limit"])}
            if isinstance(each.get("limit"), str)
            else each
            for each in step[checks]
        ]
    return whole


def _named_limit(kind: str, name: str) -> list[dict[str, Any]]:
    shared = listed(kind, "limits")
    return [
        row | {"document": shared["document"], "when": shared["when"] | row.get("when", {})}
        for row in shared["limit"][name]
    ]
