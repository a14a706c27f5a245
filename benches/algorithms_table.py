"""Prints the table of docs/algorithms.md. Usage, with teamcheck on the PATH: python3 benches/algorithms_table.py"""

import math

from command import print_header, print_row, teamcheck

CLASSIC = 1 - 1 / math.e
SACK = "--sizes 2,3,4,5 --budget 7"
# Each algorithm and setting, with what the published guarantee comes to there. ε is 1/4 by default.
ROWS = [
    ("greedy", "-n 6 -k 3", CLASSIC),
    ("lazy-greedy", "-n 4 -k 2", CLASSIC),
    ("threshold-greedy", "-n 4 -k 2", CLASSIC - 1 / 4),
    ("stochastic-greedy", "-n 4 -k 2", CLASSIC - 1 / 4),
    ("sieve-streaming", "-n 3 -k 2", 1 / 2 - 1 / 4),
    ("singletons", "-n 6 -k 3", 1 / 3),
    ("reverse-greedy", "-n 5 -k 3", 3 / 4),
    ("local-search", "-n 5 -k 3", 3 / 5),
    ("random-greedy", "-n 4 -k 2", CLASSIC),
    ("random-greedy-padded", "-n 3 -k 2 --class submodular", 1 / math.e),
    ("distorted-greedy", "-n 4 -k 2", CLASSIC),
    ("density-greedy", SACK, 1 - math.exp(5 / 7 - 1)),
    ("density-or-single", SACK, 0.427),
    ("greedy-plus-max", SACK, 1 / 2),
    ("double-greedy", "-n 3 --class submodular", 1 / 3),
    ("random-set", "-n 2 --class submodular", 1 / 4),
    ("welfare-greedy", "-n 2 --agents 2", 1 / 2),
    ("welfare-greedy-random", "-n 2 --agents 2", 0.5096),
]


def main() -> None:
    print_header(["algorithm", "setting", "worst ratio", "guarantee"])
    for name, setting, guarantee in ROWS:
        found = teamcheck("worst-case", "--algorithm", name, *setting.split(), "--no-save")
        ratio = found["ratio"]["exact"] + ("" if found["attained"] else ", not attained")
        print_row([f"`{name}`", f"`{setting}`", ratio, f"{guarantee:.3f}"])
        if found["ratio"]["approx"] < guarantee - 1e-9:
            raise SystemExit(f"{name} is below its guarantee")


if __name__ == "__main__":
    main()
