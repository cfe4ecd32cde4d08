"""Times the judging of a press-fit diagram of 100,000 points: python -m tests.benchmarks.press_fit"""

import tempfile
from pathlib import Path
from timeit import repeat

from formular.exchange.tables.reading import read_source
from tests.support.curves import Curve, judge, source

POINTS, RUNS = 100_000, 15


def main():
    curve = Curve(idle=20, start_jump=60, flats=((80, 6),), spike=150, tail=1)
    stroke, force = curve.sample((curve.lead + curve.length + curve.tail) / (POINTS - 1), noise=2)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "curve.csv")
        path.write_bytes(source(stroke, force).content)
        file = read_source(path)
        print(f"{len(file.table.rows)} points, verdict {judge(file).verdict}, best of {RUNS} runs")
        for title, work in {
            "reading the file into a table of text": lambda: read_source(path),
            "judging that table, up to the finished report": lambda: judge(file),
        }.items():
            print(f"{min(repeat(work, number=1, repeat=RUNS)):.3f} s  {title}")


if __name__ == "__main__":
    main()
