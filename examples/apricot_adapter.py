"""Answers teamcheck's instances with apricot-select's MaxCoverageSelection.

Usage: python3 apricot_adapter.py lazy|naive
"""

import json
import os
import sys
from typing import Any

# On inputs this small, compiling takes far longer than running. It must be set before numba loads.
os.environ.setdefault("NUMBA_DISABLE_JIT", "1")

import numpy
from apricot import MaxCoverageSelection


def select(instance: dict[str, Any], optimizer: str) -> list[int] | None:
    """The team, or None for an instance that is not unweighted coverage under a cardinality bound."""
    utility, cost = instance["utility"], instance["cost"]
    if utility["kind"] != "coverage" or cost["kind"] != "cardinality":
        return None
    # apricot has no weights, so an element of weight w becomes w columns.
    weights = utility["weights"]
    if not all(isinstance(weight, int) for weight in weights) or not 0 < sum(weights) <= 500:
        return None
    covers = [[float(element in covered) for element in range(len(weights))] for covered in utility["sets"]]
    matrix = numpy.repeat(numpy.array(covers), weights, axis=1)
    selection = MaxCoverageSelection(min(cost["k"], len(covers)), optimizer=optimizer).fit(matrix)
    return [int(individual) for individual in selection.ranking]


def main() -> None:
    for line in sys.stdin:
        print(json.dumps(select(json.loads(line), sys.argv[1])), flush=True)


if __name__ == "__main__":
    main()
