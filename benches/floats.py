"""Solves facility location with floats of 17 digits, beside the same matrix at 6 digits and beside HiGHS.

Usage, with teamcheck on the PATH, GNU time, and the PyPI packages numpy and highspy:
    python3 benches/floats.py
"""

import json
import statistics
import tempfile
from collections.abc import Iterator
from typing import Any

import numpy
from command import measure
from side_by_side import ROUNDS, textbook_model


def matrices() -> Iterator[tuple[str, Any]]:
    random = numpy.random.default_rng(1)
    for dimensions, width in [(2, 1.0), (2, 0.1), (5, 5.0), (10, 2.0)]:
        points = random.normal(size=(100, dimensions))
        distances = ((points[:, None] - points[None]) ** 2).sum(axis=2)
        yield f"Gaussian kernel, {dimensions} dimensions, width {width}", numpy.exp(-distances / width)
    for observations in [5, 20]:
        yield f"squared correlations of {observations}", numpy.corrcoef(random.normal(size=(100, observations))) ** 2


def instance(matrix: Any) -> dict[str, Any]:
    utility = {"kind": "facility-location", "values": matrix.tolist()}
    return {"version": 1, "utility": utility, "cost": {"kind": "cardinality", "k": 10}}


def solve(matrix: Any) -> tuple[float, float]:
    """The optimum, and the median seconds of the whole command."""
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        print(json.dumps(instance(matrix)), file=file, flush=True)
        runs = [measure("solve", file.name) for _ in range(ROUNDS)]
    optimum = runs[0][2]["optimum"]
    assert optimum["proof"] == "exact"
    return optimum["profit"]["approx"], statistics.median(seconds for seconds, _, _ in runs)


def main() -> None:
    print("| matrix | 17 digits | over 6 digits | over HiGHS |\n|---|---|---|---|")
    for name, matrix in matrices():
        (optimum, long), (_, short) = solve(matrix), solve(matrix.round(6))
        theirs, highs = textbook_model(instance(matrix))
        assert abs(optimum - theirs) <= 1e-5 * theirs
        print(f"| {name} | {1000 * long:.0f} ms | {long / short:.2f} | {long / highs:.2f} |", flush=True)


if __name__ == "__main__":
    main()
