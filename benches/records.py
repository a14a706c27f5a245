"""Searches for the lowest ratio of each test score, stores the records, and makes their table.

Usage, from the project's root with teamcheck on the PATH:
    python3 benches/records.py SECONDS_A_SEARCH [NAME...]
Only the records whose file names start with a NAME are searched for, and a stored one gives way only to a lower one.
"""

import json
import math
import shutil
import sys
import tempfile
from pathlib import Path

from command import print_header, print_row, teamcheck

SCORES = ["replication", "mean", "quantile(1)"]
PRODUCTIONS = ["best-shot", "ces:2", "top:2", "total:sqrt", "total:cap", "total:concave", "success"]
# A theorem or a construction explains these. The square root of a total is CES with p = 2.
EXPLAINED = {
    "replication": ["best-shot", "ces:2", "top:2", "total:sqrt", "total:concave", "success"],
    "mean": ["best-shot", "ces:2"],
}
SIZES = range(2, 6)
SEEDS = range(1, 11)
STORE = Path("counterexamples/records")
# Half a unit in the third digit.
AGREEMENT = 5e-4
# A search aims this far below the record. Further off, making its closest case plain would cost the third digit.
MARGIN = 1e-3


def file_of(score: str, production: str, k: int) -> Path:
    return STORE / f"{score.removesuffix('(1)')}-{production.replace(':', '-')}-k{k}.json"


def stored_ratio(path: Path) -> str:
    """A record is stored as a violation of its ratio, rounded up. With no record, nothing below 1 is known."""
    return str(json.loads(path.read_text())["finding"]["expression"].split()[2]) if path.exists() else "1"


def lowest(score: str, production: str, k: int, seed: int, known: float, out: Path) -> tuple[float, str]:
    """The lowest ratio that one seed finds, and its file. A search that ends at a violation is run again."""
    bound = round(1 + known - MARGIN, 6)
    # With u(opt) on both sides, the slack still falls with the ratio where the bound is below 0.
    found = teamcheck(
        "search", "--expr", f"u({score}) + u(opt) >= {bound} * u(opt)", "--assume", "u(opt) > 0", "--production",
        production, "-k", k, "--strategy", "guided", "--seconds", sys.argv[1], "--seed", seed, "--out", out,
    )
    least = min((bound * one["lhs"]["approx"] / one["rhs"]["approx"] - 1, one["path"]) for one in found["findings"])
    if found["outcome"] == "refuted":
        return min(least, lowest(score, production, k, seed, least[0], out / "again"))
    return least


def improve(score: str, production: str, k: int) -> int:
    """Keeps the lowest ratio of all seeds, and counts the seeds that agree with the record."""
    path = file_of(score, production, k)
    with tempfile.TemporaryDirectory() as scratch:
        found: list[tuple[float, str]] = []
        for seed in SEEDS:
            known = min([float(stored_ratio(path)), *(own for own, _ in found)])
            found.append(lowest(score, production, k, seed, known, Path(scratch, str(seed))))
        least, witness = min(found)
        ratio = f"{math.floor(least * 1e4 + 1.01) / 1e4:.4f}"
        if float(ratio) < float(stored_ratio(path)):
            shrunk = teamcheck(
                "shrink", witness, "--expr", f"u({score}) >= {ratio} * u(opt)", "--assume", f"k == {k}",
                "--keep-family", "--out", scratch,
            )
            shutil.copy(shrunk["counterexample"], path)
    return sum(own - float(stored_ratio(path)) < AGREEMENT for own, _ in found)


def main() -> None:
    STORE.mkdir(exist_ok=True)
    print_header(["score", "production", *(f"k = {k}" for k in SIZES)])
    for score in SCORES:
        for production in (one for one in PRODUCTIONS if one not in EXPLAINED.get(score, [])):
            cells = []
            for k in SIZES:
                path = file_of(score, production, k)
                is_wanted = path.name.startswith(tuple(sys.argv[2:] or [""]))
                seeds = f" ({improve(score, production, k)})" if is_wanted else ""
                cells.append(stored_ratio(path) + seeds)
            print_row([score.removesuffix("(1)"), f"`{production}`", *cells])


if __name__ == "__main__":
    main()
