"""Whether a function is submodular or monotone."""

import random
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from . import _native
from ._display import Printed, Progress
from ._instance import MAX_TABULATED, SetFunction, tabulate
from ._keywords import outputs
from ._numbers import exact, noise

FREE_IN_A_SAMPLE = 6


class Shape(Printed):
    """True unless there is a counterexample: `individual` adds less to `smaller` than to `larger`, or less than 0.

    `within_rounding` says that it fails only by what floats explain, and `exhaustive` that every set was looked at.
    """

    individual: int | None = None
    smaller: frozenset[int] | None = None
    larger: frozenset[int] | None = None

    def __init__(self, text: str, exhaustive: bool, within_rounding: bool = False) -> None:
        super().__init__(text)
        self.exhaustive, self.within_rounding = exhaustive, within_rounding

    def __bool__(self) -> bool:
        return self.individual is None


def cubes(n: int, samples: int, seed: int) -> Iterator[tuple[frozenset[int], list[int]]]:
    """Teams, the smallest first, each with the individuals who may be added to it."""
    if n <= MAX_TABULATED:
        yield frozenset(), list(range(n))
        return
    draw, most = random.Random(seed), n - FREE_IN_A_SAMPLE
    for size in sorted(round(most * (place / max(samples - 1, 1)) ** 2) for place in range(samples)):
        drawn = draw.sample(range(n), size + FREE_IN_A_SAMPLE)
        yield frozenset(drawn[:size]), drawn[size:]


def inspect(function: SetFunction, n: int, samples: int, seed: int, word: str) -> Shape:
    if n < 1 or samples < 1:
        raise ValueError("n and samples must be at least 1")
    exhaustive, within_rounding, progress = n <= MAX_TABULATED, False, Progress()
    for done, (base, free) in enumerate(cubes(n, samples, seed)):
        if done and progress.is_due():
            progress.show(f"{done:,} of {samples:,} samples")
        values = tabulate(function, free, base)
        is_plain = {type(value) for value in values} <= {int, Fraction, float}
        kinds = {type(value): value for value in values}.values() if is_plain else values
        breach = _native.breach(values, word == "monotone", max(map(noise, kinds)), outputs())
        if breach is not None and breach[3]:
            within_rounding = True
        elif breach is not None:
            teams = [base.union(free[place] for place in team) for team in breach[1:3] if team is not None]

            def value(team: frozenset[int]) -> Any:
                return exact(values[sum(1 << place for place, i in enumerate(free) if i in team)])

            return counterexample(value, free[breach[0]], teams, word, exhaustive)
    scope = f"on all {1 << n:,} sets" if exhaustive else f"on {samples:,} samples, which is evidence and not proof"
    doubt = ", up to rounding: it fails by no more than floats explain" if within_rounding else ""
    return Shape(f"{word.capitalize()} {scope}{doubt}.", exhaustive, within_rounding)


def counterexample(function: SetFunction, i: int, teams: list[frozenset[int]], word: str, exhaustive: bool) -> Shape:
    def gain(team: frozenset[int]) -> Any:
        return function(team | {i}) - function(team)

    gains = ", but ".join(f"{gain(team)} to {{{', '.join(map(str, sorted(team)))}}}" for team in teams)
    remark = "" if exhaustive else " This was found by sampling, and smaller sets may show it too."
    shape = Shape(f"Not {word}: element {i} adds {gains}.{remark}", exhaustive)
    shape.individual, shape.smaller, shape.larger = i, teams[0], teams[1] if len(teams) > 1 else None
    return shape


def is_submodular(function: SetFunction, n: int, samples: int = 300, seed: int = 1) -> Shape:
    """Looks at every subset of up to 20 elements, and at samples of more.

    >>> tc.is_submodular(lambda team: len(team) ** 2, n=3).larger
    frozenset({0})
    """
    return inspect(function, n, samples, seed, "submodular")


def is_monotone(function: SetFunction, n: int, samples: int = 300, seed: int = 1) -> Shape:
    """Looks at every subset of up to 20 elements, and at samples of more.

    >>> bool(tc.is_monotone(len, n=3))
    True
    """
    return inspect(function, n, samples, seed, "monotone")
