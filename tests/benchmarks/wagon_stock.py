"""Times choosing wheelsets from a stock of 2,000: python -m tests.benchmarks.wagon_stock"""

import gc
import tempfile
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from time import perf_counter, process_time
from timeit import repeat, timeit

from formular.workshop.wagons import stock
from tests.support.wagons import Yard

STOCK, RUNS = 2000, 9
WAGONS = (("18-100", "current", 4), ("18-578", "depot", 4), ("18-522", "depot", 6), ("18-101", "depot", 8))


def main():
    random = Random(1)
    with tempfile.TemporaryDirectory() as folder, (yard := Yard(Path(folder, "stock.db"))).depot:
        with yard.depot.transaction():
            for _ in range(STOCK):
                rim = random.randint(300, 700) / 10
                bearings = {"bearing_type": "tapered" if random.random() < 0.2 else "cylindrical"}
                yard.repaired(f"{807 + 2 * rim + random.randint(0, 60) / 10:.1f}±2", rim, bearings)
        first = timeit(lambda: stock.items(yard.depot), number=1)
        print(f"{first:.3f} s  reading {STOCK} changed wheelsets")
        for serial, (model, repair, axles) in enumerate(WAGONS):
            code = yard.take_in(yard.wagon(str(serial), bogie_model=model), repair)
            for title in ("empty", "with wheelsets that clash"):
                assert yard.offer(code).whole
                wall, work = (
                    median(repeat(partial(yard.offer, code), "gc.enable()", timer, RUNS, 1, {"gc": gc}))
                    for timer in (perf_counter, process_time)
                )
                print(f"{wall:.3f} s  ({work:.3f} s of processor)  {axles} axles on {model}, {title}")
                for axle in range(1, axles + 1) if title == "empty" else ():
                    yard.arrived(code, axle, 880 + 25 * (axle % 3))


if __name__ == "__main__":
    main()
