"""The forms and journals that a kind of component has of its own.

A kind lists them as `PAPERS` in `documents/<kind>/papers.py`. That file is light to import: it names each
function as `module.function` of its folder, and the module is loaded when the paper is asked for.
"""

from __future__ import annotations

import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, NamedTuple

from formular import documents
from formular.errors import Refusal
from formular.text import BLANK, Language, Text, _, join
from formular.workshop.progress import Progress, unwatched

if TYPE_CHECKING:
    from formular.workshop.ledger.component import Component
    from formular.workshop.ledger.depot import Depot


class Request(NamedTuple):
    depot: Depot
    part: Component
    language: Language
    #: The inspection that picks one of the part's repairs. Blank picks the latest.
    record: str = ""
    progress: Progress = unwatched


@dataclass(frozen=True)
class Form:
    """A paper about one part. Its function takes a `Request` and returns the PDF."""

    title: Text
    function: str
    #: Whether the part has this paper; the second argument is `Request.record`.
    exists: Callable[[Component, str], object]
    #: Why another part has none.
    lacking: Text
    #: The official form that it follows.
    after: Text = BLANK
    #: It is the paper to print for a record, before the protocol.
    leads: bool = False


@dataclass(frozen=True)
class Book:
    """A journal. Its function takes the depot, a `Period` and a `Progress`, and returns `Lines`."""

    title: Text
    function: str
    #: What a line of it is.
    holds: Text
    after: Text = BLANK
    #: It is made for a day or a shift, not for a month.
    by_shift: bool = False


@dataclass(frozen=True)
class Papers:
    #: By their names on the command line.
    forms: Mapping[str, Form] = field(default_factory=dict)
    journals: Mapping[str, Book] = field(default_factory=dict)
    #: The function that sets its passport on a `Paper`, where a standard prescribes the form.
    passport: str = ""


_OF_DEPOT = {
    "inspections": Book(
        _("Journal of inspections"),
        "depot_journals.of_inspections",
        _("Each inspection of any component, signed or not"),
    ),
    "instruments": Book(
        _("Journal of instruments"),
        "depot_journals.of_instruments",
        _("Each certificate of verification in force"),
    ),
}


@cache
def by_kind() -> dict[str, Papers]:
    folders = (each.name for each in pkgutil.iter_modules(documents.__path__) if each.ispkg)
    modules = {folder.replace("_", "-"): f"{documents.__name__}.{folder}.papers" for folder in folders}
    return {kind: import_module(module).PAPERS for kind, module in modules.items() if find_spec(module)}


def of(kind: str) -> Papers:
    return by_kind().get(kind, Papers())


def books() -> dict[str, tuple[str, Book]]:
    """Every journal by its name, with its kind. That is blank for the depot's own."""
    listed = {kind: own.journals for kind, own in by_kind().items()} | {"": _OF_DEPOT}
    return {name: (kind, book) for kind, journals in listed.items() for name, book in journals.items()}


def function(kind: str, name: str) -> Any:
    """A blank kind means this folder."""
    folder = kind.replace("-", "_")
    return pkgutil.resolve_name(".".join(filter(None, (documents.__name__, folder, name))))


def forms_of(part: Component, record: str = "") -> dict[str, Form]:
    return {name: form for name, form in of(part.kind).forms.items() if form.exists(part, record)}


def form_pdf(name: str, request: Request) -> bytes:
    part = request.part
    form = of(part.kind).forms.get(name)
    if form is None or not form.exists(part, request.record):
        why = form.lacking if form else _("This paper is for another kind of component.")
        raise Refusal(join([part.number, why], ": "))
    pdf: bytes = function(part.kind, form.function)(request)
    return pdf


def after_form(number: Text) -> Text:
    return number and _("after form {number}", number=number)
