"""One's own constraints, rivals, agents and coins, and sweeps."""

import os
import runpy
import subprocess
import sys
from fractions import Fraction
from itertools import count
from pathlib import Path

import pytest

import teamcheck as tc

PROJECT = Path(os.environ.get("TEAMCHECK_PROJECT", Path(__file__).parents[2]))
OWN = runpy.run_path(str(PROJECT / "tests/cases/own_problems.py"))
greedy, path = OWN["greedy"], OWN["matching"](["ab", "bc", "cd"])


@pytest.mark.parametrize("case", OWN["CASES"], ids=lambda case: f"{case[0].__name__}-{case[1]['n']}")
def test_each_case_agrees_and_both_checkers_accept_it(case, tmp_path):
    algorithm, setting, ratio, *_ = case
    found = tc.worst_case(algorithm, **setting)
    assert found.ratio == Fraction(ratio) and found.attained
    assert tc.replay(*found.save(tmp_path)).confirmed == 2
    subprocess.run([sys.executable, "-I", "-S", PROJECT / "examples/check_certificate.py", tmp_path], check=True)


def test_a_bad_feasible_gets_its_error():
    calls = count()
    for feasible, cause in [
        (lambda team: None, "allows no team"),
        (lambda team: len(team) == 2, "not its subset"),
        (lambda team: next(calls) < 5, "no state"),
    ]:
        with pytest.raises(ValueError, match=cause):
            tc.worst_case(greedy, n=3, feasible=feasible)
    with pytest.raises(IndexError):
        tc.worst_case(greedy, n=4, feasible=path)
    with pytest.raises(ValueError, match="single numbers"):
        tc.search("u(candidate) >= 0", greedy, n=range(2, 4), feasible=path)
    assert tc.worst_case(greedy, n=3, feasible=[{0, 2}, {1}]).ratio == Fraction(1, 2)


@pytest.mark.parametrize(
    "algorithm, setting",
    [
        (greedy, {"n": 3, "feasible": path}),
        (greedy, {"n": 3, "k": 1, "against": lambda team: len(team) == 2}),
        (OWN["welfare_greedy"], {"n": 2, "agents": 2}),
    ],
)
def test_a_finding_replays_without_the_code(algorithm, setting, tmp_path):
    assert tc.search("u(candidate) >= u(opt) / 2", algorithm, cases=300, **setting).outcome == "held"
    assert tc.search("u(candidate) >= 0.6 * u(opt)", algorithm, out=tmp_path, **setting).outcome == "refuted"
    replayed = tc.replay(tmp_path)
    assert replayed.confirmed > 0 == replayed.changed


def test_weights_that_depend_on_the_function_point_to_a_search():
    def proportional(p):
        return [p.random(range(p.n), weights=[p.u({i}) + 1 for i in range(p.n)])]

    with pytest.raises(ValueError, match="not linear.*search"):
        tc.worst_case(proportional, n=2, k=1)
    assert tc.search("u(candidate) >= 0.9 * u(opt)", proportional, k=1, cases=300).outcome == "refuted"
    with pytest.raises(ValueError, match="2 items and 1 weights"):
        tc.worst_case(lambda p: [p.random([0, 1], weights=[1])], n=2, k=1)


def test_a_sweep_has_rows_a_guess_and_a_plot(tmp_path):
    found = tc.sweep("reverse-greedy", n=range(3, 6), k=[1, 2], svg=tmp_path / "plot.svg")
    assert found.formula == "k/(n-1)" and "not proved" in str(found)
    assert [row.ratio for row in found.rows] == [Fraction(k, n - 1) for n in range(3, 6) for k in (1, 2)]
    assert (tmp_path / "plot.svg").read_text() in found._repr_html_() and "published guarantee" in found.svg
    assert tc.sweep(greedy, n=3, k=2, curvature=[0, 0.5]).formula is None


def test_a_search_that_runs_out_of_time_gives_both_bounds():
    with pytest.raises(tc.NoAnswer, match="at least .* and at most"):
        tc.worst_case("stochastic-greedy", n=5, k=2, sample=3, seconds=4)


def test_prove_takes_a_curvature():
    assert tc.prove("u(e | S) >= ? * u(e)", "e not in S", curvature="1/3").constant == Fraction(2, 3)
