"""JSON inputs, and the files that they name."""

import json
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from formular.errors import InputError, Refusal
from formular.rules.fields import Field
from formular.rules.table import SourceFile
from formular.standards import catalog
from formular.text import _
from formular.workshop.files import MEGABYTE, read_file

MAX_JSON_BYTES = 16 * MEGABYTE


def read_json(path: Path) -> dict[str, Any]:
    """An object in UTF-8 or UTF-16, with its numbers as decimals."""
    content = read_file(path, MAX_JSON_BYTES)
    try:
        given = json.loads(content, parse_float=Decimal, parse_constant=str, object_pairs_hook=_unique)
    except json.JSONDecodeError as error:
        cause = _("line {line}, column {column}", line=error.lineno, column=error.colno)
    except UnicodeDecodeError:
        cause = _("save it as UTF-8")
    except (RecursionError, ValueError, ArithmeticError):
        cause = _("it is nested too deeply or has too long a number")
    else:
        if isinstance(given, dict):
            return given
        cause = _("expected an object with named values")
    raise Refusal(_("{path} is not valid JSON: {cause}", path=path, cause=cause))


def load_named_files(fields: Sequence[Field], given: dict[str, Any], folder: Path) -> dict[str, Any]:
    """Replace each file name by what the file holds. A table may be given by a file's name too."""
    loaded = dict(given)
    for field in fields:
        if isinstance(name := given.get(field.key), str) and field.kind in ("file", "table"):
            loaded[field.key] = load_field(field, folder / name)
    return loaded


def load_example(name: str) -> dict[str, Any]:
    """A calculation's example, with the files that it names."""
    form = catalog.calculation_form(name)
    return load_named_files(form.fields, form.example, catalog.folder(form.kind) / "calculations")


def load_field(field: Field, path: Path) -> SourceFile | list[dict[str, Any]]:
    from formular.exchange.tables.columns import rows_for
    from formular.exchange.tables.reading import read_source

    try:
        if field.long:
            from formular.exchange.tables.long_records import read_record

            return read_record(path)
        source = read_source(path)
        if field.kind == "file":
            return source
        return (
            catalog.table_reader(field.reader)(source.table)
            if field.reader
            else rows_for(field.fields, source.table)
        )
    except Refusal as refusal:
        raise InputError(field.key, getattr(refusal, "reason", refusal.message)) from refusal


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _value in pairs).items():
        if count > 1:
            raise InputError(key, _("given twice"))
    return dict(pairs)
