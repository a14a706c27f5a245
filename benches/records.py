"""Searches for the lowest ratio of each test score, stores the records, and prints the table of docs/records.md.

Usage, from the project's root with teamcheck on the PATH: python3 benches/records.py SECONDS_A_SEARCH [NAME...]
Only the records whose file names start with a NAME are searched for, and a stored one gives way only to a lower one.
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


def stored_ratio(path: Path) -> str:
    """A record is stored as a violation of its ratio, rounded up. With no record, nothing below 1 is known."""
    return str(json.loads(path.read_text())["finding"]["expression"].split()[2]) if path.exists() else "1"


def improve(path: Path, score: str, production: str, k: int, seconds: str, scratch: str) -> None:
    # No instance violates this, so the search goes on; its slack falls with the ratio.
    expression = f"u({score}) + u(opt) >= u(opt)"
    found = teamcheck(
        "search", "--expr", expression, "--assume", "u(opt) > 0", "--production", production, "-k", str(k),
        "--strategy", "guided", "--seconds", seconds, "--out", scratch,
    )
    closest = found["findings"][0]
    ratio = f"{math.floor((closest['lhs']['approx'] / closest['rhs']['approx'] - 1) * 1e4 + 1.01) / 1e4:.4f}"
    if float(ratio) >= float(stored_ratio(path)):
        return
    shrunk = teamcheck(
        "shrink", closest["path"], "--expr", f"u({score}) >= {ratio} * u(opt)", "--assume", f"k == {k}",
        "--keep-family", "--out", scratch,
    )
    shutil.copy(shrunk["counterexample"], path)


def main() -> None:
    STORE.mkdir(exist_ok=True)
    print("| score | production | " + " | ".join(f"k = {k}" for k in SIZES) + " |\n" + "|---" * (2 + len(SIZES)) + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for score in SCORES:
            for production in PRODUCTIONS:
                cells = []
                for k in SIZES:
                    path = STORE / f"{score.removesuffix('(1)')}-{production.replace(':', '-')}-k{k}.json"
                    if path.name.startswith(tuple(sys.argv[2:] or [""])):
                        improve(path, score, production, k, sys.argv[1], scratch)
                    bound = proved_bound(score, production, k)
                    cells.append(stored_ratio(path) + (f" ({bound:.4f})" if bound else ""))
                print(f"| {score.removesuffix('(1)')} | `{production}` | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
