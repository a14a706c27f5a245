"""Attacks the conjectures about replication scores at each k and production function, and prints the least slack.

Usage, with teamcheck on the PATH: python3 benches/attack.py CASES_A_SEARCH
A slack near 0 shows that the search came close to the constant. A witness is kept in counterexamples/found.
"""

import sys
import tempfile

from command import print_header, print_row, teamcheck

SIZES = range(2, 7)
TARGETS = [("conjecture-ces", f"ces:{p}") for p in ["3/2", "2", "3", "5"]]
TARGETS += [(f"conjecture-{name}", f) for name in ["pairs", "rival"] for f in ["total:concave", "layered"]]


def attack(claim: str, production: str, k: int) -> tuple[str, int]:
    search = ["search", claim, "--production", production, "-k", k, "--cases", sys.argv[1], "--threads", 1]
    with tempfile.TemporaryDirectory() as out:
        found = teamcheck(*search, "--out", out)
    if found["outcome"] == "refuted":
        return f"refuted: {teamcheck(*search)['counterexample']}", found["decided"]
    closest = found["findings"][0]
    return f"{abs(closest['lhs']['approx'] / closest['rhs']['approx'] - 1):.1e}", found["decided"]


def main() -> None:
    print_header(["conjecture", "production", *(f"k = {k}" for k in SIZES), "cases"])
    for claim, production in TARGETS:
        results = [attack(claim, production, k) if k == 2 or claim != "conjecture-pairs" else ("", 0) for k in SIZES]
        cases = sum(cases for _, cases in results)
        print_row([f"`{claim}`", f"`{production}`", *(cell for cell, _ in results), f"{cases:,}"])


if __name__ == "__main__":
    main()
