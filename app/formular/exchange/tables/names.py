"""Which field a column's name means: by its key, its title, or the trade's word for it."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property

from formular.exchange.tables.words import SIDES, plain_words, sides_in
from formular.rules.fields import Field
from formular.rules.numbering import Numbering
from formular.text import LANGUAGES, Text, _, join, unit_name

#: Columns that a journal keeps for its own sake.
_CLERICAL = re.compile(
    r"(no|n|номер)( ?п ?/? ?п| по порядку| строки| записи)?|п / п|пп|(row|line|item)( no| number)?"
    r"|(подпис[ьи]|роспись|фио|ф и о|фамилия|примечани[ея]|прим|signature|signed|notes?|remarks?)( .*)?"
)
#: Words around a size's name that do not change which size it is.
_FILLER = r"размер\w*|параметр\w*|результат\w*|(об|за)мер\w*|измерени\w*|факт\w*|сторон\w*|с|/|sizes?|side"
#: How many fields a message names.
_LISTED = 15


@dataclass(frozen=True)
class Names:
    """A column's use is a field, both sides of a size (`a/b`), or a part of the number (`number#1`)."""

    fields: Sequence[Field]
    #: By key, or by the key that twins share, a pattern for a name as `plain_words` spells it.
    usual: Mapping[str, str] = field(default_factory=dict)
    #: A pattern of further words that may stand around a twin's name.
    filler: str = ""
    numbering: Numbering | None = None

    @cached_property
    def by_key(self) -> dict[str, Field]:
        return {each.key: each for each in self.fields}

    @cached_property
    def uses(self) -> dict[str, Text]:
        uses = {each.key: each.caption for each in self.fields}
        for family in self._twins:
            left, right = (self.by_key[f"{family}_{side}"] for side in SIDES)
            uses[f"{left.key}/{right.key}"] = join([left.title, _("side|right")], " / ")
            uses[f"{right.key}/{left.key}"] = join([right.title, _("side|left")], " / ")
        for key, title in zip(self._parts, self.numbering.parts if self.numbering else (), strict=False):
            uses[key] = join([self.by_key["number"].title, title], ": ")
        return uses

    def match(self, header: Sequence[str]) -> dict[int, str]:
        """Uses by column, wherever one column and one field fit only each other."""
        fits = self._fitting(header)
        claims = Counter(key for uses in fits if len(uses) == 1 for key in uses[0].split("/"))
        return {
            column: uses[0]
            for column, uses in enumerate(fits)
            if len(uses) == 1 and all(claims[key] == 1 for key in uses[0].split("/"))
        }

    def both_sides(self, use: str) -> str:
        """`left/right` for any use of a twin; blank for the others."""
        family = use.partition("/")[0].rpartition("_")[0]
        both = "/".join(f"{family}_{side}" for side in SIDES)
        return both if family in self._twins and use.partition("/")[0] in both.split("/") else ""

    def is_clerical(self, name: str) -> bool:
        return name == "#" or (bool(_CLERICAL.fullmatch(plain_words(name))) and not self.candidates(name))

    def candidates(self, name: str) -> list[str]:
        """The uses that a name fits. A key typed exactly names its field alone."""
        if name in self.uses:
            return [name]
        words = plain_words(name[:200])
        return (
            (self._spellings.get(words) or self._by_usual_name(words) or self._by_side(words))
            if words
            else []
        )

    def why_unmatched(self, name: str) -> Text:
        uses = self.candidates(name)
        if len(uses) == 1:
            return _("given twice")
        if any("/" in use for use in uses):
            return _("it does not say which side it holds, or which comes first")
        if uses:
            return _("it fits several fields; name it one of: {names}", names=", ".join(uses))
        if close := get_close_matches(plain_words(name[:200]), self._spellings, n=1, cutoff=0.75):
            return _(
                "unknown name or unit; did you mean “{name}”?", name=self.uses[self._spellings[close[0]][0]]
            )
        listed = [*(each.caption for each in self.fields[:_LISTED]), "…" if self.fields[_LISTED:] else ""]
        return _("unknown name; the columns are: {names}", names=join(listed))

    def _fitting(self, header: Sequence[str]) -> list[list[str]]:
        fits = [self.candidates(name) for name in header]
        whole = [column for column, uses in enumerate(fits) if uses == ["number"]]
        found = [
            [
                at
                for at, name in enumerate(header)
                if re.fullmatch(self.usual.get(key, "$^."), plain_words(name))
            ]
            for key in self._parts
        ]
        parts = [columns[0] for columns in found if len(columns) == 1]
        if len({header[column] for column in whole}) == 1 and len(whole) == len(self._parts):
            parts = whole  # One name merged over them all.
        if len(set(parts)) == len(self._parts) and set(whole) <= set(parts):
            for column, key in zip(parts, self._parts, strict=True):
                fits[column] = [key]
        return fits

    def _by_usual_name(self, words: str) -> list[str]:
        return [
            key
            for key, pattern in self.usual.items()
            if key in self.by_key and re.fullmatch(pattern, _without_unit(words, self.by_key[key]))
        ]

    def _by_side(self, words: str) -> list[str]:
        """A twin's name, with its sides anywhere in it. Without one it fits either, or both."""
        sides = sides_in(words)
        uses = []
        for family, titles in self._twins.items():
            gist = self._gist(words, self.by_key[f"{family}_left"])
            if gist and (gist in titles or re.fullmatch(self.usual.get(family, ""), gist)):
                orders = [sides] if sides else [["left"], ["right"], ["left", "right"], ["right", "left"]]
                uses += ["/".join(f"{family}_{side}" for side in dict.fromkeys(each)) for each in orders]
        return uses

    def _gist(self, words: str, twin: Field) -> str:
        idle = "|".join(filter(None, [*SIDES.values(), _FILLER, self.filler]))
        return " ".join(word for word in _without_unit(words, twin).split() if not re.fullmatch(idle, word))

    @cached_property
    def _twins(self) -> dict[str, set[str]]:
        """By the key that they share, their names without the side."""
        return {
            family: {self._gist(plain_words(name), each) for name in (family, each.title.en, each.title.ru)}
            for each in self.fields
            if (family := each.key.removesuffix("_left")) != each.key and f"{family}_right" in self.by_key
        }

    @cached_property
    def _parts(self) -> list[str]:
        return [f"number#{at + 1}" for at in range(len(self.numbering.parts) if self.numbering else 0)]

    @cached_property
    def _spellings(self) -> dict[str, list[str]]:
        known = defaultdict(list)
        for each in self.fields:
            names = (each.key, each.title.en, each.title.ru)
            spelt = {plain_words(f"{name} {unit}") for name in names for unit in ("", *units_of(each))}
            for spelling in sorted(spelt - {""}):
                known[spelling].append(each.key)
        return dict(known)


def units_of(field: Field) -> list[str]:
    return [unit_name(field.unit)(language) for language in LANGUAGES] if field.unit else []


def _without_unit(words: str, field: Field) -> str:
    """Any other unit stays among the words, so that the name fits nothing."""
    for unit in units_of(field):
        words = re.sub(rf"(?<!\S)((в|in) )?{re.escape(plain_words(unit))}(?!\S)", "", words)
    return " ".join(words.split())
