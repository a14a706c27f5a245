"""The commands, with their flags as keywords."""

import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NoReturn

from . import _native
from ._display import annotate
from ._guard import Algorithm, Guarded
from ._instance import Instance
from ._keywords import (
    PathName,
    Sizes,
    Teams,
    functions,
    listed,
    matrix_format,
    outputs,
    plan,
    refuse_unknown,
    texts,
    whole,
)
from ._numbers import Number
from ._production import Function, Production, with_table
from ._results import CheckResult, Proof, Replay, SearchResult, Solution, Verification

Candidate = Algorithm | str | None
Family = Callable[[_native.Draw], Instance]


def main() -> int:
    # Python's own handler would hold Ctrl-C back. A signal that the shell set to be ignored has none, and stays so.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["teamcheck", *sys.argv[1:]])


def raise_on(error: BaseException, instance: Instance, words: str = "It is raised on") -> NoReturn:
    error.__dict__["instance"] = instance
    annotate(error, f"{words} this instance, which is its attribute `instance`:\n{instance}")
    raise error


@contextmanager
def under_test(
    candidate: Candidate, timeout: float | None, draws: int | None, seconds: float | None = None
) -> Iterator[dict[str, Any]]:
    options = {"timeout": 10.0 if timeout is None else float(timeout), "draws": whole("draws", draws, 1, 10**6)}
    if not callable(candidate):
        if candidate is None and draws is not None:
            raise ValueError("draws needs a candidate")
        yield {**options, "candidate": None if candidate is None else str(candidate)}
        return
    with Guarded(candidate, seconds) as guarded:
        yield {**options, "candidate": guarded}


@contextmanager
def drawn_from(family: Family | None, seconds: float | None) -> Iterator[Guarded | None]:
    if family is None:
        yield None
        return
    if not callable(family):
        raise TypeError("family must be a function of `draw` that returns a teamcheck.Instance")

    def unwrapped(instance: object) -> _native.Instance:
        if not isinstance(instance, Instance):
            raise TypeError(f"a family must return a teamcheck.Instance, but returned {type(instance).__name__}")
        return instance._own

    with Guarded(family, seconds, convert=unwrapped) as guarded:
        yield guarded


def wording(claim: str | None, assume: Iterable[str] | str | None, keywords: dict[str, Any]) -> dict[str, Any]:
    is_expression = claim is not None and any(symbol in claim for symbol in "<>≤≥(")
    name, expression = (None, claim) if is_expression else (claim, None)
    return {"name": name, "expression": keywords.pop("expr", None) or expression, "assume": texts(assume)}


def source(instance: Instance | PathName, keywords: dict[str, Any]) -> Any:
    format = matrix_format(keywords)
    if not isinstance(instance, Instance):
        return instance, format
    if any(value is not None for value in format.values()):
        raise ValueError("k and the other keywords for a matrix go with a file; an instance states its own cost")
    return instance._own


def prove(
    statement: str,
    assume: Iterable[str] | str = (),
    function_class: str = "polymatroid",
    *,
    curvature: Number | None = None,
    file: PathName | None = None,
    for_: str | Mapping[str, Iterable[Number]] | None = None,
    seconds: float | None = None,
    explain: bool = True,
    latex: PathName | None = None,
    lean: PathName | None = None,
    out: PathName | None = None,
    **keywords: Any,
) -> Proof:
    """Proves or refutes a statement about every function of a class, or finds the best constant for its `?`.

    `for_` answers for each value of one parameter, given as "k=1..6" or as {"k": range(1, 7)}.

    >>> tc.prove("u(S) >= ? * u(O)", "u(O | S) <= u(S)").constant
    Fraction(1, 2)
    """
    keywords.update(function_class=function_class, curvature=curvature)
    family = functions(keywords)
    values = keywords.pop("for", for_)
    refuse_unknown("prove", keywords)
    if isinstance(values, Mapping):
        if len(values) != 1:
            raise ValueError("for_ takes one parameter with its values, such as {'k': range(1, 7)}")
        ((name, numbers),) = values.items()
        values = f"{name}={','.join(map(str, numbers))}"
    shown = outputs(explain, latex=latex, lean=lean, out=out)
    proof = Proof.of(_native.prove([statement, *texts(assume)], file, family, values, seconds, shown))
    if (why := proof.json.get("lean_refused")) and proof.outcome == "proved":
        raise ValueError(why)
    return proof


