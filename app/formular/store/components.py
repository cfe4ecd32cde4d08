"""The register: one row for each component, with its heats and deadlines."""

import json
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from formular.rules.limits import Bounds
from formular.rules.search import digit_groups, fold
from formular.store.database import Database
from formular.store.filters import where

State = Literal["awaiting", "fit", "in-repair", "scrapped"]
Order = Literal[
    "number",
    "kind",
    "drawing",
    "state",
    "place",
    "changed",
    "type",
    "owner",
    "term",
    "size_1",
    "size_2",
    "size_3",
]
SIZES: tuple[Order, ...] = ("size_1", "size_2", "size_3")
_COLUMNS = "code, kind, number, drawing, state, place, changed"
_GLANCE = "type, owner, term, size_1, size_2, size_3, imported"
#: Begins the place of a part that was sent to another shop.
AWAY = "→ "
_IN_STOCK = "place = '' AND state != 'scrapped'"
_KEYED = "SELECT rowid FROM components WHERE folded = ?"
_WAITING = "SELECT component FROM waiting"
_DUE = (
    "SELECT component, key, day FROM deadlines WHERE day < ?1 AND key NOT LIKE '%warranty' "
    "UNION ALL SELECT component, key, day FROM deadlines WHERE day BETWEEN ?1 AND ?2"
)


class ComponentRow(NamedTuple):
    code: str
    kind: str
    number: str
    drawing: str
    state: State
    #: The wagon or assembly that carries it.
    place: str
    #: Local time of its last entry.
    changed: str

    @property
    def holder(self) -> str:
        """The key of what it is mounted on."""
        return "" if self.place.startswith(AWAY) else fold(self.place)


class Glance(NamedTuple):
    """The rest of a row. Which type, term and sizes these are, the kind's `Overview` says."""

    type: str
    owner: str
    term: str | None
    #: Each is the lesser of its sides.
    size_1: float | None
    size_2: float | None
    size_3: float | None
    #: A bit for each size that comes from a journal.
    imported: int

    @property
    def sizes(self) -> tuple[float | None, ...]:
        return self.size_1, self.size_2, self.size_3


class Listed(NamedTuple):
    row: ComponentRow
    glance: Glance
    #: The checklists of the operations that it waits for.
    waits: list[str]


class Spelling(NamedTuple):
    """How a stamped number is compared, sorted and found."""

    key: str
    #: Of a number made of parts: the ways to write them, with hyphens and no leading zeros.
    words: tuple[str, ...] = ()
    #: And its usual spelling.
    usual: str = ""


#: Of a passport made by mistake. It is nobody's twin, and lists leave it out.
WITHDRAWN = Spelling("withdrawn")


@dataclass(frozen=True)
class Query:
    text: str = ""
    kind: str = ""
    state: str = ""
    heat: str = ""
    place: str = ""
    type: str = ""
    owner: str = ""
    #: Its term falls on this day or before.
    term: date | None = None
    #: In the order of `SIZES`. None finds those that have no such size.
    sizes: tuple[Bounds | None, ...] = ()
    #: It waits for one of these checklists.
    waits: tuple[str, ...] = ()
    #: It is in repair, and has no route.
    unrouted: bool = False
    #: Neither mounted nor scrapped.
    in_stock: bool = False
    order: Order = "changed"
    descending: bool = True
    with_withdrawn: bool = False


def put(
    db: Database,
    row: ComponentRow,
    glance: Glance,
    number: Spelling,
    words: Iterable[str],
    heats: Iterable[str],
    deadlines: dict[str, date],
) -> None:
    db.run(
        f"INSERT INTO components ({_COLUMNS}, folded, holder, search, {_GLANCE}) VALUES (?{', ?' * 16}) "
        "ON CONFLICT (code) DO UPDATE "
        f"SET (number, drawing, state, place, changed, folded, holder, search, {_GLANCE}) = "
        "(?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16, ?17)",
        *row,
        number.key,
        row.holder,
        " ".join(search_words(row, number, words)),
        *glance,
    )
    db.run("DELETE FROM heats WHERE component = ?", row.code)
    db.run_many("INSERT OR IGNORE INTO heats VALUES (?, ?)", [(fold(heat), row.code) for heat in heats])
    db.run("DELETE FROM deadlines WHERE component = ?", row.code)
    db.run_many(
        "INSERT INTO deadlines VALUES (?, ?, ?)",
        [(row.code, key, str(day)) for key, day in deadlines.items()],
    )


