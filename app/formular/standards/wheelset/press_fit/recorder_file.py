"""Finds the stroke, force and time in a recorder's table, and asks where the table does not say."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from formular.errors import InputError
from formular.rules.table import Table
from formular.standards.wheelset.press_fit.inputs import Inputs
from formular.text import Text, _

Floats = NDArray[np.float64]

MIN_ROWS = 10
#: No wheel press works at over 500 tf, and no seat is that many mm long: such a figure can only be kN.
ONLY_KILONEWTONS = (500, 5000)
#: Seconds that give a mean speed outside this, in mm/s, may well be milliseconds or minutes.
LIKELY_SPEED = (0.05, 30)

_TONNE = 9.80665
_UNITS: dict[str, dict[float, str]] = {
    "force": {
        1: "kn кн kh",
        _TONNE: "tf тс tc t т ton tons tonf tonne tonnes тонн тонны",
        0.001: "n н",
        _TONNE / 1000: "kgf кгс",
        1000: "mn мн",
    },
    "stroke": {1: "mm мм", 10: "cm см", 1000: "m м", 0.001: "um μm мкм", 25.4: "inch inches"},
    "time": {1: "s с c sec сек second seconds секунды", 0.001: "ms мс msec мсек", 60: "min мин"},
}
_FACTORS = {
    role: {word: factor for factor, words in units.items() for word in words.split()}
    for role, units in _UNITS.items()
}
_NAMES = {
    "force": re.compile(r"\b(force|load|усили|сил[аы]|нагрузк)|^[fpр]\b"),
    "stroke": re.compile(
        r"\b(stroke|travel|disp|pos|dist|length|ход|пут[ьи]|перемещ|полож|расст|длин)|^[xlх]\b"
    ),
    "time": re.compile(r"\b(time|врем)"),
}
#: Units that tell a column's meaning by themselves.
_TELLING = {"force": "kn кн tf тс kgf кгс", "stroke": "mm мм", "time": "s с sec сек ms мс"}
_OTHER_QUANTITY = re.compile(r"\b(speed|velocity|скорост|pressure|давлен)|\b(mm|мм) (s|с)\b")
_FOREIGN_UNIT = re.compile(
    r"\b(mpa|мпа|bar|бар|psi|atm|атм|lbf?|kips?|dan|дан|kg|кг|ft|dm|дм|mv|мв|volts?|counts?|pulses?|имп)\b|\bin$"
)
#: “kN×10” may mean tens of kN or tenths, so no multiplier is guessed at.
_MULTIPLIER = re.compile(
    r"[×*·^/÷]\s*\d|\d\s*[×*·^]|(?<![^\W\d])[xх]\s*\d{2}|(?<!\d)(10+|\d[.,]\d+|\de[+-]?\d)(?!\d)|[⁰¹²³⁻]"
    r"|\b(тыс|сот|десят|thousand|hundred|tenth|tens)"
)
#: What follows a comma or stands in brackets at the end of a title, if it is one word.
_TAIL = re.compile(r"[,(\[]\s*([^\W\d_]+|%)\.?\s*[)\]]?\s*$")
_SIDE = re.compile(r"left|right|л(ев.*)?|п(рав.*)?|слева|справа")
_SPEED = re.compile(r"\b(mm|мм) (s|с)$")
_DECIMALS = {mark: re.compile(rf"(?:-?[0-9]{{1,15}}+(?:[{mark}][0-9]++)?+\n)++") for mark in ".,"}
_NOT_THOUSANDS = re.compile(r"[.,](?:\d\d?|\d{4,})\n")
_CLOCK = re.compile(r"(?:^|[ T])(\d{1,2}):(\d\d):(\d\d(?:[.,]\d+)?)$")


@dataclass(frozen=True)
class Record:
    """Samples in the order written, with the stroke and the force both counted upward."""

    stroke: Floats
    force: Floats
    time: Floats | None
    #: What was deduced rather than stated.
    notes: tuple[Text, ...] = ()


def read_record(inputs: Inputs) -> Record:
    table = inputs.curve.table
    if len(table.rows) < MIN_ROWS or len(table.rows[0]) < 2:
        raise InputError(
            "curve",
            _("a diagram needs columns of stroke and force, and at least {count} rows", count=MIN_ROWS),
        )
    titles = [_words(title) for title in table.header] or [""] * len(table.rows[0])
    notes: list[Text] = []
    columns = _columns(table, titles, inputs.columns, notes)
    for role, column in columns.items() if table.header else ():
        if not _CLOCK.search(table.rows[0][column].strip()):
            _refuse_strange_unit(role, table.header[column])
    stroke, force = (_numbers(table, columns[role]) for role in ("stroke", "force"))
    stroke *= _stated_factor("stroke", titles[columns["stroke"]]) or 1
    if -force.min() > force.max():
        force = -force
    force *= _force_factor(titles[columns["force"]], inputs.force_unit, float(force.max()), notes)
    if stroke[force.argmax()] < stroke[0]:
        stroke = stroke[0] - stroke
    time = None
    if "time" in columns:
        time = _seconds(table, columns["time"], titles[columns["time"]], inputs.time_unit, stroke)
    elif speeds := [column for column, title in enumerate(titles) if _SPEED.search(title)]:
        time = _time_by_speed(stroke, np.abs(_numbers(table, speeds[0])))
    return Record(stroke, force, time, tuple(notes))


def _words(title: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", title)
    return " ".join(re.findall(r"[^\W\d_]+", spaced.casefold()))


def _numbers(table: Table, column: int) -> Floats:
    """A long column of plain decimals is converted at once; any other is for the table to read or refuse."""
    text = "\n".join([row[column] for row in table.rows])
    for mark, pattern in _DECIMALS.items():
        # A fraction that has not three digits shows that the mark does not part thousands.
        proven = table.delimiter == {".": ",", ",": ";"}[mark] or _NOT_THOUSANDS.search(text)
        if proven and text.count("\n") < len(table.rows) and pattern.fullmatch(text + "\n"):
            return np.array(text.replace(mark, ".").split(), dtype=np.float64)
    return np.array(table.numbers(column, "curve"), dtype=np.float64)


def _role(title: str) -> str:
    if _OTHER_QUANTITY.search(title):
        return ""
    named = [role for role, name in _NAMES.items() if name.search(title)]
    last = title.rpartition(" ")[2]
    told = [role for role, units in _TELLING.items() if last in units.split() and title != "s"]
    found = named if len(named) == 1 else told
    return found[0] if found else ""


def _columns(table: Table, titles: list[str], chosen: str, notes: list[Text]) -> dict[str, int]:
    roles = [_role(title) for title in titles]
    if chosen:
        order = chosen.split("-")
        if len(order) > len(roles) or any(
            role and role != wanted for role, wanted in zip(roles, order, strict=False)
        ):
            raise InputError("columns", _("this is not the order of the columns in the file"))
        roles = [*order, *(role if role not in order else "" for role in roles[len(order) :])]
    elif not any(titles) and len(roles) == 2:
        large = [np.ptp(_numbers(table, column)) > ONLY_KILONEWTONS[0] for column in (0, 1)]
        if sum(large) == 1:
            roles = ["force" if each else "stroke" for each in large]
            notes.append(
                _(
                    "The file has no header. Column {column} is too large for a stroke in mm, so it is "
                    "read as the force and the other as the stroke.",
                    column=roles.index("force") + 1,
                )
            )
    if roles.count("stroke") != 1 or roles.count("force") != 1 or roles.count("time") > 1:
        raise InputError(
            "columns",
            _(
                "Which columns hold the stroke and the force? Choose their order (such as "
                "stroke-force), or head them “stroke, mm” and “force, kN”."
            ),
        )
    if not chosen and "time" not in roles and "" in roles:
        notes.append(
            _(
                "Column {column} was not recognised and is left out. If it is the time, choose the "
                "order of the columns.",
                column=roles.index("") + 1,
            )
        )
    return {role: column for column, role in enumerate(roles) if role}


def _refuse_strange_unit(role: str, title: str) -> None:
    """A unit that is foreign, unknown, multiplied or compound must not be read as the usual one."""
    words, tail = _words(title), _TAIL.search(title.casefold())
    unknown = tail and not (_words(tail[1]) in _FACTORS[role] or _SIDE.fullmatch(tail[1]))
    compound = role == "force" and any(word in _FACTORS["stroke"] for word in words.split())
    if unknown or compound or _FOREIGN_UNIT.search(words) or _MULTIPLIER.search(title.casefold()):
        raise InputError(
            "curve",
            _(
                "the unit of “{column}” cannot be used; export the force in kN or tf and the stroke in mm",
                column=title[:40],
            ),
        )


def _stated_factor(role: str, title: str) -> float | None:
    # A lone letter is a symbol, such as t for time, not a unit.
    words = title.split() if len(title) > 1 else []
    return next((_FACTORS[role][word] for word in reversed(words) if word in _FACTORS[role]), None)


def _agreed_factor(role: str, title: str, chosen: str) -> float | None:
    stated = _stated_factor(role, title)
    factor = _FACTORS[role][chosen.casefold()] if chosen else stated
    if stated not in (None, factor):
        raise InputError(f"{role}_unit", _("the file's header names another unit"))
    return factor


def _force_factor(title: str, chosen: str, peak: float, notes: list[Text]) -> float:
    if factor := _agreed_factor("force", title, chosen):
        return factor
    if not ONLY_KILONEWTONS[0] < peak < ONLY_KILONEWTONS[1]:
        raise InputError(
            "force_unit",
            _("Is the force in kN or in tf? The file does not say; it reaches {peak}.", peak=peak),
        )
    notes.append(
        _("The file names no unit of force. {peak} is too large for tf, so it is read as kN.", peak=peak)
    )
    return 1


def _seconds(table: Table, column: int, title: str, chosen: str, stroke: Floats) -> Floats:
    if _CLOCK.search(table.rows[0][column].strip()):
        time, factor = np.unwrap(_clock(table, column), period=24 * 3600), 1.0
    else:
        time, factor = _numbers(table, column), _agreed_factor("time", title, chosen) or 0.0
    backward = np.flatnonzero(np.diff(time) < 0)
    if backward.size or time[-1] == time[0]:
        line = table.lines[backward[0] + 1 if backward.size else -1]
        raise InputError("curve", _("line {line}: the time does not run forward", line=line))
    if not factor and not LIKELY_SPEED[0] < np.ptp(stroke) / np.ptp(time) < LIKELY_SPEED[1]:
        raise InputError(
            "time_unit", _("Is the time in seconds, milliseconds or minutes? The file does not say.")
        )
    return time * (factor or 1)


def _time_by_speed(stroke: Floats, speed: Floats) -> Floats | None:
    if not speed.any():
        return None
    return np.cumsum(np.abs(np.diff(stroke, prepend=stroke[0])) / np.maximum(speed, LIKELY_SPEED[0]))


def _clock(table: Table, column: int) -> Floats:
    seconds = []
    for row, line in zip(table.rows, table.lines, strict=True):
        if not (match := _CLOCK.search(row[column].strip())):
            raise InputError("curve", _("line {line}: expected a time as hh:mm:ss", line=line))
        seconds.append(int(match[1]) * 3600 + int(match[2]) * 60 + float(match[3].replace(",", ".")))
    return np.array(seconds)
