"""An instance, from whatever form its data has."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from fractions import Fraction
from itertools import chain
from pathlib import Path
from typing import Any

from . import _native
from ._display import Printed, Progress, annotate
from ._keywords import PathName, matrix_format, outputs, refuse_unknown
from ._numbers import exact, written

MAX_TABULATED = 20
SetFunction = Callable[[frozenset[int]], Any]


def tabulate(function: SetFunction, free: Sequence[int], base: frozenset[int] = frozenset()) -> list[Any]:
    """The value of `base` with each set of the free individuals, by bit mask. Smaller teams are asked about first."""
    values: list[Any] = [None] * (1 << len(free))
    progress = Progress()
    for done, mask in enumerate(sorted(range(len(values)), key=int.bit_count)):
        team = base.union([i for place, i in enumerate(free) if mask >> place & 1])
        try:
            values[mask] = value = function(team)
            if type(value) is not float or value - value != 0:
                exact(value)
        except Exception as error:
            annotate(error, f"The function fails on the set {sorted(team)}, and on no smaller one that was tried.")
            raise
        if done % 64 == 0 and progress.is_due():
            progress.show(f"{done:,} of {len(values):,} sets")
    return values


def as_json(value: Any) -> Any:
    """For what `json` cannot write: an array, a set or an iterator, or a number of another type."""
    return list(value) if isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0 else written(value)


def from_mapping(file: Mapping[str, Any], k: int | None) -> _native.Instance:
    if k is not None and file.get("cost", {"kind": "cardinality"}).get("kind") != "cardinality":
        raise ValueError("k would replace the cost that this dict states; leave out one of the two")
    bound = {} if k is None else {"cost": {"kind": "cardinality", "k": k}}
    return _native.Instance.from_json(json.dumps({"version": 1, **file, **bound}, default=as_json))


def from_json(text: str) -> Instance:
    return Instance(_native.Instance.from_json(text))


class Instance(Printed):
    """A utility over teams, and a cost.

    `source` is a function of a frozenset (with `n`), a matrix with a row for each individual, a list of sets, a file's
    name, or a dict in the file format. `k` bounds a team's size; without it every team is allowed.

    >>> instance = tc.Instance(lambda team: min(len(team), 2), n=4, k=3)
    >>> instance.n, instance.k, instance.u({0, 1, 2})
    (4, 3, Fraction(2, 1))
    >>> tc.Instance.from_file(instance.save("capped.json")).to_json() == instance.to_json()
    True
    """

    def __init__(self, source: Any, n: int | None = None, k: int | None = None, **keywords: Any) -> None:
        if isinstance(source, _native.Instance | Mapping) or callable(source):
            refuse_unknown("Instance", keywords)
        if isinstance(source, _native.Instance):
            self._own = source
        elif isinstance(source, str | os.PathLike):
            self._own = Instance.from_file(source, k=k, **keywords)._own
        elif isinstance(source, Mapping):
            self._own = from_mapping(source, k)
        elif callable(source):
            if n is None:
                raise ValueError("a function needs n, the number of individuals")
            self._own = Instance.from_function(source, n, k)._own
        else:
            rows = list(getattr(source, "values", source))
            build: Any = Instance.from_sets if any(isinstance(row, Set) for row in rows) else Instance.from_matrix
            self._own = build(rows, k, **keywords)._own
        if n not in (None, self.n):
            raise ValueError(f"n is {n}, but the source has {self.n} individuals")
        super().__init__(self._own.text())

    def __reduce__(self) -> tuple[Callable[[str], Instance], tuple[str]]:
        return from_json, (self.to_json(),)

    @staticmethod
    def from_function(function: SetFunction, n: int, k: int | None = None) -> Instance:
        """Calls the function on all 2^n sets, and keeps its values.

        >>> tc.Instance.from_function(len, n=3).u({0, 2})
        Fraction(2, 1)
        """
        if not 1 <= n <= MAX_TABULATED:
            raise ValueError(f"a function is tabulated on 1 to {MAX_TABULATED} individuals, but n = {n}")
        return Instance(_native.Instance.from_table(tabulate(function, range(n)), n if k is None else k))

    @staticmethod
    def from_matrix(rows: Any, k: int | None = None, kind: str = "facility-location") -> Instance:
        """`kind` is facility-location, coverage, modular or cut.

        >>> tc.Instance.from_matrix([[3, 0], [1, 2]], k=1).u({0, 1})
        Fraction(5, 1)
        """
        rows = [row if isinstance(row, Iterable) else [row] for row in getattr(rows, "values", rows)]
        return Instance(_native.Instance.from_matrix(rows, kind, len(rows) if k is None else k))

    @staticmethod
    def from_sets(
        sets: Iterable[Iterable[Hashable]], k: int | None = None, weights: Any = None
    ) -> Instance:
        """Coverage. `weights[element]` is 1 unless it is given.

        >>> tc.Instance.from_sets(["ab", "bc"]).u({0, 1})
        Fraction(3, 1)
        """
        lists = [list(one) for one in sets]
        places = {element: place for place, element in enumerate(dict.fromkeys(chain(*lists)))}
        utility = {
            "kind": "coverage",
            "weights": [1 if weights is None else weights[element] for element in places],
            "sets": [sorted({places[element] for element in one}) for one in lists],
        }
        return Instance({"utility": utility, "cost": {"kind": "cardinality", "k": len(lists) if k is None else k}})

    @staticmethod
    def from_file(path: PathName, **keywords: Any) -> Instance:
        """An instance, a finding, or a matrix in CSV or .npy with `k`, `kind`, `labels`, `decimal` and `encoding`."""
        format = matrix_format(keywords)
        refuse_unknown("from_file", keywords)
        return Instance(_native.read_instance(path, format, outputs()))

    @property
    def n(self) -> int:
        """The number of individuals."""
        return self._own.n()

    @property
    def k(self) -> int | None:
        """The bound on a team's size, if that is the constraint."""
        return self._own.k()

    def u(self, team: Iterable[int]) -> Fraction | float:
        """The team's utility. It is a float only where it is irrational."""
        return self._own.u(team)

    def to_json(self) -> str:
        """The text of its file."""
        return self._own.json()

    def save(self, path: PathName) -> Path:
        """Writes its file, and gives the path."""
        Path(path).write_text(self.to_json() + "\n", encoding="utf-8")
        return Path(path)