def respell(db: Database, row: ComponentRow, number: Spelling) -> None:
    words = db.value("SELECT search FROM components WHERE code = ?", row.code).split()
    search = " ".join(search_words(row, number, words))
    db.run("UPDATE components SET folded = ?, search = ? WHERE code = ?", number.key, search, row.code)


def search_words(row: ComponentRow, number: Spelling, words: Iterable[str]) -> list[str]:
    """A number of parts stands first without its gaps, before a bar. A search by parts looks past the bar."""
    own = [
        fold(row.number),
        fold(number.usual),
        "|" * bool(number.words),
        *(f"-{word}-" for word in number.words),
    ]
    return list(dict.fromkeys(filter(None, [*own, *map(fold, (row.place, *words))])))


def text_test(text: str) -> dict[str, object]:
    """For `where`: the test that `search` holds the text. 5-61234-12 does not find 56-1234-12."""
    groups = digit_groups(text)
    parts = "-".join(groups)  # Only digits and hyphens, so it may stand in the SQL.
    if groups[1:]:
        if groups[2:]:  # A whole number, unless its last part is still being typed.
            parts = f"-{parts}-" if re.search(r"\D(\d\d){1,2}\s*$", text) else f"-{parts}"
        return {f"(instr(search, '{parts}') OR instr(substr(search, instr(search, '|') + 1), ?))": fold(text)}
    if groups and fold(text) != parts != "0":
        return {f"(instr(search, ?) OR instr(search, '-{parts}-'))": fold(text)}
    # Text without a letter or digit folds to nothing, which would match everything.
    return {"instr(search, ?)": fold(text)} if fold(text) else {"instr(number, ?)": text.strip()}


def get(db: Database, code: str) -> ComponentRow | None:
    rows = db.rows(f"SELECT {_COLUMNS} FROM components WHERE code = ?", code)
    return ComponentRow._make(rows[0]) if rows else None


def numbered(db: Database, kind: str, key: str) -> list[ComponentRow]:
    """By the key of a `Spelling`."""
    rows = db.rows(f"SELECT {_COLUMNS} FROM components WHERE folded = ? AND +kind = ?", key, kind)
    return list(map(ComponentRow._make, rows))


def glance(db: Database, code: str) -> Glance:
    return Glance._make(db.rows(f"SELECT {_GLANCE} FROM components WHERE code = ?", code)[0])


def find(db: Database, query: Query, offset: int = 0, limit: int = -1) -> list[ComponentRow]:
    return list(map(ComponentRow._make, _page(db, _COLUMNS, query, offset, limit)))


def listed(db: Database, query: Query, offset: int = 0, limit: int = -1) -> list[Listed]:
    """As `find`, with all that the register shows."""
    waits = "(SELECT group_concat(checklist, ' ') FROM waiting WHERE component = code)"
    rows, own = _page(db, f"{_COLUMNS}, {_GLANCE}, {waits}", query, offset, limit), len(ComponentRow._fields)
    return [
        Listed(ComponentRow._make(row[:own]), Glance._make(row[own:-1]), (row[-1] or "").split())
        for row in rows
    ]


def distinct(db: Database, column: Literal["type", "owner"]) -> list[str]:
    """Leaps through the index from each value to the next."""
    after = f"SELECT min({column}) FROM components WHERE {column} != '' AND {column} >"
    rows = db.rows(
        f"WITH RECURSIVE found (value) AS (SELECT '' UNION ALL SELECT ({after} value) FROM found "
        "WHERE value IS NOT NULL) SELECT value FROM found WHERE value != ''"
    )
    return [each for (each,) in rows]


def stock(db: Database, kind: str) -> list[tuple[float | None, State, int]]:
    """How many of each first size and state are neither mounted nor scrapped."""
    return db.rows(
        "SELECT size_1, state, count(*) FROM components INDEXED BY components_stock "
        f"WHERE kind = ? AND {_IN_STOCK} GROUP BY size_1, state",
        kind,
    )


def count(db: Database, query: Query) -> int:
    tests, values = _where(query)
    return int(db.value(f"SELECT count(*) FROM components {_scan(query)} {tests}", *values))


def count_states(db: Database) -> Counter[str]:
    """As `count` for each state, in one pass over an index."""
    sql = "SELECT state, count(*) FROM components {} GROUP BY state"
    every, withdrawn = db.rows(sql.format("")), db.rows(sql.format("WHERE folded = ?"), WITHDRAWN.key)
    return Counter(dict(every)) - Counter(dict(withdrawn))


