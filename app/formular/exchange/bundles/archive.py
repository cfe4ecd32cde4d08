"""The bundle's file: a zip of a manifest, the entries a line each, and the files by their digests.

It is read in memory and never unpacked to the disk, so a member's name is never a path.
"""

import io
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import IO, Literal

import msgspec

from formular.errors import Refusal
from formular.exchange.incoming.form import MAX_ENTRY_BYTES
from formular.text import Text, _
from formular.workshop.files import MEGABYTE, read_file, replacing

SUFFIX = ".formular"
FORMAT = 2
MAX_BYTES = 512 * MEGABYTE
MAX_UNPACKED_BYTES = 1024 * MEGABYTE
MAX_ENTRIES = 500_000
MAX_FILES = 50_000
MAX_FILE_BYTES = 64 * MEGABYTE

Contents = Literal["components", "rules"]
_MANIFEST, _ENTRIES, _FILES = "bundle.json", "entries.jsonl", "files/"
_MANIFEST_BYTES = 64_000
_DIRECTORY_RECORD = b"PK\x01\x02"


class _Versioned(msgspec.Struct):
    format: int


class Manifest(_Versioned):
    contents: Contents
    #: The name of the shop that made it. It is shown, and stored only in the note of the merge.
    origin: str
    made: datetime
    entries: int
    #: Of entries.jsonl.
    sha256: str


def unsound(reason: Text) -> Refusal:
    return Refusal(_("The bundle is damaged or altered, and nothing was merged: {reason}.", reason=reason))


def write(
    path: Path,
    contents: Contents,
    origin: str,
    made: datetime,
    entries: Iterable[bytes],
    files: Iterable[bytes],
) -> None:
    """`files` is read after `entries`. What `Archive` would refuse as too large is not written."""
    if path.suffix.lower() != SUFFIX:
        raise Refusal(_("{path}: the name must end in {suffix}", path=path, suffix=SUFFIX))
    digest, count = sha256(), 0
    with replacing(path) as draft:
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
            with archive.open(_ENTRIES, "w", force_zip64=True) as lines:
                for entry in entries:
                    count += 1
                    _within(count <= MAX_ENTRIES and len(entry) <= MAX_ENTRY_BYTES)
                    lines.write(entry + b"\n")
                    digest.update(entry + b"\n")
            for content in files:
                archive.writestr(_FILES + sha256(content).hexdigest(), content)
            manifest = Manifest(FORMAT, contents, origin, made, count, digest.hexdigest())
            archive.writestr(_MANIFEST, msgspec.json.encode(manifest))
            _check_sizes(archive.infolist())
        _within(draft.stat().st_size <= MAX_BYTES)


class Archive:
    """An opened bundle whose manifest and sizes are in order. What is read from it is checked by digest."""

    def __init__(self, path: Path) -> None:
        self.name = path.name
        #: As `file`, for the checklists, of which many records name the same.
        self.definition = lru_cache(maxsize=16)(self.file)
        content = read_file(path, MAX_BYTES)
        # Counted before zipfile makes an object of each. An attached zip may add some of its own.
        _within(content.count(_DIRECTORY_RECORD) <= 4 * MAX_FILES)
        try:
            with _unzipping():
                self._zip = zipfile.ZipFile(io.BytesIO(content))
                manifest = self._read(_MANIFEST, _MANIFEST_BYTES)
                version = msgspec.json.decode(manifest, type=_Versioned).format
        except Refusal:
            raise Refusal(_("{path} is not a Formular bundle, or it is damaged.", path=path)) from None
        if version > FORMAT:
            raise Refusal(
                _(
                    "{path} was made by a newer Formular. Update the program; the file was left as it is.",
                    path=path,
                )
            )
        members = self._zip.infolist()
        _check_sizes(members)
        with _unzipping():
            self.manifest = msgspec.json.decode(manifest, type=Manifest)
        _within(self.manifest.entries <= MAX_ENTRIES)
        #: The digests that its files are said to have. Any other member fails as a file that nothing names.
        self.files = {each.filename.removeprefix(_FILES) for each in members} - {_MANIFEST, _ENTRIES}

    def entries(self) -> Iterator[bytes]:
        """The digest is checked after the last."""
        digest = sha256()
        with _unzipping(), self._open(_ENTRIES) as lines:
            for _count in range(self.manifest.entries):
                line = lines.readline(MAX_ENTRY_BYTES + 2)
                _within(len(line) <= MAX_ENTRY_BYTES + 1)
                if not line.endswith(b"\n"):
                    raise _wrong_digest(_ENTRIES)
                digest.update(line)
                yield line[:-1]
            if lines.read(1) or digest.hexdigest() != self.manifest.sha256:
                raise _wrong_digest(_ENTRIES)

    def file(self, digest: str) -> bytes:
        with _unzipping():
            content = self._read(_FILES + digest, MAX_FILE_BYTES)
        if sha256(content).hexdigest() != digest:
            raise _wrong_digest(_FILES + digest)
        return content

    def _read(self, name: str, limit: int) -> bytes:
        with self._open(name) as member:
            return member.read(limit)

    def _open(self, name: str) -> IO[bytes]:
        # zipfile bounds what it inflates by the declared size, but not what other methods unpack.
        if self._zip.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        return self._zip.open(name)


def _check_sizes(members: list[zipfile.ZipInfo]) -> None:
    _within(
        len(members) <= MAX_FILES + 2
        and sum(each.file_size for each in members) <= MAX_UNPACKED_BYTES
        and all(each.file_size <= MAX_FILE_BYTES for each in members if each.filename != _ENTRIES)
    )


def _within(holds: bool) -> None:
    if not holds:
        raise Refusal(
            _(
                "The bundle is too large. At most: {size} MB, {unpacked} MB unpacked, {entries} "
                "entries of {entry} MB, {files} files of {file} MB. Send fewer components at a "
                "time.",
                size=MAX_BYTES // MEGABYTE,
                unpacked=MAX_UNPACKED_BYTES // MEGABYTE,
                entries=MAX_ENTRIES,
                entry=MAX_ENTRY_BYTES // MEGABYTE,
                files=MAX_FILES,
                file=MAX_FILE_BYTES // MEGABYTE,
            )
        )


def _wrong_digest(name: str) -> Refusal:
    return unsound(_("{name} does not match its checksum", name=name[:80]))


@contextmanager
def _unzipping() -> Iterator[None]:
    try:
        yield
    except (
        zipfile.BadZipFile,
        zlib.error,
        msgspec.DecodeError,
        EOFError,
        KeyError,
        OverflowError,
        RuntimeError,
        ValueError,
    ) as error:
        raise unsound(_("the archive cannot be read")) from error
