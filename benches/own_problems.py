"""Times the worst cases of tests/cases/own_problems.py beside a MILP in floats, and greedy written with `max`.

    python benches/own_problems.py MILP_WORST_CASE.py [PYTHON_WITH_ANOTHER_RELEASE]

It needs the Python package, and for the baseline numpy and highspy.
"""

import resource
import runpy
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import teamcheck as tc

BY_MAX = """
import time, teamcheck as tc

def greedy(p):
    team = frozenset()
    for _ in range(p.k):
        team |= {max(sorted(p.individuals - team), key=lambda i: p.u(team | {i}) - p.u(team))}
    return team

start = time.perf_counter()
try:
    assert str(tc.worst_case(greedy, n=6, k=3, seconds=SECONDS).ratio) == "19/27"
    print(f"{time.perf_counter() - start:.2f} s")
except tc.NoAnswer:
    print(f"not finished in {time.perf_counter() - start:.0f} s")
"""


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def main(baseline: str, other: str | None = None) -> None:
    cases = runpy.run_path(str(Path(__file__).parents[1] / "tests/cases/own_problems.py"))["CASES"]
    ours = [timed(partial(tc.worst_case, algorithm, **setting)) for algorithm, setting, *_ in cases]
    print(f"teamcheck's peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
    milp, totals = runpy.run_path(baseline)["worst_case"], [0.0, 0.0]
    print("| algorithm | n | ratio | teamcheck, s | MILP, s |\n|---|---|---|---|---|")
    for (algorithm, setting, expected, *is_symmetric), (found, seconds) in zip(cases, ours):
        ratio, theirs = timed(partial(milp, algorithm, symmetric=bool(is_symmetric), **setting))
        assert str(found.ratio) == str(ratio) == expected
        totals = [totals[0] + seconds, totals[1] + theirs]
        print(f"| {algorithm.__name__} | {setting['n']} | {expected} | {seconds:.2f} | {theirs:.2f} |", flush=True)
    print(f"| all | | | {totals[0]:.2f} | {totals[1]:.2f} |")
    for python in filter(None, [sys.executable, other]):
        print(f"greedy by max, n = 6, k = 3, with {python}: ", end="", flush=True)
        subprocess.run([python, "-c", BY_MAX.replace("SECONDS", "120")], check=True, stderr=subprocess.DEVNULL)


if __name__ == "__main__":
    main(*sys.argv[1:])
