"""The register: one row for each component, with its heats and deadlines."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from formular.rules.search import fold
from formular.store.database import Database
from formular.store.filters import where

State = Literal["awaiting", "fit", "in-repair", "scrapped"]
Order = Literal["number", "kind", "drawing", "state", "place", "changed"]
_COLUMNS = "code, kind, number, drawing, state, place, changed"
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


@dataclass(frozen=True)
class Query:
    text: str = ""
    kind: str = ""
    state: str = ""
    heat: str = ""
    place: str = ""
    order: Order = "changed"
    descending: bool = True


def put(
    db: Database, row: ComponentRow, words: Iterable[str], heats: Iterable[str], deadlines: dict[str, date]
) -> None:
    search = " ".join(dict.fromkeys(filter(None, map(fold, (row.number, row.place, *words)))))
    db.run(
        f"INSERT INTO components ({_COLUMNS}, folded, holder, search) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) "
        "ON CONFLICT (code) DO UPDATE SET (number, drawing, state, place, changed, folded, holder, search) = "
        "(?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)",
        *row,
        fold(row.number),
        fold(row.place),
        search,
    )
    db.run("DELETE FROM heats WHERE component = ?", row.code)
    db.run_many("INSERT OR IGNORE INTO heats VALUES (?, ?)", [(fold(heat), row.code) for heat in heats])
    db.run("DELETE FROM deadlines WHERE component = ?", row.code)
    db.run_many(
        "INSERT INTO deadlines VALUES (?, ?, ?)",
        [(row.code, key, str(day)) for key, day in deadlines.items()],
    )


def get(db: Database, code: str) -> ComponentRow | None:
    rows = db.rows(f"SELECT {_COLUMNS} FROM components WHERE code = ?", code)
    return ComponentRow._make(rows[0]) if rows else None


def numbered(db: Database, kind: str, number: str) -> list[ComponentRow]:
    rows = db.rows(f"SELECT {_COLUMNS} FROM components WHERE folded = ? AND +kind = ?", fold(number), kind)
    return [row for row in map(ComponentRow._make, rows) if fold(number) or row.number == number]


def find(db: Database, query: Query, offset: int = 0, limit: int = -1) -> list[ComponentRow]:
    tests, values = _where(query)
    column = "folded" if query.order == "number" else query.order
    direction = "DESC" if query.descending else "ASC"
    scan = _scan(query) if query.order == "changed" or not fold(query.text) else "NOT INDEXED"
    order = f"ORDER BY {column} {direction}, rowid {direction}"
    page = f"SELECT rowid FROM components {scan} {tests} {order} LIMIT ? OFFSET ?"
    rows = db.rows(
        f"SELECT {_COLUMNS} FROM components WHERE rowid IN ({page}) {order}", *values, limit, offset
    )
    return list(map(ComponentRow._make, rows))


def count(db: Database, query: Query) -> int:
    tests, values = _where(query)
    return int(db.value(f"SELECT count(*) FROM components {_scan(query)} {tests}", *values))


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


def judged(db: Database, mounted_too: bool) -> list[str]:
    """The codes of those in use that have a protocol or a calculation."""
    sql = (
        "SELECT code FROM components WHERE state != 'scrapped' AND (? OR place = '') AND EXISTS "
        "(SELECT 1 FROM ledger WHERE subject = code AND ledger.kind IN ('signed', 'calculated'))"
    )
    return [code for (code,) in db.rows(sql, mounted_too)]


def fit_past(db: Database, key: str, day: date) -> list[str]:
    """The codes of those listed as fit whose deadline of that key has come."""
    sql = (
        "SELECT code FROM deadlines CROSS JOIN components ON code = component "
        "WHERE key NOT LIKE '%warranty' AND key = ? AND day <= ? AND state = 'fit'"
    )
    return [code for (code,) in db.rows(sql, key, str(day))]


def count_deadlines(db: Database, first: date, last: date) -> int:
    return int(db.value(f"SELECT count(*) FROM ({_DUE})", str(first), str(last)))


def _scan(query: Query) -> str:
    """No index can find a part of a word, so a search reads the narrowest thing that holds the words."""
    return "INDEXED BY components_search" if fold(query.text) else ""


def _where(query: Query) -> tuple[str, list[object]]:
    return where(
        {
            # Text without a letter or digit folds to nothing, which would match everything.
            "instr(search, ?)" if fold(query.text) else "instr(number, ?)": fold(query.text)
            or query.text.strip(),
            "kind = ?": query.kind,
            "state = ?": query.state,
            "code IN (SELECT component FROM heats WHERE heat = ?)": fold(query.heat),
            "holder = ? AND holder != ''": fold(query.place),
        }
    )
