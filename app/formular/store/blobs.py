"""Files and definitions, stored once under their SHA-256."""

from hashlib import sha256

from formular.store import ledger
from formular.store.database import Database


def put(db: Database, content: bytes) -> str:
    digest = sha256(content).hexdigest()
    db.insert("blobs", {"digest": digest, "content": content})
    return digest


def holds(db: Database, digest: str) -> bool:
    return db.value("SELECT 1 FROM blobs WHERE digest = ?", digest) is not None


def get(db: Database, digest: str) -> bytes:
    content: bytes | None = db.value("SELECT content FROM blobs WHERE digest = ?", digest)
    if content is None or sha256(content).hexdigest() != digest:
        raise ledger.unreadable()
    return content
