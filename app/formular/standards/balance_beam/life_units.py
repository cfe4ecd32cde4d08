"""The units that a measured record's header names. What cannot be converted is refused, never passed over."""

import re
import unicodedata
from typing import Literal

from formular.errors import InputError
from formular.text import _, unit_name

Role = Literal["time", "stress", "force", "speed"]

_KGF = 9.80665
#: The factor to seconds, MPa, kN and km/h, by spellings in lower case.
_SPELLINGS: dict[Role, dict[float, str]] = {
    "time": {
        1: "s sec secs second seconds с c сек секунды секунд секундах",
        1e-3: "ms msec millis millisecond milliseconds мс мc мсек миллисекунды миллисекунд миллисекундах",
        1e-6: "us μs usec microseconds мкс микросекунды микросекундах",
        60: "min minutes мин минуты минутах",
        3600: "h hr hours ч час часы часах",
    },
    "stress": {
        1: "mpa мпа n/mm2 н/мм2",
        1e3: "gpa гпа kn/mm2 кн/мм2",
        1e-3: "kpa кпа",
        1e-6: "pa па",
        _KGF: "kgf/mm2 kg/mm2 кгс/мм2 кг/мм2",
        _KGF / 100: "kgf/cm2 kg/cm2 кгс/см2 кг/см2",
        6.894757: "ksi",
        0.006894757: "psi",
    },
    "force": {1: "kn кн", 1e3: "mn мн", 1e-3: "n н", _KGF: "tf тс t т", _KGF / 1000: "kgf кгс"},
    "speed": {1: "km/h km/hr kmh kph км/ч км/час", 3.6: "m/s mps м/с м/c м/сек", 1.609344: "mph"},
}
_FACTORS = {
    role: {word: factor for factor, words in units.items() for word in words.split()}
    for role, units in _SPELLINGS.items()
}
_UNITS: dict[Role, str] = {"time": "s", "stress": "MPa", "force": "kN", "speed": "km/h"}
#: Words that name a column, a symbol or a channel, and so say nothing of its unit.
_NAME = re.compile(
    r"time\w*|elapsed|врем\w+|stress\w*|напряжени\w+|load|нагрузка|force|сила|усилие|speed|velocity|скорость"
    r"|sigma|сигма|[tτσpfvxy]|in|в|(ch|channel|канал|gauge|датчик)\d*"
)
_CHANNEL = re.compile(r"(?<=[^\W\d])\s*[№#]\s*\d+|(?:(?<=channel)|(?<=gauge)|(?<=канал)|(?<=датчик))\s+\d+")
_SCALE = re.compile(r"[×*·^%]|(?<![^\W_])x?\d|\b(тыс|млн|thousand|million)")
#: Units that cannot be converted without the recorder's own data, or that are not expected here.
_UNUSABLE = re.compile(
    r"ns|нс|ticks?|samples?|counts?|отсч[её]т\w*|bar|бар|atm|атм|mv|мв|knots?|lbf?|kips?|dan"
)
#: A column that is named for another quantity is in the wrong place, or of the wrong kind.
_QUANTITIES: dict[Role, re.Pattern[str]] = {
    "time": re.compile(r"\b(time|врем)"),
    "stress": re.compile(r"\b(stress|напряжени)"),
    "force": re.compile(r"\b(force|сила|усилие)"),
    "speed": re.compile(r"\b(speed|velocity|скорост)"),
}
_STRAIN = re.compile(r"strain|деформаци|ε")


def unit_factor(header: str, role: Role) -> float:
    """What turns a column's numbers into the unit of the formulas; 1 where the header names none."""
    text = _CHANNEL.sub("", unicodedata.normalize("NFKC", header[:200].replace("№", "#")).casefold())
    text = re.sub(r"\s*/\s*", "/", text).replace("^2", "2").replace("_", " ")
    name, *rest = re.split(r"[,;(\[]", text, maxsplit=1)
    named, after = (re.findall(r"[^\W_]+(?:/[^\W_]+)*", part) for part in (name, "".join(rest)))
    # A leading letter is a symbol, such as s for stress; and “time/ms” is a name over its unit.
    words = [
        part
        for word in (named[1:] if named and len(named[0]) == 1 and (after or role != "time") else named)
        for part in _parted(word)
    ] + after
    known = _FACTORS[role]
    factors = {known[word] for word in words if word in known}
    foreign = any(
        word not in known
        and not _NAME.fullmatch(word)
        and (_is_unit(word) or (word in after and not factors))
        for word in words
    )
    named_for = {each for each, pattern in _QUANTITIES.items() if pattern.search(name)}
    foreign |= bool(named_for) and role not in named_for
    if foreign or len(factors) > 1 or _SCALE.search(text) or (_STRAIN.search(text) and not factors):
        raise InputError(
            "record",
            _(
                "“{column}” cannot be used; this column must be in {unit}",
                column=header[:40],
                unit=unit_name(_UNITS[role]),
            ),
        )
    return factors.pop() if factors else 1


def _parted(word: str) -> list[str]:
    name, _slash, unit = word.partition("/")
    return [unit] if unit and _NAME.fullmatch(name) else [word]


def _is_unit(word: str) -> bool:
    known = len(word) > 1 and any(word in factors for factors in _FACTORS.values())
    return known or "/" in word or bool(_UNUSABLE.fullmatch(word))