def with_deadline(
    db: Database, first: date, last: date, limit: int = -1
) -> list[tuple[ComponentRow, str, date]]:
    """Deadlines up to `last`, the earliest first, with their keys and days. Warranties count from `first`."""
    page = f"{_DUE} ORDER BY day LIMIT ?3"
    rows = db.rows(
        f"SELECT {_COLUMNS}, key, day FROM ({page}) CROSS JOIN components ON code = component ORDER BY day",
        str(first),
        str(last),
        limit,
    )
    return [(ComponentRow._make(row[:-2]), row[-2], date.fromisoformat(row[-1])) for row in rows]


def every_code(db: Database) -> list[str]:
    return [code for (code,) in db.rows("SELECT code FROM components")]


def passed_outside(db: Database, family: str, low: Decimal | None, high: Decimal | None) -> list[str]:
    """The codes of those in stock that passed a check with a value on these bounds or beyond."""
    sql = (
        "SELECT code FROM results CROSS JOIN inspections ON seq = inspection CROSS JOIN components "
        "ON code = component WHERE family = ? AND (value <= ? OR value >= ?) AND verdict = 'pass' "
        "AND place = '' AND state IN ('fit', 'awaiting')"
    )
    edges = (None if each is None else float(each) for each in (low, high))
    return [code for (code,) in db.rows(sql, family, *edges)]


def fit_past(db: Database, key: str, day: date) -> list[str]:
    """The codes of those listed as fit whose deadline of that key has come or, in stock, one that bars."""
    sql = (
        "SELECT code FROM deadlines CROSS JOIN components ON code = component "
        "WHERE key NOT LIKE '%warranty' AND (key = ? OR (key LIKE '%-bar' AND place = '')) "
        "AND day <= ? AND state = 'fit'"
    )
    return [code for (code,) in db.rows(sql, key, str(day))]


def count_deadlines(db: Database, first: date, last: date) -> int:
    return int(db.value(f"SELECT count(*) FROM ({_DUE})", str(first), str(last)))


def _scan(query: Query) -> str:
    """No index can find a part of a word, so a search reads the narrowest thing that holds the words."""
    return "INDEXED BY components_search" if fold(query.text) else ""


def _size_tests(sizes: Iterable[Bounds | None]) -> dict[str, object]:
    tests: dict[str, object] = {}
    for column, bounds in zip(SIZES, sizes, strict=False):
        if bounds is None:
            tests[f"{column} IS NULL"] = True
            continue
        for sign, edge in ((">=", bounds.min), (">", bounds.above), ("<=", bounds.max), ("<", bounds.below)):
            tests[f"{column} {sign} CAST(? AS REAL)"] = edge is not None and str(
                edge
            )  # As text, 0 is a value.
    return tests


def _page(db: Database, columns: str, query: Query, offset: int, limit: int) -> list[Any]:
    tests, values = _where(query)
    column = "folded" if query.order == "number" else query.order
    direction = "DESC" if query.descending else "ASC"
    blanks = "NULLS LAST" if query.order in ("term", *SIZES) else ""
    scan = _scan(query) if query.order == "changed" or not fold(query.text) else "NOT INDEXED"
    order = f"ORDER BY {column} {direction} {blanks}, rowid {direction}"
    page = f"SELECT rowid FROM components {scan} {tests} {order} LIMIT ? OFFSET ?"
    return db.rows(
        f"SELECT {columns} FROM components WHERE rowid IN ({page}) {order}", *values, limit, offset
    )


def _where(query: Query) -> tuple[str, list[object]]:
    return where(
        {
            **text_test(query.text),
            f"rowid NOT IN ({_KEYED})": "" if query.with_withdrawn else WITHDRAWN.key,
            "kind = ?": query.kind,
            "state = ?": query.state,
            "code IN (SELECT component FROM heats WHERE heat = ?)": fold(query.heat),
            "holder = ? AND holder != ''": fold(query.place),
            "type = ? AND type != ''": query.type,
            "owner = ? AND owner != ''": query.owner,
            "term <= ?": query.term and str(query.term),
            **_size_tests(query.sizes),
            f"code IN ({_WAITING} WHERE checklist IN (SELECT value FROM json_each(?)))": (
                query.waits and json.dumps(query.waits)
            ),
            f"state = 'in-repair' AND code NOT IN ({_WAITING})": query.unrouted,
            _IN_STOCK: query.in_stock,
        }
    )
