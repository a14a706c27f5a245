"""Draws docs/open-problem.svg.

Usage, from the project's root with teamcheck on the PATH and the PyPI package matplotlib:
    python3 benches/open_problem_plot.py
"""

import math

from command import teamcheck
from matplotlib import pyplot

SIZES = [2, 3, 4, 5, 6, 8, 10, 14, 20, 30, 50, 100, 300, 1000, 3000, 10_000]
CLASSIC = 1 - 1 / math.e


def ratios(name: str, sizes: list[int]) -> dict[int, float]:
    rows = teamcheck("construct", name, "-k", ",".join(map(str, sizes)))["rows"]
    return {row["k"]: row["ratio"]["approx"] for row in rows}


def main() -> None:
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "open-problem"})
    figure, axes = pyplot.subplots(figsize=(8.5, 4.2), layout="constrained")
    concave, layered = ratios("concave", [k for k in SIZES if k <= 100]), ratios("layered", SIZES[1:])
    lower = [3 / 7 * (1 - (1 - 1 / k) ** k) for k in SIZES]
    upper = [min(concave.get(k, 1), layered.get(k, 1)) for k in SIZES]
    axes.plot(SIZES, [k / (2 * k - 1) for k in SIZES], color="grey", label="best-shot: k/(2k - 1)")
    axes.plot(list(concave), list(concave.values()), "o-", markersize=3, label="concave construction")
    axes.plot(list(layered), list(layered.values()), "s-", markersize=3, label="two layers")
    axes.fill_between(SIZES, lower, upper, color="grey", alpha=0.15, linewidth=0, label="where the worst ratio lies")
    axes.axhline(CLASSIC / 2, color="black", linestyle="--", linewidth=1, label="limit of many layers: (1 - 1/e)/2")
    axes.plot(SIZES, lower, color="tab:green", label="lower bound proved here")
    axes.axhline(CLASSIC / (4 + CLASSIC), color="grey", linestyle="-.", linewidth=1, label="the journal version")
    axes.axhline(1 / 9, color="grey", linestyle=":", linewidth=1, label="the paper: 1/9")
    ticks = [2, 5, 20, 100, 1000, 10_000]
    axes.set(xscale="log", xlim=(2, 10_000), ylim=(0, 0.7), xlabel="team size k", ylabel="share of the optimum")
    axes.set_xticks(ticks, [f"{k:,}" for k in ticks])
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig("docs/open-problem.svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
