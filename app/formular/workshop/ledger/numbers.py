"""When two stamped numbers are the same, and how they sort. A kind's rules may know their parts."""

from functools import cache, lru_cache

from formular.rules.numbering import Numbering
from formular.rules.search import fold, natural
from formular.store import components, settings
from formular.store.components import ComponentRow, Spelling
from formular.store.database import Database

#: The setting by which a migration asks for `respell`.
_OUTDATED = "numbers-outdated"


@lru_cache(maxsize=16384)
def spelling(kind: str, number: str) -> Spelling:
    numbering = _numbering(kind)
    if numbering and (parts := numbering.split(number)):
        spellings = numbering.spellings(parts)
        words = tuple("-".join(map(str, each)) for each in spellings)
        return Spelling(natural(words[0]), words, numbering.join(words[0].split("-")))
    return Spelling(plain_key(number))


def plain_key(number: str) -> str:
    """Of a number that has no parts. Text without a letter or a digit is the same only as itself."""
    return f"{natural(fold(number))} {fold(number) or number}"


def key(kind: str, number: str) -> str:
    """The same for every spelling of one number. Keys sort as people expect the numbers to."""
    return spelling(kind, number).key


def usual(kind: str, number: str) -> str:
    numbering = _numbering(kind)
    spelt = numbering.join(parts) if numbering and (parts := numbering.split(number)) else number
    return number if spelt == number else spelt  # An import holds a million of them.


def twins(db: Database, kind: str, number: str) -> list[ComponentRow]:
    """The passports that have this number, however it is spelt."""
    return components.numbered(db, kind, key(kind, number))


def meant(db: Database, kind: str, number: str) -> list[ComponentRow]:
    """Of twins that differ only in spelling, the exact spelling is meant."""
    found = twins(db, kind, number)
    return [each for each in found if each.number == number] or found


def are_outdated(db: Database) -> bool:
    return settings.get(db, _OUTDATED, bool, False)


def respell(db: Database) -> None:
    """Give the register of release 1 today's keys, before any number is looked up in it."""
    from formular.standards import catalog

    with db.transaction():
        if are_outdated(db):  # Another copy of the program may have got there first.
            for row in components.find(db, components.Query()):
                if row.kind in catalog.kinds():
                    components.respell(db, row, spelling(row.kind, row.number))
            settings.put(db, _OUTDATED, False)


@cache
def _numbering(kind: str) -> Numbering | None:
    """Every depot that opens asks `are_outdated`, and the window is drawn before the standards load."""
    from formular.standards import catalog

    return catalog.rules(kind).numbering
