"""oc.run_batch beside a plain loop, on cheap cases. Each run is a fresh process, so it starts its own workers.

python verification/benchmarks/batch.py

It exits 1 if a batch takes more than twice the loop's time, or if its memory grows faster than the loop's.
A user's own function may take half a second more, in which the workers start.
"""

import resource
import subprocess
import sys
import time

import osconfine as oc


def strength(column: oc.Column, model: str) -> float:
    """A user's own function, which must run in the workers."""
    return oc.predict(column, model).strength


def measure(way: str, name: str, count: int) -> None:
    wrap = oc.Wrap(thickness=0.167, layers=2, modulus=240e3, strength=4300)
    concretes = [oc.Concrete(strength=25 + 35 * index / count) for index in range(count)]
    columns = [oc.Column(section=oc.Circle(diameter=300), concrete=each, wrap=wrap) for each in concretes]
    function = oc.predict if name == "oc.predict" else strength
    function(columns[0], "berradia2017")
    start = time.perf_counter()
    if way == "loop":
        results = [function(column, "berradia2017") for column in columns]
    else:
        results = oc.run_batch(function, columns, model="berradia2017", progress=False)
    print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, len(results))


def in_a_fresh_process(*words: object) -> tuple[float, float]:
    said = subprocess.run([sys.executable, __file__, *map(str, words)], capture_output=True, text=True, check=True)
    seconds, megabytes, _ = said.stdout.split()
    return float(seconds), float(megabytes)


def main() -> bool:
    passed = True
    for name in ("oc.predict", "own function"):
        for count in (10_000, 100_000):
            loop, loop_memory = in_a_fresh_process("loop", name, count)
            batch, memory = in_a_fresh_process("batch", name, count)
            print(
                f"{name:13} {count:7} cases: loop {loop:.2f} s and {loop_memory:.0f} MB, "
                f"run_batch {batch:.2f} s and {memory:.0f} MB, ratio {batch / loop:.2f}"
            )
            start_up = 0 if name == "oc.predict" else 0.5
            passed = passed and batch <= 2 * loop + start_up and memory <= 1.5 * loop_memory
    return passed


if __name__ == "__main__":
    if sys.argv[1:]:
        measure(sys.argv[1], sys.argv[2], int(sys.argv[3]))
    else:
        sys.exit(not main())
