"""Measures teamcheck beside its baselines in one run, and prints the figures of docs/performance.md.

Usage, with teamcheck on the PATH, GNU time, and the PyPI package highspy:
    python3 benches/side_by_side.py BARE_LOOP INSTANCE...
BARE_LOOP is a program that prints its cases a second. Each INSTANCE is a coverage or facility-location file.
"""

import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path
from typing import Any

import highspy
from command import measure

ROUNDS = 5
CAMPAIGN = "verify thm1 --utility coverage --cost convex -n 8 --strategy random".split()


def campaign(cases: int, threads: int) -> tuple[float, int]:
    seconds, memory, _ = measure(*CAMPAIGN, "--cases", str(cases), "--threads", str(threads))
    return cases / seconds, memory


def textbook_model(instance: Any) -> tuple[float, float]:
    """The optimum by HiGHS on one thread, and the seconds that solving took, without building the model."""
    utility, cost, model = instance["utility"], instance["cost"], highspy.Highs()
    for option, value in [("output_flag", False), ("mip_rel_gap", 0.0), ("threads", 1)]:
        model.setOptionValue(option, value)
    people = utility.get("sets") or utility["values"]
    hired = [model.addBinary(obj=-float(Fraction(cost.get("rate", 0)))) for _ in people]
    if cost["kind"] == "cardinality":
        model.addConstr(sum(hired) <= cost["k"])
    if utility["kind"] == "coverage":
        for element, weight in enumerate(utility["weights"]):
            covered = model.addVariable(0, 1, obj=float(Fraction(weight)))
            model.addConstr(covered <= sum(one for one, own in zip(hired, people) if element in own))
    else:
        for offers in zip(*people):
            served = [model.addVariable(0, 1, obj=float(Fraction(offer))) for offer in offers]
            model.addConstr(sum(served) <= 1)
            model.addConstrs(share <= one for share, one in zip(served, hired))
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    start = time.perf_counter()
    model.run()
    return model.getObjectiveValue(), time.perf_counter() - start


def spread(values: list[float]) -> str:
    return f"{statistics.median(values):.2f} ({min(values):.2f} to {max(values):.2f})"


def main() -> None:
    rounds = [
        (float(subprocess.check_output(sys.argv[1])), campaign(1_000_000, 1)[0], campaign(2_000_000, 2)[0])
        for _ in range(ROUNDS)
    ]
    print("cases a second (bare, one thread, two):", [round(statistics.median(column)) for column in zip(*rounds)])
    print("one thread over the bare loop:", spread([one / bare for bare, one, _ in rounds]))
    print("two threads over one:", spread([two / one for _, one, two in rounds]))
    print("peak kB at 1 and 10 million cases:", campaign(1_000_000, 2)[1], campaign(10_000_000, 2)[1])

    draw = random.Random(1)
    weights, sets = [draw.randint(1, 20) for _ in range(60)], [draw.sample(range(60), 8) for _ in range(24)]
    utility = {"kind": "coverage", "weights": weights, "sets": sets}
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        print(
            json.dumps({"version": 1, "utility": utility, "cost": {"kind": "quadratic", "rate": 4}}),
            file=file,
            flush=True,
        )
        print(
            "exhaustive, n = 24, seconds:",
            spread([measure("solve", file.name, "--method", "exhaustive")[0] for _ in range(ROUNDS)]),
        )

    for path in (Path(name).resolve() for name in sys.argv[2:]):
        own = [measure("solve", str(path)) for _ in range(ROUNDS)]
        theirs = [textbook_model(json.loads(path.read_text())) for _ in range(ROUNDS)]
        assert abs(own[0][2]["optimum"]["profit"]["approx"] - theirs[0][0]) <= 1e-6 * theirs[0][0]
        ours, highs = statistics.median(run[0] for run in own), statistics.median(run[1] for run in theirs)
        print(f"{path.stem}: teamcheck {1000 * ours:.1f} ms, HiGHS {1000 * highs:.1f} ms, ratio {ours / highs:.2f}")


if __name__ == "__main__":
    main()
