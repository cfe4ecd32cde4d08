"""The hub's tables. db/hub has their definitions."""

from collections.abc import Sequence
from hashlib import sha256
from typing import Any, NamedTuple

from formular.errors import Refusal
from formular.resources import shipped
from formular.store.hub.connection import Connection, Denied, Missing, Unreachable
from formular.text import _

#: Raise it when the tables change, or when entries appear that the last release cannot read.
FORMAT = 1
FILE = "file"
_SLICE_BYTES = 8 << 20
#: So many rows after a place, but no more than make up about so many bytes.
_SLICE = (
    "(SELECT *, sum(octet_length(content)) OVER (ORDER BY seq) - octet_length(content) AS before FROM "
    "(SELECT * FROM formular.ledger WHERE seq > %s AND seq <= %s ORDER BY seq LIMIT %s) a) b "
    f"WHERE before < {_SLICE_BYTES} ORDER BY seq"
)


class Altered(Unreachable):
    """The hub's rows are not those that were appended."""


class Place(NamedTuple):
    """In the hub's chain: after the row with this number and hash."""

    seq: int = 0
    hash: bytes = b""


class State(NamedTuple):
    id: str
    #: Blank until something has been sent.
    depot: str
    last: int
    #: Whether it still has the place that was asked about.
    holds: bool
    #: By the server's clock, in seconds since 1970.
    time: float


class Row(NamedTuple):
    seq: int
    digest: bytes
    kind: str
    account: str
    #: Of an entry, as stored. A file is fetched by itself.
    packed: bytes


def state(hub: Connection, place: Place) -> State:
    """An empty hub is prepared. A newer one is refused untouched."""
    try:
        formats = hub.rows("SELECT format FROM formular.hub")
    except Missing:
        _prepare(hub)
        formats = hub.rows("SELECT format FROM formular.hub")
    if len(formats) != 1:
        raise altered(0)
    if formats[0][0] > FORMAT:
        raise Refusal(_("The hub was made by a newer Formular. Update the program; nothing was exchanged."))
    try:
        ((id, depot, last, link, time),) = hub.rows(
            "SELECT id, (SELECT id FROM formular.depot), (SELECT max(seq) FROM formular.ledger), "
            "(SELECT hash FROM formular.ledger WHERE seq = %s), extract(epoch FROM now())::float "
            "FROM formular.hub",
            place.seq,
        )
    except Missing:
        raise altered(0) from None
    return State(id, depot or "", last or 0, (link or b"") == place.hash, time)


def can_alter(hub: Connection) -> bool:
    """Whether this account is more than a workstation needs."""
    return bool(hub.rows("SELECT has_table_privilege('formular.ledger', 'UPDATE, DELETE, TRUNCATE')")[0][0])


def claim_depot(hub: Connection, id: str) -> None:
    """The first claim stands."""
    hub.rows("INSERT INTO formular.depot (id) VALUES (%s) ON CONFLICT DO NOTHING", id)


def claim_series(hub: Connection, series: str, workstation: str) -> bool:
    hub.rows("INSERT INTO formular.series VALUES (%s, %s) ON CONFLICT DO NOTHING", series, workstation)
    return hub.rows("SELECT workstation FROM formular.series WHERE series = %s", series) == [(workstation,)]


def shops(hub: Connection) -> list[bytes]:
    """Its entries about the shop, as stored."""
    return [each for (each,) in hub.rows("SELECT content FROM formular.ledger WHERE kind = 'shop'")]


def read(hub: Connection, after: Place, last: int, most: int) -> tuple[list[Row], Place]:
    """The next rows up to the `last`, checked against the chain, and the place that they lead to."""
    columns = f"seq, hash, digest, kind, account, CASE WHEN kind = '{FILE}' THEN '' ELSE content END"
    rows = []
    for seq, link, digest, kind, account, packed in _slice(hub, columns, after, last, most):
        stored = digest if kind == FILE else sha256(packed).digest()
        after = _follow(after, seq, link, digest, kind, account, stored)
        rows.append(Row(seq, digest, kind, account, packed))
    return rows, after


def audit(hub: Connection, after: Place, last: int, most: int) -> Place:
    """As `read`, but the server hashes the contents, the files' too, and sends none."""
    for row in _slice(hub, "seq, hash, digest, kind, account, sha256(content)", after, last, most):
        after = _follow(after, *row)
    return after


def read_again(hub: Connection, seqs: Sequence[int]) -> list[Row]:
    sql = "SELECT seq, digest, kind, account, content FROM formular.ledger WHERE seq = ANY(%s) ORDER BY seq"
    return list(map(Row._make, hub.rows(sql, list(seqs))))


def file(hub: Connection, row: Row) -> bytes:
    content = b"".join(each.packed for each in read_again(hub, [row.seq]))
    if sha256(content).digest() != row.digest:
        raise altered(row.seq)
    return content


def lacking(hub: Connection, digests: Sequence[bytes]) -> list[bytes]:
    held = {
        each for (each,) in hub.rows("SELECT digest FROM formular.ledger WHERE digest = ANY(%b)", digests)
    }
    return [each for each in digests if each not in held]


def append(hub: Connection, rows: Sequence[tuple[bytes, str, bytes]]) -> int:
    """Each is a digest, a kind and a content. All or none, in order. Returns how many it did not have."""
    sql = (
        "WITH added AS (INSERT INTO formular.ledger (digest, kind, content) SELECT digest, kind, content "
        "FROM unnest(%b::bytea[], %b::text[], %b::bytea[]) "
        "WITH ORDINALITY AS given (digest, kind, content, place) ORDER BY place "
        "RETURNING 1) SELECT count(*) FROM added"
    )
    return int(hub.rows(sql, *map(list, zip(*rows, strict=True)))[0][0])


def altered(seq: int) -> Altered:
    what = _("Row {number} of the hub was altered or removed.", number=seq)
    return Altered(
        _(
            "{what} The exchange has stopped; this workstation's data is whole. "
            "The administrator must make the hub anew.",
            what=what if seq else _("The hub's tables were altered."),
        )
    )


def _prepare(hub: Connection) -> None:
    try:
        hub.script(shipped("db", "hub", "0001_hub.sql").read_text(encoding="utf-8"))
    except Denied:
        raise Denied(
            _(
                "{hub} holds no hub yet. If that is the right database, "
                "connect once with its owner's account.",
                hub=hub.address.describe(),
            )
        ) from None
    except Unreachable:
        if not hub.rows("SELECT to_regclass('formular.hub') IS NOT NULL")[0][0]:  # Another got there first.
            raise


def _slice(hub: Connection, columns: str, after: Place, last: int, most: int) -> list[tuple[Any, ...]]:
    if not (rows := hub.rows(f"SELECT {columns} FROM {_SLICE}", after.seq, last, most)):
        raise altered(after.seq + 1)
    return rows


def _follow(
    after: Place, seq: int, link: bytes, digest: bytes, kind: str, account: str, stored: bytes
) -> Place:
    expected = sha256(after.hash + stored + digest + f"{kind} {account}".encode()).digest()
    if (place := Place(after.seq + 1, expected)) != (seq, link):
        raise altered(place.seq)
    return place
