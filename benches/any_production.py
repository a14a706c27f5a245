"""Attacks two conjectures over every production function at once, in floats, and prints the worst ratio found.

Usage, with the PyPI packages numpy and scipy: python3 benches/any_production.py STARTS [pairs|rival K VALUES LONGEST]

The unknowns are the values of f on all lists of at most LONGEST out of VALUES performances, and for each individual
the worth of a long shot. With the distributions fixed, and one term chosen in each minimum of step 1 of
docs/open-problem.md, the worst f is an LP. A second LP, linear about that solution, moves the distributions. A table
need not extend to a production function, so a ratio beyond a conjecture is only a lead.
"""

import sys
from itertools import combinations_with_replacement, product
from typing import Any

import numpy
from command import print_header, print_row
from scipy.optimize import linprog
from scipy.sparse import coo_array, csr_array, hstack, vstack

Array = Any
List = tuple[int, ...]
Terms = list[tuple[List, float]]
CELLS = [("pairs", 2, 5, 2), ("pairs", 2, 5, 3), ("rival", 3, 5, 3), ("rival", 4, 4, 4), ("rival", 6, 4, 6)]


class Tables:
    """The tables that meet (S), (M), monotonicity and step 1."""

    def __init__(self, values: int, longest: int) -> None:
        self.values = range(values)
        lists = [z for size in range(longest + 1) for z in combinations_with_replacement(self.values, size)]
        self.place = {z: place for place, z in enumerate(lists)}
        rows: list[Terms] = [[((), -1)]]
        for z, x in product([z for z in lists if len(z) < longest], self.values):
            rows.append([((*z, x), 1), ((*z, x - 1) if x else z, -1)])
            for y in self.values[x:] if len(z) + 2 <= longest else []:
                rows.append([((*z, x), 1), ((*z, y), 1), ((*z, x, y), -1), (z, -1)])
        for x, y in product(self.values[1:], self.values):
            rows.append([((x - 1, y), 1), ((x - 1,), -1), ((x, y), -1), ((x,), 1)])
        self.always = self.matrix(rows)
        steps = list(product([z for z in lists if 1 < len(z) < longest], self.values, self.values))
        self.above = self.matrix([[((*z, y), 1), ((v, y), -1)] for z, v, y in steps])
        self.lead = self.matrix([[(z, 1), ((v,), -1)] for z, v, _ in steps])
        longer = [z for z in lists if len(z) < longest]
        self.add = [self.matrix([[((*z, x), 1)] for z in longer]).T for x in self.values]

    def matrix(self, rows: list[Terms]) -> Array:
        cells = [(row, self.place[tuple(sorted(z))], c) for row, terms in enumerate(rows) for z, c in terms]
        row, column, coefficient = numpy.array(cells, dtype=int).reshape(-1, 3).T
        return csr_array(coo_array((coefficient, (row, column)), shape=(len(rows), len(self.place))))

    def rows(self, f: Array) -> Array:
        """Each row is at least 0. Of min(f(z), f(v)) it takes the term that is the lesser under f."""
        return vstack([self.always, self.above - self.lead.multiply((self.lead @ f < 0)[:, None])])

    def law(self, members: list[Array]) -> Array:
        """The probability of each list."""
        law: Array = numpy.eye(1, len(self.place))[0]
        for member in members:
            law = sum(p * (add @ law[: add.shape[1]]) for p, add in zip(member, self.add))
        return law


def solve(tables: Tables, teams: list[list[int]], chosen: list[int], laws: Array, f: Array, reach: float) -> Any:
    """With the rival worth 1, the least u(S), or with nobody chosen the least τ. The laws may move by `reach`.

    `teams` has each individual's replicas, and then the rival. The unknowns are f, the long shots, τ and the moves.
    """
    n, size, values = len(laws), len(tables.place), len(tables.values)

    def worth(team: list[int]) -> Array:
        moves = numpy.zeros((n, values))
        for i in set(team) if reach else []:
            rest = list(team)
            rest.remove(i)
            law = tables.law([laws[j] for j in rest])
            moves[i] = [team.count(i) * (add @ law[: add.shape[1]]) @ f for add in tables.add]
        return numpy.r_[tables.law([laws[i] for i in team]), numpy.bincount(team, minlength=n), 0, moves.ravel()]

    tau = numpy.eye(1, size + n + 1 + n * values, size + n)[0]
    scores = [(worth(teams[i]) - tau) * (1 if i in chosen else -1) for i in range(n)]
    shape = tables.rows(f)
    rows = vstack([hstack([shape, csr_array((shape.shape[0], len(tau) - size))]), csr_array(numpy.array(scores))])
    sums = numpy.c_[numpy.zeros((n, size + n + 1)), numpy.kron(numpy.eye(n), numpy.ones(values))]
    bounds = [(0, None)] * (size + n + 1) + [(-min(p, reach), reach) for p in laws.ravel()]
    equal = numpy.vstack([worth(teams[-1]), sums])
    goal = worth(chosen) if chosen else tau
    return linprog(goal, -rows, numpy.zeros(rows.shape[0]), equal, numpy.eye(1, n + 1)[0], bounds)


def descend(tables: Tables, k: int, chosen: list[int], rival: list[int], draw: Any) -> tuple[float, int]:
    """The least ratio from one random start, and the number of LPs."""
    n, size = max(rival) + 1, len(tables.place)
    teams = [[i] * k for i in range(n)] + [rival]
    laws = draw.dirichlet([0.4] * len(tables.values), n)
    amounts = numpy.cumsum(draw.exponential(size=len(tables.values)) ** 2)
    f = numpy.array([amounts[list(z)].sum() for z in tables.place])
    least, reach, count, trial = numpy.inf, 0.3, 0, laws
    while reach > 1e-4 and count < 80:
        found, count = solve(tables, teams, chosen, trial, f, 0), count + 2
        if found.status == 0 and found.fun < least - 1e-8:
            least, laws, f = found.fun, trial, found.x[:size]
        else:
            reach /= 4
        moved = solve(tables, teams, chosen, laws, f, reach)
        if moved.status != 0:
            break
        trial = numpy.maximum(laws + moved.x[size + n + 1 :].reshape(laws.shape), 0)
        trial /= trial.sum(axis=1, keepdims=True)
    return float(least), count


def attack(name: str, k: int, values: int, longest: int, starts: int) -> list[object]:
    tables, draw, results = Tables(values, longest), numpy.random.default_rng(1), []
    for start in range(starts):
        if name == "pairs":
            results.append(descend(tables, k, [0, 1], [1, 2] if start % 4 == 3 else [2, 3], draw))
        else:
            kinds = min(k, 4)
            results.append(descend(tables, k, [], [*range(kinds), *draw.integers(kinds, size=k - kinds)], draw))
    least = min(ratio for ratio, _ in results)
    worst = f"u(S)/u(O) = {least:.5f}" if name == "pairs" else f"u(O)/τ = {1 / least:.5f}"
    agreeing = sum(ratio < least + 1e-4 for ratio, _ in results)
    return [name, k, values, longest, worst, f"{agreeing} of {starts}", sum(count for _, count in results)]


def main() -> None:
    print_header(["conjecture", "k", "performances", "longest list", "worst found", "starts that agree", "LPs"])
    given = sys.argv[2:]
    for cell in [(given[0], int(given[1]), int(given[2]), int(given[3]))] if given else CELLS:
        print_row(attack(*cell, int(sys.argv[1])))


if __name__ == "__main__":
    main()
