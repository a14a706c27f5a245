"""Guarantees as tests."""

import hashlib
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ._commands import Candidate, check, search
from ._instance import Instance
from ._keywords import PathName, as_teams, listed, span, texts
from ._results import SearchResult

MAX_LISTED = 16


def _passing(test: Callable[[frozenset[int]], object], keywords: dict[str, Any]) -> str:
    own = len(listed(keywords.get("sizes"))) + sum(map(int, listed(keywords.get("groups"))))
    n = min(own or (span("n", keywords.get("n")) or [0])[0] or 0, MAX_LISTED)
    return repr([mask for mask in range(1 << n) if test(frozenset(i for i in range(n) if mask >> i & 1))])


def assert_guarantee(
    candidate: Candidate, expression: str, store: PathName = ".teamcheck", **keywords: Any
) -> SearchResult:
    """Fails with a shrunk instance if the expression is refuted, and fails if no case was decided.

    Failures are kept under `store`, and are tried first the next time. The keywords are those of `search`.

    >>> def best(p):
    ...     return [p.argmax(p.individuals, key=lambda i: p.u({i}))]
    >>> tc.testing.assert_guarantee(best, "u(candidate) >= u(opt) / k", cases=100).outcome
    'held'
    """
    __tracebackhide__ = True  # noqa: F841
    keywords.update({key: as_teams(key, keywords[key]) for key in ("feasible", "against") if key in keywords})
    named = {key: getattr(value, "__qualname__", None) or repr(value) for key, value in keywords.items()}
    # A failure under one constraint says nothing about another, even where both functions have one name.
    tests = {key: keywords[key] for key in ("feasible", "against") if callable(keywords.get(key))}
    named.update({key: _passing(test, keywords) for key, test in tests.items()})
    space = sorted(item for item in named.items() if item[0] not in ("seed", "cases", "seconds"))
    subject = repr((getattr(candidate, "__qualname__", str(type(candidate))), expression, space))
    folder = Path(store, hashlib.sha256(subject.encode()).hexdigest()[:12])
    for path in sorted(folder.glob("*.json")):
        again = check(path, expression, candidate, assume=texts(keywords.get("assume")), draws=keywords.get("draws"))
        if again.verdict == "violated":
            raise AssertionError(f"{Instance(path)}\n{again}\nThis is the stored failure {path}")
    result = search(expression, candidate, **keywords)
    if result.outcome == "refuted":
        folder.mkdir(parents=True, exist_ok=True)
        raise AssertionError(f"{result}\nIt is stored as {shutil.copy(result.json.counterexample, folder)}")
    if result.outcome != "held":
        raise AssertionError(f"nothing was checked\n{result}")
    return result
