"""Searches for the lowest ratio of each test score, stores the records, and prints the table of docs/records.md.

Usage, from the project's root with teamcheck on the PATH: python3 benches/records.py SECONDS_A_SEARCH
"""

import json
import math
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

SCORES = ["replication", "mean", "quantile(1)"]
PRODUCTIONS = ["best-shot", "ces:2", "top:2", "total:sqrt", "total:cap", "total:concave", "success"]
SIZES = range(2, 6)
STORE = Path("counterexamples/records")


def teamcheck(*arguments: str) -> Any:
    return json.loads(subprocess.run(["teamcheck", *arguments, "--json"], capture_output=True, check=False).stdout)


def proved_bound(score: str, production: str, k: int) -> float | None:
    root = {"best-shot": 1.0, "ces:2": math.sqrt(k)}.get(production)
    if score == "replication":
        return {"top:2": None, "success": 1.0}.get(production, 1 / 9)
    if root is None:
        return None
    return root / k if score == "mean" else (1 - 1 / math.e) / (2 - 1 / math.e + root)


def record(score: str, production: str, k: int, seconds: str, scratch: str) -> str:
    """The lowest ratio found, rounded up. Its instance is stored as a violation of that ratio."""
    # No instance violates this, so the search goes on; its slack falls with the ratio.
    expression = f"u({score}) + u(opt) >= u(opt)"
    found = teamcheck(
        "search", "--expr", expression, "--assume", "u(opt) > 0", "--production", production, "-k", str(k),
        "--strategy", "guided", "--seconds", seconds, "--out", scratch,
    )
    closest = found["findings"][0]
    ratio = f"{math.floor((closest['lhs']['approx'] / closest['rhs']['approx'] - 1) * 1e4 + 1.01) / 1e4:.4f}"
    if float(ratio) >= 1:
        return "1"
    shrunk = teamcheck(
        "shrink", closest["path"], "--expr", f"u({score}) >= {ratio} * u(opt)", "--assume", f"k == {k}",
        "--keep-family", "--out", scratch,
    )
    name = f"{score.removesuffix('(1)')}-{production.replace(':', '-')}-k{k}.json"
    shutil.copy(shrunk["counterexample"], STORE / name)
    return ratio


def main() -> None:
    STORE.mkdir(exist_ok=True)
    print("| score | production | " + " | ".join(f"k = {k}" for k in SIZES) + " |\n" + "|---" * (2 + len(SIZES)) + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for score in SCORES:
            for production in PRODUCTIONS:
                cells = []
                for k in SIZES:
                    bound = proved_bound(score, production, k)
                    cells.append(record(score, production, k, sys.argv[1], scratch) + (f" ({bound:.4f})" if bound else ""))
                print(f"| {score.removesuffix('(1)')} | `{production}` | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
