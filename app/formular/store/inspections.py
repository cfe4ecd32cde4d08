"""The list of inspections, and what is looked up across signed ones."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal, NamedTuple

from formular.rules.outcome import Verdict
from formular.rules.search import fold
from formular.store.components import text_test
from formular.store.database import Database
from formular.store.filters import where
from formular.text import BLANK, Text

Status = Literal["open", "ready", "signed", "annulled", "cancelled"]
OPEN: tuple[Status, ...] = ("open", "ready")
_JOINED = "inspections i CROSS JOIN components c ON c.code = i.component"
_COLUMNS = "i.id, i.component, i.checklist, i.status, i.verdict, i.at, i.number, i.person, c.kind, c.number"
_SELECT = f"SELECT {_COLUMNS} FROM {_JOINED}"
_OF_KIND = "SELECT code FROM components WHERE kind = ?"
_USES = "SELECT inspection FROM instrument_uses WHERE instrument = ?"
_OPEN_USES = (
    "SELECT seq FROM readings CROSS JOIN inspections ON id = inspection "
    "WHERE json_extract(CAST(reading AS TEXT), '$.instrument') = ?"
)
_FEW = 5000


class InspectionRow(NamedTuple):
    id: str
    component: str
    checklist: str
    status: Status
    verdict: Verdict
    #: Local time of signing or, until then, of starting.
    at: str
    #: The protocol's.
    number: str
    person: str
    #: Of the component; read, not written.
    kind: str = ""
    component_number: str = ""
    #: Of the checklist; `workshop.checklists.titled` fills it in.
    title: Text = BLANK


@dataclass(frozen=True)
class Query:
    #: Part of the component's number.
    text: str = ""
    component: str = ""
    kind: str = ""
    checklist: str = ""
    status: str = ""
    verdict: str = ""
    instrument: str = ""
    first: date | None = None
    last: date | None = None


def put(db: Database, row: InspectionRow) -> None:
    db.run(
        "INSERT INTO inspections (id, component, checklist, status, verdict, at, number, person) "
        "VALUES (?, ?, ?, ?, ?, ?, ?, ?) "
        "ON CONFLICT (id) DO UPDATE SET (status, verdict, at, number, person) = (?4, ?5, ?6, ?7, ?8)",
        *row[:8],
    )


def put_results(
    db: Database, id: str, results: Iterable[tuple[str, str, bool, float | None]], instruments: Iterable[str]
) -> None:
    """`results` are (family, key, failed, value)."""
    seq = db.value("SELECT seq FROM inspections WHERE id = ?", id)
    db.run_many(
        "INSERT OR IGNORE INTO results (inspection, family, key, failed, value) VALUES (?, ?, ?, ?, ?)",
        [(seq, *result) for result in results],
    )
    db.run_many("INSERT OR IGNORE INTO instrument_uses VALUES (?, ?)", [(each, seq) for each in instruments])


def get(db: Database, id: str) -> InspectionRow | None:
    rows = db.rows(f"{_SELECT} WHERE i.id = ?", id)
    return InspectionRow(*rows[0]) if rows else None


def by_number(db: Database, number: str) -> InspectionRow | None:
    rows = db.rows(f"{_SELECT} WHERE i.number = ? AND i.number != ''", number)
    return InspectionRow(*rows[0]) if rows else None


def last_number(db: Database, prefix: str) -> str:
    """The highest protocol number that starts so, or blank."""
    sql = "SELECT max(number) FROM inspections WHERE number > ? AND number < ? AND number != ''"
    return db.value(sql, prefix, prefix + "~") or ""


def find(db: Database, query: Query, offset: int = 0, limit: int = -1) -> list[InspectionRow]:
    """The newest first."""
    tests, values = conditions(db, query)
    rows = db.rows(
        f"{_SELECT} {tests} ORDER BY i.at DESC, i.seq DESC LIMIT ? OFFSET ?", *values, limit, offset
    )
    return [InspectionRow(*row) for row in rows]


def count(db: Database, query: Query) -> int:
    tests, values = conditions(db, query)
    return int(
        db.value(
            f"SELECT count(*) FROM {_JOINED if query.kind or query.text else 'inspections i'} {tests}",
            *values,
        )
    )


def conditions(db: Database, query: Query) -> tuple[str, list[object]]:
    """A WHERE clause over `inspections i` and, for a kind or a text, `components c`."""
    ((test, text),) = text_test(query.text if fold(query.text) else "").items()
    stamped = f"SELECT seq FROM components CROSS JOIN inspections ON component = code WHERE {test}"
    return where(
        {
            # A letter or two match nearly all, and the first page is then found by reading from the newest.
            f"i.seq IN ({stamped})" if len(fold(query.text)) > 2 else test: text,
            "i.component = ?": query.component,
            f"i.component IN ({_OF_KIND})"
            if _are_few(db, _OF_KIND, query.kind)
            else "c.kind = ?": query.kind,
            # A unary plus keeps SQLite on the component's own index.
            f"{'+' * bool(query.component)}i.checklist = ?": query.checklist,
            f"{'+' * bool(query.component)}i.status = ?": query.status,
            "i.verdict = ?": query.verdict,
            (
                f"i.seq IN ({_USES} UNION {_OPEN_USES})"
                if _are_few(db, _USES, query.instrument)
                else f"(EXISTS ({_USES} AND inspection = i.seq) OR +i.seq IN ({_OPEN_USES}))"
            ): query.instrument,
            "i.at >= ?": query.first and str(query.first),
            "i.at < ?": query.last and str(query.last + timedelta(days=1)),
        }
    )


def _are_few(db: Database, sql: str, value: str) -> bool:
    """Few are quicker to fetch and sort. Among many, a page is soon found by reading from the newest."""
    return bool(value) and not db.rows(f"{sql} LIMIT 1 OFFSET {_FEW}", value)
