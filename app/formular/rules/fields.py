"""Typed fields: passports and calculation inputs are parsed, shown and edited from these."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from typing import Any, Literal

from msgspec import Struct

from formular.errors import InputError
from formular.rules.conditions import Condition, may_hold
from formular.rules.limits import UNBOUNDED, Bounds, Figure, Governs
from formular.rules.quantities import parse_date, parse_number, parse_stamp
from formular.rules.table import SourceFile
from formular.text import BLANK, LANGUAGES, Text, _, join, plain, unit_name

MAX_TEXT = 4000
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")
_YES = {"true", "yes", "да", "1", "+", "истина"}
_NO = {"false", "no", "нет", "0", "-", "ложь"}
#: A `set` in which nothing is picked.
NOTHING = "none"
_NONE = {NOTHING, "no", "нет", "0"}


class Definition(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """The base of everything that is read from a data file."""


class Quantity(Definition, frozen=True, kw_only=True):
    """What a form's field and a checklist's step have in common."""

    key: str
    title: Text
    kind: Literal[
        "number",
        "integer",
        "flag",
        "choice",
        "set",
        "text",
        "date",
        "figure",
        "numbers",
        "group",
        "table",
        "file",
    ] = "number"
    unit: str = ""
    choices: dict[str, Text] = {}
    #: A number outside this is refused as bad input.
    range: Bounds = UNBOUNDED
    #: A number outside this is queried: it is likely a slip, or in another unit.
    plausible: Bounds = UNBOUNDED
    when: Condition = {}
    #: A date that is read off a stamp: a month and a year mean that month's first day.
    stamped: bool = False

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "integer")

    @property
    def caption(self) -> Text:
        return join([self.title, unit_name(self.unit)], ", ")

    def is_plausible(self, value: str) -> bool:
        return not self.numeric or self.plausible.holds(Decimal(value))

    def queries(self, title: Text, values: Iterable[object]) -> list[Text]:
        """A warning about the first of these values that is not plausible."""
        odd = [value for value in map(str, values) if not self.is_plausible(value)]
        return [
            _(
                "“{title}”: {value} is far from the usual {range}. Check the figure and its unit.",
                title=title,
                value=Decimal(value),
                range=join([self.plausible.describe(), unit_name(self.unit)], " "),
            )
            for value in odd[:1]
        ]


class Field(Quantity, frozen=True, kw_only=True):
    hint: Text = BLANK
    default: Any = None
    required: bool = False
    #: Selects limits, so it is asked for on the first page of a passport.
    essential: bool = False
    #: The register finds a passport by a field that has a role. A `stamp` tells one member from another.
    role: Literal["", "drawing", "heat", "stamp", "search"] = ""
    #: Written by the standard's rules, not by the user.
    composed: bool = False
    #: A calculation's input that the component's history gives, where it has one, whatever is typed.
    history: bool = False
    #: The bounds that a `figure` must state.
    governs: Governs = ""
    #: A file that may hold millions of samples.
    long: bool = False
    #: For a table: `kind.module` of a standard's module whose `rows_of(table)` reads it from a file.
    reader: str = ""
    #: The members of a group or the columns of a table.
    fields: tuple["Field", ...] = ()


class Preset(Definition, frozen=True, kw_only=True):
    title: Text
    values: dict[str, Any]


def parse_fields(
    fields: Sequence[Field], given: object, path: str = "", *, partial: bool = False
) -> dict[str, Any]:
    """Check `given` and return it in stored form: numbers and dates as text, blanks left out.

    With `partial`, required fields may be absent and defaults are not filled in.
    """
    if not isinstance(given, Mapping):
        raise InputError(path or "input", _("expected an object with named values"))
    refuse_unknown(given, [field.key for field in fields], path)
    values = {}
    for field in fields:
        value = given.get(field.key)
        if is_blank(value) and not partial:
            value = field.default
        if not is_blank(value):
            values[field.key] = parse_value(field, value, _below(path, field.key), field.fields)
    for field in fields:
        if field.required and not partial and field.key not in values and may_hold(field.when, values):
            raise InputError(_below(path, field.key), _("a value is required"))
    return values


def parse_value(quantity: Quantity, given: object, path: str, members: Sequence[Field] = ()) -> Any:
    match quantity.kind:
        case "number" | "integer":
            return _number(quantity, given, path)
        case "flag":
            return _flag(given, path)
        case "choice":
            return _choice(quantity, given, path)
        case "set":
            return _set(quantity, given, path)
        case "text":
            return parse_text(given, path)
        case "date":
            return (parse_stamp if quantity.stamped else parse_date)(path, given).isoformat()
        case "figure":
            return _figure(given, path, quantity.governs if isinstance(quantity, Field) else "")
        case "numbers":
            return [_number(quantity, item, f"{path}.{at}") for at, item in enumerate(_list(given, path))]
        case "group":
            return parse_fields(members, given, path)
        case "table":
            return [parse_fields(members, row, f"{path}.{at}") for at, row in enumerate(_list(given, path))]
        case "file":
            return _file(given, path)


def describe_value(quantity: Quantity, value: object) -> Text:
    """A stored value in words, without its unit."""
    if isinstance(value, Figure):
        return _("{range} ({source})", range=value.bounds.describe(), source=value.source)
    if isinstance(value, SourceFile):
        return plain(value.name)
    if isinstance(value, list):
        return join(plain(Decimal(item)) for item in value)
    if isinstance(value, str):
        if quantity.numeric:
            return plain(Decimal(value))
        if quantity.kind == "date":
            return plain(date.fromisoformat(value))
        if quantity.kind == "set":
            return join(name_of(quantity, key) for key in picked(value)) or _("set|none")
        return quantity.choices.get(value) or plain(value)
    return plain(value)


def picked(value: object) -> list[str]:
    """The choices in a stored `set`."""
    return [] if value == NOTHING else str(value).split()


def name_of(quantity: Quantity, key: str) -> Text:
    """A choice of a set, after its code where it has one."""
    return join([key if key[0].isdigit() else "", quantity.choices[key]], " ")


def require_bound(bounds: Bounds, governs: Governs, path: str = "") -> None:
    if side := bounds.lacks(governs):
        raise InputError(_below(path, side), _("this bound governs the check, so it is required"))


def refuse_unknown(given: Iterable[object], known: Sequence[str], path: str = "") -> None:
    for key in map(str, given):
        if key not in known:
            close = get_close_matches(key, known, n=1)
            reason = _("unknown key; did you mean {key}?", key=close[0]) if close else _("unknown key")
            raise InputError(_below(path, key), reason)


def is_blank(given: object) -> bool:
    return given is None or (isinstance(given, str) and not given.strip())


def parse_text(given: object, path: str) -> str:
    if isinstance(given, bool) or not isinstance(given, str | int | Decimal):
        raise InputError(path, _("expected text"))
    text = str(given).strip()
    if len(text) > MAX_TEXT:
        raise InputError(path, _("longer than {count} characters", count=MAX_TEXT))
    if _UNPRINTABLE.search(text):
        raise InputError(path, _("holds a character that cannot be printed"))
    return text


def required_text(given: object, path: str) -> str:
    if is_blank(given):
        raise InputError(path, _("a value is required"))
    return parse_text(given, path)


def _below(path: str, key: str) -> str:
    return f"{path}.{key}" if path else key


def _number(quantity: Quantity, given: object, path: str) -> str:
    number = parse_number(path, given)
    if quantity.kind == "integer":
        if number != int(number):
            raise InputError(path, _("{value} is not a whole number", value=number))
        number = Decimal(int(number))
    if not quantity.range.holds(number):
        raise InputError(
            path, _("{value} is outside the range {range}", value=number, range=quantity.range.describe())
        )
    return f"{number:f}"


def _flag(given: object, path: str) -> bool:
    word = str(given).strip().casefold()
    if word not in _YES | _NO:
        raise InputError(path, _("“{value}” is neither yes nor no", value=word[:40]))
    return word in _YES


def _choice(quantity: Quantity, given: object, path: str) -> str:
    """A choice by its key, by its name in either language, or by an equal number."""
    word = str(given).strip()
    if word in quantity.choices:
        return word
    for key, name in quantity.choices.items():
        if word.casefold() in (key.casefold(), name.en.casefold(), name.ru.casefold()):
            return key
        if key.replace(".", "", 1).isdecimal() and _equal_numbers(word, key):
            return key
    raise InputError(
        path, _("“{value}” is not one of: {choices}", value=word[:40], choices=", ".join(quantity.choices))
    )


def _set(quantity: Quantity, given: object, path: str) -> str:
    """A list, or text that holds keys or what `describe_value` wrote. Stored in the order of the choices."""
    if isinstance(given, str) and (given == NOTHING or given in quantity.choices):
        return given
    names = {name_of(quantity, key)(each).casefold(): key for key in quantity.choices for each in LANGUAGES}
    found = set()
    for part in given if isinstance(given, list | tuple) else str(given).split(";"):
        said = str(part).strip().casefold()
        words = [names[said]] if said in names else said.replace(",", " ").split()
        if unknown := [word for word in words if word not in quantity.choices and word not in _NONE]:
            raise InputError(path, _("“{value}” is not in the list", value=unknown[0][:40]))
        found.update(words)
    if found & _NONE and found - _NONE:
        raise InputError(path, _("“none” cannot stand beside another answer"))
    return " ".join(key for key in quantity.choices if key in found) or NOTHING


def _equal_numbers(word: str, key: str) -> bool:
    try:
        return parse_number(key, word) == Decimal(key)
    except InputError:
        return False


def _figure(given: object, path: str, governs: Governs) -> Figure:
    if isinstance(given, Figure):
        return given
    if not isinstance(given, Mapping):
        raise InputError(path, _("expected min, max and source"))
    refuse_unknown(given, ["min", "max", "source"], path)
    low, high = (
        None if is_blank(given.get(key)) else parse_number(f"{path}.{key}", given[key])
        for key in ("min", "max")
    )
    if low is None and high is None:
        raise InputError(path, _("give the least value, the greatest, or both"))
    if low is not None and high is not None and low > high:
        raise InputError(path, _("the least value is above the greatest"))
    require_bound(Bounds(min=low, max=high), governs, path)
    if is_blank(given.get("source")):
        raise InputError(f"{path}.source", _("name the document and clause that give this figure"))
    return Figure(parse_text(given["source"], f"{path}.source"), low, high)


def _file(given: object, path: str) -> SourceFile:
    if not isinstance(given, SourceFile):
        raise InputError(path, _("expected the name of a file"))
    return given


def _list(given: object, path: str) -> Sequence[object]:
    if not isinstance(given, list | tuple):
        raise InputError(path, _("expected a list"))
    return given
