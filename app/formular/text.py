"""Text in both languages.

A message is translated when it is made, not when it is shown, so a stored result can be printed in either
language whatever later happens to the translations.
"""

import json
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Literal

from msgspec import Struct

from formular.resources import shipped

Language = Literal["ru", "en"]
LANGUAGES: tuple[Language, ...] = ("ru", "en")


class Text(Struct, frozen=True, forbid_unknown_fields=True):
    en: str
    ru: str

    def __call__(self, language: Language) -> str:
        return self.ru if language == "ru" else self.en

    def __bool__(self) -> bool:
        return bool(self.en or self.ru)


BLANK = Text("", "")


@cache
def translations() -> dict[str, str]:
    """Russian by English message, from every file in resources/translations/ru."""
    merged: dict[str, str] = {}
    for file in sorted(shipped("resources", "translations", "ru").glob("*.json")):
        merged |= json.loads(file.read_bytes())
    return merged


def _(message: str, /, **values: object) -> Text:
    """Translate a literal and fill its `{fields}`. `"verb|Open"` tells two senses of a word apart."""
    english = message.partition("|")[2] or message
    russian = translations().get(message, english)
    if not values:
        return Text(english, russian)
    return Text(
        english.format_map({key: spell(value, "en") for key, value in values.items()}),
        russian.format_map({key: spell(value, "ru") for key, value in values.items()}),
    )


def unit_name(symbol: str) -> Text:
    """A unit by its international symbol; one without a translation is shown as it is."""
    return Text(symbol, translations().get(f"unit|{symbol}", symbol))


def spell(value: object, language: Language) -> str:
    """A value as the language writes it: decimal commas and dd.mm.yyyy in Russian."""
    match value:
        case Text():
            return value(language)
        case bool():
            return (_("yes") if value else _("no"))(language)
        case float():
            return spell(significant(value), language)
        case Decimal():
            digits = f"{value:f}".replace("-", "−")
            return digits.replace(".", ",") if language == "ru" else digits
        case datetime():
            return f"{spell(value.date(), language)} {value:%H:%M}"
        case date():
            return f"{value.day:02}.{value.month:02}.{value.year}" if language == "ru" else value.isoformat()
        case None:
            return ""
    return str(value)


def plain(value: object) -> Text:
    """A number, a date or a user's own words as text."""
    return Text(spell(value, "en"), spell(value, "ru"))


def join(parts: Iterable[object], separator: str = "; ") -> Text:
    """Join the parts that are not blank."""
    texts = [text for text in map(plain, parts) if text]
    return Text(separator.join(text.en for text in texts), separator.join(text.ru for text in texts))


def significant(value: float, digits: int = 5) -> Decimal:
    """Round to significant digits, but never left of the decimal point."""
    if abs(value) >= 10**digits:
        return Decimal(round(value))
    return Decimal(f"{value + 0.0:.{digits}g}")