def search(
    claim: str,
    candidate: Candidate = None,
    *,
    assume: Iterable[str] | str = (),
    family: Family | None = None,
    n: Sizes | None = None,
    k: Sizes | None = None,
    utility: str | None = None,
    cost: str | None = None,
    production: str | Production | Function | None = None,
    groups: Iterable[int] | None = None,
    sizes: Iterable[Number] | None = None,
    budget: Number | None = None,
    feasible: Teams | None = None,
    against: Teams | None = None,
    agents: int | None = None,
    function_class: str | None = None,
    curvature: Number | None = None,
    dr_ratio: Number | None = None,
    cases: int | None = None,
    seconds: float | None = None,
    seed: int = 1,
    draws: int | None = None,
    timeout: float | None = None,
    stats: bool = False,
    html: PathName | None = None,
    out: PathName | None = None,
    **keywords: Any,
) -> SearchResult:
    """Seeks a counterexample to an expression, a built-in claim, or a property such as "submodular".

    `family` makes one's own instances from a `Draw`. It also takes `strategy`, `threads`, `hooks` and `shard`.

    >>> tc.search("u(greedy) >= 0.8 * u(opt)", k=2, cases=2000).counterexample.n
    3
    """
    if callable(candidate) or family is not None:
        # Only one thread at a time can run Python.
        keywords.setdefault("threads", 1)
    keywords.update(n=n, k=k, utility=utility, cost=cost, production=production, groups=groups, sizes=sizes)
    keywords.update(feasible=feasible, against=against, agents=agents)
    keywords.update(function_class=function_class, curvature=curvature, dr_ratio=dr_ratio)
    keywords.update(budget=budget, cases=cases, seconds=seconds, seed=seed, stats=bool(stats))
    subject, campaign = wording(claim, assume, keywords), plan(with_table(keywords))
    refuse_unknown("search", keywords)
    limit = campaign["seconds"]
    with under_test(candidate, timeout, draws, limit) as tested, drawn_from(family, limit) as members:
        reply = _native.search(subject, tested, members, campaign, outputs(html=html, out=out))
    result, raised = SearchResult.of(reply), reply[3]
    crashes = [finding for finding in result._record.findings if finding.get("fault") == "crash"]
    if raised is not None and crashes:
        smallest = result._instance(crashes[0].path)
        check(smallest, claim, candidate, assume=subject["assume"], draws=draws)
        raise_on(raised, smallest)
    return result


def check(
    instance: Instance | PathName,
    claim: str | None = None,
    candidate: Candidate = None,
    *,
    assume: Iterable[str] | str = (),
    draws: int | None = None,
    timeout: float | None = None,
    **keywords: Any,
) -> CheckResult:
    """Decides an expression or a built-in claim on one instance. A file takes the keywords of `Instance.from_file`.

    >>> tc.check(tc.Instance([{"a", "b"}, {"b"}], k=1), "u(greedy) >= u(opt)").verdict
    'holds'
    """
    subject, given = wording(claim, assume, keywords), source(instance, keywords)
    refuse_unknown("check", keywords)
    with under_test(candidate, timeout, draws) as tested:
        reply = _native.check(given, subject, tested, outputs())
    if reply[3] is not None:
        raise_on(reply[3], instance if isinstance(instance, Instance) else Instance.from_file(instance, **given[1]))
    return CheckResult.of(reply)


def solve(
    instance: Instance | PathName, *, method: str = "auto", algorithm: Iterable[str] | str = (), **keywords: Any
) -> Solution:
    """The optimum, and each algorithm's team. A file takes the keywords of `Instance.from_file`.

    >>> tc.solve(tc.Instance([{"a", "b"}, {"b"}, {"c"}], k=2)).optimum.team == {0, 2}
    True
    """
    given = source(instance, keywords)
    refuse_unknown("solve", keywords)
    return Solution.of(_native.solve(given, method or "auto", listed(algorithm), outputs()))


def verify(
    *claims: str,
    cases: int | None = None,
    seconds: float | None = None,
    seed: int = 1,
    all: bool = False,
    html: PathName | None = None,
    svg: PathName | None = None,
    out: PathName | None = None,
    **keywords: Any,
) -> Verification:
    """Tests these built-in claims, or all of them. It also takes the keywords by which `search` picks its instances.

    With one's own `production` and no claims, it tests those about test scores that are not for one function.

    >>> tc.verify("thm5", cases=100).as_expected
    True
    """
    keywords.update(cases=cases, seconds=seconds, seed=seed)
    campaign = plan(with_table(keywords))
    refuse_unknown("verify", keywords)
    return Verification.of(_native.verify(list(claims), campaign, outputs(all, html=html, svg=svg, out=out)))


def replay(
    *paths: PathName,
    candidate: Candidate = None,
    draws: int | None = None,
    timeout: float | None = None,
    **keywords: Any,
) -> Replay:
    """Decides stored files again, or those in folders. The default is the folder `counterexamples`.

    >>> tc.replay(*tc.prove("u(A) <= u(A + B)").save("kept")).confirmed
    1
    """
    refuse_unknown("replay", keywords)
    with under_test(candidate, timeout, draws) as tested:
        return Replay.of(_native.replay(list(paths) or ["counterexamples"], tested, outputs()))
