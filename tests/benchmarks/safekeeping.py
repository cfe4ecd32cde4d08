"""Verifying beside a bare walk of the hash chain, and a backup beside SQLite's own copy, in processor time.

python -m tests.benchmarks.safekeeping FOLDER [PASSPORTS]
"""

import hashlib
import sqlite3
import sys
import time
import zlib
from contextlib import closing
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from formular.store import components
from formular.workshop.ledger.depot import Depot
from formular.workshop.parts import servicing
from formular.workshop.safekeeping import backups, verifying
from tests.benchmarks import big_depot

ROUNDS = 5
#: The parts that get an entry between two routine runs: a shift's work.
CHANGED = 20


def walk(path):
    """The reader of docs/data.md, without its parsing and printing."""
    previous = b""
    with closing(sqlite3.connect(path)) as connection:
        for stored, content in connection.execute("SELECT hash, content FROM ledger ORDER BY seq"):
            content = content if content.startswith(b"{") else zlib.decompress(content)
            previous = hashlib.sha256(previous + hashlib.sha256(content).digest()).digest()
            assert previous == stored


def copy(path):
    target = path.with_name("copy.db")
    with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(target)) as copied:
        source.backup(copied)


def verify(path, afresh=False):
    assert verifying.verify_file(path, afresh=afresh).sound


def timed(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def measure(depot):
    """Seconds of the walk, verifying, the copy and a backup."""
    seconds = [timed(work, depot.path) for work in (walk, verify, copy)]
    depot.path.with_name("copy.db").unlink()
    return [*seconds, timed(backups.back_up, depot)]


def work_a_shift(depot, shift, note):
    for row in components.find(depot.db, components.Query(kind="wheelset"), shift * CHANGED, CHANGED):
        servicing.attach(depot, row.code, note)


def main(folder, count="2000"):
    with TemporaryDirectory(dir=folder) as scratch:
        path, note = Path(scratch, "depot.db"), Path(scratch, "note.txt")
        big_depot.build(path, int(count))
        note.write_text("A shift's note")
        with Depot(path) as depot:
            first, routine = measure(depot), []
            for shift in range(ROUNDS):
                work_a_shift(depot, shift, note)
                routine.append(measure(depot))
        afresh = [timed(walk, path), timed(verify, path, True)]
        print(f"{count} passports, {path.stat().st_size >> 20} MB\n")
    print("| Run | Verify | Bare walk | Ratio (goal 4) | Backup | SQLite's copy | Ratio (goal 5) |")
    rows = {"First": first, "Routine": list(map(median, zip(*routine, strict=True))), "Afresh": afresh}
    for title, seconds in rows.items():
        pairs = zip(seconds[::2], seconds[1::2], strict=True)
        cells = (f"{ours:.2f} s | {bare:.2f} s | {ours / bare:.1f}" for bare, ours in pairs)
        print(f"| {title} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
