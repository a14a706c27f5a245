"""The exact worst case of an algorithm."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import nullcontext
from fractions import Fraction
from typing import Any

from . import _native
from ._commands import raise_on
from ._display import Progress
from ._guard import Algorithm, Guarded, OutOfTime
from ._instance import Instance
from ._keywords import Teams, constraint, functions, number
from ._numbers import Number
from ._results import Result


class WorstCase(Result):
    """What `worst_case` gives. For a function, the ratio is that of the decision tree that was recorded from it.

    `taken_on_trust` says what that assumes, and `tested` on how many instances the function did what the tree says.
    """

    ratio: Fraction
    attained: bool
    witness: Instance
    witness_ratio: Fraction
    theorem: str
    taken_on_trust: list[str]
    tested: dict[str, int] | None
    certificate: str
    algorithm: str
    built_in: bool
    n: int
    k: int | None
    paths: int
    cases: int

    def __init__(self, found: _native.WorstCase) -> None:
        text, document, files, _ = found.reply()
        super().__init__(text, document)
        self._files = dict(files)
        self._proof: _native.WorstCase | str = found

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_proof": self.explain()}

    def _found(self) -> _native.WorstCase:
        assert not isinstance(self._proof, str), "only a copy that was pickled lacks it"
        return self._proof

    def explain(self) -> str:
        """The proof that no instance is below the ratio."""
        return self._proof if isinstance(self._proof, str) else self._proof.explain()


def worst_case(
    algorithm: Algorithm | str,
    n: int | None = None,
    k: int | None = None,
    groups: Iterable[int] | None = None,
    sizes: Iterable[Number] | None = None,
    budget: Number | None = None,
    function_class: str = "polymatroid",
    curvature: Number | None = None,
    dr_ratio: Number | None = None,
        seconds: float | None = None,
    *,
    feasible: Teams | None = None,
    against: Teams | None = None,
    agents: int | None = None,
    epsilon: Number | None = None,
    sample: int | None = None,
) -> WorstCase:
    """The worst ratio of a function of a problem, or of an algorithm in `teamcheck algorithms`.

    `feasible` says which teams are allowed, and `against` which teams the answer is compared with. Each is a test of a
    frozenset, or a list of maximal teams. With `agents`, the answer is a list of disjoint teams. `epsilon` and `sample`
    tune a built-in algorithm. Where the function is at fault, the exception's attribute `instance` shows it.

    >>> tc.worst_case("greedy", n=3, feasible=[{0, 2}, {1}]).ratio
    Fraction(1, 2)
    """
    progress = Progress()
    latest = [""]

    def watch(so_far: str) -> bool:
        latest[0] = so_far
        progress.hear(so_far)
        return seconds is None or progress.seconds() < seconds

    given = [(name, number(value)) for name, value in [("epsilon", epsilon), ("sample", sample)] if value is not None]
    if len(given) > 1:
        raise ValueError("give epsilon or sample, and not both")
    teams = {"groups": groups, "sizes": sizes, "budget": budget, "feasible": feasible, "against": against}
    keywords: dict[str, Any] = {"n": n, "k": k, "constraint": constraint({**teams, "agents": agents})}
    keywords["functions"] = functions({"class": function_class, "curvature": curvature, "dr_ratio": dr_ratio})
    with nullcontext(algorithm) if isinstance(algorithm, str) else Guarded(algorithm, seconds, True) as guarded:
        found = _native.worst_case(guarded, {**keywords, "parameter": next(iter(given), None)}, watch)
    if isinstance(found, _native.WorstCase):
        return WorstCase(found)
    error, instance = found
    if isinstance(error, OutOfTime):
        error = _native.NoAnswer(f"time ran out after {seconds} s, within one call of the function; {latest[0]}")
    elif isinstance(error, KeyboardInterrupt):
        progress.show(latest[0], "stopped")
    if instance is None or not isinstance(error, Exception):
        raise error
    raise_on(error, Instance(instance), "That shows on")
