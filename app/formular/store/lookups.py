"""The look-up tables as a whole, to compare them with the ledger and to rebuild them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from typing import NamedTuple

from msgspec import msgpack

from formular.store import ledger
from formular.store.database import Database
from formular.store.inspections import InspectionRow

#: Children first.
TABLES = ("results", "instrument_uses", "heats", "deadlines", "waiting", "inspections", "components")
_OF_INSPECTIONS = {"results": "family, key, failed, value", "instrument_uses": "instrument"}
_INSPECTIONS = "SELECT id, component, checklist, status, verdict, at, number, person FROM inspections"


class Keys(NamedTuple):
    """What a component is found by."""

    folded: str
    holder: str
    words: set[str]
    heats: set[str]
    deadlines: dict[str, str]


def subjects(db: Database, kind: str) -> list[str]:
    rows = db.rows("SELECT subject FROM ledger WHERE kind = ? GROUP BY subject ORDER BY min(seq)", kind)
    return [subject for (subject,) in rows]


def keys(db: Database, code: str) -> Keys:
    folded, holder, search = db.rows("SELECT folded, holder, search FROM components WHERE code = ?", code)[0]
    return Keys(
        folded,
        holder,
        set(str(search).split()),
        {heat for (heat,) in db.rows("SELECT heat FROM heats WHERE component = ?", code)},
        dict(db.rows("SELECT key, day FROM deadlines WHERE component = ?", code)),
    )


def inspection(db: Database, id: str) -> InspectionRow | None:
    """Whether or not its component is in the register."""
    rows = db.rows(f"{_INSPECTIONS} WHERE id = ?", id)
    return InspectionRow(*rows[0]) if rows else None


def inspections_of(db: Database, code: str) -> list[InspectionRow]:
    return [InspectionRow(*row) for row in db.rows(f"{_INSPECTIONS} WHERE component = ?", code)]


def unfounded_inspections(db: Database) -> Iterator[InspectionRow]:
    """Listed as closed, with no entry that closes them."""
    for row in db.rows(
        f"{_INSPECTIONS} WHERE status NOT IN ('open', 'ready') AND NOT EXISTS "
        "(SELECT 1 FROM ledger WHERE ledger.id = inspections.id AND kind IN ('signed', 'cancelled'))"
    ):
        yield InspectionRow(*row)


def unfounded_components(db: Database) -> list[tuple[str, str]]:
    """The code and number of those that have no passport in the ledger."""
    return db.rows(
        "SELECT code, number FROM components WHERE NOT EXISTS "
        "(SELECT 1 FROM ledger WHERE subject = code AND ledger.kind = 'passport')"
    )


def checksums(db: Database) -> Counter[str]:
    """By inspection, a sum over its results and instruments: one pass, as no index leads to them."""
    sums: Counter[int] = Counter()
    with db.explained():
        for table, columns in _OF_INSPECTIONS.items():
            for row in db.run(f"SELECT inspection, {columns} FROM {table}"):
                sums[row[0]] += _digest(row[1:])
        return Counter({id: sums[seq] for seq, id in db.run("SELECT seq, id FROM inspections")})


def checksum(results: Iterable[tuple[str, str, bool, float | None]], instruments: Iterable[str]) -> int:
    """What `checksums` gives after `inspections.put_results`."""
    rows: dict[object, object] = {each: (each,) for each in instruments}
    for family, key, failed, value in results:
        rows.setdefault((family, key), (family, key, int(failed), None if value is None else value + 0.0))
    return sum(map(_digest, rows.values()))


def component_checksums(db: Database, of_inspections: Counter[str]) -> Counter[str]:
    """By component, a sum over the hashes of its entries and every row that it has in `TABLES`."""
    sums: Counter[str] = Counter()
    with db.explained():
        for subject, hash in db.run("SELECT subject, hash FROM ledger"):
            sums[subject] += _digest(hash)
        for code, digest in _own_digests(db, of_inspections):
            sums[code] += digest
    return sums


def component_checksum(db: Database, code: str, hashes: Iterable[bytes], of_inspections: Counter[str]) -> int:
    """What `component_checksums` gives for one."""
    with db.explained():
        return sum(map(_digest, hashes)) + sum(each for _code, each in _own_digests(db, of_inspections, code))


def whole_entries(db: Database, subject: str) -> dict[str, bytes]:
    """By their ids, the hashes of those of its entries that still have them."""
    rows = db.rows(
        "SELECT id, hash, content, ifnull((SELECT hash FROM ledger WHERE seq = own.seq - 1), x'') "
        "FROM ledger own WHERE subject = ?",
        subject,
    )
    return {
        id: hash for id, hash, packed, before in rows if hash == ledger.chain(before, ledger.unpack(packed))
    }


def _own_digests(db: Database, of_inspections: Counter[str], *only: str) -> Iterator[tuple[str, int]]:
    """Each with its component, of the rows of all or of only one."""
    for table in set(TABLES) - set(_OF_INSPECTIONS):
        owner = "code" if table == "components" else "component"
        for row in db.run(f"SELECT {owner}, * FROM {table}" + f" WHERE {owner} = ?" * len(only), *only):
            yield row[0], _digest((table, row))
    sql = "SELECT component, id FROM inspections" + " WHERE component = ?" * len(only)
    for component, id in db.run(sql, *only):
        yield component, _digest((id, str(of_inspections[id])))


def _digest(row: object) -> int:
    return int.from_bytes(blake2b(msgpack.encode(row), digest_size=16).digest())


def clear(db: Database) -> set[str]:
    """Call inside a transaction, and fill them again before it ends. Every lot is watched anew.

    Open inspections stay. Put their components, which are returned, first:
    while one is missing, each insert scans the results.
    """
    db.run("PRAGMA defer_foreign_keys = ON")
    for table in TABLES:
        spared = "WHERE id NOT IN (SELECT inspection FROM drafts)" if table == "inspections" else ""
        db.run(f"DELETE FROM {table} {spared}")
    db.run("INSERT OR IGNORE INTO watched_lots SELECT subject FROM ledger WHERE kind = 'lot'")
    return {code for (code,) in db.rows("SELECT component FROM inspections")}
