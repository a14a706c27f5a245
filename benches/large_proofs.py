"""Times the largest worst cases and constructions, and greedy's worst case beside HiGHS on the unreduced LP.

Usage, with teamcheck on the PATH, GNU time, and the PyPI packages highspy and numpy: python3 benches/large_proofs.py
"""

import statistics
import subprocess
import tempfile
import time
from itertools import combinations

import highspy
import numpy
from command import measure, print_header, print_row

N, K = 10, 6
ROUNDS = 5
WORST_CASES = [
    "-n 16 -k 8",
    "-n 12 -k 6 --a 2",
    "-n 8 -k 4 --a 1.000000001",
    "-n 8 -k 4 --a 1e15",
    f"-n {N} -k {K}",
]


def least_for(optimum: int) -> tuple[float, float]:
    """Greedy's least utility where this team is worth 1, with an unknown for every team; and the seconds of solving."""
    model, everyone = highspy.Highs(), (1 << N) - 1
    model.setOptionValue("output_flag", False)
    model.addVars(1 << N, numpy.zeros(1 << N), numpy.full(1 << N, numpy.inf))

    def at_least(more: list[int], less: list[int]) -> None:
        signs = [1.0] * len(more) + [-1.0] * len(less)
        model.addRow(0, numpy.inf, len(signs), numpy.array(more + less, dtype=numpy.int32), numpy.array(signs))

    for x, y in combinations([1 << i for i in range(N)], 2):
        for team in (team for team in range(1 << N) if not team & (x | y)):
            at_least([team | x, team | y], [team, team | x | y])
    for i in range(N):
        at_least([everyone], [everyone ^ 1 << i])
    for step in range(K):
        hired = (1 << step) - 1
        for other in range(step + 1, N):
            at_least([hired | 1 << step], [hired | 1 << other])
    model.changeColBounds(0, 0, 0)
    model.changeColBounds(optimum, 1, 1)
    model.changeColCost((1 << K) - 1, 1)
    start = time.perf_counter()
    model.run()
    return model.getObjectiveValue(), time.perf_counter() - start


def unreduced() -> tuple[float, float]:
    """One LP for each set of greedy's hires that the optimum may share."""
    shares = [shared for shared in range(1 << K) if shared.bit_count() >= 2 * K - N]
    solved = [least_for(shared | (1 << K - shared.bit_count()) - 1 << K) for shared in shares]
    return min(ratio for ratio, _ in solved), sum(seconds for _, seconds in solved)


def report(name: str, *arguments: str) -> tuple[float, float]:
    """Prints a row, and gives the seconds and the ratio that the command found, if any."""
    runs = [measure(*arguments) for _ in range(ROUNDS)]
    seconds = statistics.median(run[0] for run in runs)
    print_row([name, f"{seconds:.2f}", f"{max(run[1] for run in runs) / 1000:.0f} MB"])
    return seconds, runs[0][2].get("ratio", {}).get("approx")


def main() -> None:
    print_header(["command", "seconds", "peak memory"])
    with tempfile.NamedTemporaryFile(suffix=".json") as file:
        subprocess.run(["teamcheck", "construct", "quantile", "-k", "4096"], stdout=file, check=True)
        report("`solve` on the file of `construct quantile -k 4096`", "solve", file.name)
    *_, (ours, ratio) = [report(f"`worst-case {sizes}`", "worst-case", *sizes.split()) for sizes in WORST_CASES]
    their_ratio, theirs = unreduced()
    assert abs(their_ratio - ratio) < 1e-6
    print(f"HiGHS on the unreduced LPs of the last row: {theirs:.1f} s, ratio {ours / theirs:.4f}")


if __name__ == "__main__":
    main()
