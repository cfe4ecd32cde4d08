"""Measures Formular at depot scale, beside its baselines, and prints a Markdown table. Linux only.

    xvfb-run -s "-screen 0 1366x768x24" python -m tests.benchmarks.depot_scale FOLDER [PASSPORTS ...]

The depots are built in FOLDER once and kept; each run works on a copy.
"""

import csv
import json
import os
import shutil
import sqlite3
import subprocess
import sys
import time
from compileall import compile_dir
from contextlib import closing
from pathlib import Path
from statistics import median, quantiles

import formular
from tests.benchmarks.big_depot import build, passport


def in_window(*arguments):
    command = [sys.executable, "-m", "tests.benchmarks.in_window", *map(str, arguments)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def command(database, *arguments):
    """Seconds and peak memory of a command. `time` is between us, or the child would inherit our own peak."""
    line = ["time", "-f", "%e %M", sys.executable, "-m", "formular", "--db", database, *arguments]
    done = subprocess.run(list(map(str, line)), check=True, capture_output=True, text=True)
    seconds, kibibytes = done.stderr.split()[-2:]
    return f"{float(seconds):.1f} s, {int(kibibytes) / 1024:.0f} MiB"


def p95(samples):
    return quantiles(samples, n=20, method="inclusive")[-1]


def bare_commit_ms(folder):
    with closing(sqlite3.connect(folder / "bare.db", isolation_level=None)) as connection:
        connection.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE t (x)")
        samples = []
        for _ in range(200):
            time.sleep(0.01)
            began = time.perf_counter()
            connection.execute("INSERT INTO t VALUES (1)")
            samples.append((time.perf_counter() - began) * 1000)
    return p95(samples)


def table_of_passports(path, first, count):
    fixed = {
        "wagon_type": "freight",
        "design_speed_kmh": 120,
        "gauge_mm": 1520,
        "axle_load_kn": "230,5",
        "seat_diameter_mm": 194,
    }
    rows = [passport(serial) | fixed for serial in range(first, first + count)]
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, rows[0], delimiter=";")
        writer.writeheader()
        writer.writerows(rows)
    return path


def window_figures(database, count):
    folder = database.parent
    bare_mib, mib = in_window("bare")["mib"], in_window("memory", database)["mib"]
    work, commit = in_window("work", database), bare_commit_ms(folder)
    imported = in_window("importing", database, table_of_passports(folder / "more.csv", count, 10_000))
    return {
        "Memory with the register open": f"{mib / bare_mib:.1f}× ({mib:.0f} MiB; bare {bare_mib:.0f} MiB)",
        "Enter to verdict, p95": f"+{p95(work['enter']) - commit:.1f} ms (bare commit {commit:.1f} ms)",
        "The same at an arrival, p95": f"+{p95(work['arrival']) - commit:.1f} ms",
        "Search keystroke to rows, p95": f"{p95(work['search']):.0f} ms",
        "Opening a passport, p95": f"{p95(work['passport']):.0f} ms",
        "Today, p95": f"{p95(work['today']):.0f} ms",
        "A protocol's PDF": f"{median(work['protocol']) / 1000:.2f} s",
        "500 tags": f"{work['tags'][0] / 1000:.1f} s",
        "Importing 10,000 passports": f"{imported['seconds']:.1f} s; pause {imported['pause']:.0f} ms",
    }


def bulk_figures(database, count):
    folder = database.parent
    table = table_of_passports(folder / "all.csv", 0, count)
    return {
        "Database": f"{database.stat().st_size / 1e6:.0f} MB",
        "Import of that many passports": command(
            folder / "empty.db", "import", "passports", table, "--kind", "wheelset"
        ),
        "Export of all passports": command(
            database, "export", "passports", "--kind", "wheelset", "--out", folder / "out.csv"
        ),
        "Verify, on a copy": command(database, "verify"),
        "Backup, verified": command(database, "backup"),
    }


def main(folder, *sizes):
    compile_dir(Path(formular.__file__).parent, quiet=1)  # As installing does.
    columns = {}
    for count in map(int, sizes or [10_000]):
        built, scratch = Path(folder, f"depot-{count}.db"), Path(folder, "run")
        if not built.exists():
            build(building := built.with_suffix(".part"), count)
            building.rename(built)
        shutil.rmtree(scratch, ignore_errors=True)
        scratch.mkdir()
        database = Path(shutil.copy(built, scratch))
        command(database, "due")  # Takes in the days since its repairs were judged.
        os.sync()
        columns[f"{count:,} passports"] = bulk_figures(database, count) | window_figures(database, count)
        shutil.rmtree(scratch)
    print("| What |", " | ".join(columns), "|")
    for name in next(iter(columns.values())):
        print(f"| {name} |", " | ".join(figures[name] for figures in columns.values()), "|")


if __name__ == "__main__":
    main(*sys.argv[1:])
