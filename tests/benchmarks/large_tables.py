"""Time and peak memory of the largest tables, on Linux: python -m tests.benchmarks.large_tables [NAME…]"""

import json
import os
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path
from random import Random

ROWS, SAMPLES = 999_000, 10_000_000
RANDOM = Random(1)
LIFE = {
    "purpose": "actual",
    "assigned_life_years": 22,
    "tested_endurance_limit_mpa": 45,
    "exponent": 4,
    "design_speed_kmh": 90,
    "empty_run_share": 0.2,
    "record": "table.csv",
}


def passports():
    yield "number;drawing;axle_load_kn;axle_heat;axle_year"
    for at in range(ROWS):
        yield f"{at % 97:04}-{at}-{at % 25:02};957.{at % 50};230,5;H{at // 3};{2000 + at % 25}"


def history(parts=ROWS // 20):
    sizes = [f"{size}_{side}" for size in ("flange_thickness", "rim_thickness") for side in ("left", "right")]
    yield ";".join(["number", "date", "mileage_km", *sizes])
    for at in range(ROWS):
        measured = ";".join(f"{RANDOM.uniform(26, 33):.1f}" for _size in sizes)
        yield f"0029-{at % parts}-20;{date(2020, 1, 1) + timedelta(at // 1000)};{at};{measured}"


def dated_once():
    """The day stands only in its first row."""
    last = ""
    for line in history(ROWS):
        number, day, rest = line.split(";", 2)
        yield ";".join([number, "" if day == last else day, rest])
        last = day


def readings():
    yield "number;date;flange_thickness_left;flange_thickness_right"
    yield from (f"0029-{at}-20;01.02.2024;28,{at % 10};29" for at in range(ROWS))


def record():
    yield "time,stress,speed,track"
    for at in range(SAMPLES):
        yield f"{at / 200:.3f},{RANDOM.gauss(0, 9):.3f},{30 + at // 1000 % 600 / 10},{at // 7000 % 3 + 1}"


def preview(what, *more):
    return ["import", what, "table.csv", "--dry-run", *more]


CASES = {
    "passports": (passports, preview("passports", "--kind", "wheelset")),
    "history": (history, ["import", "history", "table.csv"]),
    "history-of-as-many-parts": (lambda: history(ROWS), preview("history")),
    "history-dated-once": (dated_once, preview("history")),
    "readings": (readings, preview("readings", "--checklist", "wheelset-arrival")),
    "record": (record, ["calc", "balance-beam-life", "life.json"]),
}


def main():
    for name in sys.argv[1:] or CASES:
        lines, arguments = CASES[name]
        with tempfile.TemporaryDirectory() as folder:
            with (table := Path(folder, "table.csv")).open("w") as file:
                file.writelines(f"{line}\n" for line in lines())
            Path(folder, "life.json").write_text(json.dumps(LIFE))
            command = [sys.executable, "-m", "formular", "--db", "depot.db", *arguments, "--json"]
            begun = time.monotonic()
            child = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
            _pid, status, used = os.wait4(child.pid, 0)
            print(
                f"{name}: {table.stat().st_size >> 20} MB, exit {os.waitstatus_to_exitcode(status)}, "
                f"{time.monotonic() - begun:.0f} s ({used.ru_utime:.0f} s of CPU), "
                f"{used.ru_maxrss >> 10} MiB",
                flush=True,
            )


if __name__ == "__main__":
    main()
